#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "base/workers.hpp"
#include "bound/dual/ascent.hpp"
#include "bound/dual/relaxed_runs.hpp"
#include "bound/dual/soft_master.hpp"
#include "bound/dual/whole_pass.hpp"
#include "model/timetable.hpp"

namespace wattpace {

/// Raises the bound of docs/bounds.md step by step. A round prices the master's members and then lets the master
/// raise the prices. A stage is a few rounds; the next has more knots and a colder master. If the members are only a
/// sample, a pass over all jobs follows every few stages.
class LagrangianBound {
public:
    [[nodiscard]] static bool supports(const Instance& instance);

    /// The instance must outlive it, must be supported, and must have a job. Timetables only guide the knots and the
    /// temperatures, so they may miss latest ends.
    LagrangianBound(const Instance& instance, const Timetable& timetable);
    LagrangianBound(const LagrangianBound&) = delete;
    LagrangianBound& operator=(const LagrangianBound&) = delete;

    /// A bounded amount of work, the same for the same calls unless the budget expires. `best` is the best timetable
    /// known, which costs `cost`. A pass over all jobs shares its work among `workers`, if there are any.
    void step(const Timetable& best, double cost, const Budget& budget, Workers* workers = nullptr);
    /// The next step could use several threads.
    [[nodiscard]] bool in_wide_pass() const { return phase_ == Phase::all_jobs; }

    /// −infinity until a first pass over the jobs is done. +infinity once it is proved that no schedule meets the
    /// latest ends.
    [[nodiscard]] double bound() const { return infeasible_ ? infinity : bound_; }
    /// The best prices so far, and the bound that they give.
    [[nodiscard]] const Prices& best_prices() const { return best_prices_; }
    [[nodiscard]] double priced_bound() const { return bound_; }
    [[nodiscard]] const PricedArcs& arcs() const { return arcs_; }
    /// The relaxation's solution, once after each stage that counts.
    [[nodiscard]] std::optional<RelaxedRuns> take_relaxed_runs() { return std::exchange(relaxed_, std::nullopt); }
    /// Only a stage that ends with a bound counts.
    [[nodiscard]] int stages_done() const { return stages_done_; }
    /// The last stages gained little. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const { return idle_stages_ >= 2 || infeasible_; }

private:
    enum class Phase : std::uint8_t { new_knots, new_stage, members, master, all_jobs };

    /// A pass over the members or over all jobs, which may take several steps.
    struct Pass : PassTotal {
        std::optional<PriceSheet> sheet{};
        double missed = 0;  ///< By how much the master's runs were dearer than the cheapest.
        RelaxedRuns runs{};
    };

    void refine(const Timetable& best, double cost);
    void begin_stage(const Timetable& best, double cost, const Budget& budget);
    const PriceSheet& sheet();
    void price_members(double cost, const Budget& budget);
    void end_round(double cost);
    void price_all_jobs(double cost, const Budget& budget, Workers* workers);

    void record_bound();
    void end_stage(double cost, RelaxedRuns runs);
    /// What is left to gain, going by a timetable of this cost.
    [[nodiscard]] double gap(double cost, double bound) const;

    const Instance* instance_;
    PricedArcs arcs_;
    LeastSetups setups_;
    Prices prices_;
    Reach reach_;
    double dearest_;  ///< If there is any schedule, the best costs no more.
    std::optional<SoftMaster> master_;
    std::vector<double> shares_;  ///< By job: its share of the heat. Its temperature is the softness of its choice.
    double heat_ = 0;             ///< The sum of the temperatures, in units of cost.
    int sample_ = 0;
    bool stale_shares_ = true;
    bool misses_latest_ends_ = false;

    Phase phase_ = Phase::new_stage;
    Pass pass_;
    int round_ = 0;
    Ascent ascent_;
    std::int64_t members_priced_ = 0;  ///< Since the last bound.
    double estimate_ = -infinity;      ///< Of the bound, from the members.

    int stages_begun_ = 0;
    int stages_done_ = 0;
    int idle_stages_ = 0;
    double last_gain_ = 0;
    double bound_before_stage_ = -infinity;
    double bound_ = -infinity;
    bool infeasible_ = false;
    Prices best_prices_;
    std::optional<RelaxedRuns> relaxed_;
};

}  // namespace wattpace
