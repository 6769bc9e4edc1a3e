#pragma once

#include <vector>

#include "model/instance.hpp"

namespace wattpace {

/// Energy as a linear function of duration.
struct EnergyLine {
    double duration;
    double energy;
    double slope;

    [[nodiscard]] double at(double other) const { return energy + slope * (other - duration); }
};

/// Whether the job has runs that are not among its paces, and may gain by them.
[[nodiscard]] bool is_flexible(const Instance& instance, int job, int group);
/// On any group.
[[nodiscard]] bool is_flexible(const Instance& instance, int job);

/// The least and the most energy that a job can use in each duration, as lines on either side.
class EnergyShape {
public:
    /// What a job that changes speed does in a unit of time.
    struct Draw {
        double work;  ///< As a share of the whole job.
        double cost;  ///< Of energy.
    };

    EnergyShape(const Instance& instance, int job, int group = 0);

    /// Nowhere above the least energy, and equal to it at this duration.
    [[nodiscard]] EnergyLine below(double duration) const;
    /// Nowhere below the most energy between these durations. Only if the price of energy can be negative.
    [[nodiscard]] EnergyLine above(double shortest, double longest) const;
    /// Of those two, the line that costs less at this price.
    [[nodiscard]] EnergyLine cheapest(double price, double duration) const {
        return price < 0 ? above(duration, duration) : below(duration);
    }
    /// The duration with the least energy_price × energy + time_price × duration, as a first guess.
    [[nodiscard]] double best_duration(double energy_price, double time_price) const;
    /// The speed with the least cost − worth × work. If a pace takes no time, `worth` must not exceed its cost.
    [[nodiscard]] Draw best_draw(double price, double worth) const;
    [[nodiscard]] bool mixes() const { return mixes_; }
    /// A pace takes no time.
    [[nodiscard]] bool has_instant() const { return curve_ == nullptr && lower_.front().duration == 0; }
    [[nodiscard]] double lowest_power() const { return lowest_power_; }
    /// The least that the energy can cost at this price or a higher one.
    [[nodiscard]] double least_cost(double price) const { return price * (price < 0 ? most_ : least_); }

private:
    const Curve* curve_;
    bool mixes_;
    /// The corners of a hull, each with the slope to the next. The last has the slope of the one before.
    std::vector<EnergyLine> lower_;
    std::vector<EnergyLine> upper_;
    /// The user's range. A derived end limits the whole run, but not each part of it.
    double lowest_speed_ = 0;
    double top_speed_ = infinity;
    double lowest_power_ = infinity;
    double least_ = infinity;
    double most_ = 0;
};

}  // namespace wattpace
