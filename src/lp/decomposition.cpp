#include "lp/decomposition.hpp"

#include <utility>

#include "lp/master.hpp"
#include "lp/partition.hpp"

namespace wattpace::engine {
namespace {

/// Merging keeps the master small but forgets what earlier rounds found, so it waits for this many groups.
constexpr int groups_worth_merging = 100;

}  // namespace

void decompose(const IntervalLp& lp, std::span<const Choice> start, Pricing& pricing, const Budget& budget,
               Incumbent& incumbent) {
    Partition partition(start);
    const auto split_at = [&](const Prices& prices) {
        const auto bound = incumbent.closed() ? std::nullopt : pricing.solve(prices);
        if (bound) incumbent.offer_bound(prices, *bound);
        return bound && !incumbent.closed() && partition.split(pricing.choices());
    };
    split_at(incumbent.prices);
    double merged_at = incumbent.value;
    while (!incumbent.closed()) {
        const auto master = solve_master(lp, partition, pricing.precedence(), incumbent.value, budget);
        if (!master) return;
        auto shares = partition.shares(master->values);
        const double value = lp.cost(shares);
        incumbent.offer_solution(std::move(shares), value);
        // Merging only after progress is what makes the method end.
        if (partition.groups() > groups_worth_merging && relative_gap(merged_at, value) > tolerance::optimal) {
            partition.merge(master->values);
            merged_at = value;
        }
        // The master's prices swing from round to round. Those halfway to the best so far settle sooner.
        if (!split_at(halfway(incumbent.prices, master->prices)) && !split_at(master->prices)) return;
    }
}

}  // namespace wattpace::engine
