#include "model/user_schedule.hpp"

#include <algorithm>
#include <utility>

#include "base/tolerances.hpp"
#include "model/speed_profile.hpp"

namespace wattpace {
namespace {

Part part_of(const Instance& instance, int job, int group, const Leg& leg) {
    const auto& [run, share] = leg;
    const Job& given = instance.problem().jobs[job];
    const Speeds& speeds = instance.problem().speeds;
    const int listed = instance.paces(job, group)[run.pace].listed;
    if (!given.work) return {listed, {}, share};
    if (const auto* range = std::get_if<SpeedRange>(&speeds)) {
        if (given.energy_function) return {{}, instance.sampled_speeds()[listed], share};
        const double speed = run.duration > 0 ? *given.work / instance.plant().group(group).rate / run.duration : 1;
        return {{}, std::clamp(speed, range->min.value_or(0), range->max.value_or(infinity)), share};
    }
    const auto* list = std::get_if<std::vector<double>>(&speeds);
    return {listed, list != nullptr ? (*list)[listed] : 1, share};
}

/// Writes the entry's energy, and its speed or its parts.
void describe_run(const Instance& instance, int job, const Way& way, std::vector<Leg> legs, ScheduledJob& entry) {
    const Run& run = way.run;
    const auto paces = instance.paces(job, way.group);
    if (legs.empty() && run.share < 1)
        legs = {{run_at(paces, run.pace), run.share}, {run_at(paces, run.then_pace), 1 - run.share}};
    if (legs.size() <= 1) {
        const Run& whole = legs.empty() ? run : legs[0].run;
        const Part part = part_of(instance, job, way.group, {whole, 1});
        entry.energy = whole.energy;
        entry.mode = part.mode;
        entry.speed = part.speed;
        return;
    }
    for (const Leg& leg : legs) {
        entry.energy += leg.share * leg.run.energy;
        entry.parts.push_back(part_of(instance, job, way.group, leg));
    }
}

}  // namespace

Schedule to_schedule(const Instance& instance, const Solution& solution, std::span<const double> setups) {
    // Going by position reads the many arrays in order, and only the writes are scattered.
    std::vector<int> places(solution.timetable.size());
    for (int place = 0; const int job : order_of(instance, solution.timetable)) places[job] = place++;
    Schedule schedule(places.size());
    for (int job = 0; job < std::ssize(places); ++job) {
        const Placement& placed = solution.timetable[job];
        const RunTiming timing(instance, job, placed);
        ScheduledJob entry{id_of(instance.problem(), job), placed.machine, placed.start, timing.end(placed.start), 0};
        describe_run(instance, job, timing.way(),
                     solution.follows_tariff ? legs_of(instance, job, placed) : std::vector<Leg>(), entry);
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
