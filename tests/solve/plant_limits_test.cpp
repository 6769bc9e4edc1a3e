#include <gmock/gmock.h>

#include <numbers>

#include "exact/anchors/anchor_search.hpp"
#include "wattpace/check.hpp"
#include "wattpace/error.hpp"
#include "wattpace/solve.hpp"

namespace wattpace {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

Result solved_in_rounds(const Problem& problem) { return solve(problem, {.gap = 0, .iterations = 60, .threads = 1}); }

void expect_proved_at(const Problem& problem, double optimum) {
    const Result result = solved_in_rounds(problem);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.cost, optimum, 1e-9);
    EXPECT_THAT(result.warnings, IsEmpty());
}

TEST(PlantHorizon, LetsTheMachinesOfAWideJobWarmUpInTurn) {
    expect_proved_at({.jobs = {{.modes = {{1, 1}}, .machine_count = 4}},
                      .groups = {{.id = "gpu", .count = 4, .warm_up = Transition{2, 10}}},
                      .site = Site{.power_limit = {{0, 5}}}},
                     41 + 9);
}

TEST(PlantSearch, MachinesTakeTurnsToWarmUpAndCoolDownOffAnyGrid) {
    const double warming = std::numbers::sqrt2;
    const Problem problem{.jobs = {{.modes = {{std::numbers::pi, 1}}, .machine_count = 2}},
                          .groups = {{.id = "oven",
                                      .count = 2,
                                      .warm_up = Transition{warming, 5},
                                      .cool_down = Transition{std::numbers::ln2, 3}}},
                          .site = Site{.power_limit = {{0, 5}}}};
    const Result result = solved_in_rounds(problem);
    ASSERT_TRUE(is_feasible(result.status));
    EXPECT_THAT(check(problem, plan_of_result(result)).violations, IsEmpty());
    EXPECT_NEAR(result.schedule[0].start, 2 * warming, 0.01);
}

TEST(PlantHorizon, LetsMachinesCoolDownInTurnAfterTheLatestEnd) {
    expect_proved_at({.jobs = {{.modes = {{1, 1}}, .machine_count = 3}},
                      .groups = {{.id = "gpu", .count = 3, .warm_up = Transition{}, .cool_down = Transition{2, 10}}},
                      .latest_end = 1,
                      .site = Site{.power_limit = {{0, 5}}}},
                     31);
}

TEST(PlantHorizon, ReachesTheLatestEndsWhereIdlingEarns) {
    const Job bake{.work = 1, .latest_end = 50, .on = {"oven"}};
    expect_proved_at({.tariff = {{0, -1}},
                      .jobs = {bake, bake, {.work = 1, .on = {"mill"}}},
                      .groups = {{.id = "oven", .idle_power = 1}, {.id = "mill"}}},
                     -48);
}

TEST(PlantHorizon, RefusesIdlingThatIsFreeByDayAndPaidByNight) {
    const Problem problem{.tariff = {{0, 10}, {1, -4}},
                          .jobs = {{.work = 1}},
                          .groups = {{.id = "oven", .idle_power = 1, .warm_up = Transition{}}},
                          .tariff_period = 2,
                          .site = Site{.solar = {{0, 5}}}};
    EXPECT_THAT([&] { solved_in_rounds(problem); }, ThrowsMessage<InputError>(HasSubstr("would gain without end")));
}

TEST(PlantProof, GoesOnWhenThePricesComeVeryNearTheCost) {
    expect_proved_at({.objective = Objective::completion,
                      .energy_price = 4,
                      .jobs = {{.work = 3, .weight = 0, .energy_coefficient = 0.5, .machine_count = 2},
                               {.weight = 0, .release = 2, .modes = {{2, 0}}, .machine_count = 2}},
                      .groups = {{.id = "gpu",
                                  .count = 2,
                                  .closed = {{0, 2}},
                                  .idle_power = 2,
                                  .warm_up = Transition{},
                                  .cool_down = Transition{1, 1}}},
                      .latest_end = 6,
                      .when_closed = WhenClosed::run},
                     4 * (1.5 + 2));
}

TEST(PlantProof, ReachesAFamilyThatNeedsNoSetUpOnItsGroup) {
    expect_proved_at(
        {.jobs = {{.modes = {{3, 6}}, .on = {"oven"}, .family = "a"},
                  {.modes = {{1, 1}}, .on = {"mill"}, .family = "b"}},
         .groups =
             {{.id = "oven", .count = 2, .idle_power = 2, .warm_up = Transition{2, 3}, .cool_down = Transition{1, 5}},
              {.id = "mill"}},
         .setups = {{.to = "b", .duration = 1}}},
        (3 + 6 + 5 + 5) + (1 + 2));
}

