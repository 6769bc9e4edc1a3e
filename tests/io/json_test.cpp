#include "io/helpers.hpp"

namespace wattpace::testing {

TEST(ProblemJson, ReadsEveryField) {
    const Problem problem =
        read_text(R"({"format": 1, "name": "week", "objective": "flow", "speeds": [2, 1], "beta": 2.5,
        "power": [5, 1], "energy_price": 0.3, "speed_changes": true, "machines": 4,
        "tariff": [{"from": -1, "price": -2, "note": "night"}], "jobs": [
        {"id": 7, "work": 12, "weight": 4, "release": 1, "due": -3, "energy_coefficient": 0.5},
        {"work": 1e2, "after": [7], "due": null, "energy_table": [9, null]},
        {"id": "\u00e9", "modes": [{"name": "150 W", "duration": 8.5, "energy": 1.25}]}]})");
    EXPECT_EQ(problem.objective, Objective::flow);
    EXPECT_THAT(std::get<std::vector<double>>(problem.speeds), ElementsAre(2, 1));
    EXPECT_EQ(std::tuple(problem.beta, problem.energy_price, problem.speed_changes, problem.machines),
              std::tuple(2.5, 0.3, true, 4));
    EXPECT_THAT(problem.power, ElementsAre(5, 1));
    EXPECT_EQ(problem.tariff.at(0).price, -2);
    const Job& first = problem.jobs.at(0);
    EXPECT_EQ(std::tuple(first.id, first.work, first.weight, first.release, first.due, first.energy_coefficient),
              std::tuple("7", 12, 4, 1, -3, 0.5));
    EXPECT_THAT(problem.jobs.at(1).after, ElementsAre("7"));
    EXPECT_EQ(problem.jobs.at(1).due, std::nullopt);
    EXPECT_THAT(problem.jobs.at(1).energy_table, ElementsAre(9, std::nullopt));
    EXPECT_EQ(problem.jobs.at(2).id, "é");
    EXPECT_EQ(problem.jobs.at(2).modes.at(0).name, "150 W");
}

TEST(ProblemJson, NamesThePlaceTheValueAndTheRule) {
    expect_refusals({
        {"{\"jobs\": [\n{\"id\": \"a\", \"wieght\": 1}]}",
         R"(jobs, line 2, "jobs[0].wieght": unknown field "wieght"; did you mean "weight"? (in job "a"))"},
        {R"({"jobs": [{"work": 1, "due_date": 2}]})", R"(did you mean "due"?)"},
        {R"({"speed": [1], "jobs": []})", R"(did you mean "speeds"?)"},
        {R"({"jobs": [{"work": 1, "work": 2}]})", "given twice"},
        {R"({"jobs": [{"work": "3"}]})", R"(the text "3" is not a number)"},
        {R"({"jobs": [{"work": NaN}]})", "NaN is not a finite number"},
        {R"({"jobs": [{"work": 1e999}]})", R"("1e999" is not a finite number)"},
        {R"({"jobs": [{"work": 1e300}]})", R"(jobs: job "1", "work": 1e+300 would overflow)"},
        {R"({"jobs": [{"id": "a", "work": -2}]})", R"(jobs: job "a", "work": -2 is negative)"},
        {R"({"jobs": [{"work": 1, "after": ["x"]}]})", R"(no job has the id "x")"},
        {R"({"jobs": [{"work": 1, "after": [2]}, {"work": 1, "after": [1]}]})", R"("1" after "2" after "1")"},
        {R"({"jobs": [{"modes": [{"duration": 1}]}]})", R"("jobs[0].modes[0]": "energy" is missing)"},
        {R"({"jobs": [{"modes": []}]})", "at least one mode"},
        {R"({"jobs": {}})", "an object is not a list"},
        {R"({"machines": 1.5, "jobs": []})", "1.5 is not a whole number"},
        {R"({"objective": "speed", "jobs": []})", R"("speed" is not an objective)"},
        {R"({"beta": 1, "jobs": []})", R"(jobs: "beta": 1 is too low)"},
        {R"({"calendar": {"start": "2026-01-01", "time_zone": "Mars"}, "jobs": []})", R"("Mars" is not a time zone)"},
        {R"({"novelty": 1, "format": 2})", "format 2 is unknown"},
        {R"({"cost": 1, "schedule": []})", "a result, not a problem"},
        {"{}", R"("jobs" is missing)"},
        {"[]", "a problem is an object"},
        {" \n", "it is empty"},
    });
}

