#include "search/lane_walker.hpp"

#include <algorithm>
#include <utility>

#include "search/pacing.hpp"
#include "search/refit.hpp"

namespace wattpace::search {

namespace {

/// A descent keeps the speeds and waits as they are, so it does best where there are none to choose.
double hop_share_for(const Meter& meter) {
    if (!meter.flat()) return 0.25;
    for (int job = 0; job < meter.instance().size(); ++job) {
        if (has_choice(meter.instance(), job)) return 0.5;
    }
    return meter.instance().precedence().empty() ? 4 : 1;
}

}  // namespace

LaneWalker::LaneWalker(const Meter& meter, Dice& dice, const Timetable& start)
    : meter_(&meter),
      dice_(&dice),
      plan_(meter, start),
      moves_(meter, dice),
      hopper_(meter, moves_, dice),
      hop_share_(hop_share_for(meter)) {}

void LaneWalker::adopt(const Timetable& timetable) {
    work_ += plan_.work();
    plan_ = Plan(*meter_, timetable);
}

void LaneWalker::open(int jobs) {
    window_ = plan_.cut(jobs, *dice_);
    moves_.attach(window_.lanes);
    jobs_ = 0;
    for (const Lane& lane : window_.lanes) jobs_ += lane.jobs;
    opening_cost_ = cost_of(window_.lanes);
    change_ = 0;
    record_change_ = 0;
    hopping_ = false;
}

double LaneWalker::sample() {
    if (!moves_.draw()) return 0;
    const double estimate = moves_.splice().estimate();
    return jobs_ > 256 && estimate > 0 ? estimate : moves_.splice().change(infinity);
}

void LaneWalker::attempt(double allowance) {
    Splice& splice = moves_.splice();
    const double estimate = splice.estimate();
    // A tariff is not convex, so some moves must get past the estimate unjudged.
    const double limit = meter_->flat() || !dice_->one_in(2 + jobs_ / 25) ? allowance : infinity;
    if (estimate > limit) return;
    const double change = splice.change(limit);
    if (change > allowance) return;
    // Copies of a large window are rationed, or they would take longer than the walk.
    if (change > 0 && change_ < record_change_ && (jobs_ <= 128 || moves_.work() >= record_work_)) {
        record_ = window_.lanes;
        record_change_ = change_;
        record_work_ = moves_.work() + Work{20} * jobs_;
        work_ += jobs_;
    }
    moves_.apply();
    change_ += change;
}

void LaneWalker::walk(double temperature, Work until) {
    while (work() < until) {
        if (moves_.draw()) attempt(temperature * dice_->exponential());
    }
}

void LaneWalker::go_to_record() {
    if (record_change_ < std::min(0.0, change_)) moves_.restore(record_);
}

void LaneWalker::hop(Work until, const Budget& budget) {
    if (!std::exchange(hopping_, true)) {
        go_to_record();
        hopper_.attach(window_.lanes, precision_of(meter_->instance(), cost()) / 100);
    }
    while (work() < until) hopper_.advance(until - work(), budget);
}

double LaneWalker::close(Work work, const Budget& budget) {
    if (hopping_) {
        hopper_.go_to_best();
    } else {
        go_to_record();
    }
    const double precision = precision_of(meter_->instance(), cost());
    double excess = cost_of(window_.lanes) - opening_cost_;
    const auto lanes = static_cast<double>(window_.lanes.size());
    for (Lane& lane : window_.lanes) {
        const double before = lane.cost();
        const RefitEffort effort{work * lane.jobs / jobs_, precision / lanes, before - excess / lanes};
        work_ += refit(*meter_, lane, effort, *dice_, budget);
        excess += lane.cost() - before;
    }
    return plan_.paste(window_);
}

}  // namespace wattpace::search
