#include "bound/levels/level_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wattpace::levels {
namespace {

/// Of a curve or a longer list, so many durations in equal ratios stand for all.
constexpr int most_level_paces = 12;

void add_paces(const Instance& instance, int job, int group, double setup, std::vector<Pace>& kept) {
    const auto paces = instance.paces(job, group);
    const Curve* curve = instance.curve(job, group);
    if (curve == nullptr && paces.size() <= most_level_paces) {
        for (const Pace& pace : paces) kept.push_back({pace.duration + setup, pace.energy, 0});
        return;
    }
    const double longest = paces.back().duration;
    const double shortest = std::max(paces.front().duration, tolerance::lp * longest);
    const double ratio = longest > 0 ? std::pow(longest / shortest, 1.0 / (most_level_paces - 1)) : 1;
    double duration = shortest;
    for (int k = 0; k < most_level_paces; ++k, duration *= ratio) {
        const Pace pace = curve != nullptr
                              ? Pace{duration, curve->energy(duration), 0}
                              : *std::ranges::lower_bound(paces.first(paces.size() - 1), duration, {}, &Pace::duration);
        kept.push_back({pace.duration + setup, pace.energy, 0});
    }
}

/// Far outside what matters, and far inside what single precision holds.
float single(double value) {
    constexpr double largest = 1e9;
    return static_cast<float>(std::clamp(value, -largest, largest));
}

}  // namespace

LevelModel::LevelModel(const Instance& instance, const PricedArcs& arcs, const LeastSetups& setups,
                       const Timetable& timetable, double cost)
    : groups(instance.groups()), begin(infinity), cost_unit(std::abs(cost) / instance.size()) {
    double end = 0;
    for (int job = 0; job < instance.size(); ++job) {
        begin = std::min(begin, instance.release(job));
        end = std::max(end, timetable[job].end());
        mean_duration += timetable[job].run.duration / instance.size();
        energy_unit += timetable[job].run.energy / instance.size();
    }
    time_unit = end - begin;
    if (energy_unit == 0) energy_unit = 1;
    std::vector<int> ranks(instance.size());
    std::vector<int> numbers(arcs.size());
    std::vector<Pace> kept;
    double time_saved = 0;
    double energy_added = 0;
    for (const int job : instance.precedence().order()) {
        ranks[job] = size();
        const Delay& delay = instance.delay(job);
        const double duration = timetable[job].run.duration;
        // A long job feels a change of price more. A short one must not freeze.
        constexpr double least_size = 0.3;
        jobs.push_back({job, single(delay.weight * time_unit / cost_unit),
                        single((delay.due - duration - begin) / time_unit),
                        single(std::lerp(duration / mean_duration, 1, least_size))});
        for (int group = 0; group < groups; ++group) {
            kept.clear();
            add_paces(instance, job, group, setups.into(job, group).duration, kept);
            for (const Pace& pace : kept)
                paces.push_back({single(pace.duration / time_unit), single(pace.energy / energy_unit)});
            pace_begins.push_back(static_cast<int>(paces.size()));
            if (kept.size() < 2) continue;
            time_saved += paces.back().duration - paces.end()[-2].duration;
            energy_added += std::abs(paces.back().energy - paces.end()[-2].energy);
        }
        for (const int arc : arcs.entering(job)) {
            numbers[arc] = static_cast<int>(tails.size());
            tails.push_back(ranks[arcs[arc].before]);
            priced_arcs.push_back(arc);
        }
        entering_begins.push_back(static_cast<int>(tails.size()));
    }
    for (const LevelJob& job : jobs) {
        for (const int arc : arcs.leaving(job.position)) leaving.push_back(numbers[arc]);
        leaving_begins.push_back(static_cast<int>(leaving.size()));
    }
    mean_duration /= time_unit;
    if (time_saved > 0) first_haste = energy_added / time_saved;
}

void LevelModel::set_levels(const Instance& instance, std::vector<double> levels) {
    true_times = std::move(levels);
    times.clear();
    energy_prices.clear();
    for (const double time : true_times) {
        times.push_back(single((time - begin) / time_unit));
        energy_prices.push_back(single(instance.tariff().price_at(time) * energy_unit / cost_unit));
    }
    for (LevelJob& job : jobs) {
        job.first = times[interval_at(true_times, instance.earliest_start(job.position))];
        const double latest = instance.deadline(job.position);
        job.last =
            latest < infinity ? times[std::min(interval_at(true_times, latest) + 1, this->levels() - 1)] : times.back();
        job.last = std::max(job.last, job.first);
    }
}

}  // namespace wattpace::levels
