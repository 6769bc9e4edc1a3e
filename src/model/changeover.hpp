#pragma once

#include "model/run_timing.hpp"

namespace wattpace {

/// Where a job meets the time between jobs on its machine.
struct Neighbour {
    double time;  ///< The end of the job before, or the start of the job after.
    int family;
    /// The machine is on for at least this long before the job's set-up, or after its end. That lets machines take
    /// turns to warm up or cool down under a power limit.
    double margin = 0;
};

/// All that one machine does between two jobs, before its first or after its last: it idles or is switched off,
/// whichever costs less at the tariff, and is then set up.
class Changeover {
public:
    /// Either neighbour may be null.
    Changeover(const Instance& instance, int group, const Neighbour* before, const Neighbour* after);

    /// The set-up or the warm-up has no room, or the set-up meets closed time.
    [[nodiscard]] bool is_broken() const { return broken_; }
    [[nodiscard]] double cost() const { return cost_; }
    /// No way across costs less. It is cost(), unless the cheapest cool-down and the cheapest warm-up get in each
    /// other's way.
    [[nodiscard]] double least_cost(const Tariff& tariff) const;
    /// When the cool-down ends and when the warm-up begins. Infinite if there is none.
    [[nodiscard]] double off_from() const { return cools_at_ + group_->cool_down.duration; }
    [[nodiscard]] double off_until() const { return warms_at_; }

    template <class Visit>
    void for_each_draw(Visit visit) const {
        const auto transit = [&](double from, const Transition& transition) {
            if (transition.energy > 0) visit(Draw{from, from + transition.duration, transition.energy});
        };
        const auto idle = [&](double from, double to) {
            if (to > from && group_->idle_power > 0) visit(Draw{from, to, group_->idle_power * (to - from)});
        };
        if (free_from_ < infinity && std::min(cools_at_, needed_at_) < infinity)
            idle(free_from_, std::min(cools_at_, needed_at_));
        if (cools_at_ < infinity) transit(cools_at_, group_->cool_down);
        if (warms_at_ < infinity) {
            transit(warms_at_, group_->warm_up);
            idle(warms_at_ + group_->warm_up.duration, needed_at_);
        }
        transit(needed_at_, setup_);
    }

private:
    [[nodiscard]] bool has_time_to_switch() const;
    void cool_by(const Tariff& tariff, double time);
    void warm_from(const Tariff& tariff, double time);
    void choose_switching(const Tariff& tariff);
    void add_up(const Tariff& tariff);

    const Group* group_;
    Transition setup_;
    double free_from_ = infinity;  ///< Each time is infinite if there is no such event.
    double cools_at_ = infinity;
    double warms_at_ = infinity;
    double needed_at_ = infinity;  ///< The set-up begins.
    double on_until_ = infinity;   ///< No cool-down begins sooner,
    double on_from_ = infinity;    ///< and no warm-up ends later.
    double cost_ = 0;
    bool broken_ = false;
};

}  // namespace wattpace
