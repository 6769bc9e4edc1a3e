#pragma once

#include <optional>
#include <utility>

#include "bound/dual/whole_pass.hpp"
#include "bound/levels/level_relaxation.hpp"

namespace wattpace::levels {

/// The bound of docs/bounds.md at a LevelRelaxation's prices: each of its stages is followed by a pass over all jobs.
class LevelBound {
public:
    /// LevelRelaxation::suits must hold. The instance and the arcs must outlive it.
    LevelBound(const Instance& instance, const PricedArcs& arcs, const Timetable& timetable, double cost,
               MostSlopes most);
    LevelBound(const LevelBound&) = delete;
    LevelBound& operator=(const LevelBound&) = delete;

    /// As LagrangianBound's.
    void step(double cost, const Budget& budget, Workers* workers = nullptr);
    [[nodiscard]] bool in_wide_pass() const { return sheet_.has_value(); }
    /// More stages would gain little. It must not be stepped again.
    [[nodiscard]] bool done() const { return !relaxation_; }

    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] const Prices& best_prices() const { return best_prices_; }
    [[nodiscard]] std::optional<RelaxedRuns> take_relaxed_runs() { return std::exchange(relaxed_, std::nullopt); }

private:
    void begin_pass();
    void end_pass(double cost);

    const Instance* instance_;
    const PricedArcs* arcs_;
    LeastSetups setups_;
    std::optional<LevelRelaxation> relaxation_;
    std::vector<double> shares_;

    Prices prices_;
    std::optional<Reach> reach_;
    std::optional<PriceSheet> sheet_;
    PassTotal pass_;

    double bound_ = -infinity;
    Prices best_prices_;
    std::optional<RelaxedRuns> relaxed_;
};

}  // namespace wattpace::levels
