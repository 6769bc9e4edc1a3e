#pragma once

#include <span>

#include "bound/pricing/cell.hpp"
#include "model/energy_shape.hpp"

namespace wattpace {

/// A bound on the cost of some runs of a cell, and the run at which it is least.
struct CellFloor {
    double floor = -infinity;
    double x = 0;
    double y = 0;
    double value = infinity;  ///< What the cell charges that run.
    int trials = 0;
};

/// For the runs that last from `shortest` to `longest`, with energy on its tangent at `guess`. A job that changes
/// speed is charged the prices it meets for its lowest power, and the lowest for the rest.
[[nodiscard]] CellFloor tangent_floor(const Cell& cell, const EnergyShape& shape, double shortest, double longest,
                                      double guess);

/// A length of time at one price of energy.
struct PricedLength {
    double price;
    double length;
};

/// For a job that changes speed, in a cell with several prices. `middle` is the time from the last start to the
/// first end. It stops within `slack` of the best that it can do, or once it passes `ceiling`.
[[nodiscard]] CellFloor mixed_floor(const Cell& cell, const EnergyShape& shape, double shortest, double longest,
                                    std::span<const PricedLength> middle, double slack, double ceiling);

}  // namespace wattpace
