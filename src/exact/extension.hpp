#pragma once

#include <vector>

#include "exact/front.hpp"
#include "exact/polygons.hpp"

namespace wattpace {

/// Appends to `out` the ways to run `job` after the schedules of `piece`, on the piece's machine.
/// Waits are tried up to the time `wait_until`. Under a tariff the job must not be flexible.
void extend(const Instance& instance, const Polygons& polygons, const Piece& piece, double wait_until, int job,
            std::vector<Piece>& out);

}  // namespace wattpace
