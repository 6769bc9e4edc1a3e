#include "search/construct/follow.hpp"

#include <algorithm>
#include <utility>

#include "search/construct/assignment.hpp"
#include "search/construct/batches.hpp"
#include "search/construct/cheapest.hpp"
#include "search/construct/priority.hpp"
#include "search/construct/repair.hpp"
#include "search/sequence/score.hpp"
#include "search/speeds/fit.hpp"
#include "search/speeds/pacing.hpp"

namespace wattpace {
namespace {

/// With more jobs than this, half a duration makes too little difference to be worth another sort.
constexpr int most_for_midpoints = 100'000;
/// Speeds have settled after the most rounds. A large problem gets fewer, as its relaxed speeds are close already.
constexpr int jobs_in_all_speed_rounds = 1'000'000;
constexpr int most_speed_rounds = 8;
/// One narrow pass of the refit, which on more jobs would hold up the search for more than it gains.
constexpr search::Work refit_work_of_a_job = 400;
constexpr int most_to_refit = 20'000;

/// Tries orders and waits, and remembers those of the best timetable.
class Follower {
public:
    Follower(const Instance& instance, std::span<const double> starts, std::span<const int> groups,
             std::span<const double> time_prices)
        : instance_(&instance),
          evaluator_(instance),
          starts_(starts),
          groups_(groups.begin(), groups.end()),
          time_prices_(time_prices),
          keeps_groups_(!groups.empty() && time_prices.empty()),
          cheapest_(instance) {
        groups_.resize(instance.size());
        for (int job = 0; job < instance.size(); ++job) {
            while (instance.paces(job, groups_[job]).empty()) groups_[job] = (groups_[job] + 1) % instance.groups();
            mean_time_price_ += instance.delay(job).weight / instance.machines() / 2;
        }
    }

    [[nodiscard]] std::span<const Run> runs() const { return runs_; }

    /// Rounds each duration to a pace on the hull, up or down so that each group's errors along the order cancel.
    void round_durations(std::span<const int> order, std::span<const double> durations) {
        runs_.resize(order.size());
        std::vector<double> surpluses(instance_->groups());
        for (const int job : order) {
            const int group = groups_[job];
            if (search::is_elastic(*instance_, job, group)) {
                runs_[job] = search::run_lasting(evaluator_, job, group, {starts_[job]}, durations[job]);
                continue;
            }
            const auto paces = instance_->paces(job, group);
            const Run blend = search::blended_run(paces, durations[job], evaluator_.price_at(starts_[job]));
            const double middle = (paces[blend.pace].duration + paces[blend.then_pace].duration) / 2;
            runs_[job] = run_at(paces, blend.duration - surpluses[group] <= middle ? blend.pace : blend.then_pace);
            surpluses[group] += runs_[job].duration - blend.duration;
        }
    }

    /// Returns whether it gave the best timetable so far.
    bool attempt(const std::vector<int>& order, std::span<const double> waits) {
        if (!cheapest_.consider(schedule(order, waits, balance_))) return false;
        order_ = order;
        waits_ = std::vector(waits.begin(), waits.end());
        return true;
    }

    /// With pools, eager_order cannot tell when a job will be ready, so the order is found with the machines.
    void attempt_eagerly(std::span<const int> order, double balance) {
        if (!cheapest_.consider(search::assign_eagerly(*instance_, order, quoter(), balance))) return;
        order_ = order_of(*instance_, cheapest_.timetable());
        waits_.clear();
    }

    /// The relaxed start of each job that follows a clear pause, else 0. Jobs that overlap a little leave small gaps
    /// elsewhere; waiting for those would add up to a long delay.
    [[nodiscard]] std::vector<double> clear_waits(std::span<const int> order) const {
        double busy = 0;
        for (const Run& run : runs_) busy += run.duration;
        const double typical = busy / instance_->size();
        const Timetable eager = schedule(order, {}, balance_);
        std::vector<double> waits(order.size());
        for (const int job : order) waits[job] = starts_[job] - eager[job].start > typical ? starts_[job] - typical : 0;
        return waits;
    }

