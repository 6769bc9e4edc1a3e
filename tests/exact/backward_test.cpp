
#include <gtest/gtest.h>

#include "base/random.hpp"
#include "bound/dual/lagrangian_bound.hpp"
#include "exact/backward/backward_beam.hpp"
#include "support/brute_force.hpp"
#include "support/property_seeds.hpp"

namespace wattpace {
namespace {

/// Few distinct values, so that ties abound. Half of the seeds have a step that is not whole.
Problem like_machines(int seed) {
    RandomNumberGenerator rng(seed);
    const double step = seed % 2 == 0 ? 1 : 0.37;
    Problem problem{.objective = seed % 5 == 0 ? Objective::completion : Objective::tardiness,
                    .machines = 2 + seed % 3};
    for (int job = 0; job < 2 + seed % 4; ++job) {
        problem.jobs.push_back({.weight = 1.0 * rng.below(4),
                                .due = step * rng.below(20) / 2,
                                .modes = {{step * (1 + rng.below(6)), 1.0 * rng.below(3)}}});
    }
    return problem;
}

TEST(BackwardBeam, NeverBoundsAboveTheOptimumAndFindsItWhenWideEnough) {
    for (int seed = 0; seed < testing::seeds(120); ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = like_machines(seed);
        const Instance instance(problem);
        const double optimum = testing::brute_force(problem);
        const Timetable plain = plain_timetable(instance);
        LagrangianBound prices(instance, plain);
        while (prices.stages_done() < 1 + seed % 3) prices.step(plain, costs_of(instance, plain).total(), {});
        const Lookahead lookahead(instance, prices.arcs(), prices.best_prices(), 1, {});
        for (const std::size_t width : {1, 3, 4096}) {
            backward::BackwardBeam beam(instance, *backward::BackwardModel::step_for(instance), lookahead, width);
            while (!beam.done()) beam.advance(optimum + (seed % 7 == 0 ? 20 : 0.01), {});
            EXPECT_LE(beam.bound(), testing::just_above(optimum));
            if (width < 4096) continue;
            EXPECT_NEAR(beam.bound(), optimum, 1e-9);
            ASSERT_TRUE(beam.timetable());
            EXPECT_NEAR(costs_of(instance, *beam.timetable()).total(), optimum, 1e-9);
        }
    }
}

TEST(BackwardBeam, IsPassedOverForWhatItDoesNotModel) {
    const auto applies = [](const auto& change) {
        Problem problem = like_machines(2);
        change(problem.jobs[1]);
        return backward::BackwardModel::step_for(Instance(problem)).has_value();
    };
    EXPECT_TRUE(applies([](Job&) {}));
    EXPECT_FALSE(applies([](Job& job) { job.release = 1; }));
    EXPECT_FALSE(applies([](Job& job) { job.after = {"1"}; }));
    EXPECT_FALSE(applies([](Job& job) { job.modes = {{1, 5}, {2, 1}}; }));
    EXPECT_FALSE(applies([](Job& job) { job.modes[0].duration = std::sqrt(2); }));
}

}  // namespace

}  // namespace wattpace
