#pragma once

#include "bound/pricing/fixed_runs.hpp"
#include "bound/pricing/flexible_runs.hpp"

namespace wattpace {

/// A range of speeds, or speed changes, meet a tariff. A job then takes about ten times as long.
[[nodiscard]] inline bool is_slow_to_price(const Instance& instance) {
    return (instance.has(Feature::curves) || instance.speed_changes()) && !instance.tariff().flat();
}

/// Finds each job's cheapest runs under a sheet of prices. One for each thread.
class Pricer {
public:
    /// Both must outlive it.
    Pricer(const PriceSheet& sheet, const Budget& budget) : priced_(sheet, budget) {}

    /// A lower bound on the cost of every run of the job on any group, within about `slack` of the least, and before
    /// any allowance for rounding. Infinite if the job has no run. It is no bound if priced().interrupted().
    double price(int job, double slack, Offers& offers);

    /// The job that was priced last.
    [[nodiscard]] const PricedJob& priced() const { return priced_; }

private:
    PricedJob priced_;
    FixedRuns fixed_;
    FlexibleRuns flexible_;
};

}  // namespace wattpace
