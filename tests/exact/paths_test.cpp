
#include <gtest/gtest.h>

#include <random>

#include "base/instruction_sets.hpp"
#include "base/random.hpp"
#include "bound/dual/knots.hpp"
#include "exact/paths/path_prover.hpp"
#include "support/brute_force.hpp"
#include "support/property_seeds.hpp"

namespace wattpace {
namespace {

/// Few distinct values, so that ties abound. Half of the seeds have a step that is not whole.
Problem grid_tardiness(int seed) {
    std::mt19937_64 random(seed);
    const auto below = [&](int count) { return static_cast<double>(random() % count); };
    const double step = seed % 2 == 0 ? 1 : 0.37;
    const bool releases = seed % 3 == 0;
    Problem problem{.objective = Objective::tardiness};
    for (int job = 0; job < 2 + seed % 5; ++job) {
        problem.jobs.push_back(
            {.weight = below(4), .release = releases ? step * below(8) : 0, .due = step * below(24) / 2});
        for (int mode = 0; mode < (seed % 4 == 1 ? 2 : 1); ++mode)
            problem.jobs.back().modes.push_back({step * (1 + below(4)), below(3)});
    }
    return problem;
}

TEST(PathProver, FindsTheOptimumFromAPoorScheduleAndNeverBoundsAboveIt) {
    for (int seed = 0; seed < testing::seeds(300); ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = grid_tardiness(seed);
        const Instance instance(problem);
        const double optimum = testing::brute_force(problem);
        const double ceiling = optimum + (seed % 7 == 0 ? 20 : 0.01);
        paths::PathProver prover(instance, *paths::PathProver::step_for(instance));
        prover.offer(first_prices(instance, plain_timetable(instance), 0), ceiling, {});
        while (!prover.done(ceiling)) {
            prover.step(ceiling, ceiling, {});
            ASSERT_LE(prover.bound(), testing::just_above(optimum));
        }
        ASSERT_TRUE(prover.optimum());
        EXPECT_NEAR(costs_of(instance, *prover.optimum()).total(), optimum, 1e-9);
        EXPECT_NEAR(prover.bound(), optimum, 1e-6);
    }
}

/// By dynamic programming over sets of jobs.
double least_tardiness(const Problem& problem) {
    std::vector<double> least(std::size_t{1} << problem.jobs.size(), infinity);
    least[0] = 0;
    for (std::size_t set = 1; set < least.size(); ++set) {
        double end = 0;
        for (std::size_t job = 0; job < problem.jobs.size(); ++job)
            end += ((set >> job) & 1U) != 0 ? *problem.jobs[job].work : 0;
        for (std::size_t job = 0; job < problem.jobs.size(); ++job) {
            const Job& last = problem.jobs[job];
            if (((set >> job) & 1U) != 0)
                least[set] = std::min(
                    least[set], least[set ^ (std::size_t{1} << job)] + last.weight * std::max(0.0, end - *last.due));
        }
    }
    return least.back();
}

TEST(PathProver, KeepsABestOrderOfAPlainListThroughEveryRuleOnEveryInstructionSet) {
    const auto sets = instruction_sets();
    for (int seed = 0; seed < testing::seeds(300); ++seed) {
        SCOPED_TRACE(seed);
        use_instruction_set(sets[seed % sets.size()]);
        RandomNumberGenerator rng(seed);
        const int longest = 3 + rng.below(20);
        const int first_due = rng.below(4 * longest);
        const int spread = 1 + rng.below(5 * longest);
        Problem problem;
        for (int job = 0; job < 10; ++job)
            problem.jobs.push_back(
                {.work = 1 + rng.below(longest), .weight = 1.0 * rng.below(4), .due = first_due + rng.below(spread)});
        const Instance instance(problem);
        const double optimum = least_tardiness(problem);
        const double ceiling = optimum + (seed % 7 == 0 ? 20 : 0.01);
        paths::PathProver prover(instance, *paths::PathProver::step_for(instance));
        prover.offer(first_prices(instance, plain_timetable(instance), 0), ceiling, {});
        while (!prover.done(ceiling)) prover.step(ceiling, ceiling, {});
        EXPECT_NEAR(prover.bound(), optimum, 1e-6);
        ASSERT_TRUE(prover.optimum());
        EXPECT_EQ(costs_of(instance, *prover.optimum()).total(), optimum);
    }
    use_instruction_set(instruction_sets().back());
}

TEST(PathProver, BoundsSetUpsCloselyAndNeverAboveTheBestOrder) {
    double bounds = 0;
    double optima = 0;
    for (int seed = 0; seed < testing::seeds(100); ++seed) {
        SCOPED_TRACE(seed);
        RandomNumberGenerator rng(seed);
        const int families = 2 + seed % 5;
        Problem problem;
        for (int job = 0; job < 6; ++job) {
            problem.jobs.push_back({.work = 1 + rng.below(9), .weight = 1.0 * rng.below(4), .due = rng.below(20)});
            if (!rng.one_in(6)) problem.jobs.back().family = std::to_string(job % families);
        }
        for (const Job& from : problem.jobs) {
            for (const Job& to : problem.jobs) {
                const auto is_same = [&](const wattpace::Setup& setup) {
                    return setup.from == from.family && setup.to == to.family;
                };
                if (!to.family.empty() && std::ranges::none_of(problem.setups, is_same))
                    problem.setups.push_back({.to = to.family, .duration = 1.0 * rng.below(8), .from = from.family});
            }
        }
        const Instance instance(problem);
        std::vector<wattpace::Run> runs(6);
        for (int job = 0; job < 6; ++job) runs[job] = run_at(instance.paces(job), 0);
        std::vector order{0, 1, 2, 3, 4, 5};
        double optimum = infinity;
        do {
            optimum = std::min(optimum, costs_of(instance, list_schedule(instance, order, runs)).total());
        } while (std::ranges::next_permutation(order).found);
        paths::PathProver prover(instance, *paths::PathProver::step_for(instance));
        prover.offer(first_prices(instance, plain_timetable(instance), 0), optimum + 5, {});
        while (!prover.done(optimum + 5)) prover.step(optimum + 5, optimum + 5, {});
        EXPECT_LE(prover.bound(), testing::just_above(optimum));
        if (const auto best = prover.optimum()) {
            EXPECT_NEAR(costs_of(instance, *best).total(), optimum, 1e-9);
        }
        bounds += prover.bound();
        optima += optimum;
    }
    EXPECT_GT(bounds, 0.9 * optima);
}

TEST(PathProver, IsPassedOverForWhatItDoesNotModel) {
    Problem problem = grid_tardiness(2);
    EXPECT_TRUE(paths::PathProver::step_for(Instance(problem)));
    problem.jobs[1].after = {"1"};
    EXPECT_FALSE(paths::PathProver::step_for(Instance(problem)));
    problem = grid_tardiness(2);
    problem.jobs[0].modes[0].duration = std::sqrt(2);
    problem.jobs[1].modes[0].duration = std::sqrt(3);
    EXPECT_FALSE(paths::PathProver::step_for(Instance(problem)));
}

}  // namespace

}  // namespace wattpace
