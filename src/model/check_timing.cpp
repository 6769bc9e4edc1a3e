#include "model/check_timing.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace wattpace::checking {
namespace {

/// When each machine falls free.
class Machines {
public:
    explicit Machines(int count) : free_at_(count) {
        for (int machine = 0; machine < count; ++machine) by_time_.emplace(0, machine);
    }

    [[nodiscard]] double free_at(int machine) const { return free_at_[machine]; }

    /// Of those free in time, the one that would stand idle least; else the first to fall free.
    [[nodiscard]] int best_for(double ready) const {
        const auto later = by_time_.upper_bound({ready, std::ssize(free_at_)});
        return later == by_time_.begin() ? later->second : by_time_.lower_bound({std::prev(later)->first, 0})->second;
    }

    void occupy(int machine, double until) {
        auto entry = by_time_.extract({free_at_[machine], machine});
        entry.value().first = free_at_[machine] = std::max(free_at_[machine], until);
        by_time_.insert(std::move(entry));
    }

private:
    std::vector<double> free_at_;
    std::set<std::pair<double, int>> by_time_;
};

/// A plan that is listed machine by machine may name a job above its predecessor on another machine.
std::vector<int> order_across_machines(const std::vector<Slot>& slots) {
    const int count = static_cast<int>(slots.size());
    std::vector<std::vector<int>> followers(count);
    std::vector<int> waiting(count);
    std::map<std::optional<int>, int> last_on;
    for (int slot = 0; slot < count; ++slot) {
        std::vector<int> before = slots[slot].after;
        const auto [last, is_first] = last_on.try_emplace(slots[slot].machine, slot);
        if (!is_first) before.push_back(std::exchange(last->second, slot));
        for (const int other : before) followers[other].push_back(slot);
        waiting[slot] = static_cast<int>(before.size());
    }
    std::vector<int> order;
    const auto take = [&](int slot) {
        waiting[slot] = -1;
        order.push_back(slot);
    };
    for (int slot = 0; slot < count; ++slot) {
        if (waiting[slot] == 0) take(slot);
    }
    for (int next = 0, first_left = 0; next < count; ++next) {
        if (next == std::ssize(order)) {
            while (waiting[first_left] < 0) ++first_left;
            take(first_left);
        }
        for (const int follower : followers[order[next]]) {
            if (--waiting[follower] == 0) take(follower);
        }
    }
    return order;
}

std::vector<int> filling_order(const std::vector<Slot>& slots, bool all_timed, bool all_assigned) {
    if (all_assigned) return order_across_machines(slots);
    std::vector<int> order(slots.size());
    std::iota(order.begin(), order.end(), 0);
    if (all_timed) {
        std::ranges::stable_sort(order, {},
                                 [&](int slot) { return std::pair(slots[slot].start, slots[slot].duration); });
    }
    return order;
}

}  // namespace

void fill_in_timing(std::vector<Slot>& slots, int machines) {
    const bool all_timed = std::ranges::all_of(slots, [](const Slot& slot) { return slot.start.has_value(); });
    const bool all_assigned = std::ranges::all_of(slots, [](const Slot& slot) { return slot.machine.has_value(); });
    if (all_timed && all_assigned) return;

    int needed = std::min(machines, static_cast<int>(slots.size()));
    for (const Slot& slot : slots) needed = std::max(needed, slot.machine.value_or(0) + 1);
    Machines plant(needed);
    for (const int next : filling_order(slots, all_timed, all_assigned)) {
        Slot& slot = slots[next];
        double ready = slot.release;
        for (const int other : slot.after) {
            if (const auto start = slots[other].start) ready = std::max(ready, *start + slots[other].duration);
        }
        const int machine = slot.machine.value_or(plant.best_for(slot.start.value_or(ready)));
        const double start = slot.start.value_or(std::max(ready, plant.free_at(machine)));
        plant.occupy(machine, start + slot.duration);
        slot.machine = machine;
        slot.start = start;
    }
}

}  // namespace wattpace::checking
