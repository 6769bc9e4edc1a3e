#include "bound/blocking/blocking_master.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/dual/soft_minimum.hpp"

namespace wattpace::blocking {
namespace {

/// As a multiple of a job's temperature: wide enough to show the master where the job goes if the prices move.
constexpr double window_of_runs = 10;
/// More would save a few rounds, and slow each.
constexpr std::size_t most_runs_kept = 24;
constexpr std::size_t most_new_runs = 6;

/// What the chosen runs add up to at one knot.
struct KnotLoad {
    double ends = 0;     ///< The ends in its span, less the starts.
    double into = 0;     ///< The same, times how far into the span each lies.
    double started = 0;  ///< The durations of the runs that start in its span.
};

}  // namespace

BlockingMaster::BlockingMaster(const Instance& instance, std::vector<double> knots, std::vector<double> shares)
    : instance_(&instance), prices_(instance, std::move(knots)), shares_(std::move(shares)), runs_(instance.size()) {}

double BlockingMaster::price(std::span<const double> values) {
    prices_.set_values(values);
    double bound = -prices_.rent() - prices_.rounding_error();
    std::vector<KnottedRun> offers;
    for (int job = 0; job < instance_->size(); ++job) {
        const double window = window_of_runs * temperature_of(job);
        offers.clear();
        const double least = prices_.price(job, window, offers);
        bound += least - tolerance::rounding * std::abs(least);
        std::erase_if(offers, [&](const KnottedRun& run) { return prices_.priced(job, run) > least + window; });
        gather(job, offers);
    }
    return bound;
}

void BlockingMaster::gather(int job, std::span<const KnottedRun> offers) {
    std::vector<KnottedRun>& runs = runs_[job];
    const auto value_of = [&](const KnottedRun& run) { return prices_.priced(job, run); };
    if (runs.size() > most_runs_kept) {
        std::ranges::nth_element(runs, runs.begin() + most_runs_kept, {}, value_of);
        runs.resize(most_runs_kept);
    }
    const auto add = [&](const KnottedRun& run) {
        if (std::ranges::none_of(runs,
                                 [&](const KnottedRun& any) { return any.start == run.start && any.end == run.end; }))
            runs.push_back(run);
    };
    // The offers are in order of time for each pace, so the best of each stretch of them are unlike each other.
    const std::size_t stretches = std::min(most_new_runs, offers.size());
    for (std::size_t k = 0; k < stretches; ++k) {
        const std::size_t from = k * offers.size() / stretches;
        add(std::ranges::min(offers.subspan(from, (k + 1) * offers.size() / stretches - from), {}, value_of));
    }
}

double BlockingMaster::choose(int job, double temperature) {
    choice_.clear();
    for (const KnottedRun& run : runs_[job]) choice_.push_back(prices_.priced(job, run));
    return soft_minimum(choice_, std::ranges::min(choice_), temperature);
}

double BlockingMaster::evaluate(std::span<const double> values, std::span<double> gradient) {
    prices_.set_values(values);
    const auto knots = prices_.knots();
    std::vector<KnotLoad> loads(knots.size());
    double total = -prices_.rent();
    const PricedArcs& arcs = prices_.arcs();
    std::ranges::fill(gradient, 0);
    for (int job = 0; job < instance_->size(); ++job) {
        total += choose(job, temperature_of(job));
        if (gradient.empty()) continue;
        double start = 0;
        double end = 0;
        for (std::size_t k = 0; k < choice_.size(); ++k) {
            const KnottedRun& run = runs_[job][k];
            const double share = choice_[k];
            start += share * run.start;
            end += share * run.end;
            loads[run.first].ends -= share;
            loads[run.first].into -= share * (run.start - knots[run.first]);
            loads[run.first].started += share * (run.end - run.start);
            loads[run.last].ends += share;
            loads[run.last].into += share * (run.end - knots[run.last]);
        }
        gradient[prices_.first_wait_price() + job] = instance_->earliest_start(job) - start;
        for (const int arc : arcs.leaving(job)) gradient[prices_.first_arc_price() + arc] += end;
        for (const int arc : arcs.entering(job)) gradient[prices_.first_arc_price() + arc] -= start;
    }

    if (gradient.empty()) return total;
    // What blocks a job is the work after its release, less that of the runs that start from then on.
    std::vector<double> blocked(knots.size());
    blocked.back() = loads.back().into - loads.back().started;
    double running = loads.back().ends;
    for (auto knot = std::ssize(knots) - 2; knot >= 0; --knot) {
        const double length = knots[knot + 1] - knots[knot];
        const double work = running * length + loads[knot].into;
        gradient[knot] = work - length;
        blocked[knot] = blocked[knot + 1] + work - loads[knot].started;
        running += loads[knot].ends;
    }
    for (int job = 0; job < instance_->size(); ++job)
        gradient[prices_.first_wait_price() + job] += blocked[prices_.knot_of_release(job)];
    return total;
}

// A price's curvature is the sum, over the jobs, of the variance of what each buys at it, over its temperature.
std::vector<double> BlockingMaster::curvature() {
    // A warmer choice takes in the runs that a step is likely to reach.
    constexpr double warmth = 8;
    constexpr double negligible_share = 1e-3;
    // Just short of a variance, so that a job with one run still counts a little.
    constexpr double centring = 0.95;
    constexpr double centring_of_a_wait = 0.99;
    // The share of a span, or of a job's run, that is taken to be undecided in any case.
    constexpr double least_spread = 0.1;
    const auto knots = prices_.knots();
    const int spans = static_cast<int>(knots.size()) - 1;
    std::vector<double> diagonal(prices_.first_arc_price() + prices_.arcs().size());
    std::vector<double> of_blocking(knots.size());
    std::vector<std::pair<double, double>> means(knots.size());  // Of the work in each span, and of what blocks there.
    for (int job = 0; job < instance_->size(); ++job) {
        const double coldness = 1 / temperature_of(job);
        choose(job, warmth / coldness);
        double wait = 0;
        double square = std::pow(least_spread * instance_->longest(job), 2);
        int from = spans;
        int to = 0;
        for (std::size_t k = 0; k < choice_.size(); ++k) {
            const KnottedRun& run = runs_[job][k];
            const double share = choice_[k];
            wait += share * (run.start - instance_->earliest_start(job));
            square += share * std::pow(run.start - instance_->earliest_start(job), 2);
            if (share < negligible_share) continue;
            from = std::min(from, run.first);
            to = std::max(to, run.last);
            for (int knot = run.first; knot <= run.last; ++knot) {
                const double rest = knot > run.first ? run.end - knots[knot] : 0;
                means[knot].second += share * rest;
                of_blocking[knot] += coldness * share * rest * rest;
                if (knot == spans) break;
                const double work = std::min(run.end, knots[knot + 1]) - std::max(run.start, knots[knot]);
                means[knot].first += share * work;
                diagonal[knot] += coldness * share * work * work;
            }
        }
        for (int knot = from; knot <= to; ++knot) {
            const auto [work, rest] = std::exchange(means[knot], {});
            if (knot < spans) diagonal[knot] -= centring * coldness * work * work;
            of_blocking[knot] -= centring * coldness * rest * rest;
        }
        diagonal[spans + job] = coldness * (square - centring_of_a_wait * wait * wait);
    }
    for (int job = 0; job < instance_->size(); ++job)
        diagonal[spans + job] += std::pow(tolerance::time * knots.back(), 2) / heat_;
    for (int arc = 0; arc < prices_.arcs().size(); ++arc)
        diagonal[prices_.first_arc_price() + arc] =
            diagonal[spans + prices_.arcs()[arc].before] + diagonal[spans + prices_.arcs()[arc].after];
    for (int job = 0; job < instance_->size(); ++job)
        diagonal[spans + job] += of_blocking[prices_.knot_of_release(job)];
    for (int knot = 0; knot < spans; ++knot)
        diagonal[knot] += std::pow(least_spread * (knots[knot + 1] - knots[knot]), 2) / heat_;

    return diagonal;
}

}  // namespace wattpace::blocking