TEST(PlantProof, RoundingDoesNotLiftABoundAboveACostOfZero) {
    const Problem problem{
        .energy_price = 3,
        .jobs = {{.weight = 1.5, .due = 6, .modes = {{3, 0}}, .family = "a"},
                 {.due = 6, .modes = {{3, 0}, {3, 0}}, .family = "a"},
                 {.weight = 1.5, .release = 2, .due = 4, .modes = {{1, 0}, {2, 0}}, .latest_end = 7, .family = "a"}},
        .groups = {{.id = "mill", .count = 3, .closed = {{4, 6}, {0, 1, 12}}, .idle_power = 2}}};
    const Result result = solve(problem, {.gap = 0, .iterations = 8, .threads = 1, .certificate = true});
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_LE(result.certificate->bound, 0);
}

TEST(PlantProof, AnchorsLeaveJobsOfNoLengthWhoseOrderMatters) {
    Problem problem{.jobs = {{.work = 0, .family = "a"}, {.work = 0, .family = "b"}},
                    .setups = {{.to = "b", .duration = 5, .from = "a"}}};
    EXPECT_FALSE(anchors::AnchorSearch::applies(Instance(problem)));
    problem.jobs[0].work = 1;
    EXPECT_TRUE(anchors::AnchorSearch::applies(Instance(problem)));
}

TEST(PlantStarts, WaitUntilTheStepAndTheOpeningHoursAgree) {
    const Problem problem{
        .jobs = {{.work = 1, .release = 1}},
        .groups = {{.id = "rarely", .closed = {{1, 20, 20}}}, {.id = "never", .closed = {{0, 20, 21}}}},
        .start_step = 21};
    Problem rarely = problem;
    rarely.jobs[0].on = {"rarely"};
    EXPECT_EQ(solved_in_rounds(rarely).cost, 421);
    Problem never = problem;
    never.jobs[0].on = {"never"};
    EXPECT_EQ(solved_in_rounds(never).status, Status::infeasible);
}

TEST(PlantSwitching, NoSpanIsLeftWithoutAJobByOneOfNoLength) {
    const Problem problem{.tariff = {{0, -1}},
                          .jobs = {{.work = 1}, {.work = 0, .release = 1}},
                          .groups = {{.id = "oven", .warm_up = Transition{0, 5}}},
                          .latest_end = 1};
    const Result result = solved_in_rounds(problem);
    const CheckReport report = check(problem, plan_of_result(result));
    EXPECT_THAT(report.violations, IsEmpty());
    EXPECT_EQ(result.cost, -5);
}

TEST(PlantBands, EarnOnTheWarmUpsOfTheirWidestWay) {
    const Problem problem{
        .objective = Objective::tardiness,
        .speed_changes = true,
        .tariff = {{0, -1}},
        .jobs = {{.modes = {{.duration = 1, .machine_count = 1}, {.duration = 2, .machine_count = 3}}}},
        .groups = {{.id = "gpu", .count = 3, .warm_up = Transition{1, 10}}}};
    const Result result = solved_in_rounds(problem);
    EXPECT_LE(result.lower_bound, -30 + 1e-9);
    EXPECT_THAT(result.warnings, IsEmpty());
}

TEST(PlantBands, AreNoSchedulesEvenIfTheirWaysTakeEquallyLong) {
    const Job job{.modes = {{.duration = 2, .energy = 4, .machine_count = 2}, {.duration = 2, .energy = 40}}};
    const Problem problem{.speed_changes = true, .machines = 2, .jobs = {job, job}};
    const Result result = solved_in_rounds(problem);
    EXPECT_THAT(check(problem, plan_of_result(result)).violations, IsEmpty());
    EXPECT_NEAR(result.cost, 8 + 2 + 4, 1e-9);
}

TEST(PlantConflict, NamesTheJobsThatSqueezeASpan) {
    const Problem problem{.jobs = {{.id = "cut", .work = 3, .on = {"mill"}},
                                   {.id = "a", .work = 2, .after = {"cut"}, .on = {"oven"}},
                                   {.id = "b", .work = 2, .after = {"cut"}, .on = {"oven"}},
                                   {.id = "other", .work = 1, .on = {"mill"}},
                                   {.id = "pack", .work = 1, .after = {"a", "b"}, .latest_end = 7, .on = {"mill"}}},
                          .groups = {{.id = "mill"}, {.id = "oven"}}};
    const Result result = solved_in_rounds(problem);
    EXPECT_EQ(result.status, Status::infeasible);
    EXPECT_THAT(result.conflict, ElementsAre("cut", "a", "b", "pack"));
    EXPECT_THAT(result.conflict_note, HasSubstr("2 of these jobs must run between 3 and 6"));
}

TEST(PlantConflict, NamesWhatKeepsAJobFromTheOnlySpanThatIsLongEnough) {
    const Problem problem{.jobs = {{.id = "a", .work = 4}, {.id = "b", .work = 4, .after = {"a"}}},
                          .groups = {{.id = "mill", .closed = {{5, 6, 2}}}}};
    EXPECT_THAT(solved_in_rounds(problem).conflict, ElementsAre("a", "b"));
}

}  // namespace
}  // namespace wattpace
