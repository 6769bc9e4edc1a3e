#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "model/run_timing.hpp"

namespace wattpace {

/// A schedule for any plant. Jobs keep to releases, arcs, closed time and their machines. They may miss latest ends,
/// pass the power limit, or leave no room for a set-up or a warm-up.
struct Solution {
    Timetable timetable{};
    /// Pairs of a job that takes several machines and one of them other than Placement::machine, by job.
    std::vector<std::pair<int, int>> further_machines{};
    std::vector<PoweredSpan> powered{};  ///< By machine, then by time.
    /// Each run says only how long it takes, and fills that time as legs_of() has it. Needs SpeedProfiler::applies.
    bool follows_tariff = false;
};

struct Appraisal {
    Costs costs{};  ///< With set-ups, standby and the peak charge.
    /// 0 if the solution meets every limit. Else how far it is from that, in units of time.
    double violation = 0;
    std::optional<double> peak{};
    double peak_cost = 0;
    /// What rounding may have done to the cost, which can be all of it: ends that meet due dates, prices of either
    /// sign.
    double noise = 0;
    std::vector<double> setups{};  ///< By job: the duration of its set-up. Empty if the problem has none.

    /// A bound of this much proves the solution optimal.
    [[nodiscard]] double ceiling() const {
        return costs.total() - std::max(noise, tolerance::optimal * std::abs(costs.total())) / 2;
    }

    /// Nearer to feasible, or as near and cheaper.
    [[nodiscard]] bool beats(const Appraisal& other) const {
        return std::pair(violation, costs.total()) < std::pair(other.violation, other.costs.total());
    }
};

[[nodiscard]] Appraisal appraise(const Instance& instance, const Solution& solution);

/// The job's machines, rising.
[[nodiscard]] std::vector<int> machines_of(const Solution& solution, int job);

/// Gives machines to the jobs of groups with no state, whose Placement::machine need only be one of their group's.
/// Sorts `further_machines`. False if a group has too few machines for that.
bool name_machines(const Instance& instance, Solution& solution);

}  // namespace wattpace
