#include <gmock/gmock.h>

#include "support/property_seeds.hpp"
#include "wattpace/check.hpp"
#include "wattpace/error.hpp"
#include "wattpace/solve.hpp"

namespace wattpace {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Result replanned(const Problem& problem, Plan plan, double keep_until) {
    return solve(problem,
                 {.gap = 0, .iterations = 20, .threads = 1, .initial = std::move(plan), .keep_until = keep_until});
}

const ScheduledJob& entry_of(const Result& result, const std::string& id) {
    return *std::ranges::find(result.schedule, id, &ScheduledJob::id);
}

TEST(Replan, WithNothingChangedAProvedPlanMovesNoJob) {
    int proofs = 0;
    for (const auto& features : testing::every_mix) {
        for (int seed = 0; seed < testing::seeds(10); ++seed) {
            SCOPED_TRACE(seed);
            const Problem problem = testing::random_problem(5000 + seed, features);
            const Result first = solve(problem, {.gap = 0, .iterations = 20, .threads = 1});
            if (first.status != Status::optimal || first.schedule.empty()) continue;
            ++proofs;
            const Result again = solve(problem, {.iterations = 5, .seed = 9, .initial = plan_of_result(first)});
            const Result rest = replanned(problem, plan_of_result(first), first.schedule.back().start * 0.6);
            for (const Result* result : {&again, &rest}) {
                EXPECT_EQ(result->moved, 0);
                EXPECT_NEAR(result->cost, first.cost, 1e-9 * (1 + std::abs(first.cost)));
                EXPECT_THAT(result->warnings, IsEmpty());
            }
        }
    }
    EXPECT_GT(proofs, 30);
}

TEST(Replan, KeepsWhatStartedDropsWhatWentAndPlacesWhatCame) {
    const Problem today{.objective = Objective::flow,
                        .speeds = std::vector{1.0, 2.0},
                        .energy_price = 0,
                        .jobs = {{.id = "running", .work = 4}, {.id = "waiting", .work = 6}, {.id = "new", .work = 2}}};
    const Plan yesterday{{{.id = "running", .start = 1, .mode = 0}, {.id = "gone", .start = 5}, {"waiting", 0, 9}}};
    const Result result = replanned(today, yesterday, 2);
    EXPECT_THAT(result.schedule,
                ElementsAre(ScheduledJob{"running", 0, 1, 5, 4, 0, 1}, ScheduledJob{"new", 0, 5, 6, 8, 1, 2},
                            ScheduledJob{"waiting", 0, 6, 9, 24, 1, 2}));
    EXPECT_EQ(result.lower_bound, 5 + 6 + 9);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(result.moved, 1);
    EXPECT_EQ(result.initial_cost, std::nullopt);
    EXPECT_THROW((void)solve(today, {.initial = yesterday}), InputError);
    EXPECT_THROW((void)solve(today, {.keep_until = 2}), InputError);
}

TEST(Replan, KeepsAStartedJobThatTodaysRulesForbidAndSaysSo) {
    const Problem today{.jobs = {{.id = "early", .work = 4, .release = 3}, {.id = "next", .work = 1}}};
    const Result result =
        solve(today, {.initial = Plan{{{"early", 0, 0}, {"next", 0, 2}}}, .certificate = true, .keep_until = 1});
    EXPECT_EQ(entry_of(result, "early").start, 0);
    EXPECT_EQ(entry_of(result, "next").start, 4);
    EXPECT_THAT(result.warnings, ElementsAre(HasSubstr(R"(kept, though job "early" starts at 0, before its release)"),
                                             HasSubstr("no certificate")));
    EXPECT_FALSE(result.certificate);
}

TEST(Replan, WithEveryJobStartedThePlanIsOptimal) {
    const Result result =
        replanned({.machines = 2, .jobs = {{.work = 1}, {.work = 2}}}, {{{"1", 1, 3}, {"2", 1, 4}}}, 9);
    EXPECT_EQ(result.lower_bound, 4 + 6);
    EXPECT_EQ(result.moved, 0);
}

TEST(Replan, AWideJobWaitsForTheMachineThatIsOff) {
    const Problem today{.objective = Objective::flow,
                        .energy_price = 0,
                        .jobs = {{.id = "running", .work = 2}, {.id = "wide", .work = 1, .machine_count = 2}},
                        .groups = {{.id = "gpu", .count = 2, .warm_up = Transition{4, 0}}}};
    const Result result = replanned(today, {.jobs = {{"running", 0, 4}}, .powered = {{0, 0, 6}}}, 5);
    EXPECT_THAT(result.warnings, IsEmpty());
    EXPECT_NEAR(entry_of(result, "wide").start, 5 + 4, 1e-4);
    EXPECT_LE(result.lower_bound, 6 + 10);
    for (const PoweredSpan& span : result.powered) EXPECT_TRUE(span.machine == 0 || span.from > 5 - 1e-4);
}

TEST(Steady, AJobKeepsItsMachineAndStartUnlessMovingItSavesSomething) {
    const Job calm{.work = 2, .due = 50};
    const Problem problem{.machines = 3, .jobs = {calm, calm, calm, calm, {.work = 1, .due = 1}}};
    const Plan plan{{{"1", 2, 7}, {"2", 1, 0}, {"3", 2, 3}, {"4", 0, 20}, {"5", 2, 10}}};
    const Result result = solve(problem, {.initial = plan});
    EXPECT_EQ(result.cost, 0);
    EXPECT_EQ(result.moved, 1);
    EXPECT_EQ(entry_of(result, "5").machine, 2);
    EXPECT_EQ(entry_of(result, "4").start, 20);
}

}  // namespace
}  // namespace wattpace
