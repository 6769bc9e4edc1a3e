#include "wattpace/result.hpp"

#include <array>

namespace wattpace {

std::string_view to_string(Status status) { return status == Status::optimal ? "optimal" : "feasible"; }

std::string_view to_string(StopReason reason) {
    constexpr std::array names{"finished", "gap", "time_limit", "iteration_limit", "interrupted"};
    return names.at(static_cast<std::size_t>(reason));
}

Plan plan_of(const Schedule& schedule) {
    Plan plan;
    plan.jobs.reserve(schedule.size());
    for (const ScheduledJob& job : schedule) {
        plan.jobs.push_back({.id = job.id,
                             .machine = job.machine,
                             .start = job.start,
                             .end = job.end,
                             .mode = job.mode,
                             .speed = job.speed,
                             .parts = job.parts});
    }
    return plan;
}

}  // namespace wattpace
