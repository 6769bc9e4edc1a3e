#pragma once

#include <vector>

#include "bound/blocking/blocking_master.hpp"
#include "bound/dual/ascent.hpp"
#include "bound/pricing/prices.hpp"

namespace wattpace::blocking {

/// Time prices for one machine, with a cut for each job: it waits at least until the end of any run that is under way
/// at its release. Without them a share of a long run can pass through a burst of short jobs and hardly delay them.
class BlockingBound {
public:
    [[nodiscard]] static bool applies(const Instance& instance);

    /// It starts from these time prices, whose bound is `gap` below the timetable's cost. The instance must outlive it.
    BlockingBound(const Instance& instance, const Prices& prices, const Timetable& timetable, double gap);

    /// One round of pricing and one move of the prices. The best schedule known costs `cost`.
    void step(double cost, const Budget& budget);

    [[nodiscard]] double bound() const { return bound_; }
    /// The last stages gained little. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const { return idle_stages_ >= 2; }

private:
    void end_stage(double cost);

    BlockingMaster master_;
    std::vector<double> values_;
    std::vector<double> uppers_;
    Ascent ascent_;
    double heat_;
    double bound_ = -infinity;
    double bound_before_stage_ = -infinity;
    int round_ = 0;
    int idle_stages_ = 0;
};

}  // namespace wattpace::blocking
