#include "bound/blocking/blocking_bound.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "base/intervals.hpp"

namespace wattpace::blocking {
namespace {

/// A round prices each pace at each knot, and cannot be cut short.
constexpr int most_jobs_blocked = 1000;
constexpr std::size_t most_paces_blocked = 5000;
/// The prices on waits start at 0, far from their best.
constexpr double first_heat_of_the_gap = 0.5;

std::vector<double> knots_with_releases(const Instance& instance, const Prices& prices, const Timetable& timetable) {
    std::vector<double> knots = prices.knots;
    for (int job = 0; job < instance.size(); ++job)
        knots.insert(knots.end(), {instance.earliest_start(job), timetable[job].end()});
    knots.push_back(instance.horizon());
    std::ranges::sort(knots);
    knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
    return knots;
}

/// By what each job's wait and its machine time cost. Small jobs get more than their part, or they would freeze.
std::vector<double> shares_of_heat(const Instance& instance, const Prices& prices, const Timetable& timetable) {
    constexpr double least_size = 0.02;
    constexpr double size_exponent = 0.6;
    std::vector<double> shares;
    for (int job = 0; job < instance.size(); ++job) {
        const Placement& placed = timetable[job];
        shares.push_back(prices.at(0, placed.start) * placed.run.duration +
                         instance.delay(job).weight * (placed.end() - instance.earliest_start(job)));
    }
    const double mean = std::reduce(shares.begin(), shares.end()) / instance.size();
    for (double& share : shares) share = std::pow((mean > 0 ? share / mean : 0) + least_size, size_exponent);
    const double sum = std::reduce(shares.begin(), shares.end());
    for (double& share : shares) share /= sum;
    return shares;
}

}  // namespace

bool BlockingBound::applies(const Instance& instance) {
    if (!instance.has_releases() || !instance.features().within({Feature::releases, Feature::arcs}) ||
        instance.size() > most_jobs_blocked)
        return false;
    std::size_t paces = 0;
    for (int job = 0; job < instance.size(); ++job) paces += instance.paces(job).size();
    return paces <= most_paces_blocked && instance.horizon() < infinity;
}

BlockingBound::BlockingBound(const Instance& instance, const Prices& prices, const Timetable& timetable, double gap)
    : master_(instance, knots_with_releases(instance, prices, timetable), shares_of_heat(instance, prices, timetable)),
      heat_(first_heat_of_the_gap * gap) {
    const auto knots = master_.prices().knots();
    for (std::size_t knot = 0; knot + 1 < knots.size(); ++knot)
        values_.push_back(knots[knot] < prices.knots.back() ? prices.at(0, std::midpoint(knots[knot], knots[knot + 1]))
                                                            : 0);
    uppers_.assign(values_.size(), infinity);
    // Paid more for its wait than that costs, a job with no successor would leave for the horizon.
    const PricedArcs& arcs = master_.prices().arcs();
    for (int job = 0; job < instance.size(); ++job)
        uppers_.push_back(arcs.leaving(job).empty() ? instance.delay(job).weight : infinity);
    values_.resize(uppers_.size());
    for (int arc = 0; arc < arcs.size(); ++arc) {
        const int span = interval_at(prices.arc_knots, timetable[arcs[arc].before].end());
        values_.push_back(prices.slopes(arc)[std::min(span, prices.spans() - 1)]);
    }
    uppers_.resize(values_.size(), infinity);
    master_.set_heat(heat_);
}

void BlockingBound::step(double cost, const Budget& budget) {
    // As shares of the heat: a gain that is not worth the work, and one that ends a stage.
    constexpr double slight_gain = 0.001;
    constexpr double settled_gain = 0.01;
    constexpr int evaluations_of_a_move = 40;
    constexpr int most_rounds_of_a_stage = 30;
    bound_ = std::max(bound_, master_.price(values_));
    ++round_;
    if (round_ > 2 && (ascent_.promised() < settled_gain * heat_ || round_ > most_rounds_of_a_stage)) end_stage(cost);
    ascent_.climb({std::bind_front(&BlockingMaster::evaluate, &master_),
                   std::bind_front(&BlockingMaster::curvature, &master_), uppers_, evaluations_of_a_move},
                  values_, slight_gain * heat_, budget);
    if (budget.expired()) ascent_.restart();
}

void BlockingBound::end_stage(double cost) {
    // As shares of the gap: cooling further would only slow the master, and a stage that gains less is idle.
    constexpr double coldest = 0.1;
    constexpr double gain_of_an_idle_stage = 0.03;
    const double gap = std::max(cost - bound_, tolerance::lp * heat_);
    const double gain = bound_ - std::exchange(bound_before_stage_, bound_);
    idle_stages_ = gain < gain_of_an_idle_stage * gap ? idle_stages_ + 1 : 0;
    heat_ = std::clamp(coldest * gap, heat_ / 2, heat_);
    master_.set_heat(heat_);
    ascent_.restart();
    round_ = 0;
}

}  // namespace wattpace::blocking
