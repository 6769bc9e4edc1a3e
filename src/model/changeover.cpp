#include "model/changeover.hpp"

#include <algorithm>

namespace wattpace {
namespace {

/// How many tariff steps from its job a warm-up or a cool-down is tried. More would seldom pay, and each costs time.
constexpr int most_steps_away = 48;

/// The start from `earliest` to `latest` that makes a transition cheapest, with the idling between it and its job.
/// The job is at the `earliest` end for a cool-down, and at the other for a warm-up.
double cheapest_start(const Tariff& tariff, const Transition& transition, double idle_power, double earliest,
                      double latest, bool cools) {
    const double nearest = cools ? earliest : latest;
    if (tariff.flat()) return nearest;
    const auto idling = [&](double start) {
        return idle_power * (cools ? tariff.integral(earliest, start)
                                   : tariff.integral(start + transition.duration, latest + transition.duration));
    };
    const auto own = [&](double start) {
        return Draw{start, start + transition.duration, transition.energy}.cost(tariff);
    };
    double best = nearest;
    double least = own(nearest);
    const double at_stake = least - transition.energy * tariff.lowest();
    const double reach = tariff.lowest() > 0 && idle_power > 0 ? at_stake / (idle_power * tariff.lowest()) : infinity;
    const int step = tariff.step_at(nearest);
    double from =
        cools ? earliest : std::max({earliest, latest - reach, tariff.times()[std::max(0, step - most_steps_away)]});
    const double to = cools ? std::min(latest, earliest + reach) : latest;
    const auto consider = [&](double start) {
        if (start < from || start > to || start == infinity) return;
        const double cost = own(start) + idling(start);
        if (cost >= least - tolerance::rounding * std::abs(least)) return;
        best = start;
        least = cost;
    };
    consider(cools ? to : from);
    double change = from;
    for (int tried = 0; tried < 2 * most_steps_away &&
                        (change = tariff.next_change(change)) <= to + transition.duration && change < infinity;
         ++tried) {
        consider(change);
        consider(change - transition.duration);
    }
    return best;
}

}  // namespace

Changeover::Changeover(const Instance& instance, int group, const Neighbour* before, const Neighbour* after)
    : group_(&instance.plant().group(group)) {
    if (before != nullptr) {
        free_from_ = before->time;
        on_until_ = free_from_ + before->margin;
    }
    if (after != nullptr) {
        if (group_->has_setups)
            setup_ = instance.plant().setups().between(group, before != nullptr ? before->family : 0, after->family);
        needed_at_ = after->time - setup_.duration;
        on_from_ = needed_at_ - after->margin;
        const double ready = before != nullptr ? free_from_ : group_->warm_up.duration;
        broken_ = needed_at_ < ready - time_slack(after->time) ||
                  (setup_.duration > 0 && !group_->closed.is_open(needed_at_, after->time));
    }
    if (group_->switched) {
        choose_switching(instance.tariff());
    } else {
        add_up(instance.tariff());
    }
}

void Changeover::add_up(const Tariff& tariff) {
    cost_ = 0;
    for_each_draw([&](const Draw& draw) { cost_ += draw.cost(tariff); });
}

bool Changeover::has_time_to_switch() const {
    return group_->switched && needed_at_ < infinity &&
           on_until_ + group_->cool_down.duration + group_->warm_up.duration <= on_from_ + time_slack(on_from_);
}

void Changeover::cool_by(const Tariff& tariff, double time) {
    const Transition& cool = group_->cool_down;
    cools_at_ =
        cheapest_start(tariff, cool, group_->idle_power, on_until_, std::max(on_until_, time - cool.duration), true);
}

void Changeover::warm_from(const Tariff& tariff, double time) {
    const Transition& warm = group_->warm_up;
    warms_at_ = cheapest_start(tariff, warm, group_->idle_power, time, std::max(time, on_from_ - warm.duration), false);
}

void Changeover::choose_switching(const Tariff& tariff) {
    if (free_from_ < infinity && needed_at_ == infinity) cool_by(tariff, infinity);
    if (free_from_ == infinity && needed_at_ < infinity) warm_from(tariff, 0);
    add_up(tariff);
    if (!has_time_to_switch()) return;
    Changeover best = *this;
    const auto consider = [&] {
        add_up(tariff);
        if (cost_ < best.cost_) best = *this;
    };
    cool_by(tariff, on_from_ - group_->warm_up.duration);
    warm_from(tariff, off_from());
    consider();
    if (cools_at_ > on_until_) {  // A late cool-down may have cost the warm-up its best time.
        warm_from(tariff, on_until_ + group_->cool_down.duration);
        cool_by(tariff, warms_at_);
        consider();
    }
    *this = best;
}

double Changeover::least_cost(const Tariff& tariff) const {
    if (!has_time_to_switch()) return cost_;
    Changeover apart = *this;
    apart.cool_by(tariff, on_from_ - group_->warm_up.duration);
    apart.warm_from(tariff, on_until_ + group_->cool_down.duration);
    apart.add_up(tariff);
    return std::min(cost_, apart.cost_);
}

}  // namespace wattpace
