#include "search/pacing.hpp"

#include <algorithm>

#include "model/tolerances.hpp"

namespace wattpace::search {
namespace {

/// The first pace that lasts longer than `duration`, or the last one.
int pace_above(std::span<const Pace> paces, double duration) {
    return static_cast<int>(std::ranges::upper_bound(paces.first(paces.size() - 1), duration, {}, &Pace::duration) -
                            paces.begin());
}

double share_lasting(const Pace& first, const Pace& then, double duration) {
    return (then.duration - duration) / (then.duration - first.duration);
}

/// A fraction of 1 with a random sign, on a random scale.
double wobble(Dice& dice) { return dice.sign() * dice.unit() / dice.reach(127); }

/// Two random paces, changing over where the price does.
Run run_around_step(const Meter& meter, int job, double start, Dice& dice) {
    const auto paces = meter.instance().paces(job);
    const auto times = meter.instance().tariff().times();
    const auto count = static_cast<int>(paces.size());
    const int first = dice.below(count);
    const int step = meter.step_at(start + dice.unit() * paces[first].duration);
    const double share = times[step] > start ? (times[step] - start) / paces[first].duration : dice.unit();
    return run_split(paces, first, dice.below(count), share);
}

}  // namespace

Run cheapest_run(const Instance& instance, int job, double energy_price, double time_price) {
    if (const Curve* curve = instance.curve(job); curve != nullptr && energy_price >= 0) {
        return run_on(*curve, curve->best_duration(energy_price, time_price));
    }
    const auto paces = instance.paces(job);
    int best = 0;
    double least = infinity;
    for (int pace = 0; pace < std::ssize(paces); ++pace) {
        const double cost = energy_price * paces[pace].energy + time_price * paces[pace].duration;
        best = cost < least ? pace : best;
        least = std::min(least, cost);
    }
    return run_at(paces, best);
}

// Each end of the chord in turn moves to the pace that lowers it most; two ends that both rest span the hull's edge.
Run blended_run(std::span<const Pace> paces, double duration, double energy_price) {
    const int border = pace_above(paces, duration);
    if (border == 0 || duration >= paces.back().duration) return run_at(paces, border);
    const double sign = energy_price < 0 ? -1 : 1;
    const auto height = [&](int fast, int slow) {
        const double share = share_lasting(paces[fast], paces[slow], duration);
        return sign * (share * paces[fast].energy + (1 - share) * paces[slow].energy);
    };
    int fast = border - 1;
    int slow = border;
    double least = height(fast, slow);
    for (bool lowered = true; lowered;) {
        lowered = false;
        for (int pace = 0; pace < std::ssize(paces); ++pace) {
            const double tried = pace < border ? height(pace, slow) : height(fast, pace);
            if (tried >= least) continue;
            least = tried;
            (pace < border ? fast : slow) = pace;
            lowered = true;
        }
    }
    return run_split(paces, fast, slow, share_lasting(paces[fast], paces[slow], duration));
}

Run run_lasting(const Meter& meter, int job, const Placement& placed, double duration) {
    const Instance& instance = meter.instance();
    if (const Curve* curve = instance.curve(job)) {
        return run_on(*curve, std::clamp(duration, curve->shortest, curve->longest));
    }
    const auto paces = instance.paces(job);
    if (!instance.speed_changes()) {
        const int above = pace_above(paces, duration);
        const bool below = above > 0 && duration - paces[above - 1].duration < paces[above].duration - duration;
        return run_at(paces, below ? above - 1 : above);
    }
    // Under a tariff the two paces and their order suit the hours they run in, so they stay.
    const Pace& first = paces[placed.run.pace];
    const Pace& then = paces[placed.run.then_pace];
    if (!meter.flat() && first.duration != then.duration) {
        return run_split(paces, placed.run.pace, placed.run.then_pace, share_lasting(first, then, duration));
    }
    return blended_run(paces, duration, meter.price_at(placed.start));
}

Run nearby_run(const Meter& meter, int job, const Placement& placed, Dice& dice) {
    const Instance& instance = meter.instance();
    const auto paces = instance.paces(job);
    const auto last = static_cast<int>(paces.size()) - 1;
    if (last == 0) return placed.run;
    if (!is_elastic(instance, job)) {
        const int step = dice.sign() * (dice.one_in(4) ? dice.reach(last) : 1);
        const int pace = placed.run.pace + step;
        return run_at(paces, std::clamp(pace < 0 || pace > last ? placed.run.pace - step : pace, 0, last));
    }
    if (dice.one_in(8)) return run_at(paces, dice.below(last + 1));
    if (!meter.flat() && instance.curve(job) == nullptr && dice.one_in(3)) {
        return run_around_step(meter, job, placed.start, dice);
    }
    const double change = dice.one_in(meter.flat() ? 16 : 4) ? tempting_shift(meter, job, placed, dice)
                                                             : placed.run.duration * wobble(dice) / 2;
    return run_lasting(meter, job, placed, placed.run.duration + change);
}

double tempting_shift(const Meter& meter, int job, const Placement& placed, Dice& dice) {
    if (meter.flat() || dice.one_in(6)) return meter.instance().delay(job).due - placed.end();
    if (dice.one_in(4)) return placed.run.duration * wobble(dice);
    const auto times = meter.instance().tariff().times();
    const auto last = static_cast<int>(times.size()) - 1;
    const double from = dice.one_in(2) ? placed.start : placed.end();
    const int steps = dice.one_in(2) ? 1 : dice.reach(last);
    return times[std::clamp(meter.step_at(from) + (dice.one_in(2) ? steps : 1 - steps), 0, last)] - from;
}

}  // namespace wattpace::search
