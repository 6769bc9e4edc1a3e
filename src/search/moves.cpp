#include "search/moves.hpp"

#include <algorithm>

#include "search/pacing.hpp"

namespace wattpace::search {

Moves::Moves(const Meter& meter, Dice& dice)
    : meter_(&meter),
      instance_(&meter.instance()),
      dice_(&dice),
      splice_(meter),
      places_(instance_->precedence().empty() ? 0 : instance_->size(), -1) {}

void Moves::attach(std::span<Lane> lanes) {
    lanes_ = lanes;
    bool choices = false;
    for (const Lane& lane : lanes) {
        for (int place = 0; place < lane.jobs; ++place) choices |= has_choice(*instance_, lane.slots[place].job);
    }
    menu_.assign(4, &Moves::relocate);
    menu_.insert(menu_.end(), places_.empty() ? 3 : 1, &Moves::swap);
    if (choices) menu_.insert(menu_.end(), {&Moves::repace, &Moves::trade_time, &Moves::trade_time});
    if (!meter_->flat()) menu_.push_back(&Moves::wait);
    if (lanes.size() > 1) {
        menu_.insert(menu_.end(), 10, &Moves::exchange);
        menu_.push_back(&Moves::exchange_tails);
    }
    if (places_.empty()) return;
    for (const int job : attached_) places_[job] = -1;
    attached_.clear();
    for (const Slot& slot : lanes[0].job_slots()) attached_.push_back(slot.job);
    carried_.assign(attached_.size(), 0);
    find_places();
}

void Moves::find_places() {
    for (int place = 0; !places_.empty() && place < lanes_[0].jobs; ++place)
        places_[lanes_[0].slots[place].job] = place;
}

std::pair<int, int> Moves::room(const Lane& lane, int place) {
    int first = 0;
    int last = lane.jobs - 1;
    if (places_.empty()) return {first, last};
    const auto before = instance_->precedence().predecessors(lane.slots[place].job);
    const auto after = instance_->precedence().successors(lane.slots[place].job);
    for (const int job : before) first = std::max(first, places_[job] + 1);
    for (const int job : after) last = places_[job] < 0 ? last : std::min(last, places_[job] - 1);
    work_ += std::ssize(before) + std::ssize(after);
    return {first, last};
}

int Moves::kick() {
    // A move is known by the dice that drew it.
    const auto draw_far = [&] {
        work_ += 8;
        splice_.clear();
        Lane& lane = lanes_[dice_->below(static_cast<int>(lanes_.size()))];
        if (lane.jobs == 0) return -1;
        const int place = dice_->below(lane.jobs);
        far_ = !dice_->one_in(4);
        const bool crosses = lanes_.size() > 1 && dice_->one_in(2);
        const bool drawn =
            crosses ? exchange(lane, place) : (dice_->one_in(2) ? swap(lane, place) : relocate(lane, place));
        far_ = false;
        return drawn ? lane.slots[place].job : -1;
    };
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
    Lane& lane = lanes_.size() == 1 ? lanes_[0] : lanes_[dice_->below(static_cast<int>(lanes_.size()))];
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

/// Lists in `moved_` the block and the jobs between it and `target` that precedence makes it take along.
/// False if they are more than a random limit, which keeps the mean cost of a draw low.
bool Moves::carry(const Lane& lane, Stretch block, int target) {
    moved_.assign(1, block);
    if (places_.empty()) return true;
    const bool later = target >= block.second;
    const int low = later ? block.second : target;
    const int high = later ? target : block.first - 1;
    const std::size_t most = 2 + dice_->reach(255);
    for (std::size_t k = 0; k < moved_.size() && moved_.size() <= most; ++k) {
        for (int place = moved_[k].first; place < moved_[k].second; ++place) {
            const int job = lane.slots[place].job;
            const auto tied =
                later ? instance_->precedence().successors(job) : instance_->precedence().predecessors(job);
            work_ += 3 + std::ssize(tied);
            for (const int other : tied) {
                const int at = places_[other];
                if (at < low || at > high || carried_[at] != 0) continue;
                carried_[at] = 1;
                moved_.emplace_back(at, at + 1);
            }
        }
    }
    for (const Stretch& stretch : moved_) carried_[stretch.first] = 0;
    if (moved_.size() > most || std::ssize(moved_) > high - low + 1) return false;
    std::ranges::sort(moved_);
    return true;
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
    const int length = dice_->one_in(places_.empty() ? 6 : 2) ? dice_->reach(dice_->reach(room)) : 1;
    const Stretch block = later ? Stretch{place + 1 - length, place + 1} : Stretch{place, place + length};
    if (!carry(lane, block, target)) return false;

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

bool Moves::can_swap(const Lane& lane, int early, int late) {
    if (places_.empty()) return true;
    const auto between = [&](int job) {
        ++work_;
        return places_[job] >= early && places_[job] <= late;
    };
    return std::ranges::none_of(instance_->precedence().successors(lane.slots[early].job), between) &&
           std::ranges::none_of(instance_->precedence().predecessors(lane.slots[late].job), between);
}

bool Moves::swap(Lane& lane, int place) {
    const int other = another_place(lane, place);
    const int early = std::min(place, other);
    const int late = std::max(place, other);
    if (early == late || !can_swap(lane, early, late)) return false;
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
    splice_.rewrite(lane, place);
    splice_.finish(other, there);
    splice_.rewrite(other, there);
    splice_.finish(lane, place);
    return true;
}

}  // namespace wattpace::search
