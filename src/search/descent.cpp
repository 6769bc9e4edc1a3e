#include "search/descent.hpp"

#include <algorithm>
#include <utility>

namespace wattpace::search {
namespace {

/// What it costs, at least, if the machine is free for the slot at `time`.
double shift_cost(const Slot& slot, double time) { return (std::max(time, slot.ready) - slot.start) * slot.price; }

}  // namespace

Descent::Descent(const Meter& meter, Moves& moves, Dice& dice)
    : meter_(&meter), moves_(&moves), dice_(&dice), scanned_at_(meter.instance().size()) {}

void Descent::attach(std::span<Lane> lanes, double precision) {
    lanes_ = lanes;
    precision_ = precision;
    surveyed_ = 0;
    place_ = 0;
    finds_.clear();
    moved_ = false;
    for (const Lane& lane : lanes) {
        for (const Slot& slot : lane.job_slots()) wake(slot.job);
    }
}

void Descent::rest() {
    for (const Lane& lane : lanes_) {
        for (const Slot& slot : lane.job_slots()) scanned_at_[slot.job] = slot.start;
        work_ += lane.jobs;
    }
}

bool Descent::run(Work work) {
    const Work until = work_ + moves_->work() + work;
    while (work_ + moves_->work() < until) {
        if (surveyed_ < lanes_.size()) {
            survey_next();
        } else if (!finds_.empty()) {
            take_best_find();
        } else {
            surveyed_ = 0;
            place_ = 0;
            if (!std::exchange(moved_, false)) return true;
        }
    }
    return false;
}

/// Notes what the next job could gain, and moves nothing that matters.
void Descent::survey_next() {
    lane_ = &lanes_[surveyed_];
    const int next = place_ + 1;
    for (; place_ < lane_->jobs && makes_slack(); --place_) {
        build({lane_, place_ - 1});
        moves_->apply();
    }
    ++work_;
    if (place_ < lane_->jobs) {
        const Slot& slot = lane_->slots[place_];
        const double scanned_at = scanned_at_[slot.job];
        if (scanned_at != frozen && !same_time(scanned_at, slot.start) && scan()) {
            finds_.push_back({-best_change_, slot.job, lane_});
            std::ranges::push_heap(finds_, {}, &Find::gain);
        }
    }
    place_ = next;
    if (next < lane_->jobs) return;
    ++surveyed_;
    place_ = 0;
}

/// Earlier moves may have spoilt the find, so the job is scanned again.
void Descent::take_best_find() {
    std::ranges::pop_heap(finds_, {}, &Find::gain);
    const Find find = finds_.back();
    finds_.pop_back();
    lane_ = find.lane;
    place_ = static_cast<int>(std::ranges::find(lane_->job_slots(), find.job, &Slot::job) - lane_->job_slots().begin());
    work_ += place_ / 4;
    if (place_ == lane_->jobs || !scan()) return;
    build(best_);
    moves_->apply();
    moved_ = true;
}

/// The job and the one before it are both on time, and would still be in the order of their due dates.
bool Descent::makes_slack() const {
    if (place_ == 0 || !meter_->flat()) return false;
    const Slot& slot = lane_->slots[place_];
    const Slot& before = lane_->slots[place_ - 1];
    return slot.delay.due < before.delay.due && slot.end() <= slot.delay.due && slot.release <= before.start &&
           moves_->ties().can_swap(*lane_, place_ - 1, place_);
}

bool Descent::scan() {
    scanned_at_[lane_->slots[place_].job] = lane_->slots[place_].start;

    best_ = {};
    best_change_ = -precision_;
    const auto [first, last] = moves_->ties().room(*lane_, place_);
    scan_later(last);
    scan_earlier(first);
    scan_swaps(first, last);
    const auto others = static_cast<int>(lanes_.size()) - 1;
    constexpr int most_lanes = 3;
    for (int k = 0, from = dice_->below(others); k < std::min(others, most_lanes); ++k) {
        Lane& other = lanes_[(from + k) % others];
        scan_lane(&other == lane_ ? lanes_.back() : other);
    }
    return best_.lane != nullptr;
}

void Descent::consider(const Step& step, double estimate, bool exact) {
    if (estimate >= best_change_) return;
    const bool trades = step.kind == Step::Kind::swap || step.kind == Step::Kind::cross;
    if (trades && scanned_at_[step.lane->slots[step.place].job] == frozen) return;
    if (!exact) {
        const bool within = trades && step.lane == lane_;
        if (within && !moves_->ties().can_swap(*lane_, std::min(place_, step.place), std::max(place_, step.place)))
            return;
        build(step);
        if (moves_->splice().estimate() >= best_change_) return;
        estimate = moves_->splice().change(best_change_);
        if (estimate >= best_change_) return;
    }
    best_ = step;
    best_change_ = estimate;
}

void Descent::scan_later(int last) {
    const Slot* slots = lane_->slots.data();
    const Slot& slot = slots[place_];
    double now = lane_->free_at(place_);
    double passed = -slot.cost;
    int place = place_ + 1;
    for (; place <= last; ++place) {
        now = std::max(now, slots[place].ready);
        passed += slots[place].cost_at(*meter_, now) - slots[place].cost;
        now += slots[place].run.duration;
        const Slot& next = slots[place + 1];
        const double start = std::max(now, slot.release);
        const double change = passed + slot.cost_at(*meter_, start);
        // The jobs still ahead can gain no more than their price.
        if (meter_->flat() && change - slot.run.duration * next.price >= best_change_) break;
        const double end = start + slot.run.duration;
        const bool rejoins = same_time(std::max(end, next.ready), next.start);
        consider({lane_, place}, rejoins ? change : change + shift_cost(next, end), rejoins && meter_->flat());
    }
    work_ += place - place_;
}

void Descent::scan_earlier(int first) {
    const Slot* slots = lane_->slots.data();
    const Slot& slot = slots[place_];
    double passed = -slot.cost;
    int place = place_ - 1;
    for (; place >= first; --place) {
        const Slot& other = slots[place];
        passed += other.cost_at(*meter_, other.start + slot.run.duration) - other.cost;
        const bool gapless = other.idle == slot.idle && slot.release <= lane_->free_at(place) &&
                             other.ready == other.release && same_time(lane_->free_at(place), other.start);
        const double own = slot.cost_at(*meter_, std::max(other.start, slot.release));
        consider({lane_, place}, passed + own, gapless && meter_->flat());
        const bool spent = other.start + slot.run.duration <= slot.delay.due || (gapless && passed >= best_change_);
        if (other.start <= slot.release || (meter_->flat() && spent)) break;
    }
    work_ += place_ - place;
}

void Descent::scan_swaps(int first, int last) {
    const Slot* slots = lane_->slots.data();
    const auto scan = [&](const Slot& early, const Slot& late, int place) {
        if (late.release > early.start || (meter_->flat() && late.end() <= late.delay.due)) return;
        const double shift = late.run.duration - early.run.duration;
        const double own =
            late.cost_at(*meter_, early.start) - late.cost + early.cost_at(*meter_, late.start + shift) - early.cost;
        consider({lane_, place, Step::Kind::swap}, own + shift * ((&early)[1].price - late.price), false);
    };
    for (int place = place_ - 2; place >= first; --place) scan(slots[place], slots[place_], place);
    for (int place = place_ + 2; place <= last; ++place) scan(slots[place_], slots[place], place);
    work_ += last - first;
}

void Descent::scan_lane(Lane& other) {
    const Slot& slot = lane_->slots[place_];
    const Slot& next = lane_->slots[place_ + 1];
    const double free_at = lane_->free_at(place_);
    const double removal = shift_cost(next, free_at) - slot.cost;
    for (int place = 0; place <= other.jobs; ++place) {
        const Slot& there = other.slots[place];
        const double start = std::max(other.free_at(place), slot.release);
        const double end = start + slot.run.duration;
        const double own = slot.cost_at(*meter_, start);
        consider({&other, place}, removal + own + shift_cost(there, end), false);
        if (place == other.jobs) break;
        const double here = std::max(free_at, there.release);
        const double costs = own - slot.cost + there.cost_at(*meter_, here) - there.cost;
        const double shifts = shift_cost(next, here + there.run.duration) + shift_cost(other.slots[place + 1], end);
        consider({&other, place, Step::Kind::swap}, costs + shifts, false);
    }
    work_ += 3 * other.jobs;
    scan_neighbours(other);
}

/// The steps that are worth trying only with jobs at about the same time.
void Descent::scan_neighbours(Lane& other) {
    const Slot& slot = lane_->slots[place_];
    const double free_at = lane_->free_at(place_);
    const int near = other.place_at(slot.start);
    for (int place = std::max(0, near - 1); place <= near; ++place) {
        const double shifts = shift_cost(slot, other.free_at(place)) + shift_cost(other.slots[place], free_at);
        consider({&other, place, Step::Kind::tails}, shifts, false);
    }
    constexpr int reach = 2;
    for (int place = std::max(0, near - reach); place < std::min(other.jobs, near + reach); ++place) {
        consider({&other, place, Step::Kind::cross}, -infinity, false);
    }
}

void Descent::build(const Step& step) {
    write_step(moves_->splice(), *lane_, place_, step);
    work_ += step.kind == Step::Kind::cross ? 12 : 4;
}

}  // namespace wattpace::search
