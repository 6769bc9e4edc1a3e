#include "exact/columns/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "model/run_timing.hpp"

namespace wattpace::columns {
namespace {

std::vector<double> knot_times(const Instance& instance, const Task& task, int number, int group,
                               std::span<const Ramp> ramps) {
    const double lead = task.setup.duration;
    std::vector<double> times = changes_between(instance, group, std::max(0.0, task.starts.low - lead), task.ends.high,
                                                std::numeric_limits<std::size_t>::max());
    for (std::size_t k = 0, changes = times.size(); lead > 0 && k < changes; ++k) times.push_back(times[k] + lead);
    for (const Ramp& ramp : ramps) times.insert(times.end(), {ramp.from, ramp.to});
    if (task.kind == Task::Kind::job) {
        times.push_back(instance.delay(number).due);
        const double step = instance.start_step();
        for (auto k = static_cast<std::int64_t>(step > 0 ? task.starts.low / step : 0);
             step > 0 && static_cast<double>(k) * step <= task.starts.high; ++k)
            times.push_back(static_cast<double>(k) * step);
    }
    std::erase_if(times, [&](double time) { return time < task.starts.low || time > task.ends.high; });
    times.insert(times.end(), {task.starts.low, task.starts.high, task.ends.low, task.ends.high});
    std::ranges::sort(times);
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
}

/// Those within the range: each gap between two knots that passes the test, and each knot that does beside none such.
template <class HoldsGap, class HoldsKnot>
std::vector<Timeline::Stretch> stretches_in(std::span<const Timeline::Knot> knots, const Range& range,
                                            HoldsGap holds_gap, HoldsKnot holds_knot) {
    std::vector<Timeline::Stretch> stretches;
    for (int k = 0; k < std::ssize(knots) && knots[k].time <= range.high; ++k) {
        if (knots[k].time < range.low) continue;
        if (knots[k].time < range.high && holds_gap(std::midpoint(knots[k].time, knots[k + 1].time))) {
            stretches.push_back({k, k + 1, 0});
        } else if ((stretches.empty() || stretches.back().last < k) && holds_knot(knots[k].time)) {
            stretches.push_back({k, k, 0});
        }
    }
    return stretches;
}

double instant_energy(const Instance& instance, const Task& task, int group) {
    const Transition draw =
        task.kind == Task::Kind::job ? task.setup : transition_of(task, instance.plant().group(group));
    return draw.duration == 0 ? draw.energy : 0;
}

double idling_until(const Instance& instance, int group, double time) {
    const double power = instance.plant().group(group).idle_power;
    return power > 0 ? power * instance.tariff().integral(0, std::max(0.0, time)) : 0;
}

}  // namespace

double changeover_at_start(const Instance& instance, const Task& task, int group, double start) {
    return (task.setup.duration > 0 ? setup_cost(instance.tariff(), task.setup, start) : 0) +
           (task.idles_before ? idling_until(instance, group, start - task.setup.duration) : 0);
}

double changeover_at_end(const Instance& instance, const Task& task, int group, double end) {
    return task.idles_after ? -idling_until(instance, group, end) : 0;
}

double instant_cost(const Instance& instance, const Task& task, int group, double start) {
    const double energy = instant_energy(instance, task, group);
    if (energy == 0) return 0;
    const Tariff& tariff = instance.tariff();
    const double margin = 8 * time_slack(start);
    return energy * std::min(tariff.price_at(start - margin), tariff.price_at(start + margin));
}

Timeline::Timeline(const Instance& instance, const Task& task, int number, int group, std::span<const Ramp> ramps)
    : slack(16 * time_slack(task.ends.high)) {
    const Group& machines = instance.plant().group(group);
    const bool is_job = task.kind == Task::Kind::job;
    const bool minds_closing = is_job && instance.longest(number) > 0;
    const WhenClosed when_closed = minds_closing ? instance.when_closed(number) : WhenClosed::run;
    const auto works_at = [&](double time) {
        return when_closed == WhenClosed::run || machines.closed.is_open(time, time);
    };
    for (const double time : knot_times(instance, task, number, group, ramps)) {
        Knot knot{time};
        if (!knots.empty()) {
            Knot& last = knots.back();
            const double middle = std::midpoint(last.time, time);
            const bool works = works_at(middle);
            last.price = instance.tariff().price_at(middle);
            last.length = works ? time - last.time : 0;
            knot.worked = last.worked + last.length;
            knot.priced = last.priced + last.price * last.length;
            knot.paused = last.paused + (works ? 0 : machines.idle_power * last.price * (time - last.time));
            knot.barriers = last.barriers + (!works && when_closed == WhenClosed::avoid ? 1 : 0);
        }
        knot.at_start = changeover_at_start(instance, task, group, time) - knot.paused;
        knot.at_end = changeover_at_end(instance, task, group, time) + knot.paused +
                      (is_job ? instance.delay(number).cost(time) : 0);
        for (const Ramp& ramp : ramps) (ramp.is_on_end ? knot.at_end : knot.at_start) += ramp.at(time);
        knots.push_back(knot);
    }
    const double step = is_job ? instance.start_step() : 0;
    const auto may_start_at = [&](double time) {
        return (step == 0 || std::abs(std::remainder(time, step)) <= slack) &&
               ((!minds_closing && task.setup.duration == 0) ||
                machines.closed.is_open(time - task.setup.duration + slack, time - slack));
    };
    starts =
        stretches_in(knots, task.starts, [&](double time) { return step == 0 && may_start_at(time); }, may_start_at);
    ends = stretches_in(knots, task.ends, works_at, [&](double time) { return works_at(time - slack); });
    for (Stretch& stretch : starts)
        stretch.instant_cost =
            instant_cost(instance, task, group, std::midpoint(knots[stretch.first].time, knots[stretch.last].time));
}

}  // namespace wattpace::columns
