#include "bound/dual/knots.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <queue>
#include <tuple>

#include "base/tolerances.hpp"

namespace wattpace {
namespace {

/// The knots reach this many times as far as the timetable, as the best one may run slower and wait.
constexpr double lengths_priced = 4;

/// Of a large timetable only every so many jobs are looked at.
int stride_over(const Instance& instance) {
    constexpr int most_jobs = 50'000;
    return 1 + instance.size() / most_jobs;
}

/// Where the jobs of a timetable end, how much they weigh, and the dates at which the price of time may jump.
class Landmarks {
public:
    Landmarks(const Instance& instance, const Timetable& timetable) : steps_(instance.tariff().times()) {
        const int stride = stride_over(instance);
        std::vector<std::pair<double, double>> weighed;
        for (int job = 0; job < instance.size(); job += stride) {
            const Delay& delay = instance.delay(job);
            weighed.emplace_back(timetable[job].end(), stride * delay.weight / instance.machines());
            limits_.push_back(instance.release(job));
            if (instance.latest_end(job) < infinity) limits_.push_back(instance.deadline(job));
            if (delay.weight > 0 && delay.due > instance.release(job)) dues_.push_back(delay.due);
        }
        std::ranges::sort(weighed);
        std::ranges::sort(limits_);
        std::ranges::sort(dues_);
        for (const auto& [end, weight] : weighed) {
            ends_.push_back(end);
            weights_.push_back(weights_.back() + weight);
        }
    }

    /// Of the jobs that end in this time, and half of the next one.
    [[nodiscard]] double weight_in(double from, double to) const {
        const auto first = std::ranges::upper_bound(ends_, from) - ends_.begin();
        const auto last = std::ranges::upper_bound(ends_, to) - ends_.begin();
        return (weights_[last] + weights_[std::min(last + 1, std::ssize(ends_))]) / 2 - weights_[first];
    }

    /// Where to cut, and whether the price should be free to jump there.
    [[nodiscard]] std::pair<double, bool> cut(double from, double to) const {
        // How far from the middle each kind of landmark may draw the cut, as a share of half the length.
        constexpr double pull_of_a_step = 0.999;
        constexpr double pull_of_a_limit = 0.6;
        constexpr double pull_of_an_end = 0.5;
        const double middle = (from + to) / 2;
        const double half = (to - from) / 2;
        if (const auto date = shared_date(limits_, from, to)) return {*date, true};
        if (const auto date = shared_date(dues_, from, to)) return {*date, true};
        if (const auto step = nearest(steps_, middle, pull_of_a_step * half)) return {*step, true};
        if (const auto limit = nearest(limits_, middle, pull_of_a_limit * half)) return {*limit, true};
        return {nearest(ends_, middle, pull_of_an_end * half).value_or(middle), false};
    }

private:
    static std::optional<double> nearest(std::span<const double> times, double to, double within) {
        auto found = std::ranges::lower_bound(times, to);
        if (found == times.end() || (found != times.begin() && to - found[-1] < *found - to)) --found;
        return std::abs(*found - to) < within ? std::optional(*found) : std::nullopt;
    }

    /// The middle one of the dates strictly inside this time, if many jobs share it, as they do the end of a day.
    static std::optional<double> shared_date(std::span<const double> dates, double from, double to) {
        constexpr std::ptrdiff_t fewest_jobs = 4;
        constexpr std::ptrdiff_t most_dates_for_each = 16;
        const std::span inside(std::ranges::upper_bound(dates, from), std::ranges::lower_bound(dates, to));
        if (inside.empty()) return std::nullopt;
        const double date = inside[inside.size() / 2];
        const auto jobs = std::ssize(std::ranges::equal_range(inside, date));
        return jobs >= fewest_jobs && most_dates_for_each * jobs >= std::ssize(inside) ? std::optional(date)
                                                                                       : std::nullopt;
    }

