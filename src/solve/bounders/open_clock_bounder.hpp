#pragma once

#include <optional>
#include <utility>

#include "search/construct/dispatch.hpp"
#include "solve/bounding.hpp"
#include "solve/methods.hpp"
#include "solve/open_clock.hpp"

namespace wattpace {

/// Time prices for the relaxation on the clock of the open hours. Unlike prices on slots they lose nothing to short
/// runs or to speed changes, but they let a late job off part of a closed span.
class OpenClockBounder final : public Bounder {
public:
    explicit OpenClockBounder(const Instance& instance) : instance_(&instance) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        if (relaxation_) return relaxation_->bounding.step_prices(relaxation_->guide, budget);
        std::optional<Problem> problem = OpenClock(*instance_, incumbent.best()).relaxation();
        has_none_ = !problem;
        if (problem) relaxation_.emplace(std::move(*problem), budget);
    }

    [[nodiscard]] Findings take_findings() override {
        return {relaxation_ ? relaxation_->bounding.harvest().bound : -infinity};
    }
    [[nodiscard]] bool is_ready() const override { return !has_none_; }
    [[nodiscard]] bool stalled() const override {
        return has_none_ || (relaxation_ && relaxation_->bounding.prices_stalled());
    }

private:
    struct Relaxation {
        Relaxation(Problem relaxed, const Budget& its_budget)
            : problem(std::move(relaxed)),
              instance(problem),
              budget(its_budget),
              guide(instance, options, budget, {dispatch(instance, budget)}),
              bounding(instance, options, false) {}

        Problem problem;
        Instance instance;
        Options options{};
        Budget budget;
        Incumbent guide;  ///< It only places the knots and sets the temperatures.
        Bounding bounding;
    };

    const Instance* instance_;
    std::optional<Relaxation> relaxation_;
    bool has_none_ = false;
};

}  // namespace wattpace
