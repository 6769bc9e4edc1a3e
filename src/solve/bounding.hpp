#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bound/dual/lagrangian_bound.hpp"
#include "bound/levels/level_bound.hpp"
#include "exact/prover.hpp"
#include "solve/incumbent.hpp"

namespace wattpace {

/// All the work on bounds, in the order that pays: time prices from levels and from the master, the paper's LP, then
/// the exact method. Each is passed over if it does not support the instance.
class Bounding {
public:
    /// What has come of the steps since the last harvest.
    struct Harvest {
        double bound = -infinity;
        std::vector<Timetable> timetables{};
        std::optional<RelaxedRuns> relaxed{};
        std::shared_ptr<const Prices> time_prices{};
    };

    /// Everything given must outlive it.
    Bounding(const Instance& instance, const Options& options, bool with_beam = true);

    /// Only reads the incumbent, so searches may run meanwhile.
    void step(const Incumbent& incumbent, const Budget& budget);
    /// A step of the prices alone, on the workers if there are any.
    void step_prices(const Incumbent& incumbent, const Budget& budget, Workers* workers = nullptr);
    /// The prices are in a pass that is long enough to share among threads.
    [[nodiscard]] bool can_use_all_threads() const;
    /// Does what is still owed once the gap is small enough: the paper's schedule, and prices for a certificate.
    void settle(const Incumbent& incumbent, const Budget& budget);
    /// Only the prices for a certificate.
    void settle_prices(const Incumbent& incumbent, const Budget& budget);
    [[nodiscard]] Harvest harvest() { return std::exchange(harvest_, {}); }

    /// The last steps gained little. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const;
    [[nodiscard]] bool prices_stalled() const { return !priceable_ || (prices_ && prices_->stalled()); }
    [[nodiscard]] bool can_prove() const { return provable_ && !(prover_ && prover_->exhausted()); }
    [[nodiscard]] const std::optional<LpSummary>& lp() const { return lp_; }
    [[nodiscard]] Certificate certificate() const;

private:
    [[nodiscard]] bool is_on_levels() const { return levels_ && !levels_->done(); }
    [[nodiscard]] double level_bound() const { return levels_ ? levels_->bound() : -infinity; }
    void step_prover(const Incumbent& incumbent, const Budget& budget);
    void run_paper(const Budget& budget);
    [[nodiscard]] bool provers_turn();

    const Instance* instance_;
    const Options* options_;
    bool priceable_;
    bool provable_;
    bool paper_tried_;  ///< Or passed over.
    std::optional<LagrangianBound> prices_;
    std::optional<levels::LevelBound> levels_;
    std::optional<Prover> prover_;
    int stage_of_last_pass_ = 0;
    double gap_before_pass_ = infinity;
    bool prover_stalled_ = false;
    std::optional<LpSummary> lp_;
    Harvest harvest_;
};

}  // namespace wattpace
