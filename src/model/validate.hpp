#pragma once

#include <optional>
#include <string>

#include "wattpace/problem.hpp"

namespace wattpace {

/// Checks each field by itself and against its neighbours. Ids and arcs are left to Precedence.
void validate_fields(const Problem& problem);

/// Why this is no duration, energy or weight, if it is none.
[[nodiscard]] std::optional<std::string> fault_in_amount(double value);

}  // namespace wattpace
