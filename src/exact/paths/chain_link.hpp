#pragma once

#include <cstdint>

namespace wattpace::paths {

/// Ends that share a byte of `taken`.
inline constexpr int ends_of_a_byte = 8;

/// One chance to take an item, at a cost that is linear in its end.
struct PricedLink {
    int length;
    int first_end;
    int last_end;
    double cost_at_zero;
    double slope;

    [[nodiscard]] double cost(int end) const { return cost_at_zero + slope * end; }
};

/// A step of a 0/1 knapsack. `values` is by time, with seven entries before time 0. At each of the link's ends it falls
/// to the value at the start plus the cost. A byte of `taken` says which of eight ends fell: the first byte is for the
/// last eight, and a higher bit for a later end.
void relax_link(const PricedLink& link, double* values, std::uint8_t* taken);

}  // namespace wattpace::paths
