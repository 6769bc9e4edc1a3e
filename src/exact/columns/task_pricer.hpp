#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "exact/columns/timeline.hpp"
#include "model/energy_shape.hpp"

namespace wattpace::columns {

/// One run of a task.
struct Column {
    int task = 0;
    int group = 0;
    int pace = 0;  ///< Where it has listed modes and keeps to one.
    double start = 0;
    double end = 0;
    double duration = 0;  ///< Without pauses.
    double cost = 0;      ///< Of its own energy, its pauses and its delay. Changeovers are left out.
};

/// Finds a task's cheapest run under prices on its start and its end, in continuous time.
class TaskPricer {
public:
    /// The instance must outlive it.
    explicit TaskPricer(const Instance& instance);

    /// No run of the task on the group costs less than the result, with its changeovers and the ramps. That is at most
    /// `cutoff`. Appends some runs below the cutoff, the cheapest last. −infinity if the budget expires.
    double price(const Task& task, int number, int group, std::span<const Ramp> ramps, double cutoff,
                 std::vector<Column>& found, const Budget& budget = {});

    /// So far, in units of some ten nanoseconds.
    [[nodiscard]] std::int64_t work() const { return work_; }

private:
    /// A start and an end, each between two knots, and the energy's cost. All are linear in such a blend.
    struct Point {
        double start = 0;
        double end = 0;
        double duration = 0;
        double priced = 0;  ///< The price's integral over its work.
        double paused = 0;
        double charges = 0;  ///< For its two ends.
        double energy_cost = 0;
        double work = 0;  ///< As a share of the job, where it changes speed.

        [[nodiscard]] double value() const { return charges + energy_cost; }
        [[nodiscard]] Point towards(const Point& other, double share) const;
    };

    [[nodiscard]] Point corner(const Timeline::Stretch& start, int first, int last) const;
    void offer(const Point& point, int pace = 0);

    /// This and price_with_changes() take the runs that start in one stretch and end in another: a cell.
    void price_at_one_speed(const Timeline::Stretch& start, const Timeline::Stretch& end);
    void price_edge(const Point& shortest, const Point& longest);
    void price_curve(const Point& shortest, const Point& longest, double low, double high);

    void price_with_changes(const Timeline::Stretch& start, const Timeline::Stretch& end);
    [[nodiscard]] Point best_corner(const Timeline::Stretch& start, const Timeline::Stretch& end, double worth);

    const Instance* instance_;
    std::vector<std::optional<EnergyShape>> shapes_;  ///< By job, then by group, where the job changes speed.
    std::int64_t work_ = 0;

    // The task at hand.
    const Task* task_ = nullptr;
    const Timeline* timeline_ = nullptr;
    std::span<const Pace> paces_;
    const Curve* curve_ = nullptr;
    const EnergyShape* shape_ = nullptr;
    Range durations_;
    Column column_;
    std::vector<Column>* found_ = nullptr;
    double best_ = infinity;
    double floor_ = infinity;
    double worth_ = 0;  ///< Of the whole job's work, in the last cell that was solved to the end.
};

}  // namespace wattpace::columns
