#include "bound/blocking/blocking_prices.hpp"

#include <algorithm>
#include <utility>

#include "base/intervals.hpp"
#include "model/unhurried_jobs.hpp"

namespace wattpace::blocking {

BlockingPrices::BlockingPrices(const Instance& instance, std::vector<double> knots)
    : instance_(&instance),
      arcs_(instance.precedence(), instance.size(), unhurried_jobs(instance)),
      knots_(std::move(knots)) {
    for (int job = 0; job < instance.size(); ++job)
        release_knots_.push_back(interval_at(knots_, instance_->earliest_start(job)));
}

void BlockingPrices::set_values(std::span<const double> values) {
    const auto waits = values.subspan(first_wait_price());
    own_charges_.clear();
    for (int job = 0; job < instance_->size(); ++job)
        own_charges_.push_back({waits[job] * instance_->earliest_start(job), -waits[job]});
    for (int arc = 0; arc < arcs_.size(); ++arc) {
        own_charges_[arcs_[arc].before].for_end += values[first_arc_price() + arc];
        own_charges_[arcs_[arc].after].for_start -= values[first_arc_price() + arc];
    }
    sums_.assign(knots_.size(), {});
    for (int job = 0; job < instance_->size(); ++job) sums_[release_knots_[job]].released += waits[job];
    rent_ = 0;
    for (std::size_t knot = 0; knot + 1 < knots_.size(); ++knot) {
        const double length = knots_[knot + 1] - knots_[knot];
        sums_[knot].slope = sums_[knot].released + values[knot];
        sums_[knot + 1].released += sums_[knot].released;
        sums_[knot + 1].charge = sums_[knot].charge + sums_[knot].slope * length;
        rent_ += values[knot] * length;
    }
    sums_.back().slope = sums_.back().released;
}

double BlockingPrices::rounding_error() const {
    double slopes = instance_->size() * std::ranges::max(sums_, {}, &Sums::slope).slope;
    for (const OwnCharge& charge : own_charges_) slopes += charge.for_end - charge.for_start;
    return tolerance::rounding * slopes * knots_.back();
}

// The priced cost is linear in the start until an end meets a knot or the due date. It jumps only down, at a release.
double BlockingPrices::price(int job, double window, std::vector<KnottedRun>& runs) const {
    const Delay& delay = instance_->delay(job);
    const double release = instance_->earliest_start(job);
    const int knots = static_cast<int>(knots_.size());
    const OwnCharge& own = own_charges_[job];
    const bool rises_when_late = delay.weight + own.for_start + own.for_end >= 0;
    double least = infinity;
    for (const Pace& pace : instance_->paces(job)) {
        const double energy_cost = pace.energy * instance_->tariff().lowest();
        // False if the run is too dear even on a free machine, and so is every later one.
        const auto consider = [&](double start, double end, int first, int last) {
            const KnottedRun run{energy_cost + delay.cost(end), start, end, first, last};
            const double value = priced(job, run);
            least = std::min(least, value);
            if (value <= least + window) runs.push_back(run);
            return end < delay.due || !rises_when_late || run.cost + own.of(run) <= least + window;
        };
        if (const double start = delay.due - pace.duration; start > release)
            consider(start, delay.due, interval_at(knots_, start), interval_at(knots_, delay.due));
        int first = release_knots_[job];
        int last = interval_at(knots_, release + pace.duration);
        for (bool goes_on = consider(release, release + pace.duration, first, last); goes_on && first + 1 < knots;) {
            if (last + 1 < knots && knots_[last + 1] - pace.duration <= knots_[first + 1]) {
                ++last;
                goes_on = consider(knots_[last] - pace.duration, knots_[last], first, last);
            } else {
                ++first;
                goes_on = consider(knots_[first], knots_[first] + pace.duration, first, last);
            }
        }
    }
    return least;
}

}  // namespace wattpace::blocking
