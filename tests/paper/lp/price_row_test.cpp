#include "paper/lp/price_row.hpp"

#include <gmock/gmock.h>

#include <vector>

#include "base/instruction_sets.hpp"
#include "base/tolerances.hpp"

namespace wattpace::engine {
namespace {

TEST(PriceRow, EveryInstructionSetGivesTheCheapestModeThatFits) {
    const std::vector<LpMode> modes{{.duration = 1, .cost = 8, .earliest_end = 2},
                                    {.duration = 3, .cost = 1, .earliest_end = 8}};
    std::vector<double> starts{1, 1, 2, 4, 8};
    std::vector<double> ends{1, 2, 4, 8, 16};
    std::vector<double> prices{9, 5, 2, 2, 0};
    for (auto* row : {&starts, &ends, &prices}) row->resize(5 + row_padding, -1);
    for (const auto set : instruction_sets()) {
        use_instruction_set(set);
        std::vector<double> costs(5 + row_padding);
        EXPECT_EQ(
            price_row(modes, {.weight = 2, .due = 3}, {starts.data(), ends.data(), prices.data(), 5}, costs.data()), 9);
        costs.resize(5);
        EXPECT_THAT(costs, ::testing::ElementsAre(infinity, 8 + 5, 8 + 2, 1 + 6 + 2, 1 + 10)) << static_cast<int>(set);
    }
    use_instruction_set(instruction_sets().back());
}

}  // namespace
}  // namespace wattpace::engine