    /// The best timetable, with other machines, batches and speeds where they are better. It may miss latest ends.
    Timetable finish(bool keeps_speeds, const Budget& budget) {
        for (const double balance : {1.0, search::usual_balance * search::usual_balance}) {
            if (search::has_pools(*instance_) && !budget.expired() &&
                cheapest_.consider(schedule(order_, waits_, balance)))
                balance_ = balance;
        }
        const auto batch = [&](const std::vector<int>& order) { return attempt(order, waits_); };
        search::try_batches(*instance_, cheapest_.timetable(), batch, budget);
        if (!keeps_speeds) choose_speeds(budget);
        return cheapest_.take();
    }

private:
    [[nodiscard]] Timetable schedule(std::span<const int> order, std::span<const double> waits, double balance) const {
        if (!search::has_pools(*instance_)) return list_schedule(*instance_, order, runs_, waits);
        return search::assign_machines(*instance_, order, waits, quoter(), balance);
    }

    [[nodiscard]] search::Quoter quoter() const {
        return [this](int job, int group) -> std::optional<search::Quote> {
            if (group == groups_[job] || !keeps_groups_) return quote(job, group);
            return std::nullopt;
        };
    }

    /// The job's cheapest run at the group's time price.
    [[nodiscard]] search::Quote cheapest_quote(int job, int group) const {
        const double time_price =
            time_prices_.empty() ? mean_time_price_ : time_prices_[job * instance_->groups() + group];
        const Delay& delay = instance_->delay(job);
        const double weight = starts_[job] + runs_[job].duration > delay.due ? delay.weight : 0;
        const double energy_price = evaluator_.price_at(starts_[job]);
        const Run run = search::cheapest_run(*instance_, job, group, energy_price, time_price + weight);
        return {run, energy_price * run.energy + time_price * run.duration, time_price};
    }

    /// Where dates or arcs make the relaxed run faster or slower than the cheapest, it is as much so on any group.
    [[nodiscard]] search::Quote quote(int job, int group) const {
        search::Quote quote = cheapest_quote(job, group);
        if (group == groups_[job]) {
            quote.run = runs_[job];
        } else if (search::has_choice(*instance_, job, group)) {
            const double cheapest = cheapest_quote(job, groups_[job]).run.duration;
            const double duration = quote.run.duration * (cheapest > 0 ? runs_[job].duration / cheapest : 1);
            quote.run = search::run_lasting(evaluator_, job, group, {starts_[job], quote.run}, duration);
        }
        return quote;
    }

    void choose_speeds(const Budget& budget) {
        if (budget.expired()) return;
        std::vector<int> machines;
        if (search::has_pools(*instance_)) machines = search::machines_of(cheapest_.timetable());
        search::PriceIteration prices(evaluator_);
        prices.observe(cheapest_.timetable(), order_);
        const int rounds = std::clamp(jobs_in_all_speed_rounds / instance_->size(), 1, most_speed_rounds);
        for (int round = 1; round <= rounds && !budget.expired(); ++round) {
            const Timetable timetable = list_schedule(*instance_, order_, prices.runs(machines), waits_, machines);
            cheapest_.consider(timetable);
            if (round < rounds) prices.observe(timetable, order_);
        }
    }

