#include "search/resources/board.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace wattpace::search {
namespace {

/// With more jobs than this, jobs of no length are not worth telling a pool's machines apart for.
constexpr int most_jobs_for_exact_instants = 200;

bool needs_queues(const Instance& instance, int group) {
    if (instance.plant().group(group).has_state()) return true;
    for (int job = 0; job < instance.size() && instance.size() <= most_jobs_for_exact_instants; ++job) {
        if (const auto paces = instance.paces(job, group); !paces.empty() && paces[0].duration == 0) return true;
    }
    return false;
}

/// Jobs of no length at the very end of a span belong to it, so a further span for them alone would hold none.
void end_span(std::vector<PoweredSpan>& spans, double last_end, double time) {
    if (spans.size() > 1 && spans.end()[-2].machine == spans.back().machine &&
        last_end <= spans.end()[-2].to + 4 * time_slack(last_end))
        spans.pop_back();
    spans.back().to = time;
}

/// A group needs no more queues than its jobs could fill.
int queues_needed(const Instance& instance, int group) {
    std::int64_t needed = 0;
    for (int job = 0; job < instance.size(); ++job) {
        if (const auto paces = instance.paces(job, group); !paces.empty())
            needed += std::ranges::max(paces, {}, &Pace::machines).machines;
    }
    return static_cast<int>(std::clamp<std::int64_t>(needed, 1, instance.plant().group(group).count));
}

}  // namespace

Scales::Scales(const Instance& instance) {
    double time = 0;
    double energy = 0;
    double weight = 0;
    for (int job = 0; job < instance.size(); ++job) {
        int group = 0;
        while (instance.paces(job, group).empty()) ++group;
        const auto paces = instance.paces(job, group);
        time += paces[(paces.size() - 1) / 2].duration;
        energy += paces[(paces.size() - 1) / 2].energy;
        weight += instance.delay(job).weight;
    }
    for (const Group& group : instance.plant().groups())
        energy += group.warm_up.energy + group.idle_power * time / instance.groups();
    if (time > 0) duration = time / instance.size();
    if (time > 0 && energy > 0) power = energy / time;
    const double price = std::max(instance.tariff().highest(), -instance.tariff().lowest());
    const double total = price * energy + weight * duration + instance.plant().supply().peak_price() * power;
    if (total > 0) cost = total / std::max(1, instance.size());
}

Board::Board(const Instance& instance, const Scales& scales, bool ignores_site)
    : instance_(&instance),
      scales_(scales),
      instant_(tolerance::time * scales.duration),
      bookings_(instance.size()),
      placed_(instance.size()),
      groups_(instance.groups()) {
    const Queue empty{{{infinity, 0}, {infinity, 0}, -1, 0, false}};
    for (int group = 0; group < instance.groups(); ++group) {
        if (needs_queues(instance, group)) groups_[group].queues.assign(queues_needed(instance, group), empty);
    }
    if (instance.has(Feature::site) && !ignores_site) power_.emplace(instance, scales.power);
}

std::size_t Board::place_in(const Queue& queue, double start, double end, int job) {
    const auto key = [](const Seat& seat) { return std::pair(seat.start.time + seat.end.time, seat.job); };
    return std::ranges::lower_bound(queue, std::pair(start + end, job), {}, key) - queue.begin();
}

Changeover Board::changeover(int group, const Queue& queue, std::size_t place) const {
    return {*instance_, group, place > 0 ? &queue[place - 1].end : nullptr,
            place + 1 < queue.size() ? &queue[place].start : nullptr};
}

double Board::violation() const {
    const double overload = totals_.power.over_limit * violation_of_energy();
    return (totals_.late > 0 ? totals_.lateness : 0) + totals_.broken * violation_of_a_break() +
           (overload > instant_ ? overload : 0);
}

double Board::cost() const {
    const Supply& supply = instance_->plant().supply();
    return totals_.cost - totals_.power.saved +
           (supply.peak_price() > 0 ? supply.peak_cost(power_->load_exceeded_for(0)) : 0);
}

void Board::place(Booking booking) {
    const int job = booking.timing.job();
    touched_.push_back(job);
    replaced_.push_back(std::exchange(bookings_[job], std::move(booking)));
    account(job, 1);
}

void Board::remove(int job) {
    touched_.push_back(job);
    replaced_.emplace_back();
    account(job, -1);
}

void Board::undo() {
    for (; !touched_.empty(); touched_.pop_back(), replaced_.pop_back()) {
        const int job = touched_.back();
        const bool was_placing = is_placed(job);
        account(job, was_placing ? -1 : 1);
        if (was_placing) bookings_[job] = std::move(replaced_.back());
    }
    const double over_cap = totals_.power.over_cap;  // The cap may have moved since the commit.
    totals_ = committed_;
    totals_.power.over_cap = over_cap;
}

void Board::commit() {
    touched_.clear();
    replaced_.clear();
    committed_ = totals_;
}

