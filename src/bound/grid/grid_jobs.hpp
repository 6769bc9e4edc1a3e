#pragma once

#include <vector>

#include "model/run_timing.hpp"

namespace wattpace::grid {

/// A way to run a job, or a band of ways that is replaced by one that is no worse than any of them: as short as the
/// shortest, at the least power, with the rest of the energy at the lowest price that there is.
struct GridWay {
    RunTiming timing;
    double loose_cost = 0;  ///< Of the rest of the energy.
    double spread = 0;      ///< How much longer the band's longest way is.
    int widest = 0;         ///< The most machines of any way of the band. 0 if it is no band.

    [[nodiscard]] int most_machines() const { return std::max(widest, timing.way().machines); }
};

struct Durations {
    double shortest;
    double longest;
};

/// Appends about `count` bands, in equal ratios, for these durations of a job with a curve or speed changes.
void add_bands(const Instance& instance, int job, int group, Durations durations, int count,
               std::vector<GridWay>& ways);

/// Jobs that differ only in their ids.
struct JobClass {
    std::vector<int> jobs;
    std::vector<GridWay> ways;

    [[nodiscard]] int job() const { return jobs[0]; }
    [[nodiscard]] double count() const { return static_cast<double>(jobs.size()); }
};

struct GridJobs {
    /// The instance must outlive it.
    explicit GridJobs(const Instance& instance);

    std::vector<JobClass> classes;
    std::vector<int> class_of;  ///< By job.
    std::size_t ways = 0;       ///< Of all classes.
    bool has_bands = false;
    double mean_duration = 0;
    double energy = 0;  ///< Of all jobs, roughly.
};

}  // namespace wattpace::grid
