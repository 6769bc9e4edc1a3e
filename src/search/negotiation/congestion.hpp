#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace wattpace::search {

/// One limit in each slot, as an augmented Lagrangian: a price that is learnt, and a charge on the square of the
/// excess.
class Congestion {
public:
    /// `unit` is what a typical job takes.
    Congestion(std::vector<double> limits, double unit);

    /// A typical job's excess in one slot then costs half of this.
    void set_stiffness(double stiffness) { slope_ = stiffness / (unit_ * unit_); }
    /// Raises every limit by this much above its first value.
    void set_allowance(double allowance) { allowance_ = allowance; }

    /// What a little more load costs in a slot that has this much. Below 0 it is free.
    [[nodiscard]] double pressure(int slot, double load) const {
        return prices_[slot] + slope_ * (load - limits_[slot] - allowance_);
    }
    /// What this load costs in a slot, but for a constant. It is never below 0.
    [[nodiscard]] double charge(int slot, double load) const {
        const double own = std::max(0.0, pressure(slot, load));
        return own * own / (2 * slope_);
    }
    /// Takes note of the load in one slot. set_stiffness(), set_allowance() and learn() outdate the notes.
    void note(int slot, double load) { pressures_[slot] = static_cast<float>(pressure(slot, load)); }
    /// Adds what `amount` more than the noted loads costs, in the slots from `first` on.
    void add_charges(int first, double amount, std::span<float> charges) const {
        const float* pressures = &pressures_[first];
        const auto rise = static_cast<float>(slope_ * amount);
        const auto scale = static_cast<float>(0.5 / slope_);
        for (std::size_t k = 0; k < charges.size(); ++k) {
            const float before = std::max(0.0F, pressures[k]);
            const float after = std::max(0.0F, pressures[k] + rise);
            charges[k] += (after - before) * (after + before) * scale;
        }
    }

    /// The most by which the loads pass the first limits; 0 if by no more than rounding.
    [[nodiscard]] double excess(std::span<const double> loads) const;
    /// The allowance that is best if each unit of it costs this much.
    [[nodiscard]] double best_allowance(std::span<const double> loads, double price) const;
    /// Moves the prices: up where the loads pass their limits, and more slowly down elsewhere.
    void learn(std::span<const double> loads);

private:
    std::vector<double> limits_;
    std::vector<double> prices_;
    std::vector<float> pressures_;
    double unit_;
    double slope_ = 1;
    double allowance_ = 0;
};

}  // namespace wattpace::search
