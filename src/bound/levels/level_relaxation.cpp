#include "bound/levels/level_relaxation.hpp"

#include "bound/pricing/pricer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "bound/dual/knots.hpp"

namespace wattpace::levels {
namespace {

/// In lengths of the first schedule: where jobs are expected, how far the tariff's steps are followed, and the end.
constexpr double lengths_in_use = 1.1;
constexpr double lengths_with_steps = 2;
constexpr double lengths_in_all = 4;
constexpr int most_steps_on_levels = 32;
/// Time after the last job gets levels this much more thinly.
constexpr double worth_of_free_time = 0.03;

/// The bound's loss falls about in proportion to the levels, and the time rises so.
constexpr int fewest_levels = 32;
constexpr int most_levels = 512;
/// Jobs of a machine for each level: to be worth a start, and to be worth more levels.
constexpr int jobs_of_a_first_level = 6;
constexpr int jobs_of_a_last_level = 3;

/// Of the first stage and of each later one. Twice the sweeps raise a stage's bound by about 0.1%.
constexpr int first_sweeps = 24;
constexpr int later_sweeps = 14;
constexpr float first_cooling = 0.15F;
constexpr float later_cooling = 0.5F;
/// In mean costs of a job. Below the least, single precision would show.
constexpr float first_temperature = 0.08F;
constexpr float least_temperature = 1e-4F;
/// A level whose load is far off has few undecided jobs, so its price may move only by what jobs feel, over a damping.
/// That rises while the load swings, and falls again while it does not.
constexpr float first_damping = 0.25F;
/// The Newton step needs this many jobs in its sample for each price.
constexpr int sampled_jobs_of_a_price = 16;

/// The first stage may have this many in a certificate too, as the master would take minutes on such a problem.
constexpr std::size_t most_first_slopes = 8'000'000;
/// The Newton step takes time and memory in their square.
constexpr int most_level_prices = 1024;

int steps_in_reach(const Instance& instance, double begin, double length) {
    return instance.tariff().step_at(begin + lengths_with_steps * length) - instance.tariff().step_at(begin);
}

/// A step of the tariff takes a level on either side.
int first_levels(int steps) {
    return (fewest_levels + 3 * steps / 2 + level_padding - 1) / level_padding * level_padding;
}

bool has_room(const Instance& instance, std::size_t arcs, int levels, std::int64_t jobs_of_a_level,
              std::size_t most_slopes) {
    return levels <= most_levels &&
           levels * std::max<std::size_t>(arcs, std::size_t{1} * instance.size() * instance.groups()) <= most_slopes &&
           levels * instance.groups() <= most_level_prices &&
           jobs_of_a_level * levels * instance.machines() <= instance.size();
}

/// Of a number that is not negative, and without a call.
double nearest_whole(double value) {
    constexpr double shifter = 0x1p52;
    return value < shifter ? (value + shifter) - shifter : value;
}

/// The line through the values at the old times, at the new ones.
struct Interpolation {
    Interpolation(std::span<const double> from, std::span<const double> to) {
        for (const double time : to) {
            const int k = lows.emplace_back(std::min(interval_at(from, time), static_cast<int>(from.size()) - 2));
            shares.push_back(static_cast<float>((time - from[k]) / (from[k + 1] - from[k])));
        }
    }

    /// For each row of `values` in turn.
    [[nodiscard]] std::vector<float> of(const std::vector<float>& values, std::size_t row) const {
        std::vector<float> finer(values.size() / row * lows.size());
        float* next = finer.data();
        for (std::size_t first = 0; first < values.size(); first += row) {
            for (std::size_t k = 0; k < lows.size(); ++k)
                *next++ = (1 - shares[k]) * values[first + lows[k]] + shares[k] * values[first + lows[k] + 1];
        }
        return finer;
    }

