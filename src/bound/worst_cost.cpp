#include "bound/worst_cost.hpp"

#include <algorithm>

#include "model/horizon.hpp"
#include "model/run_timing.hpp"

namespace wattpace {

// Every job as late as it can be, and all energy at the worst price.
double worst_cost_of(const Instance& instance) {
    const double price = std::max(0.0, instance.tariff().highest());
    const double until = standby_horizon(instance);
    double cost = 0;
    double power = 0;
    for (int job = 0; job < instance.size(); ++job) {
        double most_energy = 0;
        double most_power = 0;
        for (int group = 0; group < instance.groups(); ++group) {
            const Group& own = instance.plant().group(group);
            const auto paces = instance.paces(job, group);
            for (int pace = 0; pace < std::ssize(paces); ++pace) {
                most_energy = std::max(most_energy, paces[pace].energy + paces[pace].machines * (own.warm_up.energy +
                                                                                                 own.cool_down.energy));
                most_power =
                    std::max(most_power, RunTiming(instance, job, Way{group, 1, run_at(paces, pace)}).highest_power());
            }
        }
        power += most_power;
        cost += price * (most_energy + instance.plant().setups().longest().energy);
        if (instance.delay(job).weight > 0)
            cost += instance.delay(job).cost(std::min(instance.horizon(), instance.deadline(job)));
    }
    const auto power_of = [](const auto& draw) { return draw.duration > 0 ? draw.energy / draw.duration : 0; };
    for (const Group& group : instance.plant().groups()) {
        if (group.idle_power * price > 0) cost += price * group.idle_power * group.count * until;
        power += group.count * (group.idle_power + power_of(group.warm_up) + power_of(group.cool_down));
    }
    for (const Setup& setup : instance.problem().setups) power += instance.plant().machines() * power_of(setup);
    return cost + instance.plant().supply().peak_price() * power;
}

}  // namespace wattpace
