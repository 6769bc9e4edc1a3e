#include "wattpace/frontier.hpp"

#include <gmock/gmock.h>

#include "solve/verdict.hpp"
#include "support/random_problem.hpp"
#include "wattpace/check.hpp"

namespace wattpace {
namespace {

/// Three jobs side by side. Each that slows down saves 3 of energy and adds 1 to the delay cost, so no price favours
/// one or two slow jobs over none or three.
Problem three_alike() {
    return {.speeds = std::vector{1.0, 2.0}, .machines = 3, .jobs = std::vector<Job>(3, {.work = 1, .weight = 2})};
}

Problem one_job_at_any_speed() { return {.speeds = SpeedRange{}, .jobs = {{.work = 1}}}; }

std::vector<std::pair<double, double>> curve_of(const Frontier& curve) {
    std::vector<std::pair<double, double>> pairs;
    pairs.reserve(curve.points.size());
    for (const FrontierPoint& point : curve.points) pairs.emplace_back(point.measure, point.result.delay_cost);
    return pairs;
}

TEST(Frontier, FindsEachCornerOfTheHull) {
    const Problem problem{.jobs = {{.modes = {{1, 100}, {2, 40}, {3, 39}, {4, 10}, {9, 9}, {10, 20}}}}};
    EXPECT_EQ(curve_of(frontier(problem)),
              (std::vector<std::pair<double, double>>{{100, 1}, {40, 2}, {10, 4}, {9, 9}}));
}

TEST(Frontier, EveryPointIsFeasibleAndNoneIsDominated) {
    for (std::uint64_t seed = 0; seed < 25; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = testing::random_problem(seed, {.most_jobs = 4, .machines = true, .tariff = true});
        const Frontier curve = frontier(problem, {.iterations = 1, .threads = 1}, {.points = 5, .max_slowdown = 0.2});
        ASSERT_TRUE(curve.chosen);
        EXPECT_LE(curve.points[*curve.chosen].result.delay_cost, 1.2 * curve.points[0].result.delay_cost + 1e-9);
        for (std::size_t k = 0; k < curve.points.size(); ++k) {
            const Result& result = curve.points[k].result;
            const CheckReport report = check(problem, plan_of(result.schedule));
            EXPECT_THAT(report.violations, ::testing::IsEmpty());
            EXPECT_NEAR(report.cost, result.cost, 1e-9 * (1 + std::abs(result.cost)));
            EXPECT_THAT(result.warnings, ::testing::Not(::testing::Contains(false_bound_warning)));
            if (k == 0) continue;
            EXPECT_LT(curve.points[k].measure, curve.points[k - 1].measure);
            EXPECT_GT(result.delay_cost, curve.points[k - 1].result.delay_cost);
        }
    }
}

TEST(Frontier, ALimitFindsAScheduleThatNoPriceWould) {
    const Frontier by_delay = frontier(three_alike(), {}, {.max_slowdown = 0.7});
    EXPECT_EQ(curve_of(by_delay).at(by_delay.chosen.value()), std::pair(6.0, 5.0));
    const Frontier by_energy = frontier(three_alike(), {}, {.energy_budget = 10});
    EXPECT_EQ(curve_of(by_energy).at(by_energy.chosen.value()), std::pair(9.0, 4.0));
}

TEST(Frontier, SaysWhyNothingFitsABudget) {
    const Frontier curve = frontier(three_alike(), {}, {.energy_budget = 2});
    EXPECT_FALSE(curve.chosen);
    EXPECT_THAT(curve.note, ::testing::HasSubstr("the least energy found is 3"));
}

TEST(Frontier, TheNoteHasTheProblemsUnits) {
    Problem problem = three_alike();
    problem.units = {.currency = "EUR", .energy = "kWh"};
    EXPECT_EQ(frontier(problem, {}, {.energy_budget = 10}).note,
              "Chosen: energy 9 kWh, within the budget of 10 kWh, for a delay cost of 4 EUR.");
}

TEST(Frontier, AnOpenRangeGoesAsSlowAsTheBudgetNeeds) {
    const Frontier curve = frontier(one_job_at_any_speed(), {}, {.points = 20, .energy_budget = 1e-4});
    const Result& result = curve.points.at(curve.chosen.value()).result;
    EXPECT_LE(result.energy, 1e-4 * (1 + 1e-12));
    EXPECT_NEAR(result.delay_cost, 100, 1);  // Energy is the square of the speed.
}

TEST(Frontier, UnderATariffTheBillIsTradedUnlessTheBudgetIsInEnergy) {
    const Problem problem{.tariff = {{0, 5}, {3, 1}}, .jobs = {{.modes = {{1, 2}}}}};
    EXPECT_EQ(curve_of(frontier(problem)), (std::vector<std::pair<double, double>>{{10, 1}, {2, 4}}));
    EXPECT_EQ(curve_of(frontier(problem, {}, {.energy_budget = 2})), (std::vector<std::pair<double, double>>{{2, 1}}));
}

TEST(Frontier, AnInterruptedCurveStillHasAPoint) {
    const std::atomic<bool> stop = true;
    EXPECT_EQ(frontier(three_alike(), {.stop = &stop}).points.size(), 1);
}

}  // namespace
}  // namespace wattpace
