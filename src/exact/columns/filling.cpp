#include "exact/columns/filling.hpp"

#include <algorithm>
#include <span>

#include "bound/grid/rebates.hpp"
#include "model/horizon.hpp"
#include "model/site_bill.hpp"

namespace wattpace::columns {
namespace {

bool may_be_seated(const Task& task, int group) { return task.machine == Task::none && task.may_use(group); }

/// On one machine, which is on in between unless it has just cooled down.
void put_after(int before, int after, Node& node) {
    if (before == Task::none) return;
    node.links.push_back({before, after, true});
    node.tasks[before].idles_after = node.tasks[after].idles_before = node.tasks[before].kind != Task::Kind::cool_down;
}

/// Returns the new task.
int add_transition(const Instance& instance, Task::Kind kind, int before, Node& node) {
    const int group = instance.plant().group_of(node.filling->machine);
    Task task{
        .kind = kind, .groups = only(group), .ends = {0, standby_horizon(instance)}, .machine = node.filling->machine};
    task.durations.low = task.durations.high = transition_of(task, instance.plant().group(group)).duration;
    node.tasks.push_back(task);
    const int number = static_cast<int>(node.tasks.size()) - 1;
    put_after(before, number, node);
    return number;
}

Node with_next_job(const Instance& instance, Node node, int job, bool switches) {
    Node::Filling& filling = *node.filling;
    const int group = instance.plant().group_of(filling.machine);
    int before = filling.last_job;
    if (switches && before != Task::none) before = add_transition(instance, Task::Kind::cool_down, before, node);
    if (switches) before = add_transition(instance, Task::Kind::warm_up, before, node);
    Task& task = node.tasks[job];
    task.groups = only(group);
    task.machine = filling.machine;
    if (const Setups& setups = instance.plant().setups(); instance.plant().group(group).has_setups)
        task.setup = setups.between(group, filling.last_job == Task::none ? 0 : setups.family(filling.last_job),
                                    setups.family(job));
    put_after(before, job, node);
    if (filling.last_job == Task::none) filling.first_job = job;
    filling.last_job = job;
    return node;
}

Node with_machine_full(const Instance& instance, Node node) {
    const auto [machine, last_job, first_job] = *node.filling;
    const int number = instance.plant().group_of(machine);
    const Group& group = instance.plant().group(number);
    if (group.switched && last_job != Task::none) add_transition(instance, Task::Kind::cool_down, last_job, node);
    const auto jobs = std::span(node.tasks).first(instance.size());
    if (last_job != Task::none && machine + 1 < group.first + group.count &&
        std::ranges::any_of(jobs, [&](const Task& task) { return may_be_seated(task, number); })) {
        node.filling = {machine + 1, Task::none, first_job};
        return node;
    }
    for (Task& task : jobs) task.groups &= task.machine == Task::none ? ~only(number) : ~0U;
    begin_filling(instance, number + 1, node);
    return node;
}

/// A job that has nowhere else to go comes after the last one on the machine.
void link_the_rest(const Instance& instance, Node& node) {
    const int machine = node.filling->machine;
    const int number = instance.plant().group_of(machine);
    const Group& group = instance.plant().group(number);
    for (int job = 0; job < instance.size() && machine + 1 == group.first + group.count; ++job) {
        if (node.tasks[job].machine == Task::none && node.tasks[job].groups == only(number))
            node.links.push_back({node.filling->last_job, job, false});
    }
}

/// Of one machine from this time on, if it drew this much whenever the price is negative.
double earned_at_power(const Instance& instance, double power, double from) {
    const Tariff& tariff = instance.tariff();
    const double until = standby_horizon(instance);
    double earned = 0;
    for (double to = 0; power > 0 && from < until; from = to) {
        to = std::min(until, tariff.next_change(from));
        earned += std::min(0.0, tariff.integral(from, to));
    }
    return earned < 0 ? power * earned : 0;
}

/// Infinite if it draws energy in no time.
double highest_power_between_jobs(const Instance& instance, int number) {
    const Group& group = instance.plant().group(number);
    const Setups& setups = instance.plant().setups();
    double power = group.idle_power;
    const auto add = [&](const Transition& draw) {
        if (draw.energy > 0) power = std::max(power, draw.energy / draw.duration);
    };
    add(group.warm_up);
    add(group.cool_down);
    for (int before = 0; group.has_setups && before < setups.families(); ++before) {
        for (int after = 0; after < setups.families(); ++after) add(setups.between(number, before, after));
    }
    return power;
}

}  // namespace

void begin_filling(const Instance& instance, int group, Node& node) {
    for (node.filling.reset(); !node.filling && group < instance.groups(); ++group) {
        if (instance.plant().group(group).has_state() &&
            std::ranges::any_of(node.tasks, [&](const Task& task) { return may_be_seated(task, group); }))
            node.filling = {instance.plant().group(group).first};
    }
}

std::vector<Node> fill_further(const Instance& instance, const Node& node) {
    const int number = instance.plant().group_of(node.filling->machine);
    const bool is_switched = instance.plant().group(number).switched;
    const bool is_empty = node.filling->last_job == Task::none;
    std::vector<Node> children;
    // Machines of a group can trade all their jobs, so their first jobs are taken to rise.
    for (int job = is_empty ? node.filling->first_job + 1 : 0; job < instance.size(); ++job) {
        if (!may_be_seated(node.tasks[job], number)) continue;
        for (const bool switches : {false, true}) {
            if (switches ? !is_switched : is_switched && is_empty) continue;
            Node& child = children.emplace_back(with_next_job(instance, node, job, switches));
            if (std::ranges::any_of(child.tasks, [&](const Task& task) { return may_be_seated(task, number); })) {
                link_the_rest(instance, child);
            } else {
                child = with_machine_full(instance, std::move(child));
            }
        }
    }
    children.push_back(with_machine_full(instance, node));
    return children;
}

// A group earns no more than its transitions' energy at the lowest price and its idling, nor more than its highest
// power would.
double most_earned_by_filling(const Instance& instance, const Node& node) {
    if (!node.filling || instance.tariff().lowest() >= 0) return 0;
    const auto [machine, last_job, first_job] = *node.filling;
    double earned = 0;
    for (int number = instance.plant().group_of(machine); number < instance.groups(); ++number) {
        const Group& group = instance.plant().group(number);
        const auto jobs = static_cast<int>(
            std::ranges::count_if(node.tasks, [&](const Task& task) { return may_be_seated(task, number); }));
        const int in_use = machine >= group.first && last_job != Task::none ? 1 : 0;
        const int unused = std::min(jobs, group.first + group.count - std::max(group.first, machine) - in_use);
        const double free = in_use > 0 ? node.tasks[last_job].ends.low : 0;
        const auto at_power = [&](double power) {
            return (in_use > 0 ? earned_at_power(instance, power, free) : 0) +
                   (unused > 0 ? earned_at_power(instance, power * unused, 0) : 0);
        };
        const double price =
            std::min(0.0, lowest_price_from(instance, unused > 0 ? 0 : std::max(0.0, free - 8 * time_slack(free))));
        const double by_energy = jobs * grid::changeover_rebate(instance, number, 1, price) +
                                 in_use * price * group.cool_down.energy + at_power(group.idle_power);
        const double power = highest_power_between_jobs(instance, number);
        earned += power < infinity ? std::max(by_energy, at_power(power)) : by_energy;
    }
    return earned;
}

}  // namespace wattpace::columns
