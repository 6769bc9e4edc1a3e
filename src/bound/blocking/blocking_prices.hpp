#pragma once

#include <span>
#include <vector>

#include "bound/pricing/priced_arcs.hpp"
#include "model/timetable.hpp"

namespace wattpace::blocking {

/// A run of one job, and the knots at or before its two ends.
struct KnottedRun {
    double cost;  ///< Of energy and delay.
    double start;
    double end;
    int first;
    int last;
};

/// Prices for one machine: λ on its time, level between knots; θ on each job's wait; and μ on each arc. A job is paid θ
/// for its own wait. A run pays each other job's θ from that job's release to its own end, if it began before. Releases
/// are pushed along the arcs.
class BlockingPrices {
public:
    /// The knots rise from 0 to the horizon, and hold every release. The instance must outlive it.
    BlockingPrices(const Instance& instance, std::vector<double> knots);

    /// λ from each knot but the last, then θ by job, then μ by arc. None may be below 0.
    void set_values(std::span<const double> values);

    [[nodiscard]] std::span<const double> knots() const { return knots_; }
    [[nodiscard]] int knot_of_release(int job) const { return release_knots_[job]; }
    [[nodiscard]] std::size_t first_wait_price() const { return knots_.size() - 1; }
    [[nodiscard]] std::size_t first_arc_price() const { return first_wait_price() + release_knots_.size(); }
    [[nodiscard]] const PricedArcs& arcs() const { return arcs_; }
    /// The integral of λ.
    [[nodiscard]] double rent() const { return rent_; }
    /// What rounding may do to the sum of a run of each job, beside their own costs.
    [[nodiscard]] double rounding_error() const;

    [[nodiscard]] double priced(int job, const KnottedRun& run) const {
        return run.cost + charge_until(run.end, run.last) - charge_until(run.start, run.first) -
               sums_[run.first].released * (run.end - run.start) + own_charges_[job].of(run);
    }

    /// The least priced cost of any run of the job. Appends at least the runs within `window` of it.
    double price(int job, double window, std::vector<KnottedRun>& runs) const;

private:
    /// At a knot.
    struct Sums {
        double released = 0;  ///< θ of the jobs that are released by then.
        double slope = 0;     ///< That, and λ.
        double charge = 0;    ///< The slope's integral.
    };

    /// What a job pays for its own wait and its arcs.
    struct OwnCharge {
        double fixed = 0;
        double for_start = 0;
        double for_end = 0;

        [[nodiscard]] double of(const KnottedRun& run) const {
            return fixed + for_start * run.start + for_end * run.end;
        }
    };

    [[nodiscard]] double charge_until(double time, int knot) const {
        return sums_[knot].charge + sums_[knot].slope * (time - knots_[knot]);
    }

    const Instance* instance_;
    PricedArcs arcs_;
    std::vector<double> knots_;
    std::vector<int> release_knots_;
    std::vector<OwnCharge> own_charges_;
    std::vector<Sums> sums_;
    double rent_ = 0;
};

}  // namespace wattpace::blocking
