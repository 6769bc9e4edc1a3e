#pragma once

#include "model/instance.hpp"

namespace wattpace {

/// The problem's arcs, and on one machine more that some optimal schedule keeps to: of two jobs with no arcs, one
/// that is as heavy, as urgent and as short goes first, and unhurried jobs go last. Takes time quadratic in the jobs.
[[nodiscard]] Precedence implied_order(const Instance& instance);

}  // namespace wattpace
