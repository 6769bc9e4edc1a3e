#include "exact/columns/node.hpp"

#include <algorithm>
#include <ranges>

namespace wattpace::columns {
namespace {

/// False if it is empty by more than rounding. Else it is left with at least one time.
bool mend(Range& range) {
    if (range.low > range.high + 8 * time_slack(range.high)) return false;
    range.low = std::min(range.low, range.high);
    return true;
}

/// To what the groups that the job may still use allow.
void narrow_to_groups(const Instance& instance, int job, Task& task) {
    Range any{infinity, 0};
    double warm = infinity;
    for (int group = 0; group < instance.groups(); ++group) {
        if (!task.may_use(group)) continue;
        any.low = std::min(any.low, instance.paces(job, group).front().duration);
        warm = std::min(warm, instance.plant().group(group).warm_up.duration);
        any.high = std::max(any.high, instance.paces(job, group).back().duration);
    }
    task.starts.low = std::max(task.starts.low, warm);
    task.durations = {std::max(task.durations.low, any.low), std::min(task.durations.high, any.high)};
}

}  // namespace

Node whole_node(const Instance& instance) {
    Node node;
    for (int job = 0; job < instance.size(); ++job) {
        Task& task = node.tasks.emplace_back();
        for (int group = 0; group < instance.groups(); ++group)
            task.groups |= instance.paces(job, group).empty() ? 0 : only(group);
        task.starts.low = instance.release(job);
        task.ends.high = std::min(instance.latest_end(job), instance.horizon());
        for (const int after : instance.precedence().successors(job)) node.links.push_back({job, after, false});
    }
    return node;
}

std::vector<int> order_along_links(const Node& node, const std::vector<double>& keys) {
    std::vector<int> waits_for(node.tasks.size());
    for (const Link& link : node.links) ++waits_for[link.after];
    std::vector<int> order;
    for (;;) {
        int next = Task::none;
        for (int task = 0; task < std::ssize(waits_for); ++task) {
            if (waits_for[task] == 0 && (next == Task::none || keys[task] < keys[next])) next = task;
        }
        if (next == Task::none) return order;
        order.push_back(next);
        waits_for[next] = -1;
        for (const Link& link : node.links) waits_for[link.after] -= link.before == next ? 1 : 0;
    }
}

bool narrow(const Instance& instance, Node& node) {
    std::vector<Task>& tasks = node.tasks;
    const std::vector<int> order = order_along_links(node, std::vector<double>(tasks.size()));
    if (order.size() < tasks.size()) return false;
    for (int job = 0; job < instance.size(); ++job) {
        narrow_to_groups(instance, job, tasks[job]);
        if (tasks[job].durations.low > tasks[job].durations.high) return false;
    }
    const auto longest_of = [&](int task) -> double {
        const bool may_pause = task < instance.size() && instance.has(Feature::closed_time) &&
                               instance.when_closed(task) == WhenClosed::pause;
        return may_pause ? infinity : tasks[task].durations.high;
    };
    for (const int number : order) {
        Task& task = tasks[number];
        task.starts.low = std::max({task.starts.low, task.setup.duration, task.ends.low - longest_of(number)});
        task.ends.low = std::max(task.ends.low, task.starts.low + task.durations.low);
        for (const Link& link : node.links) {
            double& earliest = tasks[link.after].starts.low;
            if (link.before == number) earliest = std::max(earliest, task.ends.low + node.lead_of(link));
        }
    }
    for (const int number : std::views::reverse(order)) {
        Task& task = tasks[number];
        task.ends.high = std::min(task.ends.high, task.starts.high + longest_of(number));
        task.starts.high = std::min(task.starts.high, task.ends.high - task.durations.low);
        if (!mend(task.ends) || task.starts.low > task.starts.high + 8 * time_slack(task.ends.high)) return false;
        task.starts.high = std::max(task.starts.high, task.starts.low);
        for (const Link& link : node.links) {
            double& latest = tasks[link.before].ends.high;
            if (link.after == number) latest = std::min(latest, task.starts.high - node.lead_of(link));
        }
    }
    return true;
}

}  // namespace wattpace::columns
