#include <gtest/gtest.h>

#include "exact/order_branching.hpp"
#include "model/speed_profile.hpp"
#include "support/brute_force.hpp"
#include "support/property_seeds.hpp"
#include "support/random_problem.hpp"
#include "wattpace/check.hpp"
#include "wattpace/solve.hpp"

namespace wattpace {
namespace {

/// It must run from 0 to 2, and pays 1 in the first hour and 4 in the second.
Problem one_job_over_two_prices(double work, Speeds speeds) {
    return {.speeds = std::move(speeds),
            .speed_changes = true,
            .tariff = {{0, 1}, {1, 4}},
            .jobs = {{.work = work, .weight = 0, .latest_end = 2}}};
}

TEST(SpeedProfile, ARangeGoesAsTheRootOfThePrice) {
    const Result result = solve(one_job_over_two_prices(3, SpeedRange{0.5, 4}), {.gap = 1e-6, .iterations = 300});
    EXPECT_NEAR(result.cost, 8 + 4, 1e-4);
    ASSERT_EQ(result.schedule[0].parts.size(), 2);
    EXPECT_NEAR(*result.schedule[0].parts[0].speed, 2, 1e-2);
    EXPECT_NEAR(*result.schedule[0].parts[1].speed, 1, 1e-2);
}

TEST(SpeedProfile, ListedSpeedsRiseWhereThatCostsLeast) {
    const Problem problem = one_job_over_two_prices(4.5, std::vector<double>{1, 2, 3});
    const Instance instance(problem);
    const SpeedProfiler profiler(instance, 0, 0);
    std::int64_t work = 0;
    EXPECT_NEAR(profiler.cost(0, 2, work), 27 + 4 * (1 + 8) / 2.0, 1e-9);
    const std::vector<Leg> legs = profiler.legs(0, 2);
    ASSERT_EQ(legs.size(), 3);
    EXPECT_NEAR(legs[0].run.duration, 1.5, 1e-12);
    EXPECT_NEAR(legs[0].share, 3 / 4.5, 1e-12);
}

TEST(SpeedProfile, ANegativePriceTakesTheMostWastefulMix) {
    Problem problem = one_job_over_two_prices(4, std::vector<double>{1, 2, 3});
    problem.tariff = {{0, -1}, {2, 1}};
    const Instance instance(problem);
    std::int64_t work = 0;
    EXPECT_NEAR(SpeedProfiler(instance, 0, 0).cost(0, 2, work), -(27 + 1), 1e-9);
}

TEST(SpeedProfile, FollowsTheTariffAlsoOnAMachineThatCloses) {
    Problem problem = one_job_over_two_prices(3, SpeedRange{1.4, 4});
    problem.groups = {{.id = "oven", .closed = {{.from = 2, .to = 3}}}};
    const Result result = solve(problem, {.iterations = 100});
    EXPECT_EQ(result.schedule[0].parts.size(), 2);
    EXPECT_NEAR(check(problem, plan_of_result(result)).cost, result.cost, 1e-9);
}

constexpr testing::Mix flexible_under_a_tariff{
    .most_jobs = 4, .machines = true, .tariff = true, .ranges = true, .speed_changes = true};

TEST(SpeedChanges, SmallProblemsUnderATariffEndWithinOnePercent) {
    for (int seed = 0; seed < testing::seeds(40); ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = testing::random_problem(seed, flexible_under_a_tariff);
        const Result result = solve(problem, {.gap = 0.01, .iterations = 2000, .threads = 1});
        EXPECT_LE(result.gap, 0.01);
        const CheckReport report = check(problem, plan_of_result(result));
        EXPECT_TRUE(report.violations.empty());
        EXPECT_NEAR(report.cost, result.cost, 1e-7 * (1 + std::abs(result.cost)));
    }
}

TEST(OrderBranching, NeverBoundsAboveBruteForce) {
    int tried = 0;
    for (int seed = 0; seed < testing::seeds(60); ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = testing::random_problem(seed, flexible_under_a_tariff);
        const Instance instance(problem);
        if (!OrderBranching::applies(instance)) continue;
        ++tried;
        const Timetable plain = plain_timetable(instance);
        const double cost = costs_of(instance, plain).total();
        OrderBranching branching(instance);
        for (int step = 0; step < 400; ++step) branching.step(plain, cost, cost, {});
        EXPECT_GT(branching.bound(), -infinity);
        EXPECT_LE(branching.bound(), testing::just_above(testing::brute_force(problem)));
    }
    EXPECT_GE(tried, 5);
}

}  // namespace
}  // namespace wattpace
