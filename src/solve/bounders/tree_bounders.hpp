#pragma once

#include <utility>

#include "exact/columns/branch_and_price.hpp"
#include "exact/order_branching.hpp"
#include "solve/methods.hpp"

namespace wattpace {

/// Branch and price on a few jobs, in continuous time.
class TreeBounder final : public Bounder {
public:
    /// Where all times lie on slots, the integer program is quicker. `may_have_slots`: a GridBounder will tell.
    TreeBounder(const Instance& instance, bool may_have_slots) : tree_(instance), is_needed_(!may_have_slots) {}

    void step(const Incumbent& incumbent, const Budget& budget) override { tree_.step(incumbent.ceiling(), budget); }
    void hear(const Findings& findings, const Incumbent& /*incumbent*/) override {
        is_needed_ = is_needed_ || findings.lacks_exact_slots;
    }
    [[nodiscard]] bool is_ready() const override { return !spent(); }
    [[nodiscard]] bool stalled() const override { return !is_needed_ || tree_.stalled(); }
    [[nodiscard]] bool spent() const override { return !is_needed_ || tree_.done(); }
    [[nodiscard]] double share() const override { return share_of_a_late_starter; }

    [[nodiscard]] Findings take_findings() override {
        Findings findings{tree_.bound()};
        if (auto solution = tree_.take_solution()) findings.solutions.push_back(std::move(*solution));
        return findings;
    }

private:
    columns::BranchAndPrice tree_;
    bool is_needed_;
};

/// Branching on the order of a few jobs.
class OrderBounder final : public Bounder {
public:
    explicit OrderBounder(const Instance& instance) : branching_(instance) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        branching_.step(incumbent.best(), incumbent.cost(), incumbent.ceiling(), budget);
        is_done_ = branching_.done(incumbent.ceiling());
    }

    /// Prices alone close most gaps, so they have their first stages to themselves.
    void hear(const Findings& findings, const Incumbent& /*incumbent*/) override {
        stages_left_ -= findings.relaxed ? 1 : 0;
    }
    [[nodiscard]] bool is_ready() const override { return stages_left_ <= 0 && !is_done_; }

    [[nodiscard]] bool stalled() const override { return is_done_ || branching_.stalled(); }
    [[nodiscard]] bool spent() const override { return is_done_; }
    [[nodiscard]] double share() const override { return share_of_a_late_starter; }
    [[nodiscard]] Findings take_findings() override { return {branching_.bound()}; }

private:
    OrderBranching branching_;
    int stages_left_ = 6;
    bool is_done_ = false;
};

}  // namespace wattpace
