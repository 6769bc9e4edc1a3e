#include "search/negotiation/congestion.hpp"

#include <utility>

#include "base/tolerances.hpp"

namespace wattpace::search {
namespace {

/// In units.
constexpr double excess_of_rounding = 1e-9;

}  // namespace

Congestion::Congestion(std::vector<double> limits, double unit)
    : limits_(std::move(limits)), prices_(limits_.size()), pressures_(limits_.size()), unit_(unit) {}

double Congestion::excess(std::span<const double> loads) const {
    double most = 0;
    for (std::size_t slot = 0; slot < loads.size(); ++slot) most = std::max(most, loads[slot] - limits_[slot]);
    return most > excess_of_rounding * unit_ ? most : 0;
}

// The sum of the pressures is convex and falls with the allowance, so Newton's steps from 0 reach the price from above.
double Congestion::best_allowance(std::span<const double> loads, double price) const {
    constexpr int most_steps = 20;
    double allowance = 0;
    for (int step = 0; step < most_steps; ++step) {
        double sum = 0;
        int pressed = 0;
        for (int slot = 0; slot < std::ssize(loads); ++slot) {
            const double own = pressure(slot, loads[slot] + allowance_ - allowance);
            sum += std::max(0.0, own);
            pressed += own > 0 ? 1 : 0;
        }
        if (sum <= price * (1 + tolerance::lp)) break;
        allowance += (sum - price) / (slope_ * pressed);
    }
    return allowance;
}

void Congestion::learn(std::span<const double> loads) {
    // As shares of the step that would take the place of the charge. Slow falls keep a slot's price up between its
    // crowds.
    constexpr double rise = 0.3;
    constexpr double fall = 0.06;
    // In units. A slight excess is as infeasible as a large one.
    constexpr double least_excess = 0.2;
    for (std::size_t slot = 0; slot < loads.size(); ++slot) {
        const double excess = loads[slot] - limits_[slot] - allowance_;
        const double step =
            excess > excess_of_rounding * unit_ ? rise * std::max(excess, least_excess * unit_) : fall * excess;
        prices_[slot] = std::max(0.0, prices_[slot] + slope_ * step);
    }
}

}  // namespace wattpace::search
