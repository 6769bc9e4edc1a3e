#include "bound/grid/grid_jobs.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "model/site_bill.hpp"

namespace wattpace::grid {
namespace {

/// A band loses up to its width times the exponent of energy, and each costs a sweep of the grid.
constexpr int bands_in_all = 20'000;
constexpr int fewest_bands = 16;
constexpr int most_bands = 256;

struct Band {
    double shortest = infinity;
    double longest = 0;
    double least_energy = infinity;
    double most_energy = 0;
    double least_power = infinity;
    int machines = std::numeric_limits<int>::max();
    int widest = 0;

    void add(const Pace& pace) {
        shortest = std::min(shortest, pace.duration);
        longest = std::max(longest, pace.duration);
        least_energy = std::min(least_energy, pace.energy);
        most_energy = std::max(most_energy, pace.energy);
        least_power = std::min(least_power, pace.duration > 0 ? pace.energy / pace.duration : infinity);
        machines = std::min(machines, pace.machines);
        widest = std::max(widest, pace.machines);
    }
};

Band band_of(std::span<const Pace> paces) {
    Band band;
    for (const Pace& pace : paces) band.add(pace);
    return band;
}

/// The least energy of any mix of paces that lasts from `shortest` to `longest`.
double least_mixed_energy(std::span<const Pace> paces, std::span<const int> hull, double shortest, double longest) {
    double least = infinity;
    for (std::size_t k = 1; k < hull.size(); ++k) {
        const Pace& fast = paces[hull[k - 1]];
        const Pace& slow = paces[hull[k]];
        if (slow.duration < shortest || fast.duration > longest) continue;
        for (const double duration : {std::max(shortest, fast.duration), std::min(longest, slow.duration)})
            least = std::min(least, std::lerp(fast.energy, slow.energy,
                                              (duration - fast.duration) / (slow.duration - fast.duration)));
    }
    return least;
}

GridWay way_of_band(const Instance& instance, int job, int group, const Band& band) {
    const double lowest_price = lowest_price_from(instance, 0);
    // A shape that is squeezed into less time would draw its power at other times.
    const bool shaped = instance.has(Feature::power_shape) && instance.problem().jobs[job].power_shape.size() > 1;
    const double drawn = shaped || band.shortest == 0 ? 0 : band.least_power * band.shortest;
    const double loose = std::max(0.0, (lowest_price < 0 ? band.most_energy : band.least_energy) - drawn);
    return {RunTiming(instance, job, Way{group, band.machines, {band.shortest, drawn}}), lowest_price * loose,
            band.longest - band.shortest, band.widest};
}

std::vector<GridWay> grid_ways_of(const Instance& instance, int job, int bands_each) {
    std::vector<GridWay> ways;
    for (int group = 0; group < instance.groups(); ++group) {
        const auto paces = instance.paces(job, group);
        if (paces.size() > 1 && (instance.curve(job, group) != nullptr || instance.speed_changes())) {
            add_bands(instance, job, group, {paces.front().duration, paces.back().duration}, bands_each, ways);
            continue;
        }
        const std::size_t each = (paces.size() + bands_each - 1) / bands_each;
        for (std::size_t k = 0; k < paces.size(); k += each) {
            ways.push_back(
                each > 1
                    ? way_of_band(instance, job, group, band_of(paces.subspan(k, std::min(each, paces.size() - k))))
                    : GridWay{
                          RunTiming(instance, job, Way{group, paces[k].machines, run_at(paces, static_cast<int>(k))})});
        }
    }
    return ways;
}

/// Equal for two jobs with no arcs only if they can trade places in any schedule.
std::vector<double> signature_of(const Instance& instance, int job) {
    const Delay& delay = instance.delay(job);
    std::vector<double> numbers{instance.release(job),
                                instance.deadline(job),
                                delay.weight,
                                delay.weight > 0 ? delay.due : 0,
                                static_cast<double>(instance.plant().setups().family(job)),
                                static_cast<double>(instance.when_closed(job))};
    for (int group = 0; group < instance.groups(); ++group) {
        numbers.push_back(
            instance.curve(job, group) != nullptr ? -1 : static_cast<double>(instance.paces(job, group).size()));
        for (const Pace& pace : instance.paces(job, group))
            numbers.insert(numbers.end(), {pace.duration, pace.energy, 1.0 * pace.machines});
    }
    const std::vector<double>& shape = instance.problem().jobs[job].power_shape;
    numbers.insert(numbers.end(), shape.begin(), shape.end());
    return numbers;
}

}  // namespace

void add_bands(const Instance& instance, int job, int group, Durations durations, int count,
               std::vector<GridWay>& ways) {
    const auto paces = instance.paces(job, group);
    const Curve* curve = instance.curve(job, group);
    const Band all = band_of(paces);
    if (all.shortest == all.longest && instance.speed_changes())
        return ways.push_back(way_of_band(instance, job, group, all));
    const std::vector<int> hull = lower_envelope(paces);
    const auto edge = [&](int k) {
        if (k == count) return std::min(durations.longest, all.longest);
        return durations.shortest > 0
                   ? durations.shortest * std::pow(durations.longest / durations.shortest, 1.0 * k / count)
                   : durations.longest * k / count;
    };
    for (int k = 0; k < count; ++k) {
        Band band = all;
        band.shortest = edge(k);
        band.longest = edge(k + 1);
        band.least_energy = curve != nullptr ? curve->energy(band.longest)
                                             : least_mixed_energy(paces, hull, band.shortest, band.longest);
        if (!instance.speed_changes()) {
            band.most_energy = curve->energy(band.shortest);
            band.least_power = band.least_energy / band.longest;
        }
        ways.push_back(way_of_band(instance, job, group, band));
    }
}

GridJobs::GridJobs(const Instance& instance) {
    const int bands_each =
        std::clamp(bands_in_all / std::max(1, instance.size() * instance.groups()), fewest_bands, most_bands);
    const Precedence& precedence = instance.precedence();
    std::map<std::vector<double>, int> known;
    for (int job = 0; job < instance.size(); ++job) {
        int number = static_cast<int>(classes.size());
        if (precedence.predecessors(job).empty() && precedence.successors(job).empty())
            number = known.try_emplace(signature_of(instance, job), number).first->second;
        if (number == std::ssize(classes)) {
            classes.push_back({{}, grid_ways_of(instance, job, bands_each)});
            ways += classes.back().ways.size();
            for (const GridWay& way : classes.back().ways) has_bands = has_bands || way.widest > 0;
        }
        classes[number].jobs.push_back(job);
        class_of.push_back(number);
        energy += classes[number].ways.back().timing.way().run.energy;
        mean_duration += std::sqrt(instance.shortest(job) * instance.longest(job)) / instance.size();
    }
}

}  // namespace wattpace::grid
