#pragma once

#include <span>

#include "lp/incumbent.hpp"
#include "lp/interval_lp.hpp"
#include "lp/pricing.hpp"
#include "model/budget.hpp"

namespace wattpace::engine {

/// The Bienstock–Zuckerberg method: price, split the partition by the priced solution, solve the master for new
/// prices. It starts from the incumbent's prices and from `start`, which must be feasible, and improves the incumbent
/// until its gap closes or the budget runs out.
void decompose(const IntervalLp& lp, std::span<const Choice> start, Pricing& pricing, const Budget& budget,
               Incumbent& incumbent);

}  // namespace wattpace::engine
