#include <fmt/core.h>

#include <numeric>

#include "io/helpers.hpp"

namespace wattpace::testing {
namespace {

ReadOptions with_prices(const std::string& table, ReadOptions options = {}) {
    options.tariff = Source{"prices", table};
    return options;
}

/// The steps as "from:price", and where the prices end.
std::string steps_of(const std::string& table, const ReadOptions& options = {}) {
    const Problem problem = read_text("work\n1\n", with_prices(table, options));
    std::string text;
    for (const TariffStep& step : problem.tariff) text += fmt::format("{}:{} ", step.from, step.price);
    return fmt::format("{}until {}", text, problem.tariff_known_until.value());
}

std::string price_refusal(const std::string& table, const ReadOptions& options = {}) {
    return refusal_of("work\n1\n", with_prices(table, options));
}

}  // namespace

TEST(Prices, EachLayoutGivesTheSameSteps) {
    for (const char* table :
         {"time,price\n2026-03-14 00:00,2\n2026-03-14 01:00,-1\n2026-03-14 02:00,0.5\n",
          "2026-03-14T02:00Z,0.5\n2026-03-14T01:00Z,-1\n2026-03-14T00:00Z,2\n",
          ",timestamp,carbon intensity (g/kWh),share\n0,1773446400,2,7\n1,1773450000,-1,7\n2,1773453600,0.5,7\n",
          "\"MTU (CET/CEST)\",\"Price [EUR/MWh]\",\"Currency\",\"BZN|PL\"\n04/03/2026 00:00 - 04/03/2026 "
          "01:00,2000,EUR\n"
          "04/03/2026 01:00 - 04/03/2026 02:00,-1000,EUR\n04/03/2026 02:00 - 04/03/2026 03:00,500,EUR\n",
          "Datum von;Datum bis;Polen [€/MWh]\n14.03.2026 00:00;14.03.2026 01:00;2.000,00\n"
          "14.03.2026 01:00;14.03.2026 02:00;-1.000,00\n14.03.2026 02:00;14.03.2026 03:00;500,00\n",
          "Elspot Prices in EUR/MWh\nData was last updated 05-03-2026\n;Hours;SYS\n04-03-2026;00\u00A0-\u00A001;2000\n"
          "04-03-2026;01 - 02;-1000\n04-03-2026;02 - 03;500,0\nAverage;;500\n",
          "Delivery Start (CET);Delivery End (CET);SE3 Price (EUR)\n04.03.2026 00:00:00;04.03.2026 01:00:00;2000\n"
          "04.03.2026 01:00:00;04.03.2026 02:00:00;-1000\n04.03.2026 02:00:00;04.03.2026 03:00:00;500\n",
          "date,hour,price\n2026-03-14,1,2\n2026-03-14,2,-1\n2026-03-14,3,0.5\n",
          "date,hour,price\n2026-03-14,0,2\n2026-03-14,1,-1\n2026-03-14,2,0.5\n",
          "Day,Time,Rate\n14 Mar 2026,12:00 AM,2 p/kWh\n14 Mar 2026,1:00 AM,-1 p/kWh\n14 Mar 2026,2:00 AM,0.5 p/kWh\n",
          "from,to,price\n00:00,00:59,2\n01:00,01:59,-1\n02:00,03:00,0.5\n",
          "date,Hour Ending,price\n2026-03-14,01:00,2\n2026-03-14,02:00,-1\n2026-03-14,03:00,0.5\n",
          "from,price\n0,2\n1,-1\n2,0.5\n",
          R"({"object": "list", "data": [
                 {"start_timestamp": 1773446400000, "end_timestamp": 1773450000000, "marketprice": 2000, "unit": "Eur/MWh"},
                 {"start_timestamp": 1773450000000, "end_timestamp": 1773453600000, "marketprice": -1000, "unit": "Eur/MWh"},
                 {"start_timestamp": 1773453600000, "end_timestamp": 1773457200000, "marketprice": 500, "unit": "Eur/MWh"}]})"}) {
        SCOPED_TRACE(table);
        EXPECT_EQ(steps_of(table), "0:2 1:-1 2:0.5 3:2 until 3");
    }
}

TEST(Prices, GapsAndTimeOutsideTheDataCostTheHighestPrice) {
    const std::string table =
        "time,price\n2026-03-14 00:00,9\n2026-03-14 01:00,1\n2026-03-14 02:00,-\n"
        "2026-03-14 03:00,2\n2026-03-14 06:00,3\n2026-03-14 07:00,4\n";
    EXPECT_EQ(steps_of(table), "0:9 1:1 2:9 3:2 4:9 6:3 7:4 8:9 until 8");
    EXPECT_THAT(remarks_on("work\n1\n", with_prices(table)).warnings,
                Contains(HasSubstr("2 such gaps, starting at 2026-03-14 02:00")));
    EXPECT_EQ(steps_of(table, {.time_unit = "minutes", .start = "2026-03-14 06:30"}), "0:3 30:4 90:9 until 90");
    EXPECT_THAT(steps_of(table, {.start = "2026-03-13 22:00"}), ::testing::StartsWith("0:9 2:9 3:1 "));
    EXPECT_EQ(steps_of(table, {.start = "2027-01-01"}), "0:9 until 0");
}

