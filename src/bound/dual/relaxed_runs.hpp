#pragma once

#include <algorithm>
#include <vector>

namespace wattpace {

/// Each job's mean start and duration in the relaxation, by position. Jobs may overlap.
struct RelaxedRuns {
    std::vector<double> starts;
    std::vector<double> durations;
    std::vector<int> groups{};  ///< Where the job mostly runs; the means are of its runs there. Empty with one group.
    std::vector<double> time_prices{};  ///< By job, then by group: at the job's start. Empty with one group.
};

[[nodiscard]] inline RelaxedRuns room_for_runs(int jobs, int groups) {
    return {std::vector<double>(jobs), std::vector<double>(jobs), std::vector<int>(groups > 1 ? jobs : 0)};
}

/// Sums up one job's soft choice among runs.
class MeanRun {
public:
    explicit MeanRun(int groups) : sums_(groups) {}

    /// The shares need not add up to 1.
    void add(int group, double share, double start, double duration) {
        sums_[group].share += share;
        sums_[group].start += share * start;
        sums_[group].duration += share * duration;
    }

    /// Writes the job's entries, and is then ready for the next job.
    void finish(int job, RelaxedRuns& runs) {
        const auto most = std::ranges::max_element(sums_, {}, &Sums::share);
        runs.starts[job] = most->share > 0 ? most->start / most->share : 0;
        runs.durations[job] = most->share > 0 ? most->duration / most->share : 0;
        if (!runs.groups.empty()) runs.groups[job] = static_cast<int>(most - sums_.begin());
        std::ranges::fill(sums_, Sums{});
    }

private:
    struct Sums {
        double share = 0;
        double start = 0;
        double duration = 0;
    };

    std::vector<Sums> sums_;
};

}  // namespace wattpace
