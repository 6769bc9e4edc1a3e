#include "search/meter.hpp"

namespace wattpace::search {

Meter::Meter(const Instance& instance)
    : instance_(&instance), times_(instance.tariff().times()), prices_(instance.tariff().prices()) {
    const std::size_t cells = flat() ? 1 : std::min<std::size_t>(16 * times_.size(), 1U << 16U);
    last_cell_ = static_cast<double>(cells - 1);
    if (!flat()) cells_per_unit_ = last_cell_ / std::max(times_.back(), 1e-290);
    first_steps_.assign(cells + 1, 0);
    int step = 0;
    for (std::size_t cell = 1; cell <= cells; ++cell) {
        while (step + 1 < std::ssize(times_) && times_[step + 1] * cells_per_unit_ < static_cast<double>(cell)) ++step;
        first_steps_[cell] = step;
    }
}

double Meter::metered(int job, const Run& run, double start) const {
    const int first = step_at(start);
    if (first + 1 == std::ssize(times_) || times_[first + 1] - start >= run.duration) {
        return run.energy * prices_[first];
    }
    if (run.share < 1) return wattpace::energy_cost(*instance_, job, run, start);
    const Tariff& tariff = instance_->tariff();
    const int last = std::max(first + 1, step_at(start + run.duration));
    const double whole_steps = tariff.integral_to(last) - tariff.integral_to(first + 1);
    const double ends =
        prices_[first] * (times_[first + 1] - start) + prices_[last] * (run.duration - (times_[last] - start));
    return run.energy * (whole_steps + ends) / run.duration;
}

}  // namespace wattpace::search
