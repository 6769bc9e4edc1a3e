#pragma once

#include <span>
#include <vector>

#include "bound/pricing/least_setups.hpp"
#include "bound/pricing/priced_arcs.hpp"
#include "model/timetable.hpp"

namespace wattpace::levels {

/// The number of levels is a multiple of this, so that whole vectors fit.
inline constexpr int level_padding = 16;

/// A job as a point in time.
struct LevelJob {
    int position;  ///< In the instance.
    float weight;
    float due;        ///< For its start.
    float size;       ///< Its temperature over the mean.
    float first = 0;  ///< The earliest and the latest level that it may take, as times.
    float last = 0;
};

struct LevelPace {
    float duration;  ///< With the least set-up.
    float energy;
};

/// A large problem seen from afar: each job starts at one of a few times, the *levels*, and no later than its
/// successors. Jobs are in an order that keeps to the arcs. All is in single precision, so time counts from the first
/// release in lengths of a schedule, and cost is in mean costs of a job.
struct LevelModel {
    /// The timetable, which costs `cost`, sets the units.
    LevelModel(const Instance& instance, const PricedArcs& arcs, const LeastSetups& setups, const Timetable& timetable,
               double cost);

    /// Rising, from `begin`. Releases are rounded down to them, and deadlines up.
    void set_levels(const Instance& instance, std::vector<double> levels);

    [[nodiscard]] int size() const { return static_cast<int>(jobs.size()); }
    [[nodiscard]] int levels() const { return static_cast<int>(times.size()); }

    int groups;
    double begin;
    double time_unit;
    double cost_unit;
    double energy_unit = 0;
    double mean_duration = 0;
    /// The price of time, over that of energy, at which a mean job begins to speed up. Infinite if none can.
    double first_haste = infinity;

    std::vector<double> true_times;
    std::vector<float> times;
    std::vector<float> energy_prices;

    std::vector<LevelJob> jobs;
    std::vector<LevelPace> paces;
    std::vector<int> pace_begins{0};  ///< By job, then by group.
    /// Arcs are numbered by the job that they enter.
    std::vector<int> entering_begins{0};
    std::vector<int> leaving_begins{0};
    std::vector<int> leaving;
    std::vector<int> tails;
    std::vector<int> priced_arcs;  ///< Each arc's number in PricedArcs.
};

}  // namespace wattpace::levels
