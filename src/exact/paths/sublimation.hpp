#pragma once

#include <memory>
#include <vector>

#include "exact/paths/due_chain.hpp"
#include "exact/paths/path_graph.hpp"
#include "exact/paths/setup_layers.hpp"

namespace wattpace::paths {

/// Successive sublimation, after Tanaka, Fujikuma and Araki (2009). A deflected subgradient method raises the jobs'
/// prices, first on a DueChain or ItemLayers and then on a PathGraph, and whatever cannot beat the best schedule is
/// dropped. "Each job once" is then put back a few jobs at a time until the cheapest path is a schedule.
class Sublimation {
public:
    /// Whether the first relaxation fits in memory, and a pass over it in the time that is left.
    [[nodiscard]] static bool fits(const PathProblem& problem, const Budget& budget);

    /// `prices` are a first guess, as for price_of(), and `rents` as for a DueChain. The problem must outlive it.
    Sublimation(const PathProblem& problem, std::vector<double> prices, std::vector<double> rents);
    Sublimation(const Sublimation&) = delete;
    Sublimation& operator=(const Sublimation&) = delete;

    /// It goes on from these prices if they give a better bound.
    void offer(std::vector<double> prices);

    /// A bounded amount of work. `cost` is the best schedule's. Costs of `ceiling` or more are of no interest; it must
    /// never rise from one call to the next.
    void step(double cost, double ceiling, const Budget& budget);

    /// No schedule that costs less than the last ceiling costs less than this.
    [[nodiscard]] double bound() const { return bound_; }
    /// The items of an optimal schedule, last first, once one is found.
    [[nodiscard]] const std::vector<int>& optimum() const { return optimum_; }
    [[nodiscard]] std::size_t size() const { return relaxation_->size(); }
    /// It has a proof, or can do no more unless the ceiling falls.
    [[nodiscard]] bool done(double ceiling) const {
        return bound_ >= ceiling || !optimum_.empty() || ceiling == stuck_at_;
    }

private:
    /// Solves the relaxation at these prices, and notes the bound and the subgradient.
    double evaluate(const std::vector<double>& prices);
    /// What one path may cost at the prices last evaluated, for a schedule to stay below the ceiling.
    [[nodiscard]] double path_ceiling(double ceiling) const;
    void prune(double ceiling);
    void ascend(double cost, double ceiling);
    void restart_ascent();
    /// The items that end at a mean time.
    [[nodiscard]] double crowding() const { return static_cast<double>(size()) / (problem_->longest + 1); }
    [[nodiscard]] double fair_gain() const;
    [[nodiscard]] int failures_of_a_decay() const;
    /// False if there is no room or no time for one.
    bool go_over_to_a_graph(double ceiling, const Budget& budget);
    void tighten(double ceiling, const Budget& budget);
    [[nodiscard]] std::vector<int> jobs_to_require() const;

    const PathProblem* problem_;
    std::unique_ptr<PathRelaxation> relaxation_;
    PathGraph* graph_ = nullptr;  ///< The relaxation, once it is a graph.
    std::vector<bool> required_;  ///< By job.
    std::vector<double> scales_;  ///< By price: how far it moves, beside the others.
    double bound_ = -infinity;
    double stuck_at_ = -infinity;
    std::vector<int> optimum_;

    // The last evaluation.
    const std::vector<double>* evaluated_ = nullptr;
    Path path_;
    double value_ = 0;
    double noise_ = 0;
    std::vector<double> gradient_;

    // The ascent.
    std::vector<double> prices_;
    std::vector<double> best_prices_;
    std::vector<double> direction_;
    double best_value_ = -infinity;
    double stride_ = 0;
    int failures_ = 0;
    int passes_left_ = 0;  ///< Until the ascent is judged.
    double gap_when_judged_ = infinity;
    double gap_when_pruned_ = infinity;
    double gap_when_stuck_ = infinity;
    double ceiling_when_judged_ = infinity;
    bool is_ascending_ = true;
    std::size_t size_when_ascended_ = 0;
};

}  // namespace wattpace::paths
