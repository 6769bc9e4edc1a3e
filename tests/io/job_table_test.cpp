#include <fmt/core.h>

#include "io/helpers.hpp"

namespace wattpace::testing {
namespace {

const char* const plain_jobs = "id,work,weight,release,due,after\na,1.5,2,0,1200.5,\nb,2,1,3,,a\n";

double work_in(const std::string& cell, const ReadOptions& options = {}) {
    return read_text("id\twork\na\t" + cell + "\n", options).jobs.at(0).work.value();
}

}  // namespace

TEST(JobTable, IsTheSameProblemAsItsJson) {
    expect_same_problem(R"({"jobs": [{"id": "a", "work": 1.5, "weight": 2, "due": 1200.5},
                                     {"id": "b", "work": 2, "release": 3, "after": ["a"]}]})",
                        {plain_jobs});
}

TEST(JobTable, KnowsTheUsualHeaders) {
    const std::string rows = "\na,1.5,2,0,1200.5,\nb,2,1,3,,a\n";
    expect_same_problem(plain_jobs,
                        {"Job,p,w,r,d,Predecessors" + rows, "NAME,pi,Priority,Arrival,Deadline,Depends On" + rows,
                         "task,Processing Time (hours),weight,ready [h],due_date,depends_on" + rows,
                         "jobId,durationHours,w_j,release in h,due date （hours）,after" + rows});
}

TEST(JobTable, ReadsAsItIsReallySaved) {
    expect_same_problem(
        plain_jobs, {"id\twork\tweight\trelease\tdue\tafter\r\na\t1.5\t2\t0\t1200.5\t\r\nb\t2\t1\t3\t\ta",
                     "id,work,weight,release,due,after\ra,1.5,2,0,1200.5,\rb,2,1,3,,a\r",
                     "id;work;weight;release;due;after\na;1,5;2;0;1.200,5;\nb;2;1;3;;a\n",
                     "sep=|\nid|work|weight|release|due|after\na|1.5|2|0|1'200.5|\nb|2|1|3||a\n",
                     ("\"id\",\"work\",\"weight\",\"release\",\"due\",\"after\"\n"
                      "\"a\",\"1,5\", \"2\" ,\"0\",\"1 200,5\",\"\"\n=\"b\",2,1,3,,a\n"),
                     ("Jobs, week 12, hall B\nSaved, today\n\n"
                      "id;work;weight;release;due;after\n\na;1,5;2;0;1200,5;\n;;;\nb;2;1;3;;a\n\n"),
                     ",,,,,,\n,id,work,weight,release,due,after\n,a,1.5,2,0,\"1,200.5\",\n,b,2,1,3,,a\n",
                     "id , work , weight , release , due , after\n a ,\u00A01.5 , 2 , , 1.2005E+3 , -\nb,2,,3,n/a,a\n",
                     ("id,work,weight,release,due,after\na,1.5,200%,0,1200.5\n"
                      "id,work,weight,release,due,after\n# later\nb,2,$1,3,,a\nTotal,3.5\n"),
                     "id,work,weight,release,due,after\n,[min],-,s,h,\na,90,2,0,1200.5,\nb,120,1,10800,,a\n"});
}

TEST(JobTable, QuotesHoldDelimitersQuotesAndLineEnds) {
    const Problem problem = read_text("job,work\n\"a, \"\"b\"\"\nc\",1\n5\" pipe,2\n\"big\" saw,3\n");
    EXPECT_EQ(problem.jobs.at(0).id, "a, \"b\"\nc");
    EXPECT_EQ(problem.jobs.at(1).id, "5\" pipe");
    EXPECT_EQ(problem.jobs.at(2).id, "\"big\" saw");
}

TEST(JobTable, SaysHowItsColumnsWereRead) {
    EXPECT_THAT(remarks_on("Task,p,Colour,Weight (kg)\na,1,red,7\n").notes,
                Contains(R"x(jobs: read "Task" as id, "p" as work; ignored "Colour", "Weight (kg)")x"));
}

TEST(JobTable, ColumnSettlesTheRest) {
    const std::string table = "job,cost centre,Len (min),due,deadline,priority\na,7,90,1,2,high\n";
    EXPECT_THAT(refusal_of(table), HasSubstr("--column work=HEADER"));
    EXPECT_THAT(refusal_of(table, {.columns = {{"work", "len"}}}),
                HasSubstr(R"("due" and "deadline" could both be "due"; choose with --column)"));
    EXPECT_THAT(refusal_of(table, {.columns = {{"work", "len"}, {"due", "when"}}}),
                HasSubstr("names none of its columns"));
    const Job job =
        read_text(table, {.columns = {{"duration", "len"}, {"due", "deadline"}, {"weight", ""}}}).jobs.at(0);
    EXPECT_EQ(std::tuple(job.work, job.due, job.weight), std::tuple(1.5, 2, 1));
}

TEST(JobTable, ReadsDurations) {
    for (const char* cell : {"90 min", "1:30", "01:30:00", "PT1H30M", "PT1,5H", "1h30", "1 h 30 m", "1,5 Hours",
                             "5400s", "0 days 01:30:00", "0-01:30:00"}) {
        EXPECT_EQ(work_in(cell), 1.5) << cell;
    }
    EXPECT_EQ(work_in("P1DT2H"), 26);
    EXPECT_EQ(work_in("36:00"), 36);
    EXPECT_EQ(work_in("PT2H", {.time_unit = "minutes"}), 120);
    EXPECT_EQ(read_text("work (mm:ss)\n1:30\n", {.time_unit = "s"}).jobs.at(0).work, 90);
    for (const char* cell : {"P1M", "1:75", "2 months", "1h 2h", "1.2.3", "12,34,5", "NaN", "inf", "1e999"}) {
        EXPECT_THAT(refusal_by([&] { return work_in(cell); }), HasSubstr("is not a finite number or a duration"))
            << cell;
    }
}

