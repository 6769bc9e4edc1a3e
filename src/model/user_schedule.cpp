#include "model/user_schedule.hpp"

#include <algorithm>
#include <utility>

#include "base/tolerances.hpp"

namespace wattpace {
namespace {

Part part_of(const Instance& instance, int job, const Way& way, int pace, double share) {
    const Run& run = way.run;
    const Job& given = instance.problem().jobs[job];
    const Speeds& speeds = instance.problem().speeds;
    const int listed = instance.paces(job, way.group)[pace].listed;
    if (!given.work) return {listed, {}, share};
    if (const auto* range = std::get_if<SpeedRange>(&speeds)) {
        if (given.energy_function) return {{}, instance.sampled_speeds()[listed], share};
        const double speed = run.duration > 0 ? *given.work / instance.plant().group(way.group).rate / run.duration : 1;
        return {{}, std::clamp(speed, range->min.value_or(0), range->max.value_or(infinity)), share};
    }
    const auto* list = std::get_if<std::vector<double>>(&speeds);
    return {listed, list != nullptr ? (*list)[listed] : 1, share};
}

}  // namespace

Schedule to_schedule(const Instance& instance, const Solution& solution, std::span<const double> setups) {
    // Going by position reads the many arrays in order, and only the writes are scattered.
    std::vector<int> places(solution.timetable.size());
    for (int place = 0; const int job : order_of(instance, solution.timetable)) places[job] = place++;
    Schedule schedule(places.size());
    for (int job = 0; job < std::ssize(places); ++job) {
        const Placement& placed = solution.timetable[job];
        const Run& run = placed.run;
        const RunTiming timing(instance, job, placed);
        ScheduledJob entry{id_of(instance.problem(), job), placed.machine, placed.start, timing.end(placed.start),
                           run.energy};
        const Part first = part_of(instance, job, timing.way(), run.pace, run.share);
        if (run.share < 1) {
            entry.parts = {first, part_of(instance, job, timing.way(), run.then_pace, 1 - run.share)};
        } else {
            entry.mode = first.mode;
            entry.speed = first.speed;
        }
        if (timing.way().machines > 1) {
            entry.machines = machines_of(solution, job);
            entry.machine = entry.machines[0];
        }
        if (!setups.empty()) entry.setup = setups[job];
        schedule[places[job]] = std::move(entry);
    }
    return schedule;
}

Schedule to_schedule(const Instance& instance, const Timetable& timetable) {
    const Solution solution{timetable};
    return to_schedule(instance, solution,
                       instance.has(Feature::setups) ? appraise(instance, solution).setups : std::vector<double>());
}

}  // namespace wattpace
