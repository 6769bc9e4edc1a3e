// How RuinAndRecreate forces a job into a place, and clears the way for it.
#include <algorithm>
#include <utility>

#include "search/resources/ruin_and_recreate.hpp"

namespace wattpace::search {
namespace {

/// The most jobs that one claim takes off, and that one move pushes along. Larger moves seldom gain.
constexpr std::size_t most_evicted = 8;
constexpr int most_pushed = 31;

bool is_after(double time, double limit) { return time > limit + time_slack(time); }

}  // namespace

bool RuinAndRecreate::enforce(const Claim& first) {
    boldness_ = std::max(boldness_, first.way.machines * first.way.run.duration / board_->scales().duration / 2);
    int pushes_left = rng_->one_in(2) ? 0 : rng_->reach(most_pushed);
    claims_.clear();
    if (!enforce_one(first, pushes_left > 0)) return false;
    for (std::size_t next = 0; next < claims_.size() && pushes_left > 0; ++next) {
        const Claim claim = claims_[next];
        // A push that fails leaves its job, and any that it moved, for the best places that are left.
        enforce_one(claim, --pushes_left > 0);
    }
    return true;
}

bool RuinAndRecreate::evict(int job) {
    if (job < 0 || evicted_.size() == most_evicted || std::ranges::count(pinned_, job) > 0) return false;
    take_off(job);
    evicted_.push_back(job);
    return true;
}

bool RuinAndRecreate::enforce_one(const Claim& claim, bool pushes) {
    const int job = claim.job;
    if (board_->is_placed(job)) return false;
    Booking booking{RunTiming(*instance_, job, claim.way)};
    if (board_->booking(job).timing.way().group == claim.way.group) {
        booking.before = board_->booking(job).before;
        booking.after = board_->booking(job).after;
    }
    const double earliest = std::max(instance_->earliest_start(job), booking.timing.group().warm_up.duration);
    booking.start = claim.leans_back ? booking.timing.previous_start(claim.start, earliest)
                                     : booking.timing.next_start(claim.start);
    if (booking.start < earliest) booking.start = booking.timing.next_start(earliest);
    if (booking.start == infinity) return false;
    booking.end = booking.timing.end(booking.start);
    evicted_.clear();

    if (is_after(booking.end, instance_->deadline(job)) && board_->totals().late == 0 && !rng_->one_in(8)) return false;
    if (!clear_arcs(booking)) return false;
    if (!(board_->is_pool(claim.way.group) ? clear_pool(booking) : clear_queues(booking, claim.machine))) return false;
    if (board_->power() != nullptr && !rng_->one_in(4)) clear_power(booking);
    for (const int other : pushes ? evicted_ : std::span<const int>()) claims_.push_back(pushed_by(booking, other));
    pinned_.push_back(job);
    board_->place(std::move(booking));
    return true;
}

RuinAndRecreate::Claim RuinAndRecreate::pushed_by(const Booking& booking, int other) const {
    const int job = booking.timing.job();
    const Setups& setups = instance_->plant().setups();
    const Booking& old = board_->booking(other);
    const Way& way = old.timing.way();
    const bool goes_later = std::ranges::count(instance_->precedence().successors(job), other) > 0 ||
                            (old.start + old.end > booking.start + booking.end &&
                             std::ranges::count(instance_->precedence().predecessors(job), other) == 0);
    const bool shares = way.group == booking.timing.way().group && old.machine == booking.machine;
    const auto setup = [&](int before, int after) {
        return shares ? setups.between(way.group, setups.family(before), setups.family(after)).duration : 0;
    };
    if (goes_later) return {other, way, booking.end + setup(job, other), old.machine};
    return {other, way, old.timing.start_before(booking.start - setup(other, job), way.run.duration), old.machine,
            true};
}

bool RuinAndRecreate::clear_arcs(const Booking& booking) {
    const int job = booking.timing.job();
    for (const int before : instance_->precedence().predecessors(job)) {
        if (board_->is_placed(before) && is_after(board_->booking(before).end, booking.start) && !evict(before))
            return false;
    }
    return std::ranges::all_of(instance_->precedence().successors(job), [&](int after) {
        return !board_->is_placed(after) || !is_after(booking.end, board_->booking(after).start) || evict(after);
    });
}

bool RuinAndRecreate::clear_pool(const Booking& booking) {
    const Way& way = booking.timing.way();
    const Profile& pool = board_->pool(way.group);
    const double most = booking.timing.group().count - way.machines + 0.5;
    const double end = board_->held_until(booking.start, booking.end);
    const Profile::Node* node = pool.find(booking.start + 4 * time_slack(booking.start));
    while (node->time < end - 4 * time_slack(end)) {
        if (node->level <= most || Profile::is_sliver(node)) {
            ++node;
            continue;
        }
        const double time = (std::max(node->time, booking.start) + std::min(node[1].time, end)) / 2;
        if (!evict(job_running_at(way.group, time))) return false;
        node = pool.find(time);
    }
    return true;
}

void RuinAndRecreate::clear_power(const Booking& booking) {
    constexpr int most_for_power = 3;
    const PowerProfile& power = *board_->power();
    int left = most_for_power;
    booking.timing.for_each_draw(booking.start, [&](const Draw& draw) {
        for (const Profile::Node* node = power.profile().find(draw.from); node->time < draw.to && left > 0; ++node) {
            if (!power.is_full(*node, draw.power()) || Profile::is_sliver(node)) continue;
            const double time = (std::max(node->time, draw.from) + std::min(node[1].time, draw.to)) / 2;
            evict(job_running_at(rng_->below(instance_->groups()), time));
            --left;
            node = power.profile().find(time);
        }
    });
}

bool RuinAndRecreate::clear_queues(Booking& booking, int machine) {
    constexpr int machines_compared = 3;
    const Way& way = booking.timing.way();
    const auto queues = board_->queues(way.group);
    const int count = static_cast<int>(queues.size());
    const int job = booking.timing.job();
    const Setups& setups = instance_->plant().setups();
    const auto setup = [&](int before, int after) { return setups.between(way.group, before, after).duration; };
    // The jobs before and after the place that are in the way, or −1.
    const auto in_the_way = [&](const Board::Queue& queue) {
        const std::size_t place = Board::place_in(queue, booking.start, booking.end, job);
        const double slack = time_slack(booking.end);
        const bool before =
            place > 0 &&
            queue[place - 1].end.time + setup(queue[place - 1].end.family, setups.family(job)) > booking.start + slack;
        const bool after =
            booking.end + setup(setups.family(job), queue[place].start.family) > queue[place].start.time + slack;
        return std::pair(before ? queue[place - 1].job : -1, after ? queue[place].job : -1);
    };
    ranked_.clear();
    const int first = machine >= 0 ? machine : rng_->below(count);
    for (int turn = 0; turn < std::min(count, way.machines + (machine >= 0 ? 0 : machines_compared)); ++turn) {
        const auto [before, after] = in_the_way(queues[(first + turn) % count]);
        ranked_.emplace_back(static_cast<int>(before >= 0) + static_cast<int>(after >= 0) + rng_->unit(),
                             (first + turn) % count);
    }
    std::ranges::sort(ranked_);
    for (const auto& [rank, taken] : std::span(ranked_).first(way.machines)) {
        for (auto others = in_the_way(queues[taken]); others != std::pair(-1, -1); others = in_the_way(queues[taken])) {
            if (!evict(std::max(others.first, others.second))) return false;
        }
        if (booking.machine >= 0) booking.further.push_back(booking.machine);
        booking.machine = taken;
    }
    return true;
}

}  // namespace wattpace::search
