#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/pace.hpp"
#include "model/precedence.hpp"
#include "model/tariff.hpp"
#include "wattpace/problem.hpp"

namespace wattpace {

/// All three objectives in one form: a job that ends at `end` costs weight × max(0, end − due).
/// For completion time `due` is 0, and for flow time it is the release. A job that is never late has weight 0.
struct Delay {
    double weight;
    double due;

    [[nodiscard]] double cost(double end) const { return weight * std::max(0.0, end - due); }
};

/// A validated problem in the solver's terms. Jobs are known by their position in Problem::jobs.
class Instance {
public:
    /// The problem must outlive the instance. `delta` spaces the samples of an energy function over a range.
    /// Throws InputError.
    explicit Instance(const Problem& problem, double delta = 0.05);

    [[nodiscard]] const Problem& problem() const { return *problem_; }
    [[nodiscard]] int size() const { return static_cast<int>(delays_.size()); }
    /// No more than there are jobs.
    [[nodiscard]] int machines() const { return std::min(problem_->machines, std::max(1, size())); }
    [[nodiscard]] Objective objective() const { return objective_; }
    [[nodiscard]] bool speed_changes() const { return problem_->speed_changes; }
    [[nodiscard]] const Tariff& tariff() const { return tariff_; }
    [[nodiscard]] const Precedence& precedence() const { return precedence_; }

    [[nodiscard]] const Delay& delay(int job) const { return delays_[job]; }
    /// As the user gave it.
    [[nodiscard]] double release(int job) const { return releases_[job]; }
    [[nodiscard]] bool has_releases() const { return has_releases_; }
    /// The release, pushed along the arcs at top speed.
    [[nodiscard]] double earliest_start(int job) const { return earliest_starts_[job]; }

    /// By rising duration. Under a flat tariff energy strictly falls along the list; under any other, all are kept.
    /// For a job with a curve these are the curve's two ends.
    [[nodiscard]] std::span<const Pace> paces(int job) const {
        return {paces_.data() + pace_begins_[job], paces_.data() + pace_begins_[job + 1]};
    }
    /// Null unless the job may take any duration in a range. Ends that the user left out are derived.
    [[nodiscard]] const Curve* curve(int job) const {
        return curves_.empty() || curves_[job].work == 0 ? nullptr : &curves_[job];
    }
    [[nodiscard]] double shortest(int job) const { return paces(job).front().duration; }
    [[nodiscard]] double longest(int job) const { return paces(job).back().duration; }

    /// The speeds at which energy functions were sampled over a range; else empty. If there are any, the paces are
    /// only some of the user's choices, so a bound on this instance is none on the user's problem.
    [[nodiscard]] std::span<const double> sampled_speeds() const { return sampled_speeds_; }

private:
    void add_paces(int job, std::span<const double> speeds, std::span<const double> powers);
    void keep_useful_paces(int job);

    const Problem* problem_;
    Precedence precedence_;
    Objective objective_;
    Tariff tariff_;
    std::vector<Delay> delays_;
    std::vector<double> releases_;
    std::vector<double> earliest_starts_;
    bool has_releases_ = false;
    std::vector<Pace> paces_;
    std::vector<int> pace_begins_{0};
    std::vector<Curve> curves_;
    std::vector<double> sampled_speeds_;
};

}  // namespace wattpace
