#pragma once

#include <utility>

#include "solve/bounding.hpp"
#include "solve/methods.hpp"

namespace wattpace {

/// Prices in continuous time, the paper's LP and the beam.
class SequenceBounder final : public Bounder {
public:
    SequenceBounder(const Instance& instance, const Options& options, bool with_beam)
        : options_(&options), bounding_(instance, options, with_beam) {}

    void step(const Incumbent& incumbent, const Budget& budget) override { bounding_.step(incumbent, budget); }
    [[nodiscard]] bool can_use_all_threads() const override { return bounding_.can_use_all_threads(); }
    void step_on_all(const Incumbent& incumbent, const Budget& budget, Workers& workers) override {
        bounding_.step_prices(incumbent, budget, &workers);
    }
    void settle(const Incumbent& incumbent, const Budget& budget) override { bounding_.settle(incumbent, budget); }
    [[nodiscard]] bool stalled() const override { return bounding_.stalled(); }
    [[nodiscard]] bool spent() const override { return bounding_.stalled() && !bounding_.can_prove(); }

    [[nodiscard]] Findings take_findings() override {
        Bounding::Harvest harvest = bounding_.harvest();
        Findings findings{.bound = harvest.bound,
                          .relaxed = std::move(harvest.relaxed),
                          .time_prices = std::move(harvest.time_prices)};
        for (Timetable& timetable : harvest.timetables) findings.solutions.push_back({std::move(timetable)});
        return findings;
    }

    void write_to(const Incumbent& /*incumbent*/, Result& result) const override {
        result.lp = bounding_.lp();
        if (options_->certificate) keep_better(bounding_.certificate(), result);
    }

private:
    const Options* options_;
    Bounding bounding_;
};

}  // namespace wattpace
