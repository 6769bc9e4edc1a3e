#include "search/negotiation/negotiation.hpp"

#include <gmock/gmock.h>

#include "model/user_schedule.hpp"
#include "solve/plain.hpp"
#include "support/property_seeds.hpp"
#include "support/random_plant.hpp"
#include "wattpace/check.hpp"
#include "wattpace/io.hpp"

namespace wattpace::testing {
namespace {

/// The checker's cost of its best schedule, which must be feasible. Empty if it finds none.
std::optional<double> negotiated_cost(const Instance& instance, int steps) {
    const Solution plain = plain_solution(instance);
    if (std::ssize(plain.timetable) < instance.size()) return std::nullopt;
    search::Negotiation negotiation(instance, plain.timetable, 1);
    for (int step = 0; step < steps; ++step) negotiation.step(appraise(instance, plain).costs.total(), {});
    const std::optional<Solution> best = negotiation.take_best();
    if (!best) return std::nullopt;
    const CheckReport report = check(instance.problem(), plan_of(to_schedule(instance, *best, {})));
    EXPECT_THAT(report.violations, ::testing::IsEmpty());
    return report.cost;
}

Problem with_pools_only(Problem problem) {
    problem.setups.clear();
    for (MachineGroup& group : problem.groups) {
        group.idle_power = 0;
        group.warm_up.reset();
        group.cool_down.reset();
    }
    for (Job& job : problem.jobs) job.power_shape.clear();
    return problem;
}

TEST(Negotiation, WhatFitsTheSlotsPassesTheChecker) {
    int found = 0;
    for (int seed = 0; seed < seeds(90); ++seed) {
        const PlantMix mix{static_cast<Timing>(seed % 3), seed % 2 == 0};
        const Problem problem = with_pools_only(random_plant(seed, mix).problem);
        SCOPED_TRACE("seed " + std::to_string(seed) + ": " + serialize(problem, Format::json));
        const Instance instance(problem);
        if (search::Negotiation::applies(instance) && negotiated_cost(instance, 2)) ++found;
    }
    EXPECT_GE(found, 15);
}

// The hours from 2 to 4 are free. They hold 8 machine-hours: the wide job, or the four narrow ones that use less
// energy.
TEST(Negotiation, GivesTheCheapHoursToTheWideJob) {
    Problem problem{.objective = Objective::tardiness, .machines = 4, .tariff = {{0, 1}, {2, 0}, {4, 1}}};
    for (int k = 0; k < 4; ++k) problem.jobs.push_back({.modes = {{.duration = 2, .energy = 2}}});
    problem.jobs.push_back({.modes = {{.duration = 2, .energy = 9}}, .machine_count = 4});
    EXPECT_THAT(negotiated_cost(Instance(problem), 4), ::testing::Optional(8));
}

}  // namespace
}  // namespace wattpace::testing
