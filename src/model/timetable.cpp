#include "model/timetable.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace wattpace {

Run run_split(std::span<const Pace> paces, int first, int then, double share) {
    if (share >= 1 || first == then) return run_at(paces, first);
    if (share <= 0) return run_at(paces, then);
    return {share * paces[first].duration + (1 - share) * paces[then].duration,
            share * paces[first].energy + (1 - share) * paces[then].energy, first, then, share};
}

double energy_cost(const Instance& instance, int job, const Run& run, double start) {
    const Tariff& tariff = instance.tariff();
    if (run.share == 1) return run.energy * tariff.mean_price(start, run.duration);
    const Pace& first = instance.paces(job)[run.pace];
    const Pace& then = instance.paces(job)[run.then_pace];
    const double head = run.share * first.duration;
    return run.share * first.energy * tariff.mean_price(start, head) +
           (1 - run.share) * then.energy * tariff.mean_price(start + head, (1 - run.share) * then.duration);
}

Costs costs_of(const Instance& instance, const Timetable& timetable) {
    Costs costs;
    for (int job = 0; job < instance.size(); ++job) {
        const Placement& placed = timetable[job];
        costs.energy += placed.run.energy;
        costs.energy_cost += energy_cost(instance, job, placed.run, placed.start);
        costs.delay_cost += instance.delay(job).cost(placed.end());
    }
    return costs;
}

std::vector<int> order_of(const Instance& instance, const Timetable& timetable) {
    const auto topological = instance.precedence().order();
    std::vector<std::tuple<double, double, int>> keyed;
    keyed.reserve(timetable.size());
    for (int rank = 0; rank < instance.size(); ++rank) {
        const Placement& placed = timetable[topological[rank]];
        keyed.emplace_back(placed.start, placed.end(), rank);
    }
    std::ranges::sort(keyed);
    std::vector<int> order;
    order.reserve(keyed.size());
    for (const auto& key : keyed) order.push_back(topological[std::get<2>(key)]);
    if (instance.precedence().empty()) return order;
    // Rounding can start a job a hair before a predecessor of no length.
    std::vector<double> places(order.size());
    for (int place = 0; place < instance.size(); ++place) places[order[place]] = place;
    return instance.precedence().order_by(places);
}

Timetable list_schedule(const Instance& instance, std::span<const int> order, std::span<const Run> runs,
                        std::span<const double> waits) {
    Timetable timetable(instance.size());
    std::set<std::pair<double, int>> free_at;
    for (int machine = 0; machine < instance.machines(); ++machine) free_at.emplace(0, -machine);
    for (const int job : order) {
        double start = std::max({instance.release(job), free_at.begin()->first, waits.empty() ? 0 : waits[job]});
        for (const int before : instance.precedence().predecessors(job))
            start = std::max(start, timetable[before].end());
        auto slot = free_at.extract(std::prev(free_at.upper_bound({start, 0})));
        timetable[job] = {start, runs[job], -slot.value().second};
        slot.value().first = timetable[job].end();
        free_at.insert(std::move(slot));
    }
    return timetable;
}

Timetable plain_timetable(const Instance& instance) {
    std::vector<double> arrivals(instance.size());
    std::vector<Run> runs(instance.size());
    for (int job = 0; job < instance.size(); ++job) {
        arrivals[job] = instance.release(job);
        runs[job] = run_at(instance.paces(job), 0);
    }
    return list_schedule(instance, instance.precedence().order_by(arrivals), runs);
}

}  // namespace wattpace
