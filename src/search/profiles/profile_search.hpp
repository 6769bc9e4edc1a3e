#pragma once

#include <cstdint>
#include <vector>

#include "bound/dual/relaxed_runs.hpp"
#include "model/solution.hpp"
#include "search/profiles/windows.hpp"

namespace wattpace::search {

/// Simulated annealing on Windows, for jobs that may change speed under a tariff. An episode moves a few jobs that are
/// near in time, and is taken back unless it gains.
class ProfileSearch {
public:
    [[nodiscard]] static bool applies(const Instance& instance);

    /// The instance must outlive the search.
    ProfileSearch(const Instance& instance, std::uint64_t seed);
    ProfileSearch(const ProfileSearch&) = delete;
    ProfileSearch& operator=(const ProfileSearch&) = delete;

    /// It goes on from this feasible timetable.
    void restart(const Timetable& timetable, const Budget& budget);
    /// It goes on from a timetable near these runs, unless that is a worse start than the last such.
    void follow(const RelaxedRuns& relaxed, const Budget& budget);
    /// A few milliseconds of counted work, once it has a start.
    void step(const Budget& budget);

    /// It is still polishing such a start, so best_cost() says little.
    [[nodiscard]] bool is_on_trial() const { return sweeps_on_trial_ > 0; }
    /// Infinite while it has no start.
    [[nodiscard]] double best_cost() const { return best_cost_; }
    [[nodiscard]] Solution best() const;
    /// More work is unlikely to help. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const;

private:
    void begin_episode();
    void end_episode();
    void attempt();
    [[nodiscard]] int draw_job();
    [[nodiscard]] double time_near(int job, double time);
    [[nodiscard]] Windows::Give draw_give();

    /// Each is false if the move came to nothing.
    bool retime(int job);
    bool swap(int job, int other);
    bool rotate(int job);
    bool insert(int job, int other);

    const Instance* instance_;
    RandomNumberGenerator rng_;
    Windows windows_;
    double best_cost_ = infinity;  ///< At the last mark.
    double followed_cost_ = infinity;
    std::int64_t work_ = 0;  ///< Beside that of the windows.
    std::int64_t gained_at_ = 0;
    std::vector<int> by_start_;
    int jobs_until_sort_ = 0;
    int sweeps_on_trial_ = 0;
    double effort_ = 0;  ///< An episode's moves for each job.

    // The episode at hand.
    std::span<const int> jobs_;
    int moves_left_ = 0;
    double temperature_ = 0;
    double cooling_ = 1;
};

}  // namespace wattpace::search
