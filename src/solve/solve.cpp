#include "wattpace/solve.hpp"

#include "bound/lone_bound.hpp"
#include "model/budget.hpp"
#include "model/user_schedule.hpp"

namespace wattpace {

Result solve(const Problem& problem, const Options& options) {
    const Budget budget;
    const Instance instance(problem, options.delta);
    const Timetable timetable = plain_timetable(instance);
    const Costs costs = costs_of(instance, timetable);
    Result result;
    result.cost = result.plain_cost = costs.total();
    result.energy = costs.energy;
    result.energy_cost = result.plain_energy_cost = costs.energy_cost;
    result.delay_cost = costs.delay_cost;
    result.lower_bound = std::min(result.cost, lone_bound(instance));
    result.gap = relative_gap(result.cost, result.lower_bound);
    result.schedule = to_schedule(instance, timetable);
    result.seconds = budget.elapsed();
    return result;
}

}  // namespace wattpace
