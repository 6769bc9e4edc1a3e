#pragma once

#include "base/budget.hpp"
#include "model/solution.hpp"
#include "solve/verdict.hpp"
#include "wattpace/options.hpp"

namespace wattpace {

/// Owns the best solution and the best bound of a solve, and reports them. Change it on the caller's thread only.
/// Until a solution meets every limit, the best is the nearest miss.
class Incumbent {
public:
    /// Starts with this solution and the bound that takes one pass. Everything given must outlive the incumbent.
    Incumbent(const Instance& instance, const Options& options, const Budget& budget, Solution first);

    /// Keeps the solution if it is the best so far, and says whether it was.
    bool offer(Solution solution);
    /// Keeps it also if it is only as good, but for rounding.
    void prefer(Solution solution);
    /// An infinite bound says that no schedule meets the limits.
    /// Every solution is given speeds that follow the tariff, so it may cost less here than its searcher thinks.
    [[nodiscard]] bool follows_tariff() const { return follows_tariff_; }
    void raise_bound(double bound);

    [[nodiscard]] const Solution& solution() const { return best_; }
    [[nodiscard]] const Timetable& best() const { return best_.timetable; }
    [[nodiscard]] const Appraisal& appraisal() const { return appraisal_; }
    [[nodiscard]] bool is_feasible() const { return appraisal_.violation == 0; }
    [[nodiscard]] double cost() const { return appraisal_.costs.total(); }
    [[nodiscard]] double first_bound() const { return first_bound_; }
    [[nodiscard]] Verdict verdict() const { return {cost(), is_feasible(), bound_, appraisal_.noise, first_bound_}; }
    [[nodiscard]] double bound() const { return verdict().bound; }
    [[nodiscard]] double gap() const { return verdict().gap; }
    /// Optimal, or infeasible.
    [[nodiscard]] bool proved() const {
        return verdict().status == Status::optimal || verdict().status == Status::infeasible;
    }
    /// A bound this high would be a proof.
    [[nodiscard]] double ceiling() const;

    void report() const;
    /// Fills in the schedule, its costs, the bound, the gap and the status.
    void write_to(Result& result) const;

private:
    /// Marks the solution if speeds follow the tariff.
    [[nodiscard]] Appraisal take_in(Solution& solution) const;
    void adopt(Solution solution, Appraisal appraisal);

    const Instance* instance_;
    const Options* options_;
    const Budget* budget_;
    bool whole_costs_;
    bool follows_tariff_;
    Solution best_;
    Appraisal appraisal_;
    double first_bound_;
    double bound_;
};

}  // namespace wattpace