TEST(Prices, UnevenStepsAndAChangeOfStepAreNoGaps) {
    EXPECT_EQ(steps_of("from,price\n0,1\n7,3\n19,2\n23,1\n"), "0:1 7:3 19:2 23:1 27:3 until 27");
    std::string table = "time,price\n";
    for (int hour = 0; hour < 8; ++hour) table += fmt::format("2026-03-14 0{}:00,1\n", hour);
    for (int quarter = 32; quarter < 48; ++quarter)
        table += fmt::format("2026-03-14 {}:{:02},2\n", quarter / 4, quarter % 4 * 15);
    EXPECT_THAT(remarks_on("work\n1\n", with_prices(table)).warnings, IsEmpty());
}

TEST(Prices, DaysOf23And25HoursNeedNoZone) {
    const auto day = [](const char* date, const std::vector<int>& hours, const char* form) {
        std::string table = "date,hour,price\n";
        for (std::size_t k = 0; k < hours.size(); ++k) table += fmt::format(fmt::runtime(form), date, hours[k], k);
        return table;
    };
    EXPECT_EQ(steps_of(day("2026-03-29", {0, 1, 3, 4}, "{},{}:00,{}\n")), "0:0 1:1 2:2 3:3 4:3 until 4");
    EXPECT_EQ(steps_of(day("2026-10-25", {1, 2, 2, 3}, "{},{}:00,{}\n")), "0:0 1:1 2:2 3:3 4:3 until 4");
    EXPECT_EQ(steps_of(day("2026-11-01", {1, 2, 2, 3}, "{},{},{}\n")), "0:0 1:1 2:2 3:3 4:3 until 4");
    std::vector<int> counted(25);
    std::iota(counted.begin(), counted.end(), 1);
    EXPECT_THAT(steps_of(day("2026-10-25", counted, "{},{},{}\n") + "2026-10-26,1,0\n"),
                ::testing::EndsWith("24:24 25:0 26:24 until 26"));
}

TEST(Prices, AreSetAgainstTheJobsDates) {
    const std::string jobs = "work,release\n1,2026-07-01 12:00\n";
    const std::string table = "time,price\n2026-07-01T10:00Z,1\n2026-07-01T11:00Z,2\n2026-07-01T12:00Z,3\n";
    EXPECT_EQ(read_text(jobs, with_prices(table, {.time_zone = "Europe/Berlin"})).tariff.at(0).price, 1);
    EXPECT_EQ(read_text("work,due\n1,2026-07-01T12:00Z\n", with_prices(table)).jobs.at(0).due, 2);
    EXPECT_EQ(steps_of("from,to,price\n07:00,22:00,3\n22:00,07:00,1\n", {.start = "2026-07-01 12:00"}),
              "0:3 10:1 19:3 until 19");
}

TEST(Prices, DatesWithNoZoneAgainstPricesInUtcAreWarnedOf) {
    const ReadOptions options = with_prices("time,price\n2026-07-01T10:00Z,1\n");
    EXPECT_THAT(remarks_on("work,release\n1,2026-07-01 10:00\n", options).warnings, Contains(HasSubstr("--time-zone")));
}

TEST(Prices, AUniquePartOfANameChoosesTheZone) {
    for (const char* table : {"time,Dänemark 1,Dänemark 10,Polen\n2026-03-14 00:00,1,2,3\n",
                              "time,area,price\n2026-03-14 00:00,Dänemark 1,1\n2026-03-14 00:00,Dänemark "
                              "10,2\n2026-03-14 00:00,Polen,3\n"}) {
        EXPECT_EQ(steps_of(table, {.tariff_column = "pol"}), "0:3 1:3 until 1");
        EXPECT_EQ(steps_of(table, {.tariff_column = "DÄNEMARK 1"}), "0:1 1:1 until 1");
        EXPECT_THAT(price_refusal(table), HasSubstr(R"(--tariff-column: "Dänemark 1", "Dänemark 10", "Polen")"));
        EXPECT_THAT(price_refusal(table, {.tariff_column = "mark"}), HasSubstr("matches several"));
        EXPECT_THAT(price_refusal(table, {.tariff_column = "Peru"}), HasSubstr("matches none"));
    }
}

TEST(Prices, AnUnknownZoneIsPlacedEvenIfItsDateSettlesTheOrder) {
    EXPECT_THAT(price_refusal("time,price\n03/04/2026 00:00,1\n13/04/2026 00:00 Mars/Olympus,1\n"),
                AllOf(HasSubstr(R"(row 3, column "time")"), HasSubstr("is not a time zone")));
}

TEST(Prices, FaultsArePlaced) {
    const std::string top = "time,price\n2026-03-14 00:00,1\n";
    EXPECT_THAT(price_refusal(top + "2026-03-14 01:00,dear\n"), HasSubstr(R"(prices, row 3, column "price": "dear")"));
    EXPECT_THAT(price_refusal(top + "2026-03-34 01:00,1\n"),
                HasSubstr(R"(row 3, column "time": "2026-03-34 01:00" is not a date)"));
    EXPECT_THAT(price_refusal("time,price\nnoon,1\n2026-03-14 00:00,1\n"), HasSubstr(R"(row 2, column "time")"));
    EXPECT_THAT(price_refusal(top + "2026-03-14 00:00,2\n"), HasSubstr("row 3: its time is also that of row 2"));
    EXPECT_THAT(price_refusal(top + "2026-03-29 02:00,2\n", {.time_zone = "Europe/Berlin"}),
                HasSubstr("row 3: the clocks go forward"));
    EXPECT_THAT(price_refusal("time,price\n03/04/2026 00:00,1\n"), HasSubstr("--dates day-first"));
    EXPECT_THAT(price_refusal("time,price\n"), HasSubstr("it holds no prices"));
}

}  // namespace wattpace::testing
