#include "solve/open_clock.hpp"

#include <gmock/gmock.h>

#include "base/random.hpp"
#include "model/user_schedule.hpp"
#include "solve/plain.hpp"
#include "support/property_seeds.hpp"
#include "wattpace/check.hpp"
#include "wattpace/io.hpp"
#include "wattpace/solve.hpp"

namespace wattpace::testing {
namespace {

Problem shop_with_shifts(int seed, int jobs) {
    RandomNumberGenerator random(seed);
    Problem problem{.objective = static_cast<Objective>(seed % 3), .speeds = std::vector<double>{1, 1.5}};
    const double closing = 8 * random.unit() * random.below(2);
    std::vector<ClosedSpan> closed{{.from = closing, .to = closing + 1 + 4 * random.unit()}};
    if (!random.one_in(4)) closed[0].every = 12;
    if (random.one_in(2)) closed.push_back({.from = 14, .to = 14 + 9 * random.unit()});
    problem.groups = {{.id = "mill", .count = 1 + random.below(2), .closed = closed}};
    problem.when_closed = random.one_in(2) ? WhenClosed::pause : WhenClosed::avoid;
    if (random.one_in(2)) problem.tariff = {{0, random.unit()}, {3, 2 * random.unit()}, {7.5, random.unit() - 0.1}};
    if (!problem.tariff.empty() && random.one_in(2)) problem.tariff_period = 12;
    if (random.one_in(3)) problem.setups = {{.to = "a", .duration = 0.5, .energy = 1}};
    for (int job = 0; job < jobs; ++job) {
        problem.jobs.push_back({.id = std::to_string(job),
                                .work = 0.5 + 4 * random.unit(),
                                .weight = 1.0 * random.below(4),
                                .release = 10 * random.unit() * random.below(2),
                                .due = 20 * random.unit()});
        if (!problem.setups.empty() && job % 2 == 0) problem.jobs.back().family = "a";
        if (job > 0 && random.one_in(6)) problem.jobs.back().after = {std::to_string(random.below(job))};
    }
    return problem;
}

TEST(OpenClock, ItsRelaxationNeverCostsMoreThanThePlant) {
    int close = 0;
    for (int seed = 0; seed < seeds(30); ++seed) {
        const Problem problem = shop_with_shifts(seed, 4);
        SCOPED_TRACE(serialize(problem, Format::json));
        const Instance instance(problem);
        const std::optional<Problem> relaxed = OpenClock(instance, plain_solution(instance).timetable).relaxation();
        ASSERT_TRUE(relaxed);
        const Options options{.gap = 1e-4, .iterations = 20, .threads = 1};
        const double cost = solve(problem, options).cost;
        const double relaxed_bound = solve(*relaxed, options).lower_bound;
        EXPECT_LE(relaxed_bound, just_above(cost));
        close += relaxed_bound > 0.8 * cost ? 1 : 0;
    }
    EXPECT_GE(close, 5);
}

TEST(OpenClock, HasNoRelaxationWhereClosedTimeIsUsedOrHoursDiffer) {
    Problem unattended = shop_with_shifts(1, 4);
    unattended.jobs[2].when_closed = WhenClosed::run;
    Problem two_calendars = shop_with_shifts(1, 4);
    two_calendars.groups.push_back({.id = "always"});
    Problem instant_setup = shop_with_shifts(1, 4);
    instant_setup.jobs[0].family = "a";
    instant_setup.setups = {{.to = "a", .duration = 0, .energy = 1}};
    for (const Problem& problem : {unattended, two_calendars, instant_setup}) {
        const Instance instance(problem);
        EXPECT_FALSE(OpenClock(instance, plain_solution(instance).timetable).relaxation());
    }
}

TEST(OpenClock, ItsSchedulesFitThePlantInRealTime) {
    for (int seed = 0; seed < seeds(30); ++seed) {
        Problem problem = shop_with_shifts(seed, 40);
        if (seed % 4 == 0) problem.start_step = 0.25;
        SCOPED_TRACE(serialize(problem, Format::json));
        const Instance instance(problem);
        const OpenClock clock(instance, plain_solution(instance).timetable);
        const Problem restated_problem = clock.problem();
        const Instance restated(restated_problem);
        const std::optional<Solution> solution = clock.in_real_time(restated, plain_solution(restated).timetable);
        ASSERT_TRUE(solution);
        const Schedule schedule = to_schedule(instance, *solution, appraise(instance, *solution).setups);
        EXPECT_THAT(check(problem, plan_of(schedule)).violations, ::testing::IsEmpty());
    }
}

TEST(OpenClock, LongQueuesWithShiftsEndNearTheirBound) {
    Problem problem = shop_with_shifts(0, 400);
    problem.when_closed = WhenClosed::pause;
    problem.setups.clear();
    const Result result = solve(problem, {.gap = 0.02, .iterations = 100, .threads = 1});
    EXPECT_LE(result.gap, 0.02);
    EXPECT_THAT(check(problem, plan_of_result(result)).violations, ::testing::IsEmpty());
}

}  // namespace
}  // namespace wattpace::testing