    std::span<const double> steps_;
    std::vector<double> limits_;  ///< Releases and deadlines.
    std::vector<double> dues_;
    std::vector<double> ends_;
    std::vector<double> weights_{0};
};

/// Adds cuts to `knots`, each in the stretch with the most at stake, or among equals the longest. `cut` returns none
/// for one that stays whole.
template <class Stake, class Cut>
void split(std::vector<double>& knots, int wanted, const Stake& stake, const Cut& cut) {
    std::priority_queue<std::tuple<double, double, double, double>> stretches;
    const auto push = [&](double from, double to) {
        if (to - from > tolerance::time * to) stretches.emplace(stake(from, to), to - from, from, to);
    };
    for (std::size_t k = 1; k < knots.size(); ++k) push(knots[k - 1], knots[k]);
    while (std::ssize(knots) < wanted && !stretches.empty()) {
        const auto [most, length, from, to] = stretches.top();
        stretches.pop();
        const auto [time, jumps] = cut(from, to);
        if (time <= from || time >= to) continue;
        knots.insert(knots.end(), jumps ? 2 : 1, time);
        push(from, time);
        push(time, to);
    }
    std::ranges::sort(knots);
}

double end_of(const Timetable& timetable) { return std::ranges::max(timetable, {}, &Placement::end).end(); }

/// Sets the price at each knot from `first_knot` on, going back through the timetable.
void price_by_weights(const Instance& instance, const Timetable& timetable, int first_knot, Prices& prices) {
    const int stride = stride_over(instance);
    std::vector<std::tuple<double, double, int>> order;
    int machines = 0;
    double work = 0;
    for (int job = 0; job < instance.size(); job += stride) {
        order.emplace_back(timetable[job].start, timetable[job].end(), job);
        machines = std::max(machines, timetable[job].machine + 1);
        work += timetable[job].run.duration;
    }
    std::ranges::sort(order);
    // Between two jobs of a sample lie others, hardly ever this many times as many as on average.
    constexpr double longest_skip = 20;
    const double skipped = longest_skip * (stride - 1) * work / static_cast<double>(order.size());
    std::vector<double> pushed(machines);
    std::vector<double> next_start(machines, infinity);
    std::vector<double> sums(prices.groups);
    for (auto k = std::ssize(prices.knots) - 1; k >= first_knot; --k) {
        for (; !order.empty() && std::get<0>(order.back()) >= prices.knots[k]; order.pop_back()) {
            const auto [start, end, job] = order.back();
            const int machine = timetable[job].machine;
            double& weight = pushed[machine];
            double& sum = sums[instance.plant().group_of(machine)];
            sum -= weight;
            if (next_start[machine] > end + (end - start) + skipped + instance.plant().setups().longest().duration)
                weight = 0;
            if (end > instance.delay(job).due) weight += stride * instance.delay(job).weight;
            sum += weight;
            next_start[machine] = start;
        }
        for (int group = 0; group < prices.groups; ++group)
            prices.values[group * prices.knots.size() + k] =
                std::max(0.0, sums[group]) / machines_in_use(instance, group);
    }
}

}  // namespace

Prices first_prices(const Instance& instance, const Timetable& timetable, int arcs) {
    constexpr int first_knots = 14;
    double begin = infinity;
    for (int job = 0; job < instance.size(); ++job) begin = std::min(begin, instance.release(job));
    const double end = end_of(timetable);
    const double length = end > begin ? end - begin : std::max(1.0, end);
    Prices prices{{0}, {begin, begin + lengths_priced * length}, {}, instance.groups()};
    if (begin > 0) prices.knots = {0, begin, begin};
    for (const double lengths : {1.0, 1.25, 2.0, lengths_priced}) prices.knots.push_back(begin + lengths * length);
    prices.values.resize(prices.first_slope(arcs));
    prices = finer_prices(instance, timetable, std::move(prices), first_knots, 1, arcs);
    price_by_weights(instance, timetable, begin > 0 ? 2 : 0, prices);
    return prices;
}

Prices finer_prices(const Instance& instance, const Timetable& timetable, Prices prices, int knots, int spans,
                    int arcs) {
    const double begin = prices.arc_knots.front();
    if (const double length = end_of(timetable) - begin; prices.knots.back() < begin + lengths_priced / 2 * length)
        prices.extend(begin + lengths_priced * length);
    const Landmarks landmarks(instance, timetable);
    const auto stake = [&](double from, double to) {
        constexpr double inside_the_jumps = 1e-3;
        // A price that looks level may still hide a bend.
        constexpr double share_of_the_level = 0.01;
        // Below 1, short and steep stretches get their turn sooner.
        constexpr double length_exponent = 0.75;
        // A long stretch can stay at no price only because one line is too coarse for the work that spills into it.
        constexpr double share_of_the_price_before = 0.25;
        const double nudge = (to - from) * inside_the_jumps;
        double change = 0;
        for (int group = 0; group < prices.groups; ++group) {
            const double first = prices.at(group, from + nudge);
            const double last = prices.at(group, to - nudge);
            change += std::abs(last - first) + share_of_the_level * (first + last);
            if (first + last > 0) continue;
            change += share_of_the_price_before * prices.at(group, std::max(begin, from - (to - from) / 2));
        }
        return std::pow(to - from, length_exponent) * (change / prices.groups + landmarks.weight_in(from, to));
    };
    std::vector<double> finer = prices.knots;
    split(finer, knots, stake, [&](double from, double to) { return landmarks.cut(from, to); });
    std::vector<double> arc_knots = prices.arc_knots;
    split(arc_knots, spans + 1, stake, [&](double from, double to) {
        const int k = interval_at(finer, (from + to) / 2);
        return std::pair(finer[k] - from > to - finer[k + 1] ? finer[k] : finer[k + 1], false);
    });
    return prices.refined(std::move(finer), std::move(arc_knots), arcs);
}

}  // namespace wattpace
