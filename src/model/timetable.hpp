#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"
#include "wattpace/schedule.hpp"

namespace wattpace {

/// How a job runs: at one pace, at a duration on its curve, or at two paces in turn.
struct Run {
    double duration = 0;
    double energy = 0;
    int pace = 0;       ///< Index into Instance::paces. Unused for a job with a curve.
    int then_pace = 0;  ///< The pace of the rest of the work, when `share` is below 1.
    double share = 1;   ///< The share of the work done first, at `pace`.
};

[[nodiscard]] inline Run run_at(std::span<const Pace> paces, int pace) {
    return {paces[pace].duration, paces[pace].energy, pace, pace, 1};
}

[[nodiscard]] inline Run run_on(const Curve& curve, double duration) { return {duration, curve.energy(duration)}; }

/// Needs Instance::speed_changes.
[[nodiscard]] Run run_split(std::span<const Pace> paces, int first, int then, double share);

struct Placement {
    double start = 0;
    Run run{};
    int machine = 0;

    [[nodiscard]] double end() const { return start + run.duration; }
};

/// The solver's schedule: a placement for each job, by position.
using Timetable = std::vector<Placement>;

struct Costs {
    double energy = 0;
    double energy_cost = 0;
    double delay_cost = 0;

    [[nodiscard]] double total() const { return energy_cost + delay_cost; }
};

[[nodiscard]] double energy_cost(const Instance& instance, int job, const Run& run, double start);
[[nodiscard]] Costs costs_of(const Instance& instance, const Timetable& timetable);

/// The jobs by start, then by end, each after its predecessors.
[[nodiscard]] std::vector<int> order_of(const Instance& instance, const Timetable& timetable);

/// Starts each job of the order as early as it can, on the machine that leaves the least idle time.
/// The order must respect precedence; `runs` is by position, and so are the times that jobs wait for, if any.
[[nodiscard]] Timetable list_schedule(const Instance& instance, std::span<const int> order, std::span<const Run> runs,
                                      std::span<const double> waits = {});

/// First come, first served, at top speed.
[[nodiscard]] Timetable plain_timetable(const Instance& instance);

}  // namespace wattpace