TEST(JobTable, ConvertsUnitsAndWarnsOfAColumnWithNone) {
    const std::string table = "duration (min),due,penalty (EUR/day),power (W)\n90,4,48,500\n";
    const Job job = read_text(table).jobs.at(0);
    EXPECT_EQ(std::tuple(job.work, job.due, job.weight, job.energy_coefficient), std::tuple(1.5, 4, 2, 0.5));
    EXPECT_THAT(remarks_on(table).warnings,
                Contains(AllOf(HasSubstr("\"due\" has no unit"), HasSubstr("--time-unit"))));
    EXPECT_EQ(read_text(table, {.time_unit = "minutes"}).jobs.at(0).work, 90);
    EXPECT_EQ(read_text("work,energy (MWh)\n4,2\n").jobs.at(0).energy_coefficient, 500);
}

TEST(JobTable, ThreeDigitsAfterAMarkAreSettledOrRefused) {
    expect_refusals({{"id,work\na,\"1,234\"\n", "row 2, column \"work\": \"1,234\" is ambiguous"},
                     {"id;work\na;1,234\n", "--decimal point or --decimal comma"},
                     {"id;work\na;1.234\n", "is ambiguous"},
                     {"id;work\na;1,234\nb;1,5\nc;2.5\n", "is ambiguous"}});
    EXPECT_EQ(work_in("1.234"), 1.234);
    EXPECT_EQ(work_in("0,234"), 0.234);
    EXPECT_EQ(work_in("1,234,567"), 1'234'567);
    EXPECT_EQ(work_in("1,234", {.decimal = "point"}), 1234);
    EXPECT_EQ(work_in("1,234", {.decimal = "comma"}), 1.234);
    EXPECT_EQ(work_in("1,234\nb\t2.5"), 1234);
    EXPECT_EQ(work_in("1.234\nb\t2,5"), 1234);
    EXPECT_EQ(read_text("work;due\n0,5;1.234\n").jobs.at(0).due, 1234);
}

TEST(JobTable, OurOwnTableSavedAgainIsNotMisread) {
    EXPECT_EQ(read_text("work,problem_settings\n1.125,{}\n", {.decimal = "comma"}).jobs.at(0).work, 1.125);
    expect_same_problem("work\n1.125\n0.5\n",
                        {"work;problem_settings\n1.125;{}\n0.5\n", "work;problem_settings\n1,125;{}\n0,5\n",
                         "work\tproblem_settings\n1,125\t{}\n0,5\n"});
}

TEST(JobTable, SplitsPredecessorsByTheIdsThereAre) {
    const auto after = [](const std::string& cell) {
        return read_text("id\twork\tafter\n1\t1\t\nJob 2\t1\t0\nc, d\t1\tnone\ne\t1\t\nz\t1\t" + cell + "\n")
            .jobs.at(4)
            .after;
    };
    for (const char* cell : {"1,e", "1; e", "1 e", "1|e", "[1, e]", "['1', 'e']", "1.0;e"})
        EXPECT_THAT(after(cell), ElementsAre("1", "e")) << cell;
    EXPECT_THAT(after("Job 2, 1"), ElementsAre("Job 2", "1"));
    EXPECT_THAT(after("c, d"), ElementsAre("c, d"));
    EXPECT_THAT(after("c, d; e"), ElementsAre("c, d", "e"));
    EXPECT_THAT(after("[]"), IsEmpty());
}

TEST(JobTable, OneBadCellAmong200RowsIsPlaced) {
    for (const auto& [cell, cause] : {std::pair("soon", "\"soon\" is not"), std::pair("-3", "-3 is negative")}) {
        std::string table = "Plan\n\njob,Duration\n";
        for (int job = 1; job <= 200; ++job) table += fmt::format("j{},{}\n", job, job == 137 ? cell : "2");
        EXPECT_THAT(refusal_of(table), HasSubstr(fmt::format("jobs, row 140, column \"Duration\": {}", cause)));
    }
}

TEST(JobTable, FaultsArePlacedByRowAndColumn) {
    expect_refusals({{"job,p\na,1\n\nb,2\na,3\n", R"(row 5, column "job": "a" is also the id of row 2)"},
                     {"job,p,after\na,1,x\n", R"(row 2, column "after": no job has the id "x")"},
                     {"job,p,after\na,1,b\nb,1,a\n", "form a cycle"},
                     {"job,p\na,\n", R"(row 2, column "p": it has no value)"},
                     {"job,p,w\na,1,#N/A\n", R"(row 2, column "w": "#N/A" is not a finite number)"},
                     {"job,p\na,1,5\n", R"(row 2, column C: "5" lies past the last header)"},
                     {"job,p\n\"a,1\nb,2\n", "row 2, column A: \"\"a\" opens a quote"},
                     {"job,p\n\"a,1\nb,2\n\"c\",3\n", "row 2, column A"},
                     {"job,modes\na,[{}]\n", R"(row 2, column "modes")"},
                     {"a,1,2\nb,3,4\n", R"(no column holds "work")"}});
}

TEST(JobTable, AJobCalledTotalStaysUnlessItAddsUp) {
    EXPECT_EQ(read_text("job,p\na,1\nb,2\nTotal,7\n").jobs.size(), 3);
    EXPECT_THAT(remarks_on("job,p\na,1\nb,2\n,3\n").warnings,
                Contains(HasSubstr("row 4: it looks like a total, so it was left out")));
}

}  // namespace wattpace::testing
