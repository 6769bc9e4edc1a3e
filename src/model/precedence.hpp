#pragma once

#include <span>
#include <vector>

#include "wattpace/problem.hpp"

namespace wattpace {

/// `before` must end no later than `after` starts.
struct Arc {
    int before;
    int after;
};

/// An acyclic graph over the jobs' positions, with no arc twice.
class Precedence {
public:
    /// Throws InputError for an id used twice, an unknown id or a cycle.
    explicit Precedence(const Problem& problem);
    /// The arcs must be acyclic and distinct.
    Precedence(int jobs, std::vector<Arc> arcs);

    [[nodiscard]] bool empty() const { return arcs_.empty(); }
    [[nodiscard]] std::span<const Arc> arcs() const { return arcs_; }
    [[nodiscard]] std::span<const int> predecessors(int job) const { return predecessors_.of(job); }
    [[nodiscard]] std::span<const int> successors(int job) const { return successors_.of(job); }
    /// Every job, each after its predecessors.
    [[nodiscard]] std::span<const int> order() const { return order_; }

    /// Every job, each after its predecessors: of the jobs that are free to go, the least key goes first.
    [[nodiscard]] std::vector<int> order_by(std::span<const double> keys) const;

    /// The same order with fewer arcs: those that a longer path implies are dropped, as far as a bounded effort finds.
    [[nodiscard]] Precedence reduced() const;

private:
    struct Lists {
        Lists(int jobs, std::span<const Arc> arcs, int Arc::* owner, int Arc::* member);
        [[nodiscard]] std::span<const int> of(int job) const {
            return {members.data() + begins[job], members.data() + begins[job + 1]};
        }
        std::vector<int> begins;
        std::vector<int> members;
    };

    [[noreturn]] void refuse_cycle(const Problem& problem) const;

    std::vector<Arc> arcs_;
    Lists predecessors_;
    Lists successors_;
    std::vector<int> order_;
};

}  // namespace wattpace
