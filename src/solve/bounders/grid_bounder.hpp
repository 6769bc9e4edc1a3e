#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "bound/grid/rebates.hpp"
#include "exact/anchors/anchor_search.hpp"
#include "exact/grid/grid_prover.hpp"
#include "solve/methods.hpp"

namespace wattpace {

/// Prices on slots and an exact method: branch and bound where the slots are exact, and else anchors.
class GridBounder final : public Bounder {
public:
    GridBounder(const Instance& instance, const Options& options) : instance_(&instance), options_(&options) {
        for (int job = 0; job < instance.size(); ++job) {
            for (int group = 0; group < instance.groups(); ++group) {
                const bool has_bands = instance.speed_changes() || instance.curve(job, group) != nullptr;
                ways_ += has_bands ? usual_bands
                                   : std::min(usual_bands, static_cast<double>(instance.paces(job, group).size()));
            }
        }
    }

    void step(const Incumbent& incumbent, const Budget& budget) override {
        is_too_large_ = !prices_ && (ways_ > most_ways_on_a_grid || ways_ * seconds_to_list_a_way > budget.remaining());
        if (is_too_large_) return;
        // The prover needs cold prices to choose its core by. From then on they get one step in a few until they stall.
        constexpr int steps_for_the_prices = 3;
        if (can_prove() && (prices_->stalled() || (prices_->is_cold() && ++steps_ % steps_for_the_prices == 0))) {
            prover_.step(*prices_->duals(), incumbent.ceiling(), budget);
            findings_.bound = std::max(findings_.bound, prover_.bound());

            if (auto solution = prover_.take_solution()) findings_.solutions.push_back(std::move(*solution));
        } else if (can_anchor() && (prices_->stalled() || ++steps_ % steps_for_the_prices == 0)) {
            anchors_->step(*prices_->duals(), incumbent.ceiling(), budget);
            findings_.bound = std::max(findings_.bound, anchors_->bound());
            if (auto solution = anchors_->take_solution()) findings_.solutions.push_back(std::move(*solution));
        } else {
            step_prices(incumbent, budget);
        }
    }

    void settle(const Incumbent& incumbent, const Budget& budget) override {
        const auto is_enough = [&] {
            return prices_ && (prices_->stalled() || prices_->bound() == infinity ||
                               (prices_->duals() && relative_gap(incumbent.cost(), prices_->bound()) <=
                                                        std::max(options_->gap, tolerance::lp)));
        };
        while (options_->certificate && incumbent.is_feasible() && !is_too_large_ && !is_enough() && !budget.expired())
            step_prices(incumbent, budget);
    }

    [[nodiscard]] Findings take_findings() override { return std::exchange(findings_, {}); }
    [[nodiscard]] bool stalled() const override {
        if (is_too_large_) return true;
        return prices_ && prices_->stalled() && (!can_prove() || prover_.stalled()) &&
               (!can_anchor() || anchors_->stalled());
    }
    [[nodiscard]] bool spent() const override { return stalled() && !can_prove() && !can_anchor(); }

    void write_to(const Incumbent& incumbent, Result& result) const override {
        if (!options_->certificate || !incumbent.is_feasible()) return;
        keep_better(
            grid::certificate_of(prices_ ? prices_->duals().get() : nullptr, grid::lone_plant_bound(*instance_)),
            result);
    }

private:
    /// Listing the jobs' ways cannot be cut short, and each takes some hundred bytes.
    static constexpr double most_ways_on_a_grid = 2e6;
    static constexpr double seconds_to_list_a_way = 2e-6;
    static constexpr double usual_bands = 16;

    [[nodiscard]] bool can_prove() const {
        return prices_ && prices_->duals() && is_provable_ && !prover_.exhausted(*prices_->duals());
    }

    [[nodiscard]] bool can_anchor() const {
        return anchors_ && !anchors_->done() && !can_prove() && prices_->is_cold();
    }

    /// The slots reach somewhat past the schedule, and further under a tariff, where waiting may pay.
    [[nodiscard]] double first_horizon(const Timetable& timetable) const {
        constexpr double margin = 1.25;
        constexpr double margin_for_prices = 2;
        double begin = infinity;
        double end = 0;
        for (int job = 0; job < instance_->size(); ++job) {
            begin = std::min(begin, instance_->release(job));
            end = std::max(end, RunTiming(*instance_, job, timetable[job]).end(timetable[job].start));
        }
        return begin + std::clamp(instance_->tariff().settles_at() - begin, margin * (end - begin),
                                  margin_for_prices * (end - begin));
    }

    void step_prices(const Incumbent& incumbent, const Budget& budget) {
        if (!prices_) prices_.emplace(*instance_, first_horizon(incumbent.best()));
        prices_->step(incumbent.cost(), budget);
        findings_.bound = std::max(findings_.bound, prices_->bound());
        if (auto guide = prices_->take_guide()) {
            findings_.guide = std::move(guide);
            if (is_provable_ && prices_->is_cold() && prices_->duals()->model == judged_)
                findings_.exact_duals = prices_->duals();
        }
        if (!prices_->duals() || prices_->duals()->model == judged_) return;
        judged_ = prices_->duals()->model;
        is_provable_ =
            instance_->features().within(grid::GridProver::supported) && grid::TimeIndexed::applies(*judged_);
        findings_.lacks_exact_slots = !is_provable_;
        if (!anchors_ && anchors::AnchorSearch::applies(*instance_)) anchors_.emplace(*instance_);
    }

    const Instance* instance_;
    const Options* options_;
    std::optional<grid::GridBound> prices_;
    grid::GridProver prover_;
    std::optional<anchors::AnchorSearch> anchors_;
    std::shared_ptr<const grid::GridModel> judged_;  ///< The model that `is_provable_` is about.
    bool is_provable_ = false;
    double ways_ = 0;  ///< About how many ways all jobs have.
    bool is_too_large_ = false;
    std::int64_t steps_ = 0;
    Findings findings_;
};

}  // namespace wattpace
