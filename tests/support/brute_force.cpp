#include "support/brute_force.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <vector>

namespace wattpace::testing {
namespace {

std::vector<Mode> every_mode(const Problem& problem, const Job& job) {
    if (!job.work) return job.modes;
    std::vector<double> speeds{1};
    if (const auto* list = std::get_if<std::vector<double>>(&problem.speeds)) speeds = *list;
    if (const auto* range = std::get_if<SpeedRange>(&problem.speeds)) {
        const double low = range->min.value_or(0.5);
        const double high = range->max.value_or(4);
        speeds = {low, (3 * low + high) / 4, (low + high) / 2, (low + 3 * high) / 4, high};
    }
    std::vector<Mode> modes;
    for (std::size_t k = 0; k < speeds.size(); ++k) {
        const double duration = *job.work / speeds[k];
        const double power = problem.power.empty() ? std::pow(speeds[k], problem.beta) : problem.power[k];
        if (job.energy_function) {
            modes.push_back({duration, job.energy_function(speeds[k])});
        } else if (job.energy_table.empty()) {
            modes.push_back(
                {duration, job.energy_coefficient.value_or(problem.speeds.index() == 0 ? 0 : 1) * power * duration});
        } else if (const auto& energy = job.energy_table[k]) {
            modes.push_back({duration, *energy});
        }
    }
    return modes;
}

double price_paid(const std::vector<TariffStep>& tariff, double start, double duration) {
    double mean = tariff.empty() ? 1 : 0;
    for (std::size_t k = 0; k < tariff.size(); ++k) {
        const double until = k + 1 < tariff.size() ? tariff[k + 1].from : std::numeric_limits<double>::infinity();
        if (duration == 0 && tariff[k].from <= start && start < until) return tariff[k].price;
        const double overlap = std::min(until, start + duration) - std::max(tariff[k].from, start);
        if (overlap > 0) mean += tariff[k].price * overlap / duration;
    }
    return mean;
}

/// Tries every next job, machine, mode and start, and remembers what it found for each state.
class Enumeration {
public:
    explicit Enumeration(const Problem& problem) : problem_(&problem), objective_(objective_of(problem)) {
        for (const Job& job : problem.jobs) modes_.push_back(every_mode(problem, job));
    }

    /// `ready` is each job's earliest start, or −1 once it has run; `free` is when each machine is free, sorted.
    double least(const std::vector<double>& ready, const std::vector<double>& free) {  // NOLINT(misc-no-recursion)
        if (std::ranges::all_of(ready, [](double time) { return time < 0; })) return 0;
        if (const auto known = known_.find({ready, free}); known != known_.end()) return known->second;
        double best = std::numeric_limits<double>::infinity();
        const double last_step = problem_->tariff.empty() ? 0 : problem_->tariff.back().from;
        for (std::size_t job = 0; job < ready.size(); ++job) {
            if (ready[job] < 0 || waits(job, ready)) continue;
            for (std::size_t machine = 0; machine < free.size(); ++machine) {
                const double earliest = std::max(ready[job], free[machine]);
                for (int wait = 0; wait == 0 || earliest + wait <= last_step; ++wait) {
                    for (const Mode& mode : modes_[job]) {
                        const double end = earliest + wait + mode.duration;
                        std::vector<double> then_free = free;
                        then_free[machine] = end;
                        std::ranges::sort(then_free);
                        best = std::min(best, cost(job, mode, earliest + wait) +
                                                  least(after(job, end, ready, then_free[0]), then_free));
                    }
                }
            }
        }
        return known_[{ready, free}] = best;
    }

private:
    [[nodiscard]] bool follows(std::size_t job, std::size_t before) const {
        return std::ranges::count(problem_->jobs[job].after, id_of(*problem_, before)) > 0;
    }

    [[nodiscard]] bool waits(std::size_t job, const std::vector<double>& ready) const {
        for (std::size_t before = 0; before < ready.size(); ++before) {
            if (ready[before] >= 0 && follows(job, before)) return true;
        }
        return false;
    }

    [[nodiscard]] std::vector<double> after(std::size_t job, double end, std::vector<double> ready,
                                            double first_free) const {
        ready[job] = -1;
        for (std::size_t other = 0; other < ready.size(); ++other) {
            if (ready[other] >= 0) ready[other] = std::max({ready[other], first_free, follows(other, job) ? end : 0});
        }
        return ready;
    }

    [[nodiscard]] double cost(std::size_t position, const Mode& mode, double start) const {
        const Job& job = problem_->jobs[position];
        double delay = start + mode.duration;
        if (objective_ == Objective::flow) delay -= job.release;
        if (objective_ == Objective::tardiness) delay = job.due ? std::max(0.0, delay - *job.due) : 0;
        return job.weight * delay +
               problem_->energy_price * mode.energy * price_paid(problem_->tariff, start, mode.duration);
    }

    const Problem* problem_;
    Objective objective_;
    std::vector<std::vector<Mode>> modes_;
    std::map<std::pair<std::vector<double>, std::vector<double>>, double> known_;
};

}  // namespace

double brute_force(const Problem& problem) {
    std::vector<double> ready(problem.jobs.size());
    std::ranges::transform(problem.jobs, ready.begin(), &Job::release);
    return Enumeration(problem).least(ready, std::vector<double>(problem.machines));
}

}  // namespace wattpace::testing
