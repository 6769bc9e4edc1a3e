#include "io/helpers.hpp"
#include "wattpace/check.hpp"

namespace wattpace::testing {
namespace {

Problem small_shop(int machines = 1) {
    return read_text(R"({"speeds": [1, 2], "calendar": {"start": "2026-03-14T08:00", "time_zone": "Europe/Berlin"},
        "jobs": [{"id": "a", "work": 2}, {"id": "b", "work": 4},
                 {"id": "c", "modes": [{"name": "150", "duration": 3, "energy": 1}, {"name": "eco", "duration": 5, "energy": 0}]}]})",
                     {.machines = machines});
}

Schedule filled_in(const std::string& plan, int machines = 1) {
    const Problem problem = small_shop(machines);
    const CheckReport report = check(problem, read_plan({"plan", plan}, problem));
    EXPECT_THAT(report.violations, IsEmpty()) << plan;
    return report.schedule;
}

std::string plan_refusal(const std::string& plan, const Problem& problem = small_shop()) {
    return refusal_by([&] { return read_plan({"plan", plan}, problem); });
}

}  // namespace

TEST(PlanTable, EachFormGivesTheSameSchedule) {
    const Schedule expected{{"b", 0, 0, 2, 16, 1, 2}, {"c", 0, 2, 5, 1, 0}, {"a", 0, 5, 6, 8, 1, 2}};
    for (const char* plan :
         {"b\nc\na\n", "b, c, a", "job,speed,mode\nb,2,\nc,,150\na,2,\n", "Order;Task;Mode\n3;a;1\n1;b;1\n2;c;0\n",
          "job,start,end\nb,0,2\nc,120 min,5\na,5,6\n", "job,machine,end\nb,1,10:00\nc,1,1 PM\na,1,14:00\n",
          "job,start\nb,14/03/2026 08:00\nc,2026-03-14T09:00Z\na,46095.541666666664\n",
          "job,start date,start time\nb,2026-03-14,08:00\nc,2026-03-14,10:00\na,2026-03-14,13:00\n",
          R"(["b", {"id": "c", "mode": "150"}, "a"])"}) {
        EXPECT_EQ(filled_in(plan), expected) << plan;
    }
}

TEST(PlanTable, MachinesMayBeNamedOrCountedFromOne) {
    const Schedule expected = filled_in("job,machine\na,0\nb,1\nc,0\n", 2);
    EXPECT_EQ(expected.at(2).start, 1);
    EXPECT_EQ(filled_in("job,machine\na,1\nb,2\nc,1\n", 2), expected);
    EXPECT_EQ(filled_in("job,machine\na,Lathe\nb,Mill\nc,Lathe\n", 2), expected);
}

TEST(PlanTable, FaultsArePlaced) {
    EXPECT_THAT(plan_refusal("job,speed\na,fast\n"), HasSubstr(R"(plan, row 2, column "speed": "fast")"));
    EXPECT_THAT(plan_refusal("job,speed\n,1\n"), HasSubstr("must name its job"));
    EXPECT_THAT(plan_refusal("what,speed\na,1\n"), HasSubstr("--column id=HEADER"));
    EXPECT_THAT(plan_refusal("job,start,start_date\na,0,2026-03-14 11:00\n"), HasSubstr("disagrees with \"start\""));
    EXPECT_THAT(plan_refusal("job,start\n1,2026-03-14\n", read_text("work\n1\n")), HasSubstr("--start"));
    EXPECT_THAT(plan_refusal(R"({"jobs": []})"), HasSubstr("\"schedule\" is missing"));
    EXPECT_THAT(plan_refusal(R"({"schedule": [{"id": "a", "strat": 1}]})"), HasSubstr(R"(did you mean "start"?)"));
}

}  // namespace wattpace::testing
