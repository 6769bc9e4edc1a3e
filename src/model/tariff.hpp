#pragma once

#include <span>
#include <vector>

#include "wattpace/problem.hpp"

namespace wattpace {

/// The cost of one unit of energy over time: the problem's energy price times its tariff, from time 0 on.
class Tariff {
public:
    Tariff(double energy_price, std::span<const TariffStep> steps);

    /// One price, not negative: waiting never pays, nor does a mode that is both slower and dearer.
    [[nodiscard]] bool flat() const { return prices_.size() == 1 && prices_[0] >= 0; }
    [[nodiscard]] double lowest() const { return lowest_from_[0]; }
    [[nodiscard]] double highest() const { return highest_; }

    /// Step k has prices()[k] from times()[k] on. The first time is 0, and neighbours differ in price.
    [[nodiscard]] std::span<const double> times() const { return times_; }
    [[nodiscard]] std::span<const double> prices() const { return prices_; }
    [[nodiscard]] int step_at(double time) const;
    /// The integral of the price from 0 to the start of a step.
    [[nodiscard]] double integral_to(int step) const { return integrals_[step]; }
    /// The lowest price of this step and all later ones.
    [[nodiscard]] double lowest_from(int step) const { return lowest_from_[step]; }

    /// The lowest price of this step and all earlier ones.
    [[nodiscard]] double lowest_until(int step) const { return lowest_until_[step]; }

    /// What a run pays for each unit of energy. A run of no length pays the price at its start.
    [[nodiscard]] double mean_price(double start, double duration) const {
        return prices_.size() == 1 ? prices_[0] : mean_over_steps(start, duration);
    }

private:
    [[nodiscard]] double mean_over_steps(double start, double duration) const;

    std::vector<double> times_;
    std::vector<double> prices_;
    std::vector<double> integrals_;
    std::vector<double> lowest_from_;
    std::vector<double> lowest_until_;
    double highest_;
};

}  // namespace wattpace
