#include "bound/levels/level_bound.hpp"

#include <cmath>

namespace wattpace::levels {

LevelBound::LevelBound(const Instance& instance, const PricedArcs& arcs, const Timetable& timetable, double cost,
                       MostSlopes most)
    : instance_(&instance),
      arcs_(&arcs),
      setups_(instance),
      relaxation_(std::in_place, instance, arcs, setups_, timetable, cost, most),
      shares_(instance.size(), 1.0 / instance.size()) {}

void LevelBound::step(double cost, const Budget& budget, Workers* workers) {
    if (!sheet_) {
        if (relaxation_->step()) begin_pass();
        return;
    }
    RelaxedRuns unwanted;
    advance_whole_pass(*sheet_, shares_, relaxation_->heat(), budget, workers, pass_, unwanted);
    if (pass_.next == instance_->size()) end_pass(cost);
}

void LevelBound::begin_pass() {
    prices_ = relaxation_->prices();
    relaxed_ = relaxation_->runs();
    note_time_prices(prices_, *relaxed_);
    if (!reach_) reach_.emplace(*instance_, setups_, prices_.knots.back());
    sheet_.emplace(*instance_, *arcs_, setups_, *reach_, prices_);
    pass_ = {};
}

void LevelBound::end_pass(double cost) {
    // Of the gap. A stage that gains less is the last.
    constexpr double fair_gain = 0.04;
    sheet_.reset();
    const double bound = pass_.bound(rent_of(*instance_, prices_));
    const bool gains = bound - bound_ > fair_gain * std::abs(cost - bound);
    if (bound > bound_) {
        bound_ = bound;
        std::swap(best_prices_, prices_);
    }
    prices_ = {};
    if (!gains && relaxation_->is_finest()) relaxation_.reset();
}

}  // namespace wattpace::levels
