#include "model/speed_profile.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace wattpace {
namespace {

/// Costing a schedule cannot be cut short, and makes the hull of each job's energy anew.
constexpr int most_jobs_profiled = 20'000;
constexpr double most_paces_profiled = 5e5;
/// With more, a job's parts might not fit in a cell of a workbook.
constexpr int most_stretches = 200;
/// A range of speeds gains about two bits of cost a trial. Listed speeds are exact long before.
constexpr int most_worths_tried = 40;
constexpr double precision_of_a_profile = 1e-9;

/// No speed that a worth can pick is 0 or infinite.
bool has_real_speeds(const Instance& instance, std::span<const Pace> paces, const Curve* curve) {
    if (curve == nullptr) return paces.front().duration > 0;
    const auto& range = std::get<SpeedRange>(instance.problem().speeds);
    return (range.min > 0 && range.max) || instance.tariff().lowest() * curve->coefficient > 0;
}

void append_leg(std::vector<Leg>& legs, const Run& run, double length) {
    const double share = length / run.duration;
    if (share <= tolerance::rounding) return;
    if (legs.empty() || legs.back().run.duration != run.duration || legs.back().run.pace != run.pace)
        legs.push_back({run, 0});
    legs.back().share += share;
}

}  // namespace

/// The parts of a run at one price each.
struct SpeedProfiler::Stretches {
    Stretches(const Tariff& tariff, const ClosedTime* pauses, double start, double duration) {
        for (double done = 0; done < duration; ++count) {
            if (count == most_stretches) {
                count = 0;
                return;
            }
            double stop = infinity;
            if (pauses != nullptr) {
                const ClosedTime::Span closed = pauses->next(start + done);
                if (closed.from <= start + done + time_slack(closed.from) && closed.from < infinity)
                    start = closed.to - done;
                stop = pauses->next(start + done).from;
                if (stop >= start + duration - time_slack(start + duration)) stop = infinity;
            }
            const double until = std::min(duration, std::min(stop, tariff.next_change(start + done)) - start);
            prices[count] = tariff.price_at(start + (done + until) / 2);
            lengths[count] = until - std::exchange(done, until);
        }
    }

    int count = 0;
    std::array<double, most_stretches> prices;
    std::array<double, most_stretches> lengths;
};

bool SpeedProfiler::applies(const Instance& instance) {
    if (!instance.speed_changes() || instance.tariff().times().size() == 1 || !instance.features().within(supported) ||
        instance.size() > most_jobs_profiled)
        return false;
    double paces = 0;
    for (int job = 0; job < instance.size(); ++job) {
        for (int group = 0; group < instance.groups(); ++group)
            paces += 1 + static_cast<double>(instance.paces(job, group).size());
    }
    return paces > 0 && paces <= most_paces_profiled;
}

SpeedProfiler::SpeedProfiler(const Instance& instance, int job, int group)
    : tariff_(&instance.tariff()),
      pauses_(instance.when_closed(job) == WhenClosed::pause && !instance.plant().group(group).closed.empty()
                  ? &instance.plant().group(group).closed
                  : nullptr),
      paces_(instance.paces(job, group)),
      curve_(instance.curve(job, group)),
      shape_(instance, job, group),
      has_choice_(is_flexible(instance, job, group) && has_real_speeds(instance, paces_, curve_)) {}

SpeedProfiler::Trial SpeedProfiler::try_worth(const Stretches& stretches, double worth) const {
    Trial trial{worth};
    for (int k = 0; k < stretches.count; ++k) {
        const EnergyShape::Draw draw = shape_.best_draw(stretches.prices[k], worth);
        trial.work += draw.work * stretches.lengths[k];
        trial.cost += draw.cost * stretches.lengths[k];
    }
    return trial;
}

