#include "search/dispatch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/cheapest.hpp"
#include "search/fit.hpp"
#include "search/priority.hpp"

namespace wattpace {
namespace {

using DispatchRule = std::vector<double> (*)(const Instance&, std::span<const Run>);

/// Each job holds up about half of its machine's weight, and half of that is late if there are due dates.
std::vector<double> guessed_time_prices(const Instance& instance) {
    double weight = 0;
    for (int job = 0; job < instance.size(); ++job) weight += instance.delay(job).weight;
    const double held_up = weight / instance.machines() / (instance.objective() == Objective::tardiness ? 4 : 2);
    std::vector<double> prices(instance.size(), held_up);
    return prices;
}

/// An urgent job starts soon after its release whatever the speeds before it: time gained goes to the least urgent
/// job that runs around then. So each job counts with the least weight per duration of those just before it.
std::vector<double> marginal_weights(const Instance& instance, std::span<const Run> runs, std::span<const int> order) {
    if (!instance.has_releases() || !instance.precedence().empty() || instance.objective() == Objective::tardiness)
        return {};
    const auto block = static_cast<int>(std::ceil(std::pow(instance.size(), 2.0 / 3)));
    std::vector<double> weights(order.size());
    double least = infinity;
    double least_before = infinity;
    for (int place = 0; place < instance.size(); ++place) {
        if (place % block == 0) least_before = std::exchange(least, infinity);
        const int job = order[place];
        if (runs[job].duration == 0) continue;
        least = std::min(least, instance.delay(job).weight / runs[job].duration);
        weights[job] = std::min(least, least_before) * runs[job].duration;
    }
    return weights;
}

/// Alternates between the order for the speeds and the speeds for the order.
void apply_rule(const search::Meter& meter, DispatchRule rule, int rounds, search::Cheapest& best,
                const Budget& budget) {
    const Instance& instance = meter.instance();
    search::PriceIteration prices(meter, guessed_time_prices(instance));
    for (double previous = infinity; rounds > 0 && (best.timetable.empty() || !budget.expired()); --rounds) {
        const std::vector<Run> runs = prices.runs();

        const std::vector<int> order = search::eager_order(instance, runs, rule(instance, runs));
        const Timetable timetable = list_schedule(instance, order, runs);
        const double cost = best.consider(instance, timetable);
        if (rounds == 1 || std::exchange(previous, cost) == cost) return;
        prices.observe(timetable, order, marginal_weights(instance, runs, order));
    }
}

}  // namespace

Timetable dispatch(const Instance& instance, const Budget& budget) {
    if (instance.size() == 0) return {};
    const search::Meter meter(instance);
    std::vector<DispatchRule> rules{search::ratio_keys};
    if (instance.objective() == Objective::tardiness) rules.insert(rules.begin(), search::backward_keys);
    const int rounds = std::clamp(3'000'000 / instance.size() / static_cast<int>(rules.size()), 2, 6);
    search::Cheapest best;
    for (const DispatchRule rule : rules) apply_rule(meter, rule, rounds, best, budget);
    return std::move(best.timetable);
}

}  // namespace wattpace
