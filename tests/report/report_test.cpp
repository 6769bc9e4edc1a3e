#include "wattpace/report.hpp"

#include <gmock/gmock.h>

#include "report/chart.hpp"
#include "report/drawing.hpp"
#include "report/words.hpp"
#include "wattpace/error.hpp"

namespace wattpace::report {
namespace {

using ::testing::DoubleEq;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pointwise;

std::vector<std::string> labels_of(const std::vector<Tick>& ticks) {
    std::vector<std::string> labels;
    labels.reserve(ticks.size());
    for (const Tick& tick : ticks) labels.push_back(tick.label);
    return labels;
}

TEST(Words, AFigureKeepsItsWholeDigitsAndDropsTrailingZeros) {
    EXPECT_EQ(figure(123456789.4), "123456789");
    EXPECT_EQ(figure(100), "100");
    EXPECT_EQ(figure(-2.0 / 3), "-0.666667");
    EXPECT_EQ(figure(-0.0), "0");
    EXPECT_EQ(figure(1.5e-9), "1.5e-09");
}

TEST(Words, ASmallGapIsNotShownAsZero) { EXPECT_EQ(percent(3e-6), "0.0003%"); }

TEST(Words, ASavingHasNoPercentageOfANegativeCost) {
    EXPECT_EQ(findings({}, {.cost = -5, .plain_cost = -2}).at(1).value, "3");
}

TEST(Chart, PowerAddsUpOverMachinesAndFollowsAChangeOfSpeed) {
    const Problem problem{.speeds = std::vector{1.0, 2.0}, .machines = 2, .jobs = {{.work = 4}, {.work = 1}}};
    const Schedule schedule{
        {.id = "1", .end = 3, .energy = 10, .parts = {{.mode = 0, .share = 0.5}, {.mode = 1, .share = 0.5}}},
        {.id = "2", .machine = 1, .end = 1, .energy = 1, .mode = 0, .speed = 1}};
    const Chart chart(problem, schedule);
    EXPECT_THAT(chart.power.means(0, 4, 4), Pointwise(DoubleEq(), {2, 1, 8, 0}));
    EXPECT_EQ(chart.entries[0].how(problem), "50.0% at 1, 50.0% at 2");
    EXPECT_EQ(chart.shade(chart.entries[0]), speed_colours.size() - 1);
    EXPECT_EQ(chart.shade(chart.entries[1]), 0);
}

TEST(Chart, RefusesTheScheduleOfAnotherProblem) {
    EXPECT_THROW(static_cast<void>(to_svg({}, Result{.schedule = {{.id = "x"}}})), InputError);
}

TEST(Ticks, AreRoundNumbers) {
    EXPECT_THAT(labels_of(ticks_of({0.05, 0.7, 0, 100}, 4)), ElementsAre("0.2", "0.4", "0.6"));
}

TEST(Ticks, StayOnMidnightWhenTheClocksChange) {
    const Calendar calendar{.start = 1'774'652'400, .time_zone = "Europe/Berlin"};
    const std::vector<Tick> ticks = ticks_of({0, 60, 0, 100}, 3, calendar);
    EXPECT_THAT(labels_of(ticks), ElementsAre("2026-03-28", "2026-03-29", "2026-03-30"));
    EXPECT_EQ(ticks.back().value, 47);
}

TEST(Svg, StaysSmallWithManyJobs) {
    Problem problem;
    Result result;
    for (int k = 0; k < 20'000; ++k) {
        problem.jobs.push_back({.work = 1, .release = 1.0 * k, .due = 1.0 * k});
        result.schedule.push_back({.id = std::to_string(k + 1), .start = 1.0 * k, .end = k + 1.0, .speed = 1});
    }
    EXPECT_LT(to_svg(problem, result).size(), 200'000);
}

TEST(Text, SaysHowManyRowsItLeftOut) {
    const Problem problem{.jobs = {{.work = 1}, {.work = 1}}};
    const Result result{.schedule = {{.id = "1", .end = 1}, {.id = "2", .start = 1, .end = 2}}};
    EXPECT_THAT(to_text(problem, result, 1), HasSubstr("and 1 more"));
}

}  // namespace
}  // namespace wattpace::report
