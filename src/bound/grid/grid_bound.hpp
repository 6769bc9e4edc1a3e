#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "bound/dual/ascent.hpp"
#include "bound/grid/grid_master.hpp"
#include "wattpace/schedule.hpp"

namespace wattpace::grid {

/// Prices, and the bound that they prove. Any schedule costs that plus what each of its runs costs above the cheapest.
struct Duals {
    std::shared_ptr<const GridModel> model;
    std::vector<double> prices{};
    std::vector<double> nodes{};
    std::vector<double> cheapest{};  ///< By class.
    double bound = -infinity;
};

/// The relaxation's solution, for a search to follow.
struct Guide {
    std::shared_ptr<const GridModel> model;
    std::vector<double> nodes{};
    std::vector<std::vector<GridRun>> runs{};  ///< By class: those with some share, without the tail.
    double peak = 0;
    double temperature = 0;  ///< Of a mean job.
};

/// The Lagrangian bound of docs/plants.md. A round prices every run and then lets the master raise the prices. A stage
/// is a few rounds, and the next is colder. The slots grow in number if jobs press against their end, or once a cold
/// master on inexact slots gains no more.
class GridBound {
public:
    static constexpr Features supported = basic_features | plant_features;

    /// The instance must outlive it, and must have a job. The slots reach about to `until` at first.
    GridBound(const Instance& instance, double until);

    /// A few milliseconds of counted work. `cost` is that of the best schedule known, feasible or not.
    void step(double cost, const Budget& budget);

    /// The best so far. Null until the first pass is done. An infinite bound proves that there is no schedule.
    [[nodiscard]] const std::shared_ptr<const Duals>& duals() const { return duals_; }
    [[nodiscard]] double bound() const { return duals_ ? duals_->bound : -infinity; }
    [[nodiscard]] const GridModel& model() const { return *model_; }
    /// Once after each stage.
    [[nodiscard]] std::shared_ptr<const Guide> take_guide() { return std::exchange(guide_, nullptr); }
    /// Softening now costs the bound little beside the gap.
    [[nodiscard]] bool is_cold() const { return cold_; }
    /// The last stages gained little. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const { return idle_stages_ >= 2; }

private:
    void lay_slots(const Slots& slots);
    /// Jobs have so many ways that most passes should try only some.
    [[nodiscard]] bool has_long_passes() const;
    void begin_pass(bool is_partial);
    void end_pass(double cost);
    void end_stage(double cost);
    void write_guide();
    bool try_more_slots();

    const Instance* instance_;
    std::shared_ptr<const GridJobs> jobs_;
    double until_;
    double first_length_ = 0;  ///< Of all the slots together.
    double slots_of_a_run_;
    double worst_cost_;  ///< If there is any schedule, some schedule costs no more.
    std::shared_ptr<const GridModel> model_;
    std::optional<GridMaster> master_;
    std::vector<double> prices_;
    Ascent ascent_;
    Duals pass_;  ///< Under way, if it has prices.
    bool is_partial_ = false;
    bool ends_a_stage_ = false;
    int partial_passes_ = 0;       ///< Since the last whole one.
    double estimate_ = -infinity;  ///< Of the bound, from the best partial pass since then.
    double heat_ = 0;
    int round_ = 0;
    int idle_stages_ = 0;
    bool cold_ = false;
    double bound_before_stage_ = -infinity;
    std::shared_ptr<const Duals> duals_;
    std::shared_ptr<const Guide> guide_;
};

/// The prices in the user's terms. With no duals, a grid of no slots, which proves `lone_bound`.
[[nodiscard]] Certificate certificate_of(const Duals* duals, double lone_bound);

}  // namespace wattpace::grid
