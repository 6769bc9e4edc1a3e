#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "bound/blocking/blocking_bound.hpp"
#include "solve/methods.hpp"

namespace wattpace {

/// Time prices with blocking cuts, for one machine with releases.
class BlockingBounder final : public Bounder {
public:
    explicit BlockingBounder(const Instance& instance) : instance_(&instance) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        if (needs_a_start()) {
            cuts_.emplace(*instance_, *time_prices_, incumbent.best(), incumbent.cost() - priced_bound_);
            knots_begun_with_ = time_prices_->knots.size();
        }
        cuts_->step(incumbent.cost(), budget);
    }

    /// It begins where the master slows down with a gap left that is wider than level prices lose.
    void hear(const Findings& findings, const Incumbent& incumbent) override {
        constexpr double least_gap = 2e-3;
        constexpr double gain_of_a_slow_stage = 0.3;
        if (!findings.time_prices) return;
        time_prices_ = findings.time_prices;
        const double gain = findings.bound - std::exchange(priced_bound_, findings.bound);
        is_ready_ = incumbent.gap() > least_gap &&
                    (is_ready_ || gain < gain_of_a_slow_stage * (incumbent.cost() - findings.bound));
    }

    [[nodiscard]] bool is_ready() const override { return is_ready_; }
    [[nodiscard]] bool stalled() const override { return !is_ready_ || (!needs_a_start() && cuts_->stalled()); }
    [[nodiscard]] double share() const override { return stalled() ? 1 : share_of_a_late_starter; }
    [[nodiscard]] Findings take_findings() override { return {cuts_ ? cuts_->bound() : -infinity}; }

private:
    /// Its knots stay as they are, so once it has stalled it starts again from the master's, if those are more.
    [[nodiscard]] bool needs_a_start() const {
        return !cuts_ || (cuts_->stalled() && time_prices_->knots.size() > knots_begun_with_);
    }

    const Instance* instance_;
    std::shared_ptr<const Prices> time_prices_;
    double priced_bound_ = -infinity;
    bool is_ready_ = false;
    std::optional<blocking::BlockingBound> cuts_;
    std::size_t knots_begun_with_ = 0;
};

}  // namespace wattpace
