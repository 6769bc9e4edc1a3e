#pragma once

#include <span>
#include <vector>

#include "exact/columns/node.hpp"

namespace wattpace::columns {

/// A price on one end of a run, for each unit of time by which it lies after `from`, up to `to`.
struct Ramp {
    double from;
    double to;
    double slope;
    bool is_on_end;

    [[nodiscard]] double at(double time) const { return slope * (std::clamp(time, from, to) - from); }
};

/// What a task on a machine with set-ups or standby pays for starting then: its set-up, and the idling since time 0.
/// The task before it is paid that idling back, up to its own end.
[[nodiscard]] double changeover_at_start(const Instance& instance, const Task& task, int group, double start);
[[nodiscard]] double changeover_at_end(const Instance& instance, const Task& task, int group, double end);

/// The time in which a task may run on one group, cut at knots between which all that it pays is linear.
struct Timeline {
    struct Knot {
        double time;
        double price = 0;     ///< Until the next knot.
        double length = 0;    ///< Of the time until then in which a run works.
        double worked = 0;    ///< The sum of the lengths so far.
        double priced = 0;    ///< The same, times the prices.
        double paused = 0;    ///< What the machine costs in the rest of the time so far.
        double at_start = 0;  ///< What a run that starts here pays for it, beside its energy.
        double at_end = 0;
        int barriers = 0;  ///< How many stretches so far a run may not cross.
    };
    /// One knot, or two neighbours and all between them.
    struct Stretch {
        int first;
        int last;
        /// What the task's energy that is drawn in no time costs there. The price jumps at a knot, so no knot holds it.
        double instant_cost;
    };

    Timeline(const Instance& instance, const Task& task, int number, int group, std::span<const Ramp> ramps);

    std::vector<Knot> knots;
    std::vector<Stretch> starts;  ///< Rising.
    std::vector<Stretch> ends;
    double slack;  ///< Durations this close are the same.
};

/// What the task's energy that is drawn in no time costs at least, if it starts then or just before.
[[nodiscard]] double instant_cost(const Instance& instance, const Task& task, int group, double start);

}  // namespace wattpace::columns