void Board::account(int job, int sign) {
    const Booking& booking = bookings_[job];
    const Way& way = booking.timing.way();
    GroupState& group = groups_[way.group];
    placed_[job] = static_cast<char>(sign > 0);
    booking.timing.for_each_load(booking.start, [&](const Draw& draw) {
        totals_.cost += sign * draw.cost(instance_->tariff());
        if (power_) power_->add(draw, sign, totals_.power);
        work_ += power_ ? 20 + std::ssize(power_->profile().nodes()) / 16 : 5;
    });
    totals_.cost += sign * instance_->delay(job).cost(booking.end);
    if (const double lateness = lateness_of(booking.end, instance_->latest_end(job)); lateness > 0) {
        totals_.lateness += sign * lateness;
        totals_.late += sign;
    }
    const auto entry = std::ranges::lower_bound(group.by_start, std::pair(booking.start, job));
    work_ += 40 + (group.by_start.end() - entry) / 8;
    if (sign > 0) {
        group.by_start.insert(entry, {booking.start, job});
    } else {
        group.by_start.erase(entry);
    }
    if (group.queues.empty()) {
        group.pool.add(booking.start, held_until(booking.start, booking.end), way.machines, sign,
                       [](const Profile::Node&, double) {});
        return;
    }
    for (int turn = 0; turn <= std::ssize(booking.further); ++turn) seat(booking, turn, sign);
}

void Board::seat(const Booking& booking, int turn, int sign) {
    const int group = booking.timing.way().group;
    const int job = booking.timing.job();
    Queue& queue = groups_[group].queues[turn == 0 ? booking.machine : booking.further[turn - 1]];
    const std::size_t place = place_in(queue, booking.start, booking.end, job);
    account_changeover(group, queue, place, -1);
    if (sign > 0) {
        const int family = instance_->plant().setups().family(job);
        queue.insert(queue.begin() + static_cast<std::ptrdiff_t>(place),
                     {{booking.start, family, booking.before.of(turn)},
                      {booking.end, family, booking.after.of(turn)},
                      job,
                      0,
                      false});
        account_changeover(group, queue, place + 1, 1);
    } else {
        account_changeover(group, queue, place + 1, -1);
        queue.erase(queue.begin() + static_cast<std::ptrdiff_t>(place));
    }
    account_changeover(group, queue, place, 1);
}

void Board::account_changeover(int group, Queue& queue, std::size_t place, int sign) {
    Seat& seat = queue[place];
    if (sign > 0 || power_) {
        const Changeover between = changeover(group, queue, place);
        seat.changeover_cost = between.cost();
        seat.broken = between.is_broken();
        if (power_) between.for_each_draw([&](const Draw& draw) { power_->add(draw, sign, totals_.power); });
        work_ += instance_->plant().group(group).switched ? 60 : 10;
    }
    totals_.cost += sign * seat.changeover_cost;
    totals_.broken += seat.broken ? sign : 0;
}

std::vector<Booking> Board::bookings_of(const Solution& solution) const {
    std::vector<Booking> bookings(instance_->size());
    std::vector<std::vector<int>> used(
        groups_.size());  // A solution may use any machines, and the queues are the first few.
    for (int job = 0; job < instance_->size(); ++job) {
        const Placement& placed = solution.timetable[job];
        Booking& booking = bookings[job] = {RunTiming(*instance_, job, placed), placed.start};
        booking.end = booking.timing.end(booking.start);
        const int group = booking.timing.way().group;
        if (is_pool(group)) continue;
        const bool has_all = std::ssize(groups_[group].queues) == booking.timing.group().count;
        for (int machine : machines_of(solution, job)) {
            machine -= booking.timing.group().first;
            if (!has_all && std::ranges::count(used[group], machine) == 0) used[group].push_back(machine);
            booking.further.push_back(
                has_all ? machine : static_cast<int>(std::ranges::find(used[group], machine) - used[group].begin()));
        }
        booking.machine = booking.further.back();
        booking.further.pop_back();
    }
    return bookings;
}

Solution Board::solution() const {
    Solution solution;
    for (const Booking& booking : bookings_) {
        const Group& group = booking.timing.group();
        solution.timetable.push_back(
            {booking.start, booking.timing.way().run, group.first + std::max(0, booking.machine)});
        if (!group.has_state()) continue;
        for (const int machine : booking.further)
            solution.further_machines.emplace_back(booking.timing.job(), group.first + machine);
    }
    for (int group = 0; group < instance_->groups(); ++group) {
        int machine = instance_->plant().group(group).first;
        for (const Queue& queue : groups_[group].queues) {
            for (std::size_t place = 0; place < queue.size(); ++place) {
                const Changeover between = changeover(group, queue, place);
                if (between.off_from() < infinity)
                    end_span(solution.powered, queue[place - 1].end.time, between.off_from());
                if (between.off_until() < infinity) solution.powered.push_back({machine, between.off_until(), 0});
            }
            ++machine;
        }
    }
    name_machines(*instance_, solution);
    return solution;
}

Board board_with(const Instance& instance, const Scales& scales, std::span<const Booking> bookings, bool ignores_site) {
    std::vector<int> order(bookings.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int job) { return bookings[job].start; });
    Board board(instance, scales, ignores_site);
    for (const int job : order) {
        board.place(bookings[job]);
        board.commit();
    }
    return board;
}

}  // namespace wattpace::search