// The cost is convex in the work done, and a worth is a slope of it. So the chord between two trials is the next worth.
SpeedProfiler::Blend SpeedProfiler::blend(const Stretches& stretches, double duration, std::int64_t& work) const {
    const auto [cheapest, dearest] = std::ranges::minmax(std::span(stretches.prices).first(stretches.count));
    const double least = cheapest * shape_.cheapest(cheapest, duration).at(0);
    const double most = dearest * shape_.cheapest(dearest, duration).at(0);
    // Under a negative price the line may pass below 0, so a price near 0 may have the extreme worth.
    const double across = cheapest < 0 ? 0 : least;
    const double margin = tolerance::optimal * (std::abs(least) + std::abs(most)) + std::numeric_limits<double>::min();
    Blend found{try_worth(stretches, std::min({least, most, across}) - margin),
                try_worth(stretches, std::max({least, most, across}) + margin), 0};
    auto& [slow, fast, share] = found;
    for (int trials = 2; trials < most_worths_tried && slow.work < 1 && 1 < fast.work; ++trials) {
        const Trial trial = try_worth(stretches, (fast.cost - slow.cost) / (fast.work - slow.work));
        const double below_the_chord = (slow.cost - trial.cost) + trial.worth * (trial.work - slow.work);
        work += stretches.count;
        if (!(below_the_chord > precision_of_a_profile * (std::abs(slow.cost) + std::abs(trial.cost)))) break;
        (trial.work < 1 ? slow : fast) = trial;
    }
    work += 4 * stretches.count;
    if (slow.work < 1) share = fast.work <= 1 ? 1 : (1 - slow.work) / (fast.work - slow.work);
    return found;
}

double SpeedProfiler::cost(double start, double duration, std::int64_t& work) const {
    if (!has_choice_) return infinity;
    const Stretches stretches(*tariff_, pauses_, start, duration);
    work += stretches.count > 0 ? 1 : most_stretches;
    if (stretches.count == 0) return infinity;
    const auto [slow, fast, share] = blend(stretches, duration, work);
    return std::lerp(slow.cost, fast.cost, share);
}

/// `rate` is in whole jobs for each unit of time.
Run SpeedProfiler::run_at_rate(double rate, double price) const {
    if (curve_ != nullptr) return run_on(*curve_, 1 / rate);
    const auto same =
        std::ranges::equal_range(paces_, rate, std::greater<>(), [](const Pace& pace) { return 1 / pace.duration; });
    const auto best = std::ranges::min_element(same, {}, [&](const Pace& pace) { return price * pace.energy; });
    return run_at(paces_, static_cast<int>(best - paces_.begin()));
}

std::vector<Leg> SpeedProfiler::legs(double start, double duration) const {
    const Stretches stretches(*tariff_, pauses_, start, duration);
    if (!has_choice_ || stretches.count == 0) return {};
    std::int64_t work = 0;
    const auto [slow, fast, share] = blend(stretches, duration, work);
    std::vector<Leg> legs;
    for (int k = 0; k < stretches.count; ++k) {
        const double price = stretches.prices[k];
        const double length = stretches.lengths[k];
        std::pair first(shape_.best_draw(price, slow.worth).work, 1 - share);
        std::pair then(shape_.best_draw(price, fast.worth).work, share);
        if (curve_ != nullptr && price >= 0) {
            append_leg(legs, run_at_rate(std::lerp(first.first, then.first, share), price), length);
            continue;
        }
        // Going on at the last speed saves a change.
        if (!legs.empty() && legs.back().run.duration == run_at_rate(then.first, price).duration)
            std::swap(first, then);
        for (const auto& [rate, part] : {first, then}) append_leg(legs, run_at_rate(rate, price), part * length);
    }
    double total = 0;
    for (const Leg& leg : legs) total += leg.share;
    // Rounding on a scale where the run is next to nothing has spoilt the profile.
    if (!(std::abs(total - 1) <= tolerance::agreement / 100)) return {};
    return legs;
}

std::vector<Leg> legs_of(const Instance& instance, int job, const Placement& placed) {
    return SpeedProfiler(instance, job, instance.plant().group_of(placed.machine))
        .legs(placed.start, placed.run.duration);
}

}  // namespace wattpace