    const Instance* instance_;
    CostEvaluator evaluator_;
    std::span<const double> starts_;
    std::vector<int> groups_;
    std::span<const double> time_prices_;
    double mean_time_price_ = 0;  ///< Stands in for them: half of a machine's weight.
    bool keeps_groups_;
    double balance_ = search::usual_balance;
    std::vector<Run> runs_;  ///< On `groups_`.
    search::Cheapest cheapest_;
    std::vector<int> order_;
    std::vector<double> waits_;
};

struct Aims {
    std::span<const double> starts;
    std::span<const double> durations;
    std::span<const int> groups;
    std::span<const double> time_prices;
};

Timetable unrepaired(const Instance& instance, const Aims& aims, bool keeps_speeds, const Budget& budget) {
    const auto [starts, durations, groups, time_prices] = aims;
    std::vector<int> order = instance.precedence().order_by(starts);
    Follower follower(instance, starts, groups, time_prices);
    follower.round_durations(order, durations);
    const bool can_idle = instance.has_releases() || (instance.machines() > 1 && !instance.precedence().empty());
    std::vector<double> keys(starts.begin(), starts.end());
    for (const double progress : {0.0, 0.5}) {
        if (progress > 0) {
            if (budget.expired() || instance.size() > most_for_midpoints) break;
            for (std::size_t job = 0; job < keys.size(); ++job) keys[job] += progress * durations[job];
            order = instance.precedence().order_by(keys);
        }
        follower.attempt(order, {});
        if (can_idle && !budget.expired()) follower.attempt(search::eager_order(instance, follower.runs(), keys), {});
        for (const double balance : {1.0, search::usual_balance}) {
            if (instance.has(Feature::arcs) && search::has_pools(instance) && !budget.expired())
                follower.attempt_eagerly(order, balance);
        }
        if (instance.tariff().times().size() == 1 || budget.expired()) continue;
        follower.attempt(order, starts);
        if (!budget.expired()) follower.attempt(order, follower.clear_waits(order));
    }
    if (instance.precedence().empty() && !budget.expired()) {
        keys = search::anchored_keys(instance, follower.runs(), starts);
        follower.attempt(search::eager_order(instance, follower.runs(), keys), {});
    }
    return follower.finish(keeps_speeds, budget);
}

/// A timetable that falls behind the relaxation misses latest ends. Mending that job by job can cost far more than to
/// run all jobs a little faster, and to put those with a deadline a little sooner.
Timetable in_time(const CostEvaluator& evaluator, const Aims& aims, const Budget& budget) {
    constexpr double fair_cost_of_mending = 0.01;
    // Of the timetable's length, for each unit of haste.
    constexpr double lead = 0.25;
    const Instance& instance = evaluator.instance();
    const double length = std::ranges::max(aims.starts) - std::ranges::min(aims.starts);
    std::vector<double> starts(aims.starts.begin(), aims.starts.end());
    std::vector<double> durations(aims.durations.begin(), aims.durations.end());
    search::Best best;
    for (const double haste : {0.0, 0.004, 0.012, 0.04, 0.12}) {
        for (int job = 0; haste > 0 && job < instance.size(); ++job) {
            durations[job] = (1 - haste) * aims.durations[job];
            const double latest = instance.deadline(job) - durations[job];
            const double margin = std::min(lead * haste * length, (latest - instance.earliest_start(job)) / 3);
            starts[job] = std::min(aims.starts[job], latest - margin);
        }
        Timetable timetable =
            unrepaired(instance, {starts, durations, aims.groups, aims.time_prices}, haste > 0, budget);
        const double before = costs_of(instance, timetable).total();
        best.consider(instance, search::meet_latest_ends(evaluator, std::move(timetable), budget));
        const bool is_mended =
            best.score.violation == 0 && relative_gap(best.score.cost, before) < fair_cost_of_mending;
        if (is_mended || budget.expired() || !search::has_choices(instance)) break;
    }
    return std::move(best.timetable);
}

}  // namespace

Timetable follow(const Instance& instance, std::span<const double> starts, std::span<const double> durations,
                 const Budget& budget, std::span<const int> groups, std::span<const double> time_prices) {
    if (instance.size() == 0) return {};
    const CostEvaluator evaluator(instance);
    Timetable timetable = instance.has(Feature::latest_end)
                              ? in_time(evaluator, {starts, durations, groups, time_prices}, budget)
                              : unrepaired(instance, {starts, durations, groups, time_prices}, false, budget);
    if (instance.size() <= most_to_refit && !budget.expired()) {
        RandomNumberGenerator rng(0);
        search::refit_machines(evaluator, timetable, refit_work_of_a_job * instance.size(), rng, budget);
    }
    return timetable;
}

}  // namespace wattpace
