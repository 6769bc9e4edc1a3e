#pragma once

#include <optional>
#include <vector>

#include "model/solution.hpp"

namespace wattpace {

/// A plant with closed time, restated on a clock that stops while its largest group is closed. There the methods for
/// sequences apply, which are far quicker on long queues. Every job may pause, and there is no start step.
class OpenClock {
public:
    [[nodiscard]] static bool suits(const Instance& instance);

    /// The clock runs some way past this timetable. The instance must outlive it.
    OpenClock(const Instance& instance, const Timetable& timetable);

    /// A guess, for a start: the delay over closed time is spread evenly over the open hours.
    [[nodiscard]] Problem problem() const;
    /// No schedule of the plant costs less than this problem's best. Empty if the groups' hours differ, or anything may
    /// happen while they are closed.
    [[nodiscard]] std::optional<Problem> relaxation() const;
    /// The jobs of a timetable for problem(), in its order and as near its starts as the plant allows. Empty if one can
    /// never start.
    [[nodiscard]] std::optional<Solution> in_real_time(const Instance& restated, const Timetable& timetable) const;

private:
    [[nodiscard]] double open_time(double real) const;
    /// The start of the next open span, where the clock has stopped.
    [[nodiscard]] double real_time(double open) const;
    [[nodiscard]] std::vector<TariffStep> tariff() const;
    [[nodiscard]] bool holds_for_all() const;

    const Instance* instance_;
    const ClosedTime* closed_;
    double until_ = 0;           ///< The tariff is followed up to then.
    bool is_cut_short_ = false;  ///< The closed spans were too many.
    double stretch_ = 1;         ///< Real time for a unit of open time.
    // By open span.
    std::vector<double> real_starts_{0};
    std::vector<double> open_starts_{0};
};

}  // namespace wattpace
