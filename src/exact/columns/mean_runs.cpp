#include "exact/columns/mean_runs.hpp"

#include <algorithm>
#include <cmath>

#include "model/speed_profile.hpp"
#include "search/resources/ways.hpp"

namespace wattpace::columns {
namespace {

/// The mean start, unless the task is ready only later by more than rounding.
double start_when(double mean_start, double ready) { return overrun(ready, mean_start) > 0 ? ready : mean_start; }

/// A job that is put off keeps its end as far as its speeds allow, so that a small error of the LP does not spread.
Way way_near(const Instance& instance, const Column& run, double start) {
    return is_flexible(instance, run.task, run.group)
               ? search::way_lasting(instance, run.task, run.group, run.duration - (start - run.start))
               : search::way_at(instance, run.task, run.group, run.pace);
}

}  // namespace

std::vector<MeanRun> mean_runs(const std::vector<std::vector<Share>>& solution) {
    std::vector<MeanRun> means;
    for (const std::vector<Share>& shares : solution) {
        const Column& largest = std::ranges::max_element(shares, {}, &Share::share)->column;
        MeanRun& mean = means.emplace_back(MeanRun{largest});
        mean.run.cost = 0;
        for (const auto& [column, share, cost] : shares) {
            // Sums of differences leave a time that all share exactly as it is.
            const auto add = [&](double Column::* member, Range& range) {
                mean.run.*member += share * (column.*member - largest.*member);
                range = {std::min(range.low, column.*member), std::max(range.high, column.*member)};
            };
            add(&Column::start, mean.starts);
            add(&Column::end, mean.ends);
            add(&Column::duration, mean.durations);
            mean.run.cost += share * cost;
            mean.mixes_groups = mean.mixes_groups || column.group != largest.group;
        }
    }
    return means;
}

std::optional<Solution> schedule_near(const Instance& instance, const Node& node, const std::vector<MeanRun>& means) {
    Solution solution{.timetable = Timetable(instance.size()), .follows_tariff = SpeedProfiler::applies(instance)};
    std::vector<double> starts(means.size());
    std::ranges::transform(means, starts.begin(), [](const MeanRun& mean) {
        // A job of no length goes before one that starts with it.
        return mean.run.duration > 0 ? mean.run.start
                                     : std::nextafter(mean.run.start - time_slack(mean.run.start), -infinity);
    });
    std::vector<double> ends(means.size());
    std::vector<std::vector<double>> pools(instance.groups());  // When each machine is free.
    for (const int number : order_along_links(node, starts)) {
        const Task& task = node.tasks[number];
        const Column& run = means[number].run;
        const Group& group = instance.plant().group(run.group);
        double ready = 0;
        for (const Link& link : node.links) {
            if (link.after == number) ready = std::max(ready, ends[link.before] + node.lead_of(link));
        }
        if (task.kind != Task::Kind::job) {
            const double start = start_when(run.start, ready);
            ends[number] = start + run.duration;
            if (task.kind == Task::Kind::warm_up) {
                solution.powered.push_back({task.machine, start, infinity});
            } else {
                std::ranges::find(solution.powered.rbegin(), solution.powered.rend(), task.machine,
                                  &PoweredSpan::machine)
                    ->to = ends[number];
            }
            continue;
        }
        std::vector<double>& pool = pools[run.group];
        pool.resize(std::min(group.count, instance.size()));
        const auto free = std::ranges::min_element(pool);
        const bool is_seated = task.machine != Task::none;
        const double wanted = start_when(run.start, is_seated ? ready : std::max(ready, *free));
        const RunTiming timing(instance, number, way_near(instance, run, wanted));
        const double start = timing.next_start(wanted, task.setup.duration);
        if (start == infinity) return std::nullopt;
        *free = ends[number] = timing.end(start);
        solution.timetable[number] = {start, timing.way().run,
                                      is_seated ? task.machine : group.first + static_cast<int>(free - pool.begin())};
    }
    std::ranges::stable_sort(solution.powered, {}, &PoweredSpan::machine);
    return solution;
}

}  // namespace wattpace::columns
