#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "exact/grid/branching.hpp"
#include "exact/grid/dive.hpp"

namespace wattpace::grid {

/// Best-bound search that plunges from each node it takes up. Now and then it dives from one for a solution.
class BranchAndBound {
public:
    /// The program must outlive it.
    BranchAndBound(const Program& program, double typical_cost);

    /// Solves about one node. Costs of `ceiling` or more are of no interest. Returns the values of a whole solution, if
    /// it found one; they last until the next call.
    std::span<const double> step(double ceiling, const Budget& budget);

    /// No solution of the program costs less.
    [[nodiscard]] double bound() const;
    [[nodiscard]] bool done() const { return !current_ && open_.empty(); }
    [[nodiscard]] double work() const { return lp_.work(); }
    /// The part of that which the first LP took; infinite until it is solved.
    [[nodiscard]] double root_work() const { return root_work_; }
    [[nodiscard]] std::size_t nodes() const { return nodes_; }

private:
    struct Path {
        Branch branch;
        std::shared_ptr<const Path> parent;
    };
    struct Node {
        double bound;
        double parents_value;  ///< Before rounding up.
        std::shared_ptr<const Path> path{};
        std::vector<unsigned char> basis{};
    };

    [[nodiscard]] double rounded_up(double bound) const;
    void take_up_best(double ceiling);
    void set_limits();
    void fix_by_reduced_costs(double ceiling);
    void close(double bound);
    void branch_on(const Branch& branch, double value, double ceiling);
    std::span<const double> step_dive(double ceiling, const Budget& budget);
    /// With a grain, an LP above this has no solution below the ceiling.
    [[nodiscard]] double lp_ceiling(double ceiling) const;

    const Program* program_;
    LinearRelaxation lp_;
    Brancher brancher_;
    double grain_;  ///< Of which the least cost of each whole solution is a multiple; 0 if there is none.
    std::optional<Node> current_;
    std::vector<Node> open_;  ///< A heap.
    double closed_bound_ = infinity;
    std::vector<double> lowers_;
    std::vector<double> uppers_;
    std::vector<double> root_costs_;  ///< For each column, the root's bound if that were at least 1.
    std::size_t nodes_ = 0;
    std::optional<Dive> dive_;
    std::uint64_t dives_ = 0;
    double diving_work_ = 0;

    double root_work_ = infinity;
};

}  // namespace wattpace::grid
