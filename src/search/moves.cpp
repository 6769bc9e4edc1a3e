#include "search/moves.hpp"

#include <algorithm>

#include "search/pacing.hpp"

namespace wattpace::search {

Moves::Moves(const Meter& meter, Dice& dice)
    : meter_(&meter), instance_(&meter.instance()), dice_(&dice), splice_(meter), ties_(*instance_) {}

void Moves::attach(std::span<Lane> lanes) {
    lanes_ = lanes;
    bool choices = false;
    for (const Lane& lane : lanes) {
        for (int place = 0; place < lane.jobs; ++place) choices |= has_choice(*instance_, lane.slots[place].job);
    }
    menu_.assign(4, &Moves::relocate);
    menu_.insert(menu_.end(), ties_.empty() ? 3 : 1, &Moves::swap);
    if (choices) menu_.insert(menu_.end(), {&Moves::repace, &Moves::trade_time, &Moves::trade_time});
    if (!meter_->flat()) menu_.push_back(&Moves::wait);
    if (lanes.size() > 1) {
        menu_.insert(menu_.end(), 10, &Moves::exchange);
        menu_.push_back(&Moves::exchange_tails);
    }
    ties_.attach(lanes[0]);
}

void Moves::restore(std::span<const Lane> lanes) {
    std::ranges::copy(lanes, lanes_.begin());
    ties_.update(lanes_[0], {0, lanes_[0].jobs});
}

/// Returns the job drawn, or −1.
int Moves::draw_far() {
    work_ += 8;
    splice_.clear();
    Lane& lane = any_lane();
    if (lane.jobs == 0) return -1;
    const int place = dice_->below(lane.jobs);
    Move move = dice_->one_in(2) ? &Moves::swap : &Moves::relocate;
    if (lanes_.size() > 1 && dice_->one_in(2)) move = &Moves::exchange;
    far_ = !dice_->one_in(4);
    const bool drawn = (this->*move)(lane, place);
    far_ = false;
    return drawn ? lane.slots[place].job : -1;
}

// The move chosen is drawn a second time, from a copy of the dice that first drew it.
int Moves::kick() {
    Dice best = *dice_;
    double least = infinity;
    for (int tries = dice_->reach(7); tries > 0; --tries) {
        const Dice before = *dice_;
        if (draw_far() < 0) continue;
        const double estimate = splice_.estimate();
        if (estimate == 0 || estimate >= least) continue;
        least = estimate;
        best = before;
    }
    std::swap(*dice_, best);
    const int job = draw_far();
    *dice_ = best;
    if (job >= 0) apply();
    return job;
}

bool Moves::draw() {
    work_ += 8;
    splice_.clear();
    Lane& lane = any_lane();
    if (lane.jobs == 0) return false;
    return (this->*menu_[dice_->below(static_cast<int>(menu_.size()))])(lane, dice_->below(lane.jobs));
}

/// Near places are likelier. Gives `place` itself if there is none on the side drawn.
int Moves::another_place(const Lane& lane, int place) {
    const bool later = dice_->one_in(2);
    const int room = later ? lane.jobs - 1 - place : place;
    if (room == 0) return place;
    return place + (later ? 1 : -1) * (far_ ? 1 + dice_->below(room) : dice_->reach(room));
}

Lane& Moves::any_lane() { return lanes_[lanes_.size() == 1 ? 0 : dice_->below(static_cast<int>(lanes_.size()))]; }

Lane& Moves::another_lane(const Lane& lane) {
    Lane& other = lanes_[dice_->below(static_cast<int>(lanes_.size()) - 1)];
    return &other == &lane ? lanes_.back() : other;
}

/// When the slot at `last` may start once those from `first` up to it are gone. It may take over their wait, or stay.
double Moves::ready_after_removal(const Lane& lane, int first, int last) {
    const Slot& next = lane.slots[last];
    if (meter_->flat() || next.job < 0) return next.ready;
    if (dice_->one_in(8)) return next.start;
    const Slot& gone = lane.slots[first];
    return gone.ready > gone.release ? std::max(next.ready, gone.ready) : next.ready;
}

/// Appends slots that go in front of the place `before`. One job on its own may change speed to suit the time price
/// there, and where the machine waits the slots may wait too.
void Moves::add_moved(const Slot* slots, int count, const Lane& lane, int before) {
    if (count == 0) return;
    const Slot& next = lane.slots[before];
    const bool repaced = count == 1 && has_choice(*instance_, slots->job) && dice_->one_in(2);
    Run run = slots->run;
    if (repaced) {
        work_ += 4 + std::ssize(instance_->paces(slots->job)) / 2;
        const double time_price =
            next.price + (next.start > std::max(slots->start, slots->delay.due) ? slots->delay.weight : 0);
        run = dice_->one_in(4) ? nearby_run(*meter_, slots->job, slots->placement(), *dice_)
                               : cheapest_run(*instance_, slots->job, meter_->price_at(next.start), time_price);
    }
    double ready = slots->release;
    if (!meter_->flat() && next.ready > next.release && !dice_->one_in(3)) {
        ready = std::max(ready, next.ready - (dice_->one_in(2) ? run.duration : 0));
    }
    if (repaced) {
        splice_.add(*slots, run, ready);
    } else {
        splice_.add(slots, count, ready);
    }
}

/// Appends the slots from `first` up to `last` that are not in `moved_`.
void Moves::add_unmoved(const Lane& lane, int first, int last, double ready) {
    for (const auto& [from, to] : moved_) {
        if (from > first) splice_.add(&lane.slots[first], from - first, std::max(ready, lane.slots[first].release));
        first = to;
        ready = ready_after_removal(lane, from, to);
    }
    splice_.add(&lane.slots[first], last - first, ready);
}

/// Moves a block of jobs past others.
bool Moves::relocate(Lane& lane, int place) {
    const int target = another_place(lane, place);
    if (target == place) return false;
    const bool later = target > place;
    const int room = later ? place + 1 : lane.jobs - place;
    const int length = dice_->one_in(ties_.empty() ? 6 : 2) ? dice_->reach(dice_->reach(room)) : 1;
    const Stretch block = later ? Stretch{place + 1 - length, place + 1} : Stretch{place, place + length};
    moved_.assign(1, block);
    // A random limit on the jobs carried keeps the mean cost of a draw low.
    if (!ties_.empty() && !ties_.carry(lane, moved_, target, 2 + dice_->reach(255))) return false;

    const int first = std::min(block.first, target);
    const int last = std::max(block.second, target + 1);
    splice_.rewrite(lane, first);
    if (later) add_unmoved(lane, first, last, 0);
    for (const Stretch& stretch : moved_) {
        const Slot* slots = &lane.slots[stretch.first];
        if (stretch == block) {
            add_moved(slots, length, lane, later ? last : first);
        } else {
            splice_.add(slots, 1, slots->release);
        }
    }
    if (!later) add_unmoved(lane, first, last, lane.slots[first].ready);
    splice_.finish(lane, last);
    return true;
}

bool Moves::swap(Lane& lane, int place) {
    const int other = another_place(lane, place);
    const int early = std::min(place, other);
    const int late = std::max(place, other);
    if (early == late || !ties_.can_swap(lane, early, late)) return false;
    splice_.rewrite(lane, early);
    add_moved(&lane.slots[late], 1, lane, early);
    splice_.add(&lane.slots[early + 1], late - early - 1);
    add_moved(&lane.slots[early], 1, lane, late);
    splice_.finish(lane, late + 1);
    return true;
}

/// Changes one job's speed. Under a tariff it may keep its end in place of its start.
bool Moves::repace(Lane& lane, int place) {
    const Slot& slot = lane.slots[place];
    if (!has_choice(*instance_, slot.job)) return false;
    const Run run = nearby_run(*meter_, slot.job, slot.placement(), *dice_);
    const bool keeps_end = !meter_->flat() && dice_->one_in(4);
    splice_.rewrite(lane, place);
    splice_.add(slot, run, keeps_end ? std::max(slot.release, slot.end() - run.duration) : slot.ready);
    splice_.finish(lane, place + 1);
    return true;
}

/// Changes one job's speed, and lets another make up the time.
bool Moves::trade_time(Lane& lane, int place) {
    const int other = another_place(lane, place);
    const Slot& giver = lane.slots[place];
    const Slot& taker = lane.slots[other];
    if (other == place || !has_choice(*instance_, giver.job) || !has_choice(*instance_, taker.job)) return false;
    work_ += 8;
    const Run given = nearby_run(*meter_, giver.job, giver.placement(), *dice_);
    const Run taken =
        run_lasting(*meter_, taker.job, taker.placement(), taker.run.duration + giver.run.duration - given.duration);
    const int early = std::min(place, other);
    const int late = std::max(place, other);
    splice_.rewrite(lane, early);
    splice_.add(lane.slots[early], early == place ? given : taken, lane.slots[early].ready);
    splice_.add(&lane.slots[early + 1], late - early - 1);
    splice_.add(lane.slots[late], early == place ? taken : given, lane.slots[late].ready);
    splice_.finish(lane, late + 1);
    return true;
}

/// Shifts a job in time, alone or with the jobs that lead up to it without a pause.
bool Moves::wait(Lane& lane, int place) {
    const Slot& slot = lane.slots[place];
    const double shift = dice_->one_in(8) ? -infinity : tempting_shift(*meter_, slot.job, slot.placement(), *dice_);
    int first = place;
    const int limit = shift < 0 ? 0 : place + 1 - dice_->reach(place + 1);
    while (first > limit && lane.slots[first - 1].idle == slot.idle) --first;
    work_ += 8 + (place - first) / 4;
    const Slot& head = lane.slots[first];
    const double ready = std::max(head.release, head.start + shift);
    if (same_time(std::max(ready, lane.free_at(first)), head.start)) return false;
    splice_.rewrite(lane, first);
    const bool repaced = first == place && dice_->one_in(2);
    splice_.add(head, repaced ? nearby_run(*meter_, head.job, {ready, head.run}, *dice_) : head.run, ready);
    splice_.finish(lane, first + 1);
    return true;
}

/// Trades a few jobs for a few, or for none, of another machine, most often at about the same time.
bool Moves::exchange(Lane& lane, int place) {
    Lane& other = another_lane(lane);
    work_ += 8;
    int there = other.place_at(lane.slots[place].start) - dice_->below(2);
    if (dice_->one_in(2)) there += dice_->sign() * dice_->reach(other.jobs + 1);
    if (far_) there = dice_->below(other.jobs + 1);
    if (there < 0 || there > other.jobs) return false;
    const int given = std::min(dice_->one_in(4) ? 1 + dice_->reach(3) : 1, lane.jobs - place);
    const int taken = std::min(dice_->one_in(2) ? dice_->below(given + 2) : 1, other.jobs - there);
    splice_.rewrite(lane, place);
    add_moved(&other.slots[there], taken, lane, place);
    splice_.finish(lane, place + given,
                   taken == 0 ? ready_after_removal(lane, place, place + given) : lane.slots[place + given].ready);
    splice_.rewrite(other, there);
    add_moved(&lane.slots[place], given, other, there);
    splice_.finish(other, there + taken);
    return true;
}

bool Moves::exchange_tails(Lane& lane, int place) {
    Lane& other = another_lane(lane);
    const int there = std::max(0, other.place_at(lane.slots[place].start) - dice_->below(2));
    if (lane.free_at(place) == other.free_at(there)) return false;
    splice_.trade_tails(lane, place, other, there);
    return true;
}

}  // namespace wattpace::search
