#include "model/tariff.hpp"

#include <algorithm>

namespace wattpace {

Tariff::Tariff(double energy_price, std::span<const TariffStep> steps)
    : times_{0}, prices_{energy_price}, integrals_{0} {
    for (const TariffStep& step : steps) {
        const double price = energy_price * step.price;
        if (step.from <= 0) {
            prices_[0] = price;
        } else if (price != prices_.back()) {
            integrals_.push_back(integrals_.back() + prices_.back() * (step.from - times_.back()));
            times_.push_back(step.from);
            prices_.push_back(price);
        }
    }
    highest_ = std::ranges::max(prices_);
    lowest_from_ = lowest_until_ = prices_;
    for (std::size_t k = 1; k < prices_.size(); ++k) lowest_until_[k] = std::min(prices_[k], lowest_until_[k - 1]);
    for (auto k = std::ssize(prices_) - 2; k >= 0; --k) lowest_from_[k] = std::min(prices_[k], lowest_from_[k + 1]);
}

int Tariff::step_at(double time) const {
    return static_cast<int>(std::upper_bound(times_.begin() + 1, times_.end(), time) - times_.begin()) - 1;
}

double Tariff::mean_over_steps(double start, double duration) const {
    const int first = step_at(start);
    if (first + 1 == std::ssize(times_) || times_[first + 1] - start >= duration) return prices_[first];
    const int last = std::max(first + 1, step_at(start + duration));
    const double head = prices_[first] * (times_[first + 1] - start);
    const double tail = prices_[last] * (duration - (times_[last] - start));
    return (head + (integrals_[last] - integrals_[first + 1]) + tail) / duration;
}

}  // namespace wattpace
