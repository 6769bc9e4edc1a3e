#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace wattpace {

/// The index of the last of the rising `times` that is not after `time`, or 0.
[[nodiscard]] inline int interval_at(std::span<const double> times, double time) {
    return static_cast<int>(std::upper_bound(times.begin() + 1, times.end(), time) - times.begin()) - 1;
}

/// Gives interval_at() in constant time, where the times from 0 on are spread about evenly.
class IntervalIndex {
public:
    IntervalIndex() = default;
    explicit IntervalIndex(std::span<const double> times);

    /// The times must be those that it was made from.
    [[nodiscard]] int at(std::span<const double> times, double time) const {
        const auto cell = static_cast<std::size_t>(std::clamp(time * cells_per_unit_, 0.0, last_cell_));
        int interval = firsts_[cell];
        if (firsts_[cell + 1] - interval > most_scanned) return interval_at(times, time);
        while (interval + 1 < std::ssize(times) && times[interval + 1] <= time) ++interval;
        return interval;
    }

private:
    /// Past this many intervals in a cell, bisection is quicker.
    static constexpr int most_scanned = 8;

    std::vector<int> firsts_{
        0, 0};  ///< For cells of equal length, an interval no later than that of any time in the cell.
    double cells_per_unit_ = 1;
    double last_cell_ = 0;
};

/// The longest length of which both are whole multiples, but for rounding. 0 if it would be below `least`.
/// Every length is a multiple of itself, so start a series with `a` = 0.
[[nodiscard]] double common_divisor(double a, double b, double least);

/// The shortest length that is a whole multiple of both. Empty if it is more than `most_times` the shorter.
[[nodiscard]] std::optional<double> common_multiple(double a, double b, double most_times);

}  // namespace wattpace
