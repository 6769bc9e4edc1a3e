#pragma once

#include "model/instance.hpp"

namespace wattpace {

/// For an instance that samples energy functions over a range: a problem with no function, whose optimum is no
/// higher than the user's. Between two samples a job has the faster one's duration and the slower one's energy, or
/// no energy if the function may fall. Energy always has its lowest price; throws InputError if that is negative.
[[nodiscard]] Problem optimistic_problem(const Instance& instance);

}  // namespace wattpace