    std::vector<int> lows;
    std::vector<float> shares;
};

}  // namespace

bool LevelRelaxation::suits(const Instance& instance, const PricedArcs& arcs, const Timetable& timetable, double cost,
                            MostSlopes most) {
    // Where costs are linear in time, one slope an arc will do, and the master finds those quickly.
    const bool is_linear =
        instance.objective() != Objective::tardiness && instance.tariff().flat() && !instance.has(Feature::latest_end);
    // With no arcs it works on a sample, which is quick unless its jobs are slow to price.
    const bool is_slow = arcs.size() > 0 || is_slow_to_price(instance);
    if (is_linear || !is_slow || !std::isfinite(cost) || cost == 0) return false;
    double begin = infinity;
    double end = 0;
    double work = 0;
    for (int job = 0; job < instance.size(); ++job) {
        begin = std::min(begin, instance.release(job));
        end = std::max(end, timetable[job].end());
        work += timetable[job].run.duration;
    }
    // With mostly idle machines, the jobs crowd into spans that are too short for the levels to see.
    constexpr double least_use = 0.25;
    const int steps = steps_in_reach(instance, begin, end - begin);
    return work > least_use * (end - begin) * instance.machines() && end - begin > tolerance::lp * end &&
           steps <= most_steps_on_levels &&
           has_room(instance, arcs.size(), first_levels(steps), jobs_of_a_first_level,
                    std::max(most_first_slopes, static_cast<std::size_t>(most)));
}

LevelRelaxation::LevelRelaxation(const Instance& instance, const PricedArcs& arcs, const LeastSetups& setups,
                                 const Timetable& timetable, double cost, MostSlopes most)
    : instance_(&instance), most_slopes_(most), model_(instance, arcs, setups, timetable, cost) {
    const auto at = [&](double lengths) { return model_.begin + lengths * model_.time_unit; };
    std::vector<double> times{at(0)};
    const int steps = steps_in_reach(instance, at(0), model_.time_unit);
    // Prices must jump with the tariff, or a short job would get the best of both sides.
    const double instant = tolerance::lp * model_.time_unit;
    for (const double step : instance.tariff().times().subspan(instance.tariff().step_at(at(0)) + 1, steps)) {
        if (step - 2 * instant > times.back()) times.insert(times.end(), {step - instant, step});
    }
    times.push_back(at(lengths_in_all));
    set_levels(std::move(times), first_levels(steps));
    const Prices first = first_prices(instance, timetable, 0);
    for (int group = 0; group < model_.groups; ++group) {
        for (const double time : model_.true_times)
            state_.time_prices.push_back(
                static_cast<float>(first.at(group, time) * model_.time_unit / model_.cost_unit));
    }
    state_.messages.resize(model_.tails.size() * model_.levels());
    state_.temperature = first_temperature;
}

/// Cuts the spans between these times into equal parts, for `count` levels in all.
void LevelRelaxation::set_levels(std::vector<double> times, int count) {
    double in_use = model_.begin + lengths_in_use * model_.time_unit;
    for (std::size_t price = 0; price < state_.loads.size(); ++price) {
        if (price == 0) in_use = model_.begin;
        if (state_.loads[price] > model_.mean_duration)
            in_use = std::max(in_use, model_.true_times[price % model_.levels()]);
    }
    // On this scale the parts are equal.
    const auto scaled = [&](double time) {
        return std::min(time, in_use) + worth_of_free_time * std::max(0.0, time - in_use);
    };
    // Most is lost where a job's release or due date falls between two levels.
    constexpr double worth_with_no_dates = 0.3;
    std::vector<double> worths(times.size());
    for (int job = 0; job < instance_->size(); ++job) {
        for (const double date : {instance_->release(job), instance_->delay(job).due, instance_->deadline(job)}) {
            if (date > model_.begin && date < in_use) ++worths[interval_at(times, date)];
        }
    }
    const double dates = std::reduce(worths.begin(), worths.end(), 1.0);
    for (std::size_t k = 0; k + 1 < times.size(); ++k) {
        const double length = (scaled(times[k + 1]) - scaled(times[k])) / (scaled(times.back()) - model_.begin);
        const bool is_a_jump = times[k + 1] - times[k] < 4 * tolerance::lp * model_.time_unit;
        worths[k] = is_a_jump ? 0 : worth_with_no_dates * length + std::sqrt(length * worths[k] / dates);
    }
    std::vector<int> parts(times.size() - 1, 1);
    for (auto left = count - std::ssize(times); left > 0; --left) {
        const auto part_of = [&](std::size_t k) { return worths[k] / parts[k]; };
        std::size_t longest = 0;
        for (std::size_t k = 1; k < parts.size(); ++k) longest = part_of(k) > part_of(longest) ? k : longest;
        ++parts[longest];
    }
    for (std::size_t k = 0; k < parts.size(); ++k) {
        for (int part = 1; part < parts[k]; ++part) {
            const double time = std::lerp(scaled(times[k]), scaled(times[k + 1]), 1.0 * part / parts[k]);
            times.push_back(std::min(time, in_use) + std::max(0.0, time - in_use) / worth_of_free_time);
        }
    }
    std::ranges::sort(times);
    model_.set_levels(*instance_, std::move(times));
}

bool LevelRelaxation::is_finest() const {
    return !has_room(*instance_, model_.tails.size(), 2 * model_.levels(), jobs_of_a_last_level,
                     static_cast<std::size_t>(most_slopes_));
}

void LevelRelaxation::begin_stage() {
    const bool is_first = stages_++ == 0;
    if (!is_first && !is_finest()) {
        const std::vector<double> coarse = model_.true_times;
        set_levels(coarse, 2 * model_.levels());
        const Interpolation finer(coarse, model_.true_times);
        state_.time_prices = finer.of(state_.time_prices, coarse.size());
        state_.messages = finer.of(state_.messages, coarse.size());
    }
    sweeps_left_ = is_first ? first_sweeps : later_sweeps;
    spare_sweeps_ = sweeps_left_;
    excesses_.assign(state_.time_prices.size(), 0);
    dampings_.assign(excesses_.size(), first_damping);
    const float cooling = std::max(is_first ? first_cooling : later_cooling, least_temperature / state_.temperature);
    cooling_ = std::pow(cooling, 1.0F / static_cast<float>(sweeps_left_));
    state_.sample_every = 1 + model_.size() / (sampled_jobs_of_a_price * static_cast<int>(state_.time_prices.size()));
}

void LevelRelaxation::begin_sweep() {
    const std::size_t prices = state_.time_prices.size();
    state_.loads.assign(prices, 0);
    state_.responses.assign(prices * prices, 0);
    state_.beliefs.resize(sweeps_left_ == 1 ? model_.size() : 0);
}

bool LevelRelaxation::step() {
    constexpr int work_of_a_level_step = 500'000;
    if (sweeps_left_ == 0) begin_stage();
    for (int left = 1 + work_of_a_level_step / static_cast<int>(state_.time_prices.size()); left > 0;) {
        if (swept_ == 0) begin_sweep();
        const int count = std::min(left, model_.size() - swept_);
        const int first = state_.goes_forward ? swept_ : model_.size() - swept_ - count;
        sweep_messages(model_, first, first + count, state_);
        left -= count;
        swept_ += count;
        if (swept_ < model_.size()) break;
        swept_ = 0;
        state_.goes_forward = !state_.goes_forward;
        if (--sweeps_left_ == 0) return true;
        if (move_time_prices() || spare_sweeps_-- <= 0) {
            state_.temperature *= cooling_;
        } else {
            ++sweeps_left_;
        }
    }
    return false;
}

/// A damped Newton step toward loads that fill the machines, by projected successive over-relaxation.
bool LevelRelaxation::move_time_prices() {
    constexpr float most_damping = 8;
    constexpr float damping_decay = 0.7F;
    constexpr float least_damping = 0.1F;
    constexpr float damping_of_capacity = 0.002F;
    // Jobs also speed up as time gets dearer: under a cubic law, by this share of the rise in price.
    constexpr float elasticity = 0.3F;
    // Of all loads.
    constexpr float fair_misfit = 0.15F;
    constexpr int rounds = 12;
    constexpr float over_relaxation = 1.4F;
    // The messages answer too, so a whole step would overshoot.
    constexpr float share_of_the_step = 0.8F;
    const int levels = model_.levels();
    const auto count = static_cast<int>(state_.time_prices.size());
    std::vector<float>& prices = state_.time_prices;
    float misfit = 0;
    // A change of price this large moves a mean job's cost by its temperature.
    const auto felt = static_cast<float>(state_.temperature / model_.mean_duration);
    std::vector<float> excess(count);

    for (int price = 0; price < count; ++price) {
        const int level = price % levels;
        const float capacity = static_cast<float>(machines_in_use(*instance_, price / levels)) *
                               (model_.times[std::min(level + 1, levels - 1)] - model_.times[std::max(level - 1, 0)]) /
                               2;
        excess[price] = state_.loads[price] - capacity;

        if (prices[price] > 0 || excess[price] > 0)
            misfit += std::min(std::abs(excess[price]), std::max(state_.loads[price], capacity * prices[price] / felt));
        const float before = std::exchange(excesses_[price], excess[price]);
        const bool swings = before * excess[price] < 0 && 2 * std::abs(excess[price]) > std::abs(before);
        dampings_[price] = std::clamp(dampings_[price] * (swings ? 2 : damping_decay), least_damping, most_damping);
        const double haste = model_.first_haste * std::abs(model_.energy_prices[level]);
        state_.responses[static_cast<std::size_t>(price) * (count + 1)] +=
            (dampings_[price] * std::abs(excess[price]) + damping_of_capacity * capacity) / felt +
            (haste > 0 ? elasticity * state_.loads[price] / static_cast<float>(std::max<double>(prices[price], haste))
                       : 0);
    }

    std::vector<float> moved = prices;
    for (int round = 0; round < rounds; ++round) {
        for (int turn = 0; turn < count; ++turn) {
            const int price = round % 2 == 0 ? count - 1 - turn : turn;
            const float* const row = &state_.responses[static_cast<std::size_t>(price) * count];
            const float change = std::max(-moved[price], over_relaxation * excess[price] / row[price]);
            if (change == 0) continue;
            moved[price] += change;
            for (int other = 0; other < count; ++other) excess[other] -= change * row[other];
        }
    }
    for (int price = 0; price < count; ++price) {
        prices[price] += share_of_the_step * (moved[price] - prices[price]);
        if (prices[price] < least_temperature * felt) prices[price] = 0;
    }
    return misfit < fair_misfit * std::reduce(state_.loads.begin(), state_.loads.end());
}

Prices LevelRelaxation::prices() const {
    const int levels = model_.levels();
    Prices prices{model_.true_times, model_.true_times, {}, model_.groups};
    if (model_.begin > 0) prices.knots.insert(prices.knots.begin(), {0, model_.begin});
    prices.values.resize(prices.first_slope(static_cast<int>(model_.tails.size())));
    for (int price = 0; price < std::ssize(state_.time_prices); ++price) {
        prices.values[(price / levels + 1) * prices.knots.size() - levels + price % levels] =
            state_.time_prices[price] * model_.cost_unit / model_.time_unit;
    }
    // Digits that single precision does not have would only lengthen a certificate.
    constexpr double digits = 5;
    const double shift = std::pow(10, digits - std::round(std::log10(model_.cost_unit / model_.time_unit)));
    std::vector<double> scales(levels - 1);
    for (int span = 0; span + 1 < levels; ++span)
        scales[span] = shift * model_.cost_unit / (prices.arc_knots[span + 1] - prices.arc_knots[span]);
    for (int job = 0; job < model_.size(); ++job) {
        for (int arc = model_.entering_begins[job]; arc < model_.entering_begins[job + 1]; ++arc) {
            const float* const values = &state_.messages[static_cast<std::size_t>(arc) * levels];
            double* const slopes = &prices.values[prices.first_slope(model_.priced_arcs[arc])];
            const float first = model_.jobs[model_.tails[arc]].first;
            for (int span = 0; span + 1 < levels && model_.times[span] < model_.jobs[job].last; ++span) {
                if (model_.times[span] >= first)
                    slopes[span] =
                        nearest_whole(std::max(0.0F, values[span + 1] - values[span]) * scales[span]) / shift;
            }
        }
    }
    return prices;
}

RelaxedRuns LevelRelaxation::runs() const {
    RelaxedRuns runs = room_for_runs(model_.size(), model_.groups);
    for (int job = 0; job < model_.size(); ++job) {
        const Belief& belief = state_.beliefs[job];
        const int position = model_.jobs[job].position;
        const double duration = runs.durations[position] = belief.duration * model_.time_unit;
        const double start =
            std::min(model_.begin + belief.start * model_.time_unit, instance_->deadline(position) - duration);
        runs.starts[position] = std::max(instance_->earliest_start(position), start);
        if (model_.groups > 1) runs.groups[position] = belief.group;
    }
    return runs;
}

}  // namespace wattpace::levels
