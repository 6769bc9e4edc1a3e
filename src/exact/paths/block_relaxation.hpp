#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "exact/paths/path_problem.hpp"

namespace wattpace::paths {

/// Times in a block. An item at least this long starts before the block in which it ends.
inline constexpr int block_length = 8;

/// An item, and a bit for each time of a block at which it may end.
struct BlockItem {
    std::uint16_t item;
    std::uint8_t ends;
};

/// A BestTwo for each time, laid out for vector instructions. Time t is at the index t + block_length.
struct Reached {
    std::vector<double> first;
    std::vector<double> second;
    std::vector<double> job;

    [[nodiscard]] double without(int time, int other) const {
        return (other != Item::idle && job[time + block_length] == other ? second : first)[time + block_length];
    }
};

/// Writes the block that begins at the time `from`, as reached by these long items.
void relax_block(const PathProblem& problem, std::span<const BlockItem> items, std::span<const double> prices, int from,
                 Reached& reached);

}  // namespace wattpace::paths
