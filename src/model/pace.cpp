#include "model/pace.hpp"

#include <fmt/core.h>

#include "model/limits.hpp"
#include "wattpace/error.hpp"

namespace wattpace {

std::vector<int> lower_envelope(std::span<const Pace> paces) {
    std::vector<int> hull;
    for (int k = 0; k < std::ssize(paces); ++k) {
        const Pace& next = paces[k];
        if (!hull.empty() && paces[hull.back()].duration == next.duration) {
            if (paces[hull.back()].energy <= next.energy) continue;
            hull.pop_back();
        }
        while (hull.size() >= 2) {
            const Pace& left = paces[hull[hull.size() - 2]];
            const Pace& middle = paces[hull.back()];
            if ((middle.energy - left.energy) * (next.duration - left.duration) <
                (next.energy - left.energy) * (middle.duration - left.duration)) {
                break;
            }
            hull.pop_back();
        }
        hull.push_back(k);
    }
    return hull;
}

std::vector<double> geometric_grid(double low, double high, double delta) {
    const double span = std::log(high / low);
    const double steps = std::ceil(span / std::log1p(delta));
    if (steps >= limit::modes_of_a_job) {
        throw InputError(fmt::format("delta: {} needs a grid of {:.0f} speeds; the limit is {}, so raise it", delta,
                                     steps + 1, limit::modes_of_a_job));
    }
    std::vector<double> grid(static_cast<std::size_t>(steps) + 1, high);
    for (int k = 0; k < steps; ++k) grid[k] = low * std::exp(span * k / steps);
    return grid;
}

}  // namespace wattpace
