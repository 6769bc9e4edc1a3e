#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "base/random.hpp"
#include "search/negotiation/congestion.hpp"
#include "search/negotiation/slot_model.hpp"

namespace wattpace::search {

/// Negotiated congestion, after McMurchie and Ebeling's PathFinder (1995). Each job in turn takes its cheapest run,
/// with some noise, and may overfill machines and power at a charge. Charges begin soft, so a large job can move in one
/// step and the small ones then make way; they stiffen until all fits.
class Negotiation {
public:
    [[nodiscard]] static bool applies(const Instance& instance);

    /// The slots are laid over this timetable. The instance must outlive it.
    Negotiation(const Instance& instance, const Timetable& timetable, std::uint64_t seed);

    /// A few milliseconds of counted work. `cost` is the best known, and sets the scale of noise and charges.
    void step(double cost, const Budget& budget);

    /// The problem is too large for its slots, or a job has no run in them.
    [[nodiscard]] bool gave_up() const { return gave_up_; }
    /// More work is unlikely to help. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const;
    /// Its best, if that is new.
    [[nodiscard]] std::optional<Solution> take_best();

private:
    void set_up();
    void begin_episode(double cost);
    void begin_sweep();
    void end_sweep();
    void note_if_it_fits();
    void move(int job);
    /// Adds the job's run to the loads, or with a sign of −1 takes it off.
    void book(int job, double sign);
    void note_loads(int group, int from, int to);
    /// Leaves in `sums_` the running sums of what the way would pay in the slots from `from` to `to`.
    void add_up_charges(const SlotModel::SlotWay& way, int from, int to);
    [[nodiscard]] double arc_charge(int job, int start, int end) const;
    [[nodiscard]] int end_of(int job) const;

    const Instance* instance_;
    SlotModel model_;
    RandomNumberGenerator rng_;
    std::vector<float> noise_;
    double runs_;
    bool gave_up_ = false;
    std::int64_t work_ = 0;

    std::vector<SlotModel::Choice> choices_;          ///< By job.
    std::vector<std::vector<double>> machine_loads_;  ///< By group, then by slot.
    std::vector<double> power_loads_;
    std::vector<double> overlaps_;      ///< By arc, in slots.
    std::vector<Congestion> machines_;  ///< By group.
    std::optional<Congestion> limit_;
    std::optional<Congestion> peak_;
    std::optional<Congestion> arcs_;
    std::vector<std::vector<int>> arcs_of_;  ///< By job.
    double mean_length_ = 1;                 ///< Of a run, in slots.

    std::vector<float> charges_;
    std::vector<float> sums_;

    // The episode at hand.
    double sweeps_ = 0;
    int sweep_ = 0;
    int next_job_ = 0;
    double regret_ = 0;  ///< What a job costs above its least, on average.
    double temperature_ = 0;
    double first_stiffness_ = 0;
    double last_stiffness_ = 0;
    bool has_fitted_ = false;

    std::vector<SlotModel::Choice> best_;
    double best_cost_ = infinity;
    bool is_best_new_ = false;
    std::int64_t gained_at_ = 0;
};

}  // namespace wattpace::search
