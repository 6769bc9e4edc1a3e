#pragma once

#include <span>

#include "base/budget.hpp"
#include "exact/paths/path_problem.hpp"

namespace wattpace::paths {

/// A set of paths that holds a best schedule, unless that costs as much as a ceiling that it was pruned at.
class PathRelaxation {
public:
    /// Neither making one nor a pass can be cut short. Together they take at most this long for each unit of size().
    static constexpr double seconds_for_an_end = 1e-8;

    virtual ~PathRelaxation() = default;

    /// Its value is infinite if there is no path.
    [[nodiscard]] virtual Path cheapest(std::span<const double> prices) = 0;
    /// Drops what lies on no path cheaper than `ceiling`. The prices must be those of the last cheapest().
    virtual void prune(std::span<const double> prices, double ceiling) = 0;
    /// The time of either is in proportion to this.
    [[nodiscard]] virtual std::size_t size() const = 0;
};

}  // namespace wattpace::paths