TEST(ProblemJson, PointsToAFaultOfSyntax) {
    expect_refusals({
        {"{\"jobs\": [\n  {\"work\": 1},\n]}",
         "line 3, column 1: this is not valid JSON, near \"]}\": a comma must not follow"},
        {R"({"jobs": [{"work": 1 "due": 2}]})", "column 22"},
        {"{\"jobs\": [\n{\"id\": \"a}]}", "line 2, column 8"},
        {R"({"jobs": [{"work": 1})", "ends too soon"},
        {R"({"jobs": [{"work": 1)", "cut short"},
        {R"({"jobs": []} {})", "more follows"},
        {"{'jobs': []}", "double quotes"},
        {"// mine\n{\"jobs\": []}", "no comments"},
    });
}

TEST(ProblemJson, OptionsOverrideTheFile) {
    const Problem problem =
        read_text(R"({"speeds": [1], "beta": 2, "machines": 3, "jobs": []})", {.objective = Objective::flow,
                                                                               .speeds = parse_speeds("1..4"),
                                                                               .beta = 4,
                                                                               .energy_price = 0,
                                                                               .speed_changes = true,
                                                                               .machines = 2});
    EXPECT_EQ(as_json(problem), as_json(read_text(R"({"objective": "flow", "speeds": {"min": 1, "max": 4}, "beta": 4,
        "energy_price": 0, "speed_changes": true, "machines": 2, "jobs": []})")));
}

TEST(Speeds, AreAListARangeOrAny) {
    EXPECT_THAT(std::get<std::vector<double>>(parse_speeds("1, 2.5,4")), ElementsAre(1, 2.5, 4));
    EXPECT_EQ(std::get<SpeedRange>(parse_speeds("0.5..")).min, 0.5);
    EXPECT_EQ(std::get<SpeedRange>(parse_speeds("..4")).min, std::nullopt);
    EXPECT_EQ(std::get<SpeedRange>(parse_speeds("any")).max, std::nullopt);
    for (const char* bad : {"", "1,,2", "fast", "1...4", "1,nan"}) {
        EXPECT_THAT(refusal_by([&] { return parse_speeds(bad); }), HasSubstr("--speeds")) << bad;
    }
}

TEST(ReadOptions, ABadOneIsNamed) {
    const std::string jobs = "work\n1\n";
    EXPECT_THAT(refusal_of(jobs, {.columns = {{"wrok", "x"}}}),
                HasSubstr(R"(--column: "wrok" is not a field; did you mean "work"?)"));
    EXPECT_THAT(refusal_of(jobs, {.decimal = "dot"}), HasSubstr(R"(--decimal: "dot" is not one of "point", "comma")"));
    EXPECT_THAT(refusal_of(jobs, {.dates = "us"}), HasSubstr("--dates"));
    EXPECT_THAT(refusal_of(jobs, {.time_unit = "months"}), HasSubstr("--time-unit"));
    EXPECT_THAT(refusal_of(jobs, {.start = "soon"}), HasSubstr(R"(--start: "soon" is not a date)"));
    EXPECT_THAT(refusal_of(jobs, {.time_zone = "Europe/Atlantis"}), HasSubstr("--time-zone"));
    EXPECT_THAT(refusal_of(jobs, {.tariff_column = "x"}), HasSubstr("needs --tariff"));
}

}  // namespace wattpace::testing
