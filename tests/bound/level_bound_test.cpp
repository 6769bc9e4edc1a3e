
#include <gmock/gmock.h>

#include "base/instruction_sets.hpp"
#include "base/random.hpp"
#include "bound/dual/certificate.hpp"
#include "bound/dual/lagrangian_bound.hpp"
#include "bound/levels/level_bound.hpp"
#include "check/certified_bound.hpp"
#include "search/construct/dispatch.hpp"
#include "search/construct/follow.hpp"
#include "support/property_seeds.hpp"

namespace wattpace {
namespace {

/// Tardiness under random arcs. Each bit of `mix` adds a feature.
Problem many_with_arcs(int count, unsigned mix) {
    RandomNumberGenerator rng(mix);
    const double busy = (mix & 4U) != 0 ? count * 1.4 : count * 2.8;
    Problem problem{.speeds = std::vector{1.0, 1.5, 2.0, 3.0}};
    for (int job = 0; job < count; ++job) {
        Job& added = problem.jobs.emplace_back(
            Job{.work = 1 + rng.below(10), .weight = 1.0 + rng.below(10), .due = busy * (0.1 + 0.6 * rng.unit())});
        added.energy_coefficient = busy * 0.02 * (0.5 + rng.unit());
        if ((mix & 1U) != 0) added.release = busy * rng.unit() / 4;
        if ((mix & 8U) != 0 && job % 10 == 0) added.latest_end = busy * (0.6 + 1.0 * job / count);
        for (int arc = rng.below(4); job > 0 && arc > 0; --arc)
            added.after.push_back(std::to_string(1 + rng.below(job)));
    }
    if ((mix & 2U) != 0) problem.tariff = {{0, 1}, {busy / 3, 1.6}, {busy * 0.7, 0.7}, {busy, 1.2}};
    if ((mix & 4U) != 0)
        problem.groups = {{.id = "a", .rate = 0.8, .power_factor = 0.6}, {.id = "b", .rate = 1.2, .power_factor = 1.5}};
    return problem;
}

void expect_a_close_true_bound(unsigned mix) {
    SCOPED_TRACE(mix);
    const Problem problem = many_with_arcs(640, mix);
    const Instance instance(problem);
    const PricedArcs arcs(instance.precedence(), instance.size());
    const Timetable first = dispatch(instance, {});
    const double first_cost = costs_of(instance, first).total();
    ASSERT_TRUE(levels::LevelRelaxation::suits(instance, arcs, first, first_cost, levels::MostSlopes::in_memory));
    levels::LevelBound bound(instance, arcs, first, first_cost, levels::MostSlopes::in_memory);
    while (!bound.done()) bound.step(first_cost, {});
    const RelaxedRuns runs = *bound.take_relaxed_runs();
    const Costs followed =
        costs_of(instance, follow(instance, runs.starts, runs.durations, {}, runs.groups, runs.time_prices));
    EXPECT_EQ(followed.violation, 0);
    EXPECT_LE(bound.bound(), followed.total());
    EXPECT_GE(bound.bound(), 0.92 * followed.total());
    EXPECT_GE(certified_bound(problem, certificate_of(instance, arcs, bound.best_prices(), bound.bound())),
              (1 - 1e-6) * bound.bound());
}

TEST(LevelBound, ComesCloseToTheScheduleThatFollowsItAndTheCheckerAgrees) {
    for (const unsigned mix : {1, 2, 4, 8, 15}) expect_a_close_true_bound(mix);
}

TEST(LevelBound, DoesAsWellOnEveryInstructionSet) {
    for (const auto set : instruction_sets()) {
        use_instruction_set(set);
        expect_a_close_true_bound(0);
    }
    use_instruction_set(instruction_sets().back());
}

/// With few columns a job, or with hasty first stages, the arcs' prices swing and the master falls behind.
TEST(LagrangianBound, KeepsUpWithTheLevelsOnAFewHundredJobsWithArcs) {
    const Problem problem = many_with_arcs(520, 2);
    const Instance instance(problem);
    const Timetable first = dispatch(instance, {});
    const double cost = costs_of(instance, first).total();
    LagrangianBound master(instance, first);
    while (master.stages_done() < 5) master.step(first, cost, {});
    levels::LevelBound by_levels(instance, master.arcs(), first, cost, levels::MostSlopes::in_memory);
    while (!by_levels.done()) by_levels.step(cost, {});
    EXPECT_GE(master.bound(), 0.99 * by_levels.bound());
}

}  // namespace

}  // namespace wattpace
