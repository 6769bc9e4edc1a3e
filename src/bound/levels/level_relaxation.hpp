#pragma once

#include <cstdint>
#include <vector>

#include "bound/dual/relaxed_runs.hpp"
#include "bound/levels/message_sweep.hpp"
#include "bound/pricing/prices.hpp"

namespace wattpace::levels {

/// How many slopes the arcs may have in all, once there are more levels than at first. Each takes 20 bytes, or is a
/// number in a certificate, which should be no slower to check than to find.
enum class MostSlopes : std::int32_t { in_memory = 32'000'000, in_a_certificate = 2'000'000 };

/// Finds good prices for a large problem with arcs, far sooner than the master does. Sweeps of message passing set the
/// arcs' prices, and after each a Newton step sets the prices of time. A stage cools the jobs' choices; the next has
/// twice the levels. Like the master, it only guides the prices: a bound always comes from pricing all runs.
class LevelRelaxation {
public:
    /// Jobs must be short beside the schedule, and the tariff must have few steps in it.
    [[nodiscard]] static bool suits(const Instance& instance, const PricedArcs& arcs, const Timetable& timetable,
                                    double cost, MostSlopes most);

    /// The instance must outlive it.
    LevelRelaxation(const Instance& instance, const PricedArcs& arcs, const LeastSetups& setups,
                    const Timetable& timetable, double cost, MostSlopes most);

    /// About a millisecond of counted work. Returns whether a stage ended.
    bool step();
    /// More levels would be too many, or closer together than jobs are long.
    [[nodiscard]] bool is_finest() const;

    /// As of the last stage.
    [[nodiscard]] Prices prices() const;
    [[nodiscard]] RelaxedRuns runs() const;
    /// The sum of the jobs' temperatures.
    [[nodiscard]] double heat() const { return state_.temperature * model_.cost_unit * model_.size(); }

private:
    void set_levels(std::vector<double> times, int count);
    void begin_stage();
    void begin_sweep();
    /// Returns whether the loads were near the machines' capacities.
    bool move_time_prices();

    const Instance* instance_;
    MostSlopes most_slopes_;
    LevelModel model_;
    SweepState state_;
    int stages_ = 0;
    int sweeps_left_ = 0;
    int swept_ = 0;  ///< Jobs, in the sweep at hand.
    float cooling_ = 1;
    int spare_sweeps_ = 0;         ///< For as long as the loads are far off.
    std::vector<float> excesses_;  ///< By price: of load over capacity, in the last sweep.
    std::vector<float> dampings_;
};

}  // namespace wattpace::levels
