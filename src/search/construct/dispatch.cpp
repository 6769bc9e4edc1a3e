#include "search/construct/dispatch.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "search/construct/assignment.hpp"
#include "search/construct/batches.hpp"
#include "search/construct/cheapest.hpp"
#include "search/construct/priority.hpp"
#include "search/construct/repair.hpp"
#include "search/construct/sidney.hpp"
#include "search/sequence/score.hpp"
#include "search/speeds/fit.hpp"
#include "search/speeds/pacing.hpp"

namespace wattpace {
namespace {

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
    // A block holds many arrivals, yet is a small part of the order.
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
class Dispatcher {
public:
    Dispatcher(const Instance& instance, const Budget& budget)
        : instance_(&instance), evaluator_(instance), budget_(&budget), cheapest_(instance) {
        for (int job = 0; instance.groups() > 1 && job < instance.size(); ++job) {
            int group = 0;
            while (instance.paces(job, group).empty()) ++group;
            machines_.push_back(instance.plant().group(group).first);
        }
    }

    void forget_prices() { prices_.emplace(evaluator_, guessed_time_prices(*instance_)); }

    template <class Rule>
    void apply(Rule rule, int rounds, const Budget& slice) {
        for (double previous = infinity; rounds > 0 && (cheapest_.timetable().empty() || !slice.expired()); --rounds) {
            const std::vector<Run> runs = prices_->runs(machines_);
            const std::vector<int> order = search::eager_order(*instance_, runs, rule(*instance_, runs));
            const Timetable timetable = schedule(order, runs);
            cheapest_.consider(timetable);
            if (rounds == 1 || slice.expired() ||
                std::exchange(previous, cheapest_.last_cost()) == cheapest_.last_cost())
                return;
            prices_->observe(timetable, order, marginal_weights(*instance_, runs, order));
            if (!machines_.empty()) machines_ = search::machines_of(timetable);
        }
    }

    Timetable finish() {
        if (instance_->has(Feature::setups)) {
            const std::vector<Run> runs = search::runs_of(cheapest_.timetable());
            const auto attempt = [&](const std::vector<int>& order) {
                return cheapest_.consider(schedule(order, runs));
            };
            search::try_batches(*instance_, cheapest_.timetable(), attempt, *budget_);
        }
        Timetable timetable = search::meet_latest_ends(evaluator_, cheapest_.take(), *budget_);
        if (!instance_->has(Feature::latest_end) || costs_of(*instance_, timetable).violation == 0) return timetable;
        search::Best best;
        best.consider(*instance_, timetable);
        best.consider(*instance_, search::meet_latest_ends(evaluator_, most_urgent_first(), *budget_));
        return std::move(best.timetable);
    }

private:
    /// With pools, each job's run is chosen with its machine.
    [[nodiscard]] Timetable schedule(std::span<const int> order, std::span<const Run> runs) const {
        if (!search::has_pools(*instance_)) return list_schedule(*instance_, order, runs);
        const auto quoter = [&](int job, int group) {
            const double energy_price = prices_->energy_price(job);
            const double time_price = std::max(0.0, prices_->time_price(job));
            const Run run = search::cheapest_run(*instance_, job, group, energy_price, time_price);
            return search::Quote{run, energy_price * run.energy + time_price * run.duration, time_price};
        };
        return search::assign_machines(*instance_, order, {}, quoter, search::usual_balance);
    }

    /// Earliest deadline first, at top speed, on the machine that ends it soonest.
    [[nodiscard]] Timetable most_urgent_first() const {
        std::vector<double> keys(instance_->size());
        std::vector<Run> runs(keys.size());
        for (int job = 0; job < instance_->size(); ++job) {
            keys[job] = instance_->deadline(job);
            runs[job].duration = instance_->shortest(job);
        }
        const auto quoter = [&](int job, int group) {
            const Run run = run_at(instance_->paces(job, group), 0);
            const double time_price = 1 + instance_->delay(job).weight;
            return search::Quote{run, time_price * run.duration, time_price};
        };
        return search::assign_machines(*instance_, search::eager_order(*instance_, runs, keys), {}, quoter, 1);
    }

    const Instance* instance_;
    CostEvaluator evaluator_;
    const Budget* budget_;
    search::Cheapest cheapest_;
    std::optional<search::PriceIteration> prices_;
    std::vector<int> machines_;  ///< Those of the last round, where there are groups.
};

}  // namespace

Timetable dispatch(const Instance& instance, const Budget& budget) {
    if (instance.size() == 0) return {};
    // Speeds have settled after the most rounds. A large problem gets fewer, so that its start comes within a second.
    constexpr int jobs_in_all_rounds = 3'000'000;
    constexpr int most_rounds = 6;
    constexpr int rounds_with_cuts = 3;
    constexpr std::size_t most_arcs_to_cut = 500'000;

    const bool has_due_dates = instance.objective() == Objective::tardiness;
    const int rules = has_due_dates ? 2 : 1;
    const int rounds = std::clamp(jobs_in_all_rounds / rules / instance.size(), 2, most_rounds);
    // Both the bound and the search wait for it, and they soon do better than more rounds would.
    constexpr double share_of_the_time = 0.05;
    const Budget slice = budget.slice(share_of_the_time * budget.remaining());
    Dispatcher dispatcher(instance, budget);
    dispatcher.forget_prices();
    if (has_due_dates) {
        dispatcher.apply(search::backward_keys, rounds, slice.slice(slice.remaining() / 2));
        dispatcher.forget_prices();
    }
    dispatcher.apply(search::ratio_keys, rounds, slice);

    const std::size_t arcs = instance.precedence().arcs().size();
    if (!has_due_dates && arcs > 0 && arcs + instance.size() <= most_arcs_to_cut) {
        const auto rule = [&](const Instance& same, std::span<const Run> runs) {
            return search::sidney_keys(same, runs, budget);
        };
        dispatcher.apply(rule, rounds_with_cuts, budget.slice(share_of_the_time * budget.remaining()));
    }
    return dispatcher.finish();
}

}  // namespace wattpace
