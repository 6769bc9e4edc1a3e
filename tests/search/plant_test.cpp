#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "base/random.hpp"
#include "model/user_schedule.hpp"
#include "scenarios.hpp"
#include "search/construct/follow.hpp"
#include "search/tailored/assignment_walker.hpp"
#include "search/tailored/memetic_walker.hpp"
#include "wattpace/check.hpp"

namespace wattpace::testing {
namespace {

/// The checker accepts the timetable, and gives it this cost.
void expect_checked(const Instance& instance, const Timetable& timetable, double cost) {
    const Solution solution{timetable};
    const Schedule schedule = to_schedule(instance, solution, appraise(instance, solution).setups);
    const CheckReport report = check(instance.problem(), plan_of(schedule));
    EXPECT_THAT(report.violations, ::testing::IsEmpty());
    EXPECT_NEAR(report.cost, cost, 1e-8 * (1 + std::abs(cost)));
}

/// The least cost of running the jobs that remain, by every order, machine and pace. For one price.
double least_cost(const Instance& instance, std::vector<double>& ends, std::vector<int>& lasts) {
    const Setups& setups = instance.plant().setups();
    double least = std::ranges::count(ends, infinity) == 0 ? 0 : infinity;
    for (int job = 0; job < instance.size(); ++job) {
        double ready = ends[job] == infinity ? instance.release(job) : infinity;
        for (const int before : instance.precedence().predecessors(job)) ready = std::max(ready, ends[before]);
        for (int machine = 0; ready < infinity && machine < instance.machines(); ++machine) {
            const int group = instance.plant().group_of(machine);
            const int last = std::exchange(lasts[machine], job);
            const Transition setup = setups.between(group, last < 0 ? 0 : setups.family(last), setups.family(job));
            for (const Pace& pace : instance.paces(job, group)) {
                const double end = std::max(ready, (last < 0 ? 0 : ends[last]) + setup.duration) + pace.duration;
                if (end > instance.latest_end(job) + 1e-9) continue;
                ends[job] = end;
                const double own =
                    instance.tariff().lowest() * (pace.energy + setup.energy) + instance.delay(job).cost(end);
                least = std::min(least, own + least_cost(instance, ends, lasts));
                ends[job] = infinity;
            }
            lasts[machine] = last;
        }
    }
    return least;
}

double least_cost(const Instance& instance) {
    std::vector<double> ends(instance.size(), infinity);
    std::vector<int> lasts(instance.machines(), -1);
    return least_cost(instance, ends, lasts);
}

TEST(PlantSearch, FindsTheOptimumOfSmallPlants) {
    for (std::uint64_t seed = 0; seed < 140; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = random_shop(seed, {.most_jobs = 4, .machines = true});
        const Instance instance(problem);
        ASSERT_TRUE(Search::supports(instance));
        const double optimum = least_cost(instance);
        const Timetable timetable = searched(instance, 4);
        expect_checked(instance, timetable, optimum);
    }
}

TEST(PlantSearch, MeetsLatestEndsAndKnowsItsCostOnWindowsOfLargerPlants) {
    for (std::uint64_t seed = 0; seed < 56; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = random_shop(seed, every_feature(80, seed % 2 == 0));
        const Instance instance(problem);
        Search search(instance, dispatch(instance, Budget()), seed);
        search.offer(plain_timetable(instance));
        for (int step = 0; step < 3; ++step) {
            const double before = search.best_cost();
            search.step(Budget());
            EXPECT_LE(search.best_cost(), before + 1e-9 * std::abs(before));
            expect_checked(instance, search.best(), search.best_cost());
        }
    }
}

TEST(PlantSearch, FollowsAnyRelaxationOntoMachinesThatCanRunIt) {
    RandomNumberGenerator rng(1);
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        SCOPED_TRACE(seed);
        Problem problem = random_shop(seed, every_feature(20, seed % 2 == 0));
        for (Job& job : problem.jobs) job.latest_end.reset();
        const Instance instance(problem);
        std::vector<double> starts;
        std::vector<double> durations;
        std::vector<int> groups;
        std::vector<double> prices;
        for (int job = 0; job < instance.size(); ++job) {
            starts.push_back(50 * rng.unit());
            durations.push_back(12 * rng.unit());
            groups.push_back(rng.below(instance.groups()));
            for (int group = 0; seed % 3 == 0 && group < instance.groups(); ++group) prices.push_back(rng.below(20));
        }
        const Timetable timetable = follow(instance, starts, durations, Budget(), groups, prices);
        expect_checked(instance, timetable, total_cost(instance, timetable));
    }
}

TEST(PlantSearch, MendsAStartThatMissesLatestEnds) {
    Problem problem{.objective = Objective::completion, .speeds = std::vector<double>{1, 2}};
    for (int job = 0; job < 300; ++job) {
        problem.jobs.push_back({.work = 1.0 + job % 5, .weight = 300.0 - job});
        if (job % 3 == 0) problem.jobs.back().latest_end = 400 - job;
    }
    const Instance instance(problem);
    Search search(instance, plain_timetable(instance), 1);
    ASSERT_GT(costs_of(instance, search.best()).violation, 0);
    EXPECT_GT(search.best_cost(), 1e100);
    for (int step = 0; step < 10; ++step) search.step(Budget());
    expect_checked(instance, search.best(), search.best_cost());
    EXPECT_EQ(costs_of(instance, dispatch(instance, Budget())).violation, 0);
}

TEST(PlantSearch, MissesByAsLittleAsItCanWhereNoScheduleExists) {
    Problem problem{.jobs = {{.work = 5}, {.work = 2}, {.work = 1}}};
    problem.latest_end = 6;
    const Instance instance(problem);
    EXPECT_EQ(costs_of(instance, searched(instance, 3)).violation, 2);
}

TEST(PlantSearch, SlowsDownToEndOnALatestEnd) {
    Problem problem{.speeds = SpeedRange{}, .jobs = {{.work = 3}, {.work = 4}, {.work = 10}}};
    problem.latest_end = 10;
    const Instance instance(problem);
    const Timetable timetable = searched(instance, 6);
    EXPECT_EQ(costs_of(instance, timetable).violation, 0);
    EXPECT_NEAR(total_cost(instance, timetable), 17 * 1.7 * 1.7, 1e-6);
}

TEST(PlantSearch, MakesRoomForTheSetUpsThatAStartLacks) {
    Problem problem{.jobs = {{.work = 2, .family = "a"}, {.work = 3, .release = 9, .family = "b"}}};
    problem.setups = {{.to = "a", .duration = 4}, {.to = "b", .duration = 3}};
    const Instance instance(problem);
    const Timetable start{{0, run_at(instance.paces(0), 0)}, {9, run_at(instance.paces(1), 0)}};
    const Search search(instance, start, 1);
    expect_checked(instance, search.best(), 6 + 12);
    EXPECT_EQ(search.best_cost(), 6 + 12);
}

TEST(PlantSearch, IsPassedOverForWhatItCannotTime) {
    Problem problem{.jobs = {{.work = 0, .family = "a"}, {.work = 0, .family = "b"}}};
    EXPECT_TRUE(Search::supports(Instance(problem)));
    problem.setups = {{.to = "a", .duration = 4, .from = "b"}};
    EXPECT_FALSE(Search::supports(Instance(problem)));
    problem.setups.clear();
    problem.start_step = 1;
    EXPECT_FALSE(Search::supports(Instance(problem)));
}

TEST(MemeticWalker, FindsTheBestOrderWithSetUps) {
    RandomNumberGenerator rng(1);
    for (int trial = 0; trial < 10; ++trial) {
        Problem problem;
        for (int job = 0; job < 2 + trial % 7; ++job) {
            const std::string family = std::to_string(job);
            problem.jobs.push_back(
                {.work = 1 + rng.below(9), .weight = 1.0 * rng.below(6), .due = rng.below(40), .family = family});
            for (int from = 0; from <= 1 + trial % 7; ++from)
                problem.setups.push_back({family, 1 + 9 * rng.unit(), from == job ? "" : std::to_string(from)});
        }
        const Instance instance(problem);
        ASSERT_TRUE(search::MemeticWalker::supports(instance));
        expect_checked(instance, searched(instance, 1), least_cost(instance));
    }
}

TEST(HeadSearch, FitsTheJobsOnTimeExactlyWhenSomeOrderDoes) {
    RandomNumberGenerator rng(1);
    int fitted = 0;
    for (int trial = 0; trial < 40; ++trial) {
        Problem problem;
        for (int job = 0; job < 6; ++job) {
            problem.jobs.push_back(
                {.work = 1 + rng.below(5), .due = 15 + rng.below(30), .family = std::to_string(job)});
            for (int from = 0; from < 6; ++from)
                problem.setups.push_back(
                    {std::to_string(job), 1.0 * rng.below(6), from == job ? "" : std::to_string(from)});
        }
        const Instance instance(problem);
        const search::SetupOrder order(instance);
        // When the last job can start; infinite if another is late.
        const auto length_of = [&](const std::vector<int>& jobs) {
            double time = 0;
            for (int place = 1; place < 6; ++place) {
                time += order.setup(jobs[place - 1], jobs[place]) + order.duration(jobs[place]);
                if (order.delay(jobs[place]).cost(time) > 0) return infinity;
            }
            return time + order.setup(jobs[5], jobs[6]);
        };
        std::vector<int> jobs{0, 1, 2, 3, 4, 5, 6};
        double shortest = length_of(jobs);
        while (std::next_permutation(jobs.begin() + 1, jobs.end() - 1)) shortest = std::min(shortest, length_of(jobs));
        if (shortest == infinity) continue;
        search::HeadSearch search(order, rng);
        EXPECT_FALSE(search.fit(jobs, shortest - 1, 1'000'000));
        ASSERT_TRUE(search.fit(jobs, shortest, 1'000'000));
        EXPECT_EQ(length_of(jobs), shortest);
        ++fitted;
    }
    EXPECT_GT(fitted, 30);
}

TEST(AssignmentWalker, FindsTheBestAssignmentToUnrelatedMachines) {
    RandomNumberGenerator rng(1);
    for (int trial = 0; trial < 10; ++trial) {
        Problem problem;
        problem.groups = {{.id = "a"}, {.id = "b", .count = 1 + trial % 2}};
        for (int job = 0; job < 6; ++job) {
            Job& added = problem.jobs.emplace_back(Job{.weight = 1.0 * rng.below(6)});
            for (const char* machine : {"a", "b"}) {
                if (!added.modes.empty() && rng.one_in(4)) continue;
                added.modes.push_back(
                    {.duration = 1.0 * rng.below(9), .energy = 1.0 * rng.below(20), .machine = machine});
            }
        }
        const Instance instance(problem);
        ASSERT_TRUE(search::AssignmentWalker::supports(instance));
        expect_checked(instance, searched(instance, 1), least_cost(instance));
    }
}

}  // namespace
}  // namespace wattpace::testing
