#include "search/hopper.hpp"

#include "search/refit.hpp"

namespace wattpace::search {

Hopper::Hopper(const Meter& meter, Moves& moves, Dice& dice)
    : meter_(&meter), moves_(&moves), dice_(&dice), descent_(meter, moves, dice) {}

void Hopper::attach(std::vector<Lane>& lanes, double precision) {
    lanes_ = &lanes;
    best_ = base_ = lanes;
    best_cost_ = base_cost_ = cost_of(lanes);
    precision_ = precision;
    jobs_ = 0;
    for (const Lane& lane : lanes) jobs_ += lane.jobs;
    kicked_.clear();
    descents_ = 0;
    typical_loss_ = 0;
    heat_ = 0.5 * dice_->unit();
    descent_.attach(lanes, precision);
}

void Hopper::refit_lanes(const Budget& budget) {
    for (Lane& lane : *lanes_) {
        const RefitEffort rough{
            .work = Work{320} * lane.jobs, .precision = precision_, .target = infinity, .most_refinements = 1};
        work_ += refit(*meter_, lane, rough, *dice_, budget);
    }
}

void Hopper::advance(Work work, const Budget& budget) {
    if (!descent_.run(work)) return;
    const double before = cost_of(*lanes_);
    refit_lanes(budget);
    const bool refitted = cost_of(*lanes_) < before - precision_;
    ++descents_;
    if (!kicked_.empty()) {
        for (const int job : kicked_) descent_.wake(job);
        kicked_.clear();
    } else if (!refitted || descents_ >= 2) {
        judge();
        kick(budget);
    }
}

void Hopper::judge() {
    const double cost = cost_of(*lanes_);
    const double loss = cost - base_cost_;
    if (loss > precision_) {
        if (typical_loss_ == 0) typical_loss_ = loss;
        typical_loss_ *= loss > typical_loss_ ? 1.1 : 0.9;
    }
    if (cost < best_cost_) {
        best_ = *lanes_;
        best_cost_ = cost;
    }
    if (loss <= heat_ * typical_loss_ * dice_->exponential()) {
        base_ = *lanes_;
        base_cost_ = cost;
    } else {
        moves_->restore(base_);
    }
    work_ += 2 * jobs_;
}

void Hopper::kick(const Budget& budget) {
    descent_.rest();
    for (int kicks = dice_->reach(3); kicks > 0; --kicks) {
        if (const int job = moves_->kick(); job >= 0) kicked_.push_back(job);
    }
    for (const int job : kicked_) descent_.freeze(job);
    descents_ = 0;
    refit_lanes(budget);
}

void Hopper::go_to_best() {
    if (best_cost_ < cost_of(*lanes_)) moves_->restore(best_);
}

}  // namespace wattpace::search
