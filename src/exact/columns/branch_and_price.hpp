#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <queue>
#include <vector>

#include "exact/columns/mean_runs.hpp"

namespace wattpace::columns {

/// An exact method in continuous time, for a few jobs with modes, ranges or speed changes. A node's bound comes from
/// an LP over each task's runs. Branches fix the order on machines, a job's group or mode, or when a task starts or
/// ends.
class BranchAndPrice {
public:
    /// Whether it is exact for this problem, and has a chance of ending.
    [[nodiscard]] static bool applies(const Instance& instance);

    /// The instance must outlive it.
    explicit BranchAndPrice(const Instance& instance);
    BranchAndPrice(const BranchAndPrice&) = delete;
    BranchAndPrice& operator=(const BranchAndPrice&) = delete;

    /// A few milliseconds of counted work on the nodes with the least bounds. Costs of `ceiling` or more are of no
    /// interest.
    void step(double ceiling, const Budget& budget);

    /// Infinite once it is proved that there is no schedule.
    [[nodiscard]] double bound() const;
    /// No node that is left can raise the bound.
    [[nodiscard]] bool done() const;
    /// The last nodes gained little. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const;
    [[nodiscard]] std::optional<Solution> take_solution() { return std::exchange(solution_, std::nullopt); }

private:
    struct Branch {
        double bound;
        std::int64_t number;  ///< Of branches with one bound, the newest goes first.
        Node node;
        std::shared_ptr<const Heritage> heritage;

        bool operator<(const Branch& other) const {
            return std::pair(other.bound, number) < std::pair(bound, other.number);
        }
    };

    void take_up_best();
    void work_on_current(const Budget& budget);
    void consider(const std::vector<MeanRun>& means);
    void close(double bound);
    void branch_into(std::vector<Node> children);
    [[nodiscard]] std::int64_t work() const;

    const Instance* instance_;
    TaskPricer pricer_;
    double lone_bound_;

    double above_any_cost_;  ///< The ceiling while no schedule is known.
    double ceiling_;
    std::priority_queue<Branch> open_;
    double closed_bound_ = infinity;
    std::int64_t branches_ = 0;
    std::optional<Solution> solution_;
    std::int64_t work_of_lps_ = 0;
    std::int64_t gained_at_ = 0;
    double gap_at_gain_ = infinity;

    // The branch at hand.
    std::optional<Branch> current_;
    std::optional<NodeLp> lp_;
    double rebate_ = 0;  ///< For what its LP leaves out.
    int rounds_ = 0;
    double value_before_rows_ = -infinity;
};

}  // namespace wattpace::columns
