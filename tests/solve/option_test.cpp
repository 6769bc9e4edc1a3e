#include "solve/option.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "wattpace/error.hpp"

namespace wattpace {
namespace {

auto refuses_with(const char* words) { return ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(words)); }

template <class Settings>
Settings with_option(std::span<const Option<Settings>> table, std::string_view name, std::string_view text) {
    Settings settings;
    std::ranges::find(table, name, &Option<Settings>::name)->set(settings, text);
    return settings;
}

TEST(Options, AnErrorGivesTheNameTheValueAndTheRule) {
    EXPECT_THAT([] { validate(Options{.epsilon = -1}); }, refuses_with(R"("epsilon": "-1" is not a number above 0)"));
    EXPECT_THAT([] { validate(Options{.alpha = 1}); }, refuses_with("below 1"));
    EXPECT_THAT([] { validate(Options{.time_limit = NAN}); }, refuses_with("time_limit"));
    EXPECT_THAT([] { validate(FrontierOptions{.points = 2}); }, refuses_with("from 3"));
}

TEST(Options, TakeTheWholeTextOrNothing) {
    for (const char* text : {"", "1x", "1.5", "-1", "99999999999999999999"}) {
        EXPECT_THAT([&] { with_option(solve_options(), "seed", text); }, refuses_with("a whole number"));
    }
    EXPECT_EQ(with_option(solve_options(), "seed", "18446744073709551615").seed, UINT64_MAX);
}

TEST(Options, OnlyAShareMayBeAPercentage) {
    EXPECT_EQ(with_option(frontier_options(), "max_slowdown", "5%").max_slowdown, 0.05);
    EXPECT_EQ(with_option(frontier_options(), "max_slowdown", "250%").max_slowdown, 2.5);
    EXPECT_THAT([] { with_option(frontier_options(), "energy_budget", "5%"); }, refuses_with("5%"));
}

TEST(Options, ABareShareAboveOneIsTakenForAMissingPercentSign) {
    EXPECT_THAT([] { with_option(frontier_options(), "max_slowdown", "5"); }, refuses_with("5%"));
    EXPECT_NO_THROW(validate(FrontierOptions{.max_slowdown = 5}));
}

TEST(Options, TheDefaultTimeLimitYieldsToThePaperAndToIterations) {
    EXPECT_EQ(time_limit_of({}), 10);
    EXPECT_TRUE(std::isinf(time_limit_of({.algorithm = Algorithm::saias})));
    EXPECT_TRUE(std::isinf(time_limit_of({.iterations = 5})));
    EXPECT_EQ(time_limit_of({.time_limit = 2, .iterations = 5}), 2);
}

}  // namespace
}  // namespace wattpace
