#pragma once

#include "bound/dual/lagrangian_bound.hpp"
#include "wattpace/schedule.hpp"

namespace wattpace {

/// The best prices in the user's terms, without the arcs that carry none. If there are none yet, no prices at all.
[[nodiscard]] Certificate certificate_of(const Instance& instance, const LagrangianBound* prices);
/// The same for any prices, which prove `bound`.
[[nodiscard]] Certificate certificate_of(const Instance& instance, const PricedArcs& arcs, const Prices& best,
                                         double bound);

}  // namespace wattpace
