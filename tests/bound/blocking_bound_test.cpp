#include "bound/blocking/blocking_bound.hpp"

#include <gtest/gtest.h>

#include "base/random.hpp"
#include "bound/dual/lagrangian_bound.hpp"
#include "model/unhurried_jobs.hpp"
#include "support/brute_force.hpp"
#include "support/property_seeds.hpp"
#include "support/random_problem.hpp"

namespace wattpace::testing {
namespace {

/// That of time prices alone, and that with the cuts.
std::pair<double, double> bounds_before_and_after_cuts(const Instance& instance, double cost) {
    const Timetable plain = plain_timetable(instance);
    LagrangianBound prices(instance, plain);
    while (prices.stages_done() < 12) prices.step(plain, cost, {});
    blocking::BlockingBound cuts(instance, prices.best_prices(), plain, cost - prices.bound() + 1e-6);
    for (int step = 0; step < 80; ++step) cuts.step(cost, {});
    return {prices.bound(), cuts.bound()};
}

TEST(BlockingBound, SeesThatALongJobCannotPassThroughABurst) {
    Problem problem{.jobs = {{.work = 100, .weight = 3}}};
    for (int k = 0; k < 5; ++k) problem.jobs.push_back({.work = 1, .weight = 1, .release = 40});
    const double best = brute_force(problem);
    const auto [before, after] = bounds_before_and_after_cuts(Instance(problem), best);
    EXPECT_LT(before, 0.95 * best);
    EXPECT_GT(after, 0.99 * best);
    EXPECT_LE(after, just_above(best));
}

TEST(BlockingBound, NeverBoundsAboveBruteForce) {
    int tried = 0;
    for (int seed = 0; seed < seeds(80); ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = random_problem(seed);
        const Instance instance(problem);
        if (!blocking::BlockingBound::applies(instance)) continue;
        ++tried;
        const double best = brute_force(problem);
        EXPECT_LE(bounds_before_and_after_cuts(instance, best).second, just_above(best));

        // Any prices must do, not only those that the ascent finds.
        std::vector<double> knots{0, instance.horizon()};
        for (int job = 0; job < instance.size(); ++job) knots.push_back(instance.earliest_start(job));
        std::ranges::sort(knots);
        knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
        blocking::BlockingMaster master(instance, knots, std::vector<double>(instance.size(), 1));
        RandomNumberGenerator random(seed);
        std::vector<double> values(master.prices().first_arc_price() + master.prices().arcs().size());
        for (int round = 0; round < 20; ++round) {
            for (double& value : values) value = random.below(2) * 3 * random.unit();
            EXPECT_LE(master.price(values), just_above(best));
        }
    }
    EXPECT_GE(tried, 15);
}

TEST(UnhurriedJobs, HaveNoWeightNorAnyAfterThemNorAnyHourToMeet) {
    Problem problem{.jobs = {{.id = "a", .work = 1, .weight = 0},
                             {.id = "b", .work = 1, .weight = 1, .after = {"a"}},
                             {.id = "c", .work = 1, .weight = 0, .after = {"b"}}}};
    EXPECT_EQ(unhurried_jobs(Instance(problem)), (std::vector{false, false, true}));
    problem.tariff = {{0, 1}, {5, 2}};
    EXPECT_EQ(unhurried_jobs(Instance(problem)), std::vector(3, false));
}

}  // namespace
}  // namespace wattpace::testing
