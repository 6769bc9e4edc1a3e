#pragma once

#include <optional>
#include <vector>

#include "bound/pricing/prices.hpp"
#include "exact/paths/sublimation.hpp"
#include "model/timetable.hpp"

namespace wattpace::paths {

/// Bounds and proofs by paths through time, for one machine whose times lie on a grid. The neighbour rule of
/// PathProblem::may_follow is what prices on time lack.
class PathProver {
public:
    /// Either of these, but not both.
    static constexpr Features supported{Feature::releases, Feature::setups};

    /// The length of a step of the grid, if the method supports the instance and its paths fit in memory.
    [[nodiscard]] static std::optional<double> step_for(const Instance& instance);

    /// The instance must outlive it.
    PathProver(const Instance& instance, double step);
    PathProver(const PathProver&) = delete;
    PathProver& operator=(const PathProver&) = delete;

    /// The jobs' prices come from these, where that raises the bound. The first ones also rule out the ends that cost
    /// `ceiling` or more, and the paths begin once few enough are left.
    void offer(const Prices& time_prices, double ceiling, const Budget& budget);
    /// As Sublimation's.
    void step(double cost, double ceiling, const Budget& budget) {
        sublimation_->step(cost - set_aside_cost_, ceiling - set_aside_cost_, budget);
    }
    [[nodiscard]] double bound() const { return sublimation_ ? sublimation_->bound() + set_aside_cost_ : -infinity; }
    /// Also before it has begun.
    [[nodiscard]] bool done(double ceiling) const {
        return !sublimation_ || sublimation_->done(ceiling - set_aside_cost_);
    }
    /// Some of a step's work is in proportion to this, and cannot be cut short.
    [[nodiscard]] std::size_t size() const { return sublimation_ ? sublimation_->size() : 0; }
    [[nodiscard]] std::optional<Timetable> optimum() const;

private:
    void set_aside_jobs_on_time();
    void list_items();
    void list_setups();

    [[nodiscard]] std::vector<double> prices_from(std::span<const double> rents, const Budget& budget) const;
    void screen(std::span<const double> rents, std::span<const double> prices, double ceiling, const Budget& budget);
    [[nodiscard]] int steps(double time) const;

    const Instance* instance_;
    double step_;
    std::vector<int> jobs_;       ///< Those of the paths, in the order that settles ties.
    std::vector<int> set_aside_;  ///< Those that go last at no delay, the last first.
    double set_aside_cost_ = 0;
    PathProblem problem_;
    std::optional<Sublimation> sublimation_;
};

}  // namespace wattpace::paths
