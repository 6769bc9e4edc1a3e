#include "exact/columns/branch_and_price.hpp"

#include <gmock/gmock.h>

#include <optional>

#include "model/user_schedule.hpp"
#include "support/brute_force.hpp"
#include "support/plant_brute_force.hpp"
#include "support/property_seeds.hpp"
#include "support/random_plant.hpp"
#include "support/random_problem.hpp"
#include "wattpace/check.hpp"
#include "wattpace/error.hpp"
#include "wattpace/io.hpp"

namespace wattpace::testing {
namespace {

struct TreeOutcome {
    double bound = -infinity;
    std::optional<CostedPlan> best{};

    [[nodiscard]] bool is_proof() const {
        return best ? bound >= best->cost - 1e-8 * (1e-3 + std::abs(best->cost)) : bound == infinity;
    }
};

/// With no schedule to start from. Each that it finds must pass the checker.
TreeOutcome search_tree(const Instance& instance) {
    columns::BranchAndPrice tree(instance);
    TreeOutcome outcome;
    for (int step = 0; step < 300 && !tree.done(); ++step) {
        tree.step(infinity, {});
        const std::optional<Solution> solution = tree.take_solution();
        if (!solution) continue;
        const Appraisal appraisal = appraise(instance, *solution);
        Plan plan = plan_of(to_schedule(instance, *solution, appraisal.setups));
        plan.powered = solution->powered;
        const CheckReport report = check(instance.problem(), plan);
        EXPECT_THAT(report.violations, ::testing::IsEmpty());
        EXPECT_NEAR(report.cost, appraisal.costs.total(), 1e-7 * (1 + std::abs(report.cost)));
        outcome.best = {std::move(plan), report.cost};
    }
    outcome.bound = tree.bound();
    return outcome;
}

Problem without_a_site(Problem problem) {
    problem.site.reset();
    for (Job& job : problem.jobs) {
        job.power_shape.clear();
        job.machine_count = 1;
        for (Mode& mode : job.modes) mode.machine_count.reset();
    }
    return problem;
}

std::optional<Instance> instance_for_a_tree(const Problem& problem) {
    try {
        Instance instance(problem);
        if (columns::BranchAndPrice::applies(instance)) return instance;
    } catch (const InputError& error) {
        EXPECT_THAT(error.what(), ::testing::HasSubstr("without end"));
    }
    return std::nullopt;
}

void expect_most_plants_proved(const PlantMix& mix, int count) {
    int tried = 0;
    int proved = 0;
    for (int seed = 0; seed < seeds(count); ++seed) {
        const RandomPlant plant = random_plant(seed, mix);
        const Problem problem = without_a_site(plant.problem);
        SCOPED_TRACE("seed " + std::to_string(seed) + ": " + serialize(problem, Format::json));
        const std::optional<Instance> instance = instance_for_a_tree(problem);
        if (!instance) continue;
        const TreeOutcome outcome = search_tree(*instance);
        if (const auto best = brute_force_plant(problem, plant.unit, outcome.best ? outcome.best->plan : Plan{})) {
            EXPECT_LE(outcome.bound, just_above(best->cost));
        }
        ++tried;
        proved += outcome.is_proof() ? 1 : 0;
    }
    EXPECT_GT(tried, seeds(count) / 3);
    EXPECT_GE(proved, 0.8 * tried);
}

TEST(BranchAndPrice, ProvesPlantsWithListedModes) { expect_most_plants_proved({Timing::ragged}, 15); }

TEST(BranchAndPrice, ProvesPlantsWithRangesAndSpeedChanges) {
    expect_most_plants_proved({Timing::whole, true}, 15);
    expect_most_plants_proved({Timing::ragged, true}, 15);
}

TEST(BranchAndPrice, NeverBoundsAboveBruteForceOnIdenticalMachines) {
    int proved = 0;
    for (int seed = 0; seed < seeds(60); ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = random_problem(
            seed, {.most_jobs = 4, .machines = true, .tariff = true, .ranges = true, .speed_changes = true});
        const std::optional<Instance> instance = instance_for_a_tree(problem);
        if (!instance) continue;
        const TreeOutcome outcome = search_tree(*instance);
        EXPECT_LE(outcome.bound, just_above(brute_force(problem)));
        proved += outcome.is_proof() ? 1 : 0;
    }
    EXPECT_GE(proved, 20);
}

// One hour at price 1 and, after the pause, one at price 4: speeds 2 and 1.
TEST(BranchAndPrice, SpeedsFollowTheTariffAcrossAPause) {
    Problem problem{.speeds = SpeedRange{0.5, 4},
                    .speed_changes = true,
                    .tariff = {{0, 1}, {2, 4}},
                    .jobs = {{.work = 3, .weight = 0, .latest_end = 4}}};
    problem.groups = {{.id = "mill", .closed = {{.from = 1, .to = 3}}}};
    problem.when_closed = WhenClosed::pause;
    const TreeOutcome outcome = search_tree(Instance(problem));
    ASSERT_TRUE(outcome.best);
    EXPECT_NEAR(outcome.best->cost, 8 + 4, 1e-7);
    EXPECT_NEAR(outcome.bound, 8 + 4, 1e-7);
}

}  // namespace
}  // namespace wattpace::testing
