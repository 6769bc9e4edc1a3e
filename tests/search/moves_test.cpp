#include "search/moves.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "scenarios.hpp"
#include "search/pacing.hpp"
#include "search/plan.hpp"

namespace wattpace::testing {
namespace {

TEST(Moves, ChangeTheCostByWhatTheyPromiseAndByNoLessThanTheEstimate) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        SCOPED_TRACE(seed);
        Features features = every_feature(40, seed % 3 == 0);
        (seed % 2 == 0 ? features.machines : features.precedence) = false;
        const Problem problem = random_problem(seed, features);
        const Instance instance(problem);
        const search::Meter meter(instance);
        search::Dice dice(seed);
        search::Window window = search::Plan(meter, plain_timetable(instance)).cut(instance.size(), dice);
        search::Moves moves(meter, dice);
        moves.attach(window.lanes);
        for (int draw = 0; draw < 500; ++draw) {
            if (!moves.draw()) continue;
            const double before = search::cost_of(window.lanes);
            const double slack = 1e-9 * (1 + std::abs(before));
            const double estimate = moves.splice().estimate();
            const double change = moves.splice().change(infinity);
            ASSERT_TRUE(!meter.flat() || estimate <= change + slack);
            ASSERT_TRUE(!meter.flat() || moves.splice().change(change + slack) == change);
            moves.apply();
            ASSERT_NEAR(search::cost_of(window.lanes) - before, change, slack);
        }
    }
}

TEST(Meter, AgreesWithTheModelWhereStepsAreUneven) {
    search::Dice dice(1);
    Problem problem{.jobs = {{.work = 1}}};
    for (int step = 0; step < 200; ++step) problem.tariff.push_back({std::pow(1.05, step) - 1, dice.unit() - 0.3});
    const Instance instance(problem);
    const search::Meter meter(instance);
    for (int trial = 0; trial < 2000; ++trial) {
        const double start = dice.one_in(2) ? problem.tariff[dice.below(200)].from : dice.unit() * dice.reach(20'000);
        const wattpace::Run run{.duration = dice.below(3) * dice.unit() * dice.reach(500), .energy = 3};
        ASSERT_NEAR(meter.energy_cost(0, run, start), energy_cost(instance, 0, run, start), 1e-12);
    }
}

TEST(Pacing, BlendsPastPacesAboveTheHull) {
    const std::vector<Pace> paces{{1, 20, 0}, {2, 10, 1}, {3, 9.9, 2}, {4, 9, 3}, {6, 2, 4}, {9, 1, 5}};
    EXPECT_DOUBLE_EQ(search::blended_run(paces, 3.5, 1).energy, 7);
    EXPECT_DOUBLE_EQ(search::blended_run(paces, 5, -1).energy, 10.5);
}

}  // namespace
}  // namespace wattpace::testing
