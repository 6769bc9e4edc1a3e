#include "exact/paths/path_prover.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "base/intervals.hpp"
#include "bound/pricing/price_segments.hpp"
#include "exact/paths/dominance.hpp"

namespace wattpace::paths {
namespace {

/// Pairs of an item and an end. Each is looked at once or twice.
constexpr double most_item_ends = 1e9;
constexpr double most_steps = 2e6;
constexpr double most_items = 60'000;
constexpr int most_families = 500;

/// Some best schedule ends every job by then.
double latest_end_of_all(const Instance& instance) {
    double release = 0;
    double work = 0;
    for (int job = 0; job < instance.size(); ++job) {
        release = std::max(release, instance.release(job));
        work += instance.longest(job) + instance.plant().setups().longest().duration;
    }
    return release + work;
}

double priced_cost(const Item& item, int end, std::span<const double> rents) {
    return item.cost(end) + (rents[end] - rents[end - item.length]);
}

bool is_plain_list(const Instance& instance) {
    for (int job = 0; job < instance.size(); ++job) {
        if (instance.paces(job).size() > 1) return false;
    }
    return instance.features().within({});
}

}  // namespace

std::optional<double> PathProver::step_for(const Instance& instance) {
    if (instance.size() == 0 || !instance.features().within(supported)) return std::nullopt;
    if (instance.has(Feature::setups) &&
        (instance.has_releases() || instance.plant().setups().families() > most_families))
        return std::nullopt;
    double items = 1;
    for (int job = 0; job < instance.size(); ++job) items += static_cast<double>(instance.paces(job).size());
    const double least = latest_end_of_all(instance) * std::max(items / most_item_ends, 1 / most_steps);
    double step = 0;
    for (int job = 0; job < instance.size() && items <= most_items; ++job) {
        for (const Pace& pace : instance.paces(job)) {
            step = pace.duration > 0 ? common_divisor(step, pace.duration, least) : 0;
            if (step == 0) return std::nullopt;
        }
        step = common_divisor(step, instance.release(job), least);
        if (step == 0) return std::nullopt;
    }
    for (const Setup& setup : instance.problem().setups) {
        if (step > 0) step = common_divisor(step, setup.duration, least);
    }
    return step > 0 ? std::optional(step) : std::nullopt;
}

int PathProver::steps(double time) const { return static_cast<int>(std::floor(time / step_ + tolerance::lp)); }

PathProver::PathProver(const Instance& instance, double step)
    : instance_(&instance), step_(step), jobs_(instance.size()) {
    std::iota(jobs_.begin(), jobs_.end(), 0);
    std::ranges::sort(jobs_, {}, [&](int job) {
        const Delay& delay = instance.delay(job);
        return std::tuple(delay.weight > 0 ? delay.due : infinity, instance.shortest(job), -delay.weight, job);
    });

    problem_.longest = steps(latest_end_of_all(instance));
    problem_.is_plain_list = is_plain_list(instance);
    if (problem_.is_plain_list) set_aside_jobs_on_time();
    list_items();
    if (instance.has(Feature::setups)) list_setups();
    if (problem_.is_plain_list) narrow_by_dominance(problem_.items, problem_.longest);
}

/// Elmaghraby's rule: a job that is on time even at the very end can go there.
void PathProver::set_aside_jobs_on_time() {
    while (jobs_.size() > 1 && instance_->delay(jobs_.back()).cost(problem_.longest * step_) == 0) {
        set_aside_.push_back(jobs_.back());
        jobs_.pop_back();
        problem_.longest -= steps(instance_->shortest(set_aside_.back()));
        set_aside_cost_ += instance_->tariff().lowest() * instance_->paces(set_aside_.back())[0].energy;
    }
}

void PathProver::list_items() {
    problem_.jobs = static_cast<int>(jobs_.size());

    int last_release = 0;
    for (int number = 0; number < problem_.jobs; ++number) {
        const int job = jobs_[number];
        const Delay& delay = instance_->delay(job);
        const auto paces = instance_->paces(job);
        const int release = steps(instance_->release(job));
        for (int pace = 0; pace < std::ssize(paces); ++pace) {
            const int length = steps(paces[pace].duration);
            problem_.items.push_back({number, length, release + length, problem_.longest,
                                      instance_->tariff().lowest() * paces[pace].energy, delay.weight * step_,
                                      delay.due / step_, release, pace, instance_->plant().setups().family(job)});
        }
        problem_.shortest += steps(paces[0].duration);
        last_release = std::max(last_release, release);
    }
    if (last_release > 0) problem_.items.push_back({Item::idle, 1, 1, last_release});
}

void PathProver::list_setups() {
    const Setups& setups = instance_->plant().setups();
    std::vector<int> jobs(setups.families());
    for (const int job : jobs_) ++jobs[setups.family(job)];
    for (int before = 0; before < setups.families(); ++before) {
        std::vector<int>& row = problem_.setups.emplace_back();
        for (int after = 0; after < setups.families(); ++after)
            row.push_back(steps(setups.between(0, before, after).duration));
        if (before > 0 && jobs[before] == 1) row[before] = PathProblem::no_setup_fits;
    }
}

/// A job is worth the least that it costs with its machine's time. `rents` are the integrals of the price of time.
std::vector<double> PathProver::prices_from(std::span<const double> rents, const Budget& budget) const {
    std::vector<double> prices(problem_.jobs + 1, infinity);
    for (const Item& item : problem_.items) {
        if (budget.expired()) break;
        double least = prices[item.job + 1];
        for (int end = item.first_end; end <= item.last_end; ++end)
            least = std::min(least, priced_cost(item, end, rents));
        prices[item.job + 1] = least;
    }
    prices[0] = 0;
    return prices;
}

/// A schedule costs at least the bound at these prices, plus what any one run costs above its job's price.
void PathProver::screen(std::span<const double> rents, std::span<const double> prices, double ceiling,
                        const Budget& budget) {
    const double sum = std::reduce(prices.begin(), prices.end());
    const double gap =
        ceiling - set_aside_cost_ - (sum - rents.back()) + tolerance::optimal * (std::abs(sum) + rents.back());
    for (Item& item : problem_.items) {
        if (item.job == Item::idle || budget.expired()) continue;
        const auto is_dear = [&](int end) {
            return priced_cost(item, end, rents) - price_of(prices, item.job) > std::max(0.0, gap);
        };
        while (item.first_end <= item.last_end && is_dear(item.first_end)) ++item.first_end;
        while (item.first_end <= item.last_end && is_dear(item.last_end)) --item.last_end;
    }
    if (problem_.is_plain_list) narrow_by_dominance(problem_.items, problem_.longest);
}

void PathProver::offer(const Prices& time_prices, double ceiling, const Budget& budget) {
    const PriceSegments segments(time_prices, instance_->tariff());
    std::vector<double> rents(problem_.longest + 1);
    for (int time = 0; time <= problem_.longest; ++time) rents[time] = segments.integral_to(time * step_);
    std::vector<double> prices = prices_from(rents, budget);
    // With no end left for some job, nothing beats the ceiling, and any prices will show it.
    std::ranges::replace(prices, infinity, 0);
    if (budget.expired()) return;
    if (sublimation_) return sublimation_->offer(std::move(prices));
    screen(rents, prices, ceiling, budget);
    if (Sublimation::fits(problem_, budget)) sublimation_.emplace(problem_, std::move(prices), std::move(rents));
}

std::optional<Timetable> PathProver::optimum() const {
    if (!sublimation_ || sublimation_->optimum().empty()) return std::nullopt;
    std::vector<int> order = set_aside_;
    std::vector<Run> runs(instance_->size());
    for (const int job : set_aside_) runs[job] = run_at(instance_->paces(job), 0);
    for (const int index : sublimation_->optimum()) {
        const Item& item = problem_.items[index];
        if (item.job == Item::idle) continue;
        order.push_back(jobs_[item.job]);
        runs[order.back()] = run_at(instance_->paces(order.back()), item.pace);
    }
    std::ranges::reverse(order);
    return list_schedule(*instance_, order, runs);
}

}  // namespace wattpace::paths
