#pragma once

#include <memory>
#include <span>
#include <vector>

#include "lp/paced.hpp"
#include "model/budget.hpp"
#include "model/precedence.hpp"

namespace wattpace::engine {

/// What each job costs in each interval from its first on.
class CostTable {
public:
    CostTable(std::span<const int> first_intervals, int intervals);

    [[nodiscard]] int intervals() const { return intervals_; }
    [[nodiscard]] int first(int job) const { return first_intervals_[job]; }
    [[nodiscard]] double& at(int job, int interval) { return costs_[origins_[job] + interval]; }
    [[nodiscard]] double at(int job, int interval) const { return costs_[origins_[job] + interval]; }

private:
    std::span<const int> first_intervals_;
    int intervals_;
    std::vector<int> origins_;
    std::unique_ptr<double[]> costs_;  // NOLINT(*-avoid-c-arrays): a vector would spend time on zeroing it.
};

/// Gives each job an interval, none before those of its predecessors, at the least total cost.
///
/// That is a maximum closure over the nodes "job i has ended by interval t", found by Hochbaum's pseudoflow method
/// with highest labels. Arcs have no upper limit, so only those of the forest carry flow, and none is stored.
class Closure {
public:
    explicit Closure(const Precedence& precedence) : precedence_(&precedence) {}

    /// False if the budget runs out. First intervals must not fall along an arc.
    [[nodiscard]] bool solve(const CostTable& costs, const Budget& budget);

    [[nodiscard]] int interval(int job) const;
    /// No assignment costs less. It is read from the flow, so it holds even if rounding spoils the cut.
    [[nodiscard]] double least_cost() const { return least_cost_; }
    /// The size of the sums behind `least_cost`, for an allowance for rounding.
    [[nodiscard]] double magnitude() const { return magnitude_; }

private:
    static constexpr int none = -1;

    /// The job's nodes are those of the intervals from `first` to before `last`; by `last` it has surely ended.
    struct Window {
        int first;
        int last;
        int origin;  ///< The node of interval t is origin + t.
    };

    struct Node {
        double excess = 0;  ///< At a root; elsewhere, the flow on the arc that joins it to its parent.
        int job = 0;
        int parent = none;
        int child = none;
        int sibling = none;  ///< For a root, the next in its bucket.
        int elder = none;    ///< The sibling before it.
        int next_child = none;
        int next_arc = 0;
        bool points_up = false;  ///< The arc runs to the parent, and so can take any more flow.
    };

    bool narrow_windows(const CostTable& costs, Paced& paced);
    bool plant_nodes(const CostTable& costs, Paced& paced);
    int take_highest_root();
    int grow_or_relabel(int root);
    int find_lower_neighbour(int node);
    void relabel_if_done(int node);
    void merge(int root, int node, int neighbour);
    void push_excess(int from, double excess);
    void lift(int root);
    void attach(int node, int parent);
    void detach(int node);
    void enqueue(int root);

    const Precedence* precedence_;
    std::vector<Window> windows_;
    std::vector<Node> nodes_;
    std::vector<int> labels_;
    std::vector<int> label_counts_;
    std::vector<int> buckets_;
    int highest_ = 0;
    double least_cost_ = 0;
    double magnitude_ = 0;
};

}  // namespace wattpace::engine
