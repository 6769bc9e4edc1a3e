#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>

namespace wattpace {

/// exp(x) to 1e-8, for x from −700 to 0. Unlike std::exp it is inlined, and a master spends its time here.
inline double quick_exp(double x) {
    constexpr double shifter = 0x1.8p52;  // Adding it rounds to a whole number, and leaves that in the low bits.
    const double shifted = x * std::numbers::log2e + shifter;
    const double r = x - (shifted - shifter) * std::numbers::ln2;
    const double r2 = r * r;
    const double series = (1 + r) + r2 * ((1. / 2 + r * (1. / 6)) +
                                          r2 * ((1. / 24 + r * (1. / 120)) + r2 * (1. / 720 + r * (1. / 5040))));
    return series * std::bit_cast<double>((std::bit_cast<std::uint64_t>(shifted) + 1023) << 52U);
}

/// The log-sum-exp of costs whose minimum is `least`. Each cost is replaced by its share of the choice.
inline double soft_minimum(std::span<double> costs, double least, double temperature) {
    constexpr double negligible = -40;
    const double coldness = 1 / temperature;
    double sum = 0;
    for (double& share : costs) {
        share = quick_exp(std::max(negligible, (least - share) * coldness));
        sum += share;
    }
    const double scale = 1 / sum;
    for (double& share : costs) share *= scale;
    return least - temperature * std::log(sum);
}

}  // namespace wattpace
