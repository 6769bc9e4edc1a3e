#pragma once

#include <memory>
#include <optional>
#include <queue>
#include <vector>

#include "bound/dual/lagrangian_bound.hpp"

namespace wattpace {

/// Branch and price for a few jobs that no beam can take. Of any jobs that outnumber the machines, one ends before
/// another starts. So each branch adds an arc between two such jobs, and is bounded by prices on time and on arcs.
class OrderBranching {
public:
    [[nodiscard]] static bool applies(const Instance& instance);

    /// The instance must outlive it.
    explicit OrderBranching(const Instance& instance);

    /// A bounded amount of work on the branch with the least bound. `best` costs `cost`, and bounds of `ceiling` or
    /// more need not be raised.
    void step(const Timetable& best, double cost, double ceiling, const Budget& budget);

    [[nodiscard]] double bound() const;
    /// No branch that is left can raise the bound.
    [[nodiscard]] bool done(double ceiling) const;
    /// The last branches gained little. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const;

private:
    struct Branch {
        double bound = -infinity;
        std::vector<Arc> arcs{};

        bool operator<(const Branch& other) const { return bound > other.bound; }
    };

    /// A branch as a problem of its own.
    struct Pricing {
        Pricing(const Instance& whole, Branch its_branch, const Timetable& best);

        Branch branch;
        Problem problem;
        Instance instance;
        LagrangianBound prices;
        double bound_before = -infinity;  ///< That of the prices, before their last stage.
    };

    void split(const RelaxedRuns& runs);

    const Instance* instance_;
    std::priority_queue<Branch> open_;
    std::unique_ptr<Pricing> pricing_;
    double closed_bound_ = infinity;  ///< Of the branches that cannot be split.
    int priced_ = 0;
    int gained_at_ = 0;
    double gap_at_gain_ = infinity;
};

}  // namespace wattpace
