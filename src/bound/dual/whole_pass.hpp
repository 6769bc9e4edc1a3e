#pragma once

#include <cmath>
#include <span>

#include "base/workers.hpp"
#include "bound/dual/relaxed_runs.hpp"
#include "bound/pricing/pricer.hpp"

namespace wattpace {

/// As a multiple of a job's temperature: how far below its cheapest run its bound may be.
inline constexpr double pricing_slack = 0.05;

/// What has come of pricing the jobs before `next`.
struct PassTotal {
    int next = 0;
    double total = 0;

    /// Once all are priced.
    [[nodiscard]] double bound(double rent) const {
        return total - rent - tolerance::rounding * (std::abs(total) + rent);
    }
};

/// What the machines earn at these prices.
[[nodiscard]] double rent_of(const Instance& instance, const Prices& prices);

/// Fills in RelaxedRuns::time_prices, if there are several groups.
void note_time_prices(const Prices& prices, RelaxedRuns& runs);

/// Prices the next few milliseconds' worth of jobs on each worker, and writes their mean runs if there is room. A job's
/// temperature is `heat` times its share. The total does not depend on the number of workers.
void advance_whole_pass(const PriceSheet& sheet, std::span<const double> shares, double heat, const Budget& budget,
                        Workers* workers, PassTotal& pass, RelaxedRuns& runs);

}  // namespace wattpace
