#pragma once

#include "model/instance.hpp"

namespace wattpace {

/// A bound in one pass: each job has the machine to itself, and pays the lowest price that is still to come.
[[nodiscard]] double lone_bound(const Instance& instance);

/// One job's share of that bound, if it starts no earlier than `start`.
[[nodiscard]] double lone_cost(const Instance& instance, int job, double start);

}  // namespace wattpace
