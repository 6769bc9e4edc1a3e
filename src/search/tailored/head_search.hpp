#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "search/tailored/setup_order.hpp"

namespace wattpace::search {

/// Looks for an order of some jobs that has each on time, and lets one more start by a given time. Where few jobs are
/// late, the cost hangs on a shortest path through the set-ups of the others, which local search misses by a little.
///
/// It is a depth-first search back from that time. An assignment of a successor to each job left bounds their set-ups.
class HeadSearch {
public:
    /// Both must outlive it. Jobs are numbered as in `order`.
    HeadSearch(const SetupOrder& order, RandomNumberGenerator& rng) : order_(&order), rng_(&rng) {}

    /// `jobs` begins with the empty machine and ends with the one that is to start by `time`. Reorders those between
    /// and returns true, or gives up after this much work.
    bool fit(std::span<int> jobs, double time, Work work);
    [[nodiscard]] Work work() const { return work_; }

private:
    /// A least-cost assignment and its duals. Lists are by job.
    struct Assignment {
        std::vector<int> before;
        std::vector<int> after;
        std::vector<double> leaving;
        std::vector<double> entering;
        /// The time to spare, once the jobs left have run with these set-ups.
        double slack = 0;
    };

    [[nodiscard]] double reduced(const Assignment& duals, int before, int after) const {
        return before == after ? infinity
                               : order_->setup(before, after) - duals.leaving[before] - duals.entering[after];
    }
    bool augment(Assignment& assignment, int job, int front);
    bool place_before(int front, double time);

    const SetupOrder* order_;
    RandomNumberGenerator* rng_;
    std::span<int> jobs_;
    std::vector<Assignment> assignments_;  ///< By the place of the front job.
    std::vector<double> distances_;
    std::vector<int> reached_from_;
    std::vector<int> open_;
    Work work_ = 0;
    Work until_ = 0;
};

}  // namespace wattpace::search
