#include "model/instance.hpp"

#include <fmt/core.h>

#include <cmath>
#include <tuple>

#include "model/limits.hpp"
#include "model/speed_range.hpp"
#include "model/validate.hpp"
#include "wattpace/error.hpp"

namespace wattpace {
namespace {

const Problem* with_sound_fields(const Problem* problem) {
    validate_fields(*problem);
    return problem;
}

Delay delay_of(const Job& job, Objective objective) {
    if (objective == Objective::completion) return {job.weight, 0};
    if (objective == Objective::flow) return {job.weight, job.release};
    return job.due ? Delay{job.weight, *job.due} : Delay{0, 0};
}

std::vector<double> speeds_to_sample(const Problem& problem, const SpeedRange& range, double delta) {
    const auto has_function = [](const Job& job) { return static_cast<bool>(job.energy_function); };
    const auto first = std::ranges::find_if(problem.jobs, has_function);
    if (first == problem.jobs.end()) return {};
    if (!range.min || *range.min == 0 || !range.max) {
        const std::size_t job = first - problem.jobs.begin();
        throw JobError(job, id_of(problem, job), "energy_function",
                       "it needs a range of speeds with both ends above 0");
    }
    std::vector<double> grid = geometric_grid(*range.min, *range.max, delta);
    if (grid.size() * std::ranges::count_if(problem.jobs, has_function) > limit::modes) {
        throw InputError(
            fmt::format("delta: {} gives the jobs more than {} modes in all; raise it", delta, limit::modes));
    }
    return grid;
}

}  // namespace

Instance::Instance(const Problem& problem, double delta)
    : problem_(with_sound_fields(&problem)),
      precedence_(problem),
      objective_(objective_of(problem)),
      tariff_(problem.energy_price, problem.tariff) {
    for (const Job& job : problem.jobs) {
        delays_.push_back(delay_of(job, objective_));
        releases_.push_back(job.release);
        has_releases_ = has_releases_ || job.release > 0;
    }

    std::vector<double> speeds{1};
    if (const auto* list = std::get_if<std::vector<double>>(&problem.speeds)) speeds = *list;
    if (const auto* range = std::get_if<SpeedRange>(&problem.speeds)) {
        speeds = sampled_speeds_ = speeds_to_sample(problem, *range, delta);
        curves_ = derive_curves(problem, *range, delays_, precedence_, tariff_);
    }
    std::vector<double> powers = problem.power;
    if (powers.empty()) {
        for (const double speed : speeds) powers.push_back(std::pow(speed, problem.beta));
    }
    for (int job = 0; job < size(); ++job) {
        add_paces(job, speeds, powers);
        keep_useful_paces(job);
        pace_begins_.push_back(static_cast<int>(paces_.size()));
    }

    earliest_starts_ = releases_;
    for (const int job : precedence_.order()) {
        for (const int after : precedence_.successors(job)) {
            earliest_starts_[after] = std::max(earliest_starts_[after], earliest_starts_[job] + shortest(job));
        }
    }
}

void Instance::add_paces(int job, std::span<const double> speeds, std::span<const double> powers) {
    const Job& given = problem_->jobs[job];
    if (!given.work) {
        for (int k = 0; k < std::ssize(given.modes); ++k)
            paces_.push_back({given.modes[k].duration, given.modes[k].energy, k});
        return;
    }
    if (!curves_.empty() && !given.energy_function) {
        Curve& range = curves_[job];
        paces_.push_back({range.shortest, range.work > 0 ? range.energy(range.shortest) : 0, 0});
        if (range.longest > range.shortest) {
            paces_.push_back({range.longest, range.energy(range.longest), 1});
        } else {
            range.work = 0;
        }
        return;
    }
    const double coefficient =
        given.energy_coefficient.value_or(std::holds_alternative<std::monostate>(problem_->speeds) ? 0 : 1);
    // Speeds usually come rising, so going backwards leaves nothing to sort.
    for (auto k = static_cast<int>(speeds.size()) - 1; k >= 0; --k) {
        const double duration = *given.work / speeds[k];
        if (given.energy_function) {
            const double energy = given.energy_function(speeds[k]);
            if (const auto fault = fault_in_amount(energy)) {
                throw JobError(job, id_of(*problem_, job), "energy_function",
                               fmt::format("at speed {}, {}", speeds[k], *fault));
            }
            paces_.push_back({duration, energy, k});
        } else if (given.energy_table.empty()) {
            paces_.push_back({duration, coefficient * powers[k] * duration, k});
        } else if (const auto& energy = given.energy_table[k]) {
            paces_.push_back({duration, *energy, k});
        }
    }
}

// Under a tariff even a slower, dearer mode can win: it may reach cheap hours on both sides of a dear one.
void Instance::keep_useful_paces(int job) {
    const auto first = paces_.begin() + pace_begins_[job];
    for (const Pace& pace : std::span(first, paces_.end())) {
        if (!(pace.duration <= limit::magnitude && pace.energy <= limit::magnitude * limit::magnitude)) {
            throw JobError(
                job, id_of(*problem_, job), "work",
                fmt::format("a duration of {} with an energy of {} would overflow; check the speeds and beta",
                            pace.duration, pace.energy));
        }
    }
    std::sort(first, paces_.end(), [](const Pace& a, const Pace& b) {
        return std::tie(a.duration, a.energy, a.listed) < std::tie(b.duration, b.energy, b.listed);
    });
    if (!tariff_.flat() || curve(job) != nullptr) return;
    auto kept = first;
    for (auto pace = first + 1; pace != paces_.end(); ++pace) {
        if (pace->energy < kept->energy) *++kept = *pace;
    }
    paces_.erase(kept + 1, paces_.end());
}

}  // namespace wattpace
