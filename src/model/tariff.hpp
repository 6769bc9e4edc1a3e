#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "base/intervals.hpp"
#include "base/tolerances.hpp"
#include "wattpace/problem.hpp"

namespace wattpace {

/// The cost of one unit of energy over time: the problem's energy price times its tariff, from time 0 on.
///
/// A tariff that repeats is written out as steps up to exact_until(), and ends with a step at its lowest price. So a
/// bound may use the steps alone. price_at(), integral(), mean_price() and the changes are exact at any time.
class Tariff {
public:
    /// `period` is 0 if the steps do not repeat. Else they are written out until `horizon`, if that is not too many.
    Tariff(double energy_price, std::span<const TariffStep> steps, double period = 0, double horizon = 0);

    /// One price, not negative.
    [[nodiscard]] bool flat() const { return prices_.size() == 1 && prices_[0] >= 0; }
    [[nodiscard]] double lowest() const { return lowest_from_[0]; }
    [[nodiscard]] double highest() const { return highest_; }
    /// 0 if the price settles.
    [[nodiscard]] double period() const { return period_; }
    [[nodiscard]] double exact_until() const { return exact_until_; }
    /// From then on the price is level, or repeats.
    [[nodiscard]] double settles_at() const { return period_ > 0 ? 0 : times_.back(); }
    /// The mean price from then on.
    [[nodiscard]] double long_run_price() const { return period_ > 0 ? mean_price(0, period_) : prices_.back(); }

    /// Step k has prices()[k] from times()[k] on. The first time is 0, and neighbours differ in price.
    [[nodiscard]] std::span<const double> times() const { return times_; }
    [[nodiscard]] std::span<const double> prices() const { return prices_; }
    [[nodiscard]] int step_at(double time) const { return index_.at(times_, time); }
    /// The integral of the price from 0 to the start of a step.
    [[nodiscard]] double integral_to(int step) const { return integrals_[step]; }
    /// The lowest price of this step and all later ones.
    [[nodiscard]] double lowest_from(int step) const { return lowest_from_[step]; }
    /// The lowest price of this step and all earlier ones.
    [[nodiscard]] double lowest_until(int step) const { return lowest_until_[step]; }

    [[nodiscard]] double price_at(double time) const { return prices_[step_at(time - fold(time))]; }
    /// The first time after this one, beyond rounding, at which the price may change. Infinite if there is none.
    [[nodiscard]] double next_change(double time) const;

    /// The integral of the price over a run that starts in the step `first` and ends in the later step `last`.
    [[nodiscard]] double integral_across(int first, int last, double start, double duration) const {
        return prices_[first] * (times_[first + 1] - start) + (integrals_[last] - integrals_[first + 1]) +
               prices_[last] * (duration - (times_[last] - start));
    }
    /// What a run pays for each unit of energy. A run of no length pays the price at its start.
    [[nodiscard]] double mean_price(double start, double duration) const {
        if (prices_.size() == 1) return prices_[0];
        if (start + duration >= exact_until_) [[unlikely]]
            return mean_over_periods(start, duration);
        const int first = step_at(start);
        if (first + 1 == std::ssize(times_) || times_[first + 1] - start >= duration) return prices_[first];
        return integral_across(first, std::max(first + 1, step_at(start + duration)), start, duration) / duration;
    }
    [[nodiscard]] double integral(double from, double to) const { return mean_price(from, to - from) * (to - from); }

private:
    void add_step(double time, double price);

    /// The whole periods to take off a time that is near or past exact_until().
    [[nodiscard]] double fold(double time) const {
        return time < exact_until_ - period_ ? 0 : time - std::fmod(time, period_);
    }
    [[nodiscard]] double mean_over_periods(double start, double duration) const;

    std::vector<double> times_;
    std::vector<double> prices_;
    std::vector<double> integrals_;
    std::vector<double> lowest_from_;
    std::vector<double> lowest_until_;
    double highest_ = 0;
    double period_ = 0;
    double exact_until_ = infinity;
    IntervalIndex index_;
};

}  // namespace wattpace
