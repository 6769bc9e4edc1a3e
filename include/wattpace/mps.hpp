#pragma once

#include <string>

#include "wattpace/options.hpp"
#include "wattpace/problem.hpp"

namespace wattpace {

/// The paper's LP in its sparsest form, as free MPS, at the options' epsilon and delta.
/// Throws InputError if the problem or an option breaks a rule, or if the LP is too large to write out.
[[nodiscard]] std::string to_mps(const Problem& problem, const Options& options = {});

}  // namespace wattpace
