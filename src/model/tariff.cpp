#include "model/tariff.hpp"

#include <algorithm>
#include <cmath>

namespace wattpace {
namespace {

/// Each step that is written out costs memory, and time in every sweep of a bound.
constexpr double most_steps_written = 500'000;
/// A time that is folded into the first period must find a whole period after it.
constexpr double fewest_periods_written = 3;

}  // namespace

Tariff::Tariff(double energy_price, std::span<const TariffStep> steps, double period, double horizon)
    : times_{0}, prices_{energy_price}, integrals_{0} {
    for (const TariffStep& step : steps) add_step(step.from, energy_price * step.price);
    if (period > 0 && prices_.size() > 1) {
        const double periods = std::max(fewest_periods_written,
                                        std::min(std::ceil(horizon / period) + 2,
                                                 std::floor(most_steps_written / static_cast<double>(steps.size()))));
        for (int copy = 1; copy < periods; ++copy) {
            for (const TariffStep& step : steps) add_step(copy * period + step.from, energy_price * step.price);
        }
        period_ = period;
        exact_until_ = periods * period;
        add_step(exact_until_, std::ranges::min(prices_));
    }
    highest_ = std::ranges::max(prices_);
    lowest_from_ = lowest_until_ = prices_;
    for (std::size_t k = 1; k < prices_.size(); ++k) lowest_until_[k] = std::min(prices_[k], lowest_until_[k - 1]);
    for (auto k = std::ssize(prices_) - 2; k >= 0; --k) lowest_from_[k] = std::min(prices_[k], lowest_from_[k + 1]);
    index_ = IntervalIndex(times_);
}

void Tariff::add_step(double time, double price) {
    if (time <= 0) {
        prices_[0] = price;
    } else if (price != prices_.back()) {
        integrals_.push_back(integrals_.back() + prices_.back() * (time - times_.back()));
        times_.push_back(time);
        prices_.push_back(price);
    }
}

double Tariff::next_change(double time) const {
    time += time_slack(time);
    const double shift = fold(time);
    const int next = step_at(time - shift) + 1;
    return next < std::ssize(times_) ? times_[next] + shift : infinity;
}

double Tariff::mean_over_periods(double start, double duration) const {
    if (period_ == 0) return prices_.back();  // Only an endless run comes here.
    const double rest = std::fmod(duration, period_);
    const double mean = mean_price(std::fmod(start, period_), rest);
    return duration > rest ? (mean * rest + mean_price(0, period_) * (duration - rest)) / duration : mean;
}

}  // namespace wattpace
