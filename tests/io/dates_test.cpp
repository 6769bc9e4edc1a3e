#include "io/helpers.hpp"

namespace wattpace::testing {
namespace {

std::string dated_job(const std::string& release, const std::string& due) {
    return "work\trelease\tdue\n1\t" + release + "\t" + due + "\n";
}

double hours_between(const std::string& release, const std::string& due, const ReadOptions& options = {}) {
    return read_text(dated_job(release, due), options).jobs.at(0).due.value();
}

}  // namespace

TEST(Dates, EachFormGivesTheSameProblem) {
    expect_same_problem(
        dated_job("2026-03-04 06:00", "2026-03-14T18:00:00"),
        {dated_job("04/03/2026 06:00", "14/03/2026 18:00"), dated_job("3/4/26 6:00 AM", "3/14/26 6:00 PM"),
         dated_job("04.03.2026 06:00", "14.3.2026, 18:00 Uhr"), dated_job("2026/03/04 06:00", "20260314T1800"),
         dated_job("Wed, 4 Mar 2026 06:00", "March 14th, 2026 6 pm"),
         dated_job("04-Mar-26 6:00", "2026-03-14 18:00:00.000"), dated_job("46085.25", "46095.75"),
         dated_job("2026-03-04 06:00", "46095.75")});
    expect_same_problem(dated_job("2025-12-04", "2026-03-14"), {dated_job("20251204", "20260314")});
    expect_same_problem(dated_job("2026-03-14T00:00Z", "2026-03-14T01:00Z"),
                        {dated_job("1773446400", "1773450000000"),
                         "work,release_utc,due (UTC)\n1,2026-03-14 00:00,2026-03-14 01:00\n"});
}

TEST(Dates, TimeZeroIsTheStartOrTheFirstRelease) {
    const std::string table = "work,release,due\n1,2026-03-04 12:00,2026-03-05\n1,2026-03-04 08:00,\n";
    const Problem problem = read_text(table);
    EXPECT_EQ(std::tuple(problem.jobs[0].release, problem.jobs[0].due, problem.jobs[1].release), std::tuple(4, 16, 0));
    EXPECT_EQ(format_date(problem.calendar.value(), 16.5), "2026-03-05T00:30:00");
    const ReadOptions later{.time_unit = "minutes", .start = "2026-03-04T10:00"};
    EXPECT_EQ(read_text(table, later).jobs[0].release, 120);
    EXPECT_THAT(remarks_on(table, later).warnings, Contains(HasSubstr("release dates before the start (1)")));
    EXPECT_THAT(refusal_of("work,due\n1,2026-03-05\n"), HasSubstr("--start"));
}

TEST(Dates, AnOpenOrderIsSettledOrRefused) {
    EXPECT_THAT(
        refusal_of(dated_job("03/04/2026", "03/05/2026")),
        AllOf(HasSubstr(R"(row 2, column "release": "03/04/2026" is ambiguous)"), HasSubstr("--dates day-first")));
    EXPECT_EQ(hours_between("03/04/2026", "03/05/2026", {.dates = "month-first"}), 24);
    EXPECT_EQ(hours_between("03/04/2026", "03/05/2026", {.dates = "day-first"}), 30 * 24);
    EXPECT_EQ(hours_between("03.04.2026", "03.05.2026"), 30 * 24);
    EXPECT_THAT(refusal_of("work\n1\n", {.start = "03/04/2026"}), HasSubstr("is ambiguous"));
}

TEST(Dates, ABadOneIsPlaced) {
    expect_refusals(
        {{dated_job("2026-02-01", "31/02/2026"), R"(jobs, row 2, column "due": "31/02/2026" is not a date)"},
         {dated_job("13/04/2026", "04/14/2026"), "is not a date if the day comes first"},
         {dated_job("2026-02-01", "2026-02-03 25:00"), "is not a date"},
         {dated_job("2026-02-01", "2026-02-03 10:00 XYZ"), "is not a date"},
         {dated_job("2026-02-01", "2026-02-03") + "1\t\t7\n",
          R"(row 3, column "due": "7" is not a date, as the others)"}});
}

TEST(Dates, NumbersAreDatesOnlyWhenTheyLookIt) {
    EXPECT_EQ(read_text("work,due date\n20000,46085\n").jobs[0].due, 46'085);
    EXPECT_EQ(hours_between("5", "12"), 12);
    EXPECT_EQ(hours_between("", "40000", {.time_unit = "minutes", .start = "2026-03-04"}), 40'000);
    EXPECT_EQ(hours_between("40000", "50000", {.time_unit = "seconds"}), 50'000);
    EXPECT_THAT(refusal_of(dated_job("40000", "50000")), HasSubstr("--dates none or --dates serial"));
    EXPECT_EQ(hours_between("40000", "50000", {.dates = "none"}), 50'000);
    EXPECT_EQ(hours_between("40000", "50000", {.dates = "serial"}), 240'000);
}

TEST(Dates, ClockChangesCount) {
    const ReadOptions berlin{.time_zone = "europe/berlin"};
    EXPECT_EQ(hours_between("2026-03-29", "2026-03-30", berlin), 23);
    EXPECT_EQ(hours_between("2026-10-25", "2026-10-26", berlin), 25);
    EXPECT_EQ(hours_between("2054-03-29", "2054-03-30", berlin), 23);
    EXPECT_EQ(hours_between("2026-03-29", "2026-03-30"), 24);
    EXPECT_EQ(hours_between("2026-10-25 02:30+02:00", "2026-10-25 02:30 CET", berlin), 1);
    EXPECT_EQ(hours_between("2026-07-01T12:00Z", "2026-07-01 12:00 America/New_York"), 4);
    expect_refusals({{dated_job("2026-03-28", "2026-03-29 02:30"), "does not exist in Europe/Berlin"},
                     {dated_job("2026-10-24", "2026-10-25 02:30"), "add +02:00 or +01:00"}},
                    berlin);
}

TEST(Dates, ComeOutInTheirZone) {
    const Calendar calendar = read_text(dated_job("2026-03-29", ""), {.time_zone = "Europe/Berlin"}).calendar.value();
    EXPECT_EQ(format_date(calendar, 1), "2026-03-29T01:00:00+01:00");
    EXPECT_EQ(format_date(calendar, 2), "2026-03-29T03:00:00+02:00");
    EXPECT_EQ(format_date(calendar, 2.9999, DateStyle::plain), "2026-03-29 04:00");
    EXPECT_EQ(utc_offset(calendar, 2), 7200);
    EXPECT_EQ(format_date(calendar, 1e30), "");
}

TEST(Dates, OneWithNoZoneAmongOthersIsWarnedOf) {
    const std::string table = dated_job("2026-03-04 08:00", "2026-03-04T12:00+02:00");
    EXPECT_EQ(read_text(table).jobs[0].due, 4);
    EXPECT_THAT(remarks_on(table).warnings, Contains(HasSubstr("--time-zone")));
}

TEST(Dates, ACalendarWithNoZoneKeepsItsClockTimeWhenGivenOne) {
    const Problem problem =
        read_text(R"({"calendar": {"start": "2026-07-01T08:00"}, "jobs": []})", {.time_zone = "Europe/Berlin"});
    EXPECT_EQ(format_date(problem.calendar.value(), 0), "2026-07-01T08:00:00+02:00");
}

TEST(Dates, AClockTimeIsOnTheFirstDay) {
    EXPECT_EQ(hours_between("", "14:30"), 14.5);
    EXPECT_EQ(hours_between("", "2:30 PM", {.start = "2026-03-04 08:00"}), 6.5);
    EXPECT_THAT(refusal_of(dated_job("", "1:30"), {.start = "2026-03-04 08:00"}), HasSubstr("is ambiguous"));
}

}  // namespace wattpace::testing
