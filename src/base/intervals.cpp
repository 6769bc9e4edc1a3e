#include "base/intervals.hpp"

#include <cmath>
#include <utility>

#include "base/tolerances.hpp"

namespace wattpace {

IntervalIndex::IntervalIndex(std::span<const double> times) {
    // More cells would find an interval with less scanning, and fall out of the cache.
    constexpr std::size_t cells_of_an_interval = 16;
    constexpr std::size_t most_cells = 1U << 16U;
    const bool is_spread = times.size() > 1 && times.back() > 0;
    const std::size_t cells =
        is_spread ? std::max(times.size(), std::min(cells_of_an_interval * times.size(), most_cells)) : 1;
    last_cell_ = static_cast<double>(cells - 1);
    if (is_spread) cells_per_unit_ = last_cell_ / times.back();
    firsts_.assign(cells + 1, 0);
    int interval = 0;
    for (std::size_t cell = 1; cell <= cells; ++cell) {
        while (interval + 1 < std::ssize(times) && times[interval + 1] * cells_per_unit_ < static_cast<double>(cell))
            ++interval;
        firsts_[cell] = interval;
    }
}

// Euclid's algorithm would multiply rounding errors, so this takes the convergents of the ratio instead.
double common_divisor(double a, double b, double least) {
    const double small = std::min(std::abs(a), std::abs(b));
    const double large = std::max(std::abs(a), std::abs(b));
    if (small == 0) return large >= least ? large : 0;
    const double ratio = large / small;
    double rest = ratio;
    for (double parts = 1, before = 0; small / parts >= least;) {
        if (std::abs(std::remainder(ratio * parts, 1)) <= tolerance::rounding * ratio * parts) return small / parts;
        rest = 1 / (rest - std::floor(rest));
        before = std::exchange(parts, std::floor(rest) * parts + before);
    }
    return 0;
}

std::optional<double> common_multiple(double a, double b, double most_times) {
    const double divisor = common_divisor(a, b, std::max(a, b) / most_times);
    if (divisor == 0) return std::nullopt;
    return a * std::round(b / divisor);
}

}  // namespace wattpace
