#pragma once

#include "model/instance.hpp"

namespace wattpace {

/// If there is any schedule, the best costs no more. So a bound above it proves that there is none.
[[nodiscard]] double worst_cost_of(const Instance& instance);

}  // namespace wattpace
