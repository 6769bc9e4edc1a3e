#pragma once

#include <vector>

#include "model/instance.hpp"

namespace wattpace {

/// By job: it has no weight, nor has any job after it, and it costs the same at any time. Some best schedule runs all
/// such jobs after the others.
[[nodiscard]] std::vector<bool> unhurried_jobs(const Instance& instance);

}  // namespace wattpace
