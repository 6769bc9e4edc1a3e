#pragma once

#include <optional>
#include <string>
#include <vector>

namespace wattpace {

/// A share of a job's work, run at one mode or speed.
struct Part {
    std::optional<int> mode{};
    std::optional<double> speed{};
    double share = 1;

    bool operator==(const Part&) const = default;
};

/// Where, when and how one job runs.
struct ScheduledJob {
    std::string id{};
    int machine = 0;
    double start = 0;
    double end = 0;
    double energy = 0;
    std::optional<int> mode{};      ///< Index into the job's modes, or into the speeds as the problem lists them.
    std::optional<double> speed{};  ///< Set when the job has `work` and one speed.
    std::vector<Part> parts{};      ///< In place of mode and speed when the job changes speed; run in this order.

    bool operator==(const ScheduledJob&) const = default;
};

/// One entry a job, by start.
using Schedule = std::vector<ScheduledJob>;

/// A line of a user's plan. What it leaves out is filled in: the job starts as early as the lines above allow.
struct PlannedJob {
    std::string id{};
    std::optional<int> machine{};
    std::optional<double> start{};
    std::optional<double> end{};
    std::optional<int> mode{};
    std::string mode_name{};
    std::optional<double> speed{};
    std::vector<Part> parts{};
};

/// Prices on "`before` ends no later than `after` starts": one for each span of Certificate::arc_times.
struct ArcPrice {
    std::string before{};
    std::string after{};
    std::vector<double> slopes{};
};

/// Prices from which anyone can recompute a lower bound. docs/bounds.md gives the formula.
struct Certificate {
    double bound = 0;                 ///< What the solver worked out from these prices.
    std::vector<double> times{};      ///< In order. The time price is linear between them and 0 outside them.
    std::vector<double> prices{};     ///< The price of machine time at each of `times`.
    std::vector<double> arc_times{};  ///< Rising: the ends of the spans, so one more than an arc has slopes.
    std::vector<ArcPrice> arcs{};
};

/// A schedule as a user or a saved result gives it.
struct Plan {
    std::vector<PlannedJob> jobs{};
    std::optional<Certificate> certificate{};
};

[[nodiscard]] Plan plan_of(const Schedule& schedule);

}  // namespace wattpace
