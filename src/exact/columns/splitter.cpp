#include "exact/columns/splitter.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace wattpace::columns {
namespace {

/// As a share of a run: a smaller overlap is the LP's rounding, and a narrower mix is not worth a split.
constexpr double least_overlap = 1e-8;

double width_of(const Range& range) { return range.high - range.low; }
double spread_of(const MeanRun& mean) { return std::max(width_of(mean.starts), width_of(mean.ends)); }

/// Near the mean, but so that each side loses a good part of the range.
double point_within(const Range& range, double mean) {
    constexpr double margin = 0.2;
    return std::clamp(mean, std::lerp(range.low, range.high, margin), std::lerp(range.high, range.low, margin));
}

}  // namespace

Splitter::Splitter(const Instance& instance, const Node& node, const std::vector<MeanRun>& means, TaskPricer& pricer)
    : instance_(&instance), node_(&node), means_(&means), pricer_(&pricer) {}

std::vector<Node> Splitter::children(double negligible) const {
    const std::vector<MeanRun>& means = *means_;
    if (const auto mixed = std::ranges::find_if(means, &MeanRun::mixes_groups); mixed != means.end())
        return by_group(mixed->run.task);
    if (const std::vector<int> crowd = worst_crowd(); !crowd.empty()) {
        for (const int job : crowd) {
            if (!std::has_single_bit(node_->tasks[job].groups)) return by_group(job);
        }
        return by_order(crowd);
    }
    std::vector<Node> children;
    std::pair worst(negligible, infinity);
    for (int task = 0; task < std::ssize(means); ++task) {
        if (spread_of(means[task]) == 0) continue;
        const std::pair fault(error_of(task), spread_of(means[task]));
        if (fault <= worst) continue;
        if (std::vector<Node> sides = by_time(task); !sides.empty())
            std::tie(children, worst) = std::pair(std::move(sides), fault);
    }
    return children;
}

std::vector<int> Splitter::worst_crowd() const {
    const auto run_of = [&](int job) -> const Column& { return (*means_)[job].run; };
    std::vector<int> worst;
    double most = 0;
    for (int last = 0; last < instance_->size(); ++last) {
        if (node_->tasks[last].machine != Task::none) continue;
        std::vector<int> crowd;
        for (int job = 0; job < instance_->size(); ++job) {
            if (job != last && run_of(job).group == run_of(last).group && run_of(job).start <= run_of(last).start)
                crowd.push_back(job);
        }
        const int machines = instance_->plant().group(run_of(last).group).count;
        if (std::ssize(crowd) < machines) continue;
        std::ranges::sort(crowd, std::greater<>(), [&](int job) { return std::pair(run_of(job).end, job); });
        crowd.resize(machines);
        // How far it is from one of them ending before another starts.
        const double time = run_of(last).start;
        const double second_start =
            run_of(std::ranges::max(crowd, {}, [&](int job) { return run_of(job).start; })).start;
        const double overlap = std::min(run_of(crowd.back()).end - time, run_of(last).end - second_start);
        crowd.push_back(last);
        const auto orders_two = [&](const Link& link) {
            return std::ranges::count(crowd, link.before) + std::ranges::count(crowd, link.after) == 2;
        };
        if (overlap > std::max(most, least_overlap * run_of(crowd[0]).duration) &&
            std::ranges::none_of(node_->links, orders_two))
            std::tie(worst, most) = std::pair(std::move(crowd), overlap);
    }
    return worst;
}

double Splitter::error_of(int task) const {
    const Column& run = (*means_)[task].run;
    Task pinned = node_->tasks[task];
    pinned.starts = {run.start, run.start};
    pinned.ends = {run.end, run.end};
    std::vector<Column> found;
    return pricer_->price(pinned, task, run.group, {}, infinity, found) - run.cost;
}

std::vector<Node> Splitter::by_group(int task) const {
    std::vector<Node> children(2, *node_);
    children[0].tasks[task].groups = only((*means_)[task].run.group);
    children[1].tasks[task].groups &= ~only((*means_)[task].run.group);
    return children;
}

// Of any jobs that outnumber their machines, one ends before another starts.
std::vector<Node> Splitter::by_order(const std::vector<int>& crowd) const {
    std::vector<Node> children;
    for (const int before : crowd) {
        for (const int after : crowd) {
            if (before != after) children.emplace_back(*node_).links.push_back({before, after, false});
        }
    }
    return children;
}

std::vector<Node> Splitter::by_range(int task, Range Task::* range, double below, double above) const {
    std::vector<Node> children(2, *node_);
    Range& lower = children[0].tasks[task].*range;
    Range& upper = children[1].tasks[task].*range;
    lower.high = std::min(lower.high, below);
    upper.low = std::max(upper.low, above);
    return children;
}

std::optional<double> Splitter::change_near(int group, const Range& range, double time, double lead) const {
    const double margin = 16 * time_slack(range.high);
    std::optional<double> nearest;
    for (const double change : changes_between(*instance_, group, std::max(0.0, range.low - lead), range.high,
                                               std::numeric_limits<std::size_t>::max())) {
        for (const double knot : {change, change + lead}) {
            if (range.holds(knot, -margin) && (!nearest || std::abs(knot - time) < std::abs(*nearest - time)))
                nearest = knot;
        }
    }
    return nearest;
}

// Between changes, the cost of listed speeds is convex, so splits at changes come to an end.
std::vector<Node> Splitter::by_time(int task) const {
    const MeanRun& mean = (*means_)[task];
    const Column& run = mean.run;
    const bool is_job = task < instance_->size();
    const double narrowest = std::max(least_overlap * run.duration, 100 * time_slack(run.end));
    if (spread_of(mean) <= narrowest) return {};
    if (is_job && !is_flexible(*instance_, task, run.group) && width_of(mean.durations) > spread_of(mean) / 2) {
        const double between = point_within(mean.durations, run.duration);
        return by_range(task, &Task::durations, between, between);
    }
    if (const double step = instance_->start_step(); is_job && step > 0 && width_of(mean.starts) > step / 2) {
        const double below = std::floor(point_within(mean.starts, run.start) / step);
        return by_range(task, &Task::starts, below * step, (below + 1) * step);
    }
    const auto at_start = change_near(run.group, mean.starts, run.start, node_->tasks[task].setup.duration);
    const auto at_end = change_near(run.group, mean.ends, run.end, 0);
    const bool is_on_start = at_start.has_value() == at_end.has_value() ? width_of(mean.starts) >= width_of(mean.ends)
                                                                        : at_start.has_value();
    const double time = is_on_start ? at_start.value_or(point_within(mean.starts, run.start))
                                    : at_end.value_or(point_within(mean.ends, run.end));
    return by_range(task, is_on_start ? &Task::starts : &Task::ends, time, time);
}

}  // namespace wattpace::columns
