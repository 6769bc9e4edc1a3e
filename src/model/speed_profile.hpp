#pragma once

#include <vector>

#include "model/energy_shape.hpp"
#include "model/timetable.hpp"

namespace wattpace {

/// A share of a job's work, done as in a whole run at one speed.
struct Leg {
    Run run;
    double share;
};

/// The cheapest way for a job that may change speed to fill a given time under a tariff: fast where energy is cheap,
/// and slow where it is dear. Work is given a worth, each step of the tariff takes the speed that earns most, and the
/// worth is set so that the job just gets done.
class SpeedProfiler {
public:
    /// Where a run's profile matters to nothing but its own energy cost.
    static constexpr Features supported = sequence_features | Features{Feature::closed_time, Feature::standby,
                                                                       Feature::endless_tariff, Feature::start_step};

    /// It supports the instance, whose jobs may change speed, whose price changes, and which is not too large.
    [[nodiscard]] static bool applies(const Instance& instance);

    /// The instance must outlive it, and the job must be able to run on the group.
    SpeedProfiler(const Instance& instance, int job, int group);

    /// In order, for a run that works for `duration` in all. Empty if the run has no profile: the job has no choice, or
    /// the run meets too many steps.
    [[nodiscard]] std::vector<Leg> legs(double start, double duration) const;
    /// At least what legs() costs, and close to it; infinite if that is empty. Counts its effort in `work`.
    [[nodiscard]] double cost(double start, double duration, std::int64_t& work) const;

private:
    /// What all stretches of a run come to at one worth.
    struct Trial {
        double worth;
        double work = 0;
        double cost = 0;
    };
    /// Each stretch runs as in `fast` for this share of its time, and as in `slow` for the rest.
    struct Blend {
        Trial slow;
        Trial fast;
        double share;
    };
    struct Stretches;

    [[nodiscard]] Trial try_worth(const Stretches& stretches, double worth) const;
    [[nodiscard]] Blend blend(const Stretches& stretches, double duration, std::int64_t& work) const;
    [[nodiscard]] Run run_at_rate(double rate, double price) const;

    const Tariff* tariff_;
    const ClosedTime* pauses_;  ///< Null if a run never pauses.
    std::span<const Pace> paces_;
    const Curve* curve_;
    EnergyShape shape_;
    bool has_choice_;
};

/// The legs of a job in a solution whose speeds follow the tariff. Empty if it keeps to its run.
[[nodiscard]] std::vector<Leg> legs_of(const Instance& instance, int job, const Placement& placed);

}  // namespace wattpace
