#pragma once

#include <algorithm>
#include <vector>

#include "model/timetable.hpp"

namespace wattpace::search {

/// What runs cost. It agrees with the model, and finds a time's tariff step by table and not by bisection.
class Meter {
public:
    explicit Meter(const Instance& instance);

    [[nodiscard]] const Instance& instance() const { return *instance_; }
    /// Waiting never pays.
    [[nodiscard]] bool flat() const { return times_.size() == 1; }

    [[nodiscard]] int step_at(double time) const {
        const auto cell = static_cast<std::size_t>(std::clamp(time * cells_per_unit_, 0.0, last_cell_));
        int step = first_steps_[cell];
        if (first_steps_[cell + 1] - step > 8) return instance_->tariff().step_at(time);
        while (step + 1 < std::ssize(times_) && times_[step + 1] <= time) ++step;
        return step;
    }
    [[nodiscard]] double price_at(double time) const { return prices_[flat() ? 0 : step_at(time)]; }

    [[nodiscard]] double energy_cost(int job, const Run& run, double start) const {
        return flat() ? run.energy * prices_[0] : metered(job, run, start);
    }
    /// How fast the energy cost rises as the run starts later.
    [[nodiscard]] double drift(const Run& run, double start) const {
        if (flat() || run.duration == 0) return 0;
        return run.energy / run.duration * (price_at(start + run.duration) - price_at(start));
    }
    /// Energy and delay.
    [[nodiscard]] double cost(int job, const Run& run, double start) const {
        return energy_cost(job, run, start) + instance_->delay(job).cost(start + run.duration);
    }

private:
    [[nodiscard]] double metered(int job, const Run& run, double start) const;

    const Instance* instance_;
    std::span<const double> times_;
    std::span<const double> prices_;
    /// For cells of equal length, a step no later than that of any time in the cell.
    std::vector<int> first_steps_;
    double cells_per_unit_ = 0;
    double last_cell_ = 0;
};

}  // namespace wattpace::search
