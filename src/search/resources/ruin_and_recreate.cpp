#include "search/resources/ruin_and_recreate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "search/resources/construction.hpp"

namespace wattpace::search {
namespace {

/// The most jobs taken off at random. Larger moves seldom gain.
constexpr int most_ruined = 12;
/// A job that runs at some time is sought among this many that start before it.
constexpr std::ptrdiff_t most_jobs_sought = 2000;

/// Of the moves on a job whose machine is switched, on a site.
constexpr int moves_for_a_stagger = 6;

enum class Kind : std::uint8_t { ruin, peak, trade, tempt, nudge };
/// Each entry is as likely as another.
constexpr std::array menu{Kind::ruin,  Kind::ruin,  Kind::peak,  Kind::trade,
                          Kind::tempt, Kind::tempt, Kind::nudge, Kind::nudge};

}  // namespace

RuinAndRecreate::RuinAndRecreate(const Instance& instance, Inserter& inserter, RandomNumberGenerator& rng)
    : instance_(&instance), inserter_(&inserter), rng_(&rng) {}

bool RuinAndRecreate::move(Board& board, double temperature) {
    board_ = &board;
    off_.clear();
    pinned_.clear();
    boldness_ = 1;
    const int job = draw_job();
    if (board.power() != nullptr && board.booking(job).timing.group().switched && rng_->one_in(moves_for_a_stagger)) {
        stagger(job);
        return true;
    }
    const Kind kind = menu[rng_->below(menu.size())];
    if (kind == Kind::ruin) {
        ruin_around(job);
    } else if (kind == Kind::peak && instance_->plant().supply().peak_price() > 0) {
        ruin_at_peak();
    } else if (kind == Kind::peak || kind == Kind::trade) {
        if (!trade_places(job)) return false;
    } else {
        const Claim claim = kind == Kind::tempt ? tempting_claim(job) : nudged_claim(job);
        take_off(job);
        if (!enforce(claim)) return false;
    }
    return recreate(temperature);
}

/// While any job is late, it is often one of those.
int RuinAndRecreate::draw_job() {
    constexpr int draws_for_a_late_job = 64;
    int job = rng_->below(instance_->size());
    for (int left = board_->totals().late > 0 && rng_->one_in(2) ? draws_for_a_late_job : 0; left > 0; --left) {
        if (board_->booking(job).end > instance_->deadline(job)) break;
        job = rng_->below(instance_->size());
    }
    return job;
}

/// One of the group's jobs that starts within `reach` places of this time; −1 if it has none.
int RuinAndRecreate::job_near(int group, double time, int reach) {
    const auto jobs = board_->by_start(group);
    if (jobs.empty()) return -1;
    const std::ptrdiff_t place = std::ranges::lower_bound(jobs, std::pair(time, 0)) - jobs.begin();
    const std::ptrdiff_t first = std::max<std::ptrdiff_t>(0, place - reach);
    return jobs[first + rng_->below(static_cast<int>(std::min(std::ssize(jobs), place + reach) - first))].second;
}

/// −1 if there is none that is not pinned.
int RuinAndRecreate::job_running_at(int group, double time) {
    const auto jobs = board_->by_start(group);
    const std::ptrdiff_t last = std::ranges::upper_bound(jobs, std::pair(time, instance_->size())) - jobs.begin();
    // Those that started last are likeliest to be running still, so the search begins at a random one near them.
    const std::ptrdiff_t near = std::min<std::ptrdiff_t>(last, 2 * instance_->plant().group(group).count);
    const std::ptrdiff_t offset = near > 0 ? rng_->below(static_cast<int>(near)) : 0;
    for (std::ptrdiff_t back = 0; back < std::min(last, near + most_jobs_sought); ++back) {
        const int job = jobs[last - 1 - (back < near ? (back + offset) % near : back)].second;
        const Booking& booking = board_->booking(job);
        if (board_->held_until(booking.start, booking.end) > time && std::ranges::count(pinned_, job) == 0) return job;
    }
    return -1;
}

void RuinAndRecreate::take_off(int job) {
    if (job < 0 || !board_->is_placed(job)) return;
    board_->remove(job);
    off_.push_back(job);
}

void RuinAndRecreate::ruin_around(int job) {
    const Precedence& precedence = instance_->precedence();
    const Booking& seed = board_->booking(job);
    const int group = seed.timing.way().group;
    const int count = rng_->reach(most_ruined);
    const int reach = count * rng_->reach(seed.timing.group().count);
    // Jobs can trade places only if some come off at a second time or on a second group.
    const Booking& other = rng_->one_in(2) ? seed : board_->booking(rng_->below(instance_->size()));
    const double other_time = rng_->one_in(2) ? other.start : seed.start;
    const bool takes_chains = !precedence.empty() && rng_->one_in(2);
    take_off(job);
    for (int taken = 1; taken < count; ++taken) {
        if (taken % 2 == 1) take_off(job_near(other.timing.way().group, other_time, reach));
        if (taken % 2 == 0) take_off(job_near(group, seed.start + rng_->unit() * seed.timing.duration(), reach));
    }
    for (std::size_t k = 0; takes_chains && k < off_.size(); ++k) {
        for (const auto tied : {precedence.predecessors(off_[k]), precedence.successors(off_[k])}) {
            for (const int next : tied) take_off(std::ssize(off_) < most_ruined ? next : -1);
        }
    }
}

void RuinAndRecreate::ruin_at_peak() {
    const PowerProfile& power = *board_->power();
    const auto& nodes = power.profile().nodes();
    const int count = static_cast<int>(nodes.size()) - 2;
    const double margin = rng_->unit() * board_->scales().power / 8;
    int left = rng_->reach(most_ruined / 2);
    for (int turn = 0, first = rng_->below(count);
         turn < count && left > 0 && 1 + (first + turn) % count < std::ssize(nodes) - 1; ++turn) {
        const Profile::Node node = nodes[1 + (first + turn) % count];
        if (!power.is_full(node, margin)) continue;
        for (int taken = rng_->reach(3); taken > 0; --taken)
            take_off(job_running_at(rng_->below(instance_->groups()), node.time));
        --left;
    }
}

RuinAndRecreate::Claim RuinAndRecreate::tempting_claim(int job) {
    if (inserter_->guide() != nullptr && rng_->one_in(2)) {
        if (const auto run = guided_run(*inserter_->guide(), job, rng_->unit())) return {job, run->first, run->second};
    }
    const Booking& now = board_->booking(job);
    const Way way = rng_->one_in(2) ? now.timing.way() : nearby_way(*instance_, job, now.timing.way(), *rng_);
    const RunTiming timing(*instance_, job, way);
    const auto starts = inserter_->cheap_starts(timing, now.start);
    if (starts.empty() || rng_->one_in(4)) {
        const double limit = rng_->one_in(2) ? instance_->deadline(job) : instance_->delay(job).due;
        const double start = timing.start_before(limit, timing.duration());
        return {job, way,
                start < infinity && rng_->one_in(2)
                    ? start
                    : std::lerp(instance_->earliest_start(job), now.start, rng_->unit()),
                -1, true};
    }
    const int count = static_cast<int>(starts.size());
    const int place = static_cast<int>(std::ranges::lower_bound(starts, now.start) - starts.begin()) +
                      (rng_->one_in(2) ? rng_->reach(count) - 1 : -rng_->reach(count));
    return {job, way, starts[std::clamp(place, 0, count - 1)]};
}

/// Another way at the same start or end, or a small shift to where something changes.
RuinAndRecreate::Claim RuinAndRecreate::nudged_claim(int job) {
    const Booking& now = board_->booking(job);
    const bool changes_way = rng_->one_in(2);
    const Way way = changes_way ? nearby_way(*instance_, job, now.timing.way(), *rng_) : now.timing.way();
    const bool by_end = rng_->one_in(2);
    double time = by_end ? now.end : now.start;
    if (!changes_way || rng_->one_in(3)) {
        const double length = std::max(now.timing.duration(), board_->scales().duration);
        const double aim = time + rng_->sign() * rng_->unit() * length / rng_->reach(7);
        const double change = instance_->tariff().next_change(std::max(0.0, aim));
        const int other = job_near(way.group, by_end ? aim : aim - length, 2);
        if (change < aim + length && !rng_->one_in(3)) {
            time = change;
        } else if (other >= 0 && other != job) {
            time = by_end ? board_->booking(other).start : board_->booking(other).end;
        } else {
            time = instance_->start_step() > 0 ? aim : time - now.timing.duration();
        }
    }
    const int machine = way.group == now.timing.way().group && !rng_->one_in(4) ? now.machine : -1;
    if (by_end && rng_->one_in(2) && is_elastic_on(*instance_, job, way.group) && time > now.start)
        return {job, way_lasting(*instance_, job, way.group, time - now.start), now.start, machine};
    return {job, way, by_end ? RunTiming(*instance_, job, way).start_before(time, way.run.duration) : time, machine,
            by_end};
}

/// The job takes another's start or end, and that one takes the job's, or the best place that is left.
bool RuinAndRecreate::trade_places(int job) {
    const Booking& mine = board_->booking(job);
    const int group = nearby_way(*instance_, job, mine.timing.way(), *rng_).group;
    const int other = job_near(group, mine.start, rng_->reach(instance_->size()));
    if (other < 0 || other == job) return false;
    const auto claim_of = [&](int taker, const Booking& place, bool by_end) {
        const Way& own = board_->booking(taker).timing.way();
        const Way& theirs = place.timing.way();
        const Way way = own.group == theirs.group && !rng_->one_in(3)
                            ? own
                            : way_lasting(*instance_, taker, theirs.group, theirs.run.duration);
        return Claim{taker, way,
                     by_end ? RunTiming(*instance_, taker, way).start_before(place.end, way.run.duration) : place.start,
                     place.machine, by_end};
    };
    const Booking& theirs = board_->booking(other);
    // Each keeps the end that faces away from the other, so that only the jobs between them need shift.
    const bool is_earlier = (mine.start < theirs.start) != rng_->one_in(4);
    const Claim first = claim_of(job, theirs, is_earlier);
    const bool both = rng_->one_in(2) && !instance_->paces(other, mine.timing.way().group).empty();
    const Claim second = both ? claim_of(other, mine, !is_earlier) : first;
    take_off(job);
    take_off(other);
    return enforce(first) && (!both || enforce(second));
}

/// Moves the job's warm-ups and cool-downs away from it, or back. Its machines may take turns.
void RuinAndRecreate::stagger(int job) {
    constexpr int most_transitions_away = 3;
    Booking booking = board_->booking(job);
    const Group& group = booking.timing.group();
    const auto draw = [&](const Transition& transition) {
        const double away = rng_->below(most_transitions_away + 1) * (rng_->one_in(2) ? 1 : rng_->unit());
        return Margins{rng_->one_in(2) ? 0 : away * transition.duration, rng_->one_in(2) ? 0 : transition.duration};
    };
    if (rng_->one_in(2)) booking.before = draw(group.warm_up);
    if (rng_->one_in(2)) booking.after = draw(group.cool_down);
    board_->remove(job);
    board_->place(std::move(booking));
}

bool RuinAndRecreate::recreate(double temperature) {
    const int rule = rng_->below(4);
    ranked_.clear();
    for (const int job : off_) {
        const Booking& old = board_->booking(job);
        const double size = old.timing.duration() * old.timing.way().machines;
        const double urgency = old.start + rng_->unit() * old.timing.duration();
        ranked_.emplace_back(rule == 0 ? -size * (1 + rng_->unit()) : (rule == 1 ? urgency : rng_->unit()), job);
    }
    std::ranges::sort(ranked_);
    const Wish wish{
        .price_share = inserter_->guide() != nullptr && ranked_.size() > 1 && rng_->one_in(2) ? rng_->unit() : 0,
        .noise = rng_->one_in(2) ? temperature : tolerance::optimal * board_->scales().cost};
    return std::ranges::all_of(ranked_, [&](const auto& ranked) { return put_back(ranked.second, wish); });
}

bool RuinAndRecreate::put_back(int job, Wish wish) {
    if (board_->is_placed(job)) return true;
    for (const int before : instance_->precedence().predecessors(job)) {
        if (!put_back(before, wish)) return false;
    }
    const Way way = board_->booking(job).timing.way();
    wish.near = board_->booking(job).start;
    wish.way = &way;
    // The last job leaves nobody to keep room for.
    if (std::ranges::all_of(off_, [&](int other) { return other == job || board_->is_placed(other); }))
        wish.price_share = 0;
    std::optional<Booking> booking = inserter_->best_place(*board_, job, wish);
    if (booking) board_->place(std::move(*booking));
    return booking.has_value();
}

}  // namespace wattpace::search
