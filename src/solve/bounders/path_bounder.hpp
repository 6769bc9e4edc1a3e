#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "exact/paths/path_prover.hpp"
#include "solve/methods.hpp"

namespace wattpace {

/// Paths through time, for tardiness on one machine.
class PathBounder final : public Bounder {
public:
    PathBounder(const Instance& instance, double step) : instance_(&instance), step_(step) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        if (!prover_) prover_.emplace(*instance_, step_);
        const bool has_time =
            static_cast<double>(prover_->size()) * paths::PathRelaxation::seconds_for_an_end < budget.remaining();
        if (const auto prices = std::exchange(time_prices_, nullptr); prices && has_time)
            prover_->offer(*prices, incumbent.ceiling(), budget);
        if (has_time && !prover_->done(incumbent.ceiling()))
            prover_->step(incumbent.cost(), incumbent.ceiling(), budget);
        is_done_ = !has_time || prover_->done(incumbent.ceiling());
        is_far_ = instance_->size() * relative_gap(incumbent.cost(), prover_->bound()) > far_gap_of_all_jobs;
    }

    /// The master raises prices on time much faster than paths raise those on jobs, so paths begin where it slows down.
    void hear(const Findings& findings, const Incumbent& incumbent) override {
        if (!findings.time_prices) return;
        time_prices_ = findings.time_prices;
        is_ready_ = is_ready_ || findings.bound - std::exchange(priced_bound_, findings.bound) <=
                                     jobs_for_a_whole_gap / instance_->size() * (incumbent.cost() - findings.bound);
    }
    [[nodiscard]] bool is_ready() const override { return is_ready_; }

    [[nodiscard]] bool stalled() const override { return is_done_; }
    /// Its bound is the one that ends in a proof. While that is far off, better prices on time may bring it nearer.
    [[nodiscard]] double share() const override { return is_done_ || is_far_ ? share_while_far : share_of_paths; }

    [[nodiscard]] Findings take_findings() override {
        if (!prover_) return {};
        Findings findings{prover_->bound()};
        if (auto optimum = prover_->optimum()) findings.solutions.push_back({std::move(*optimum)});
        return findings;
    }

private:
    static constexpr double share_of_paths = 80;
    static constexpr double share_while_far = 3;
    /// The relative gap times the jobs.
    static constexpr double far_gap_of_all_jobs = 5;
    /// Paths begin once a stage gains less than the gap times this, over the jobs. Their passes slow down more with
    /// size.
    static constexpr double jobs_for_a_whole_gap = 100;

    const Instance* instance_;
    double step_;
    std::optional<paths::PathProver> prover_;
    std::shared_ptr<const Prices> time_prices_;
    double priced_bound_ = -infinity;

    bool is_ready_ = false;
    bool is_far_ = false;
    bool is_done_ = false;
};

}  // namespace wattpace
