#pragma once

#include <span>
#include <vector>

#include "base/intervals.hpp"

namespace wattpace {

/// A price on each group's time (λ) and prices on precedence arcs (φ). Any that are not negative give a lower bound.
///
/// The time price is linear between knots and 0 after the last; a knot given twice is a jump. Each arc charges its
/// first job φ(end) and pays its second φ(start), where φ rises at a slope of its own on each span, then stays level.
struct Prices {
    std::vector<double> knots;      ///< From 0.
    std::vector<double> arc_knots;  ///< Some of the knots, each once, from the first release to the last knot.
    std::vector<double> values;     ///< Each group's time price at each knot, then each arc's slopes.
    int groups = 1;

    [[nodiscard]] int spans() const { return static_cast<int>(arc_knots.size()) - 1; }
    [[nodiscard]] std::size_t first_slope(int arc) const {
        return groups * knots.size() + std::size_t{1} * arc * spans();
    }
    [[nodiscard]] std::span<const double> time_prices(int group) const {
        return {&values[group * knots.size()], knots.size()};
    }
    [[nodiscard]] std::span<const double> slopes(int arc) const {
        return {&values[first_slope(arc)], arc_knots.size() - 1};
    }

    /// The time price. From the last knot on, it is that knot's.
    [[nodiscard]] double at(int group, double time) const;
    /// The integral of the time price: what one machine earns if it is never idle.
    [[nodiscard]] double total(int group = 0) const;

    /// The same functions over more knots. Both lists must hold all the present ones.
    [[nodiscard]] Prices refined(std::vector<double> finer_knots, std::vector<double> finer_arc_knots, int arcs) const;
    /// Adds knots up to a later time, with no price on the time that is new. The last span stretches to it.
    void extend(double until);
};

}  // namespace wattpace
