#include "solve/incumbent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "bound/grid/rebates.hpp"
#include "bound/lone_bound.hpp"
#include "model/speed_profile.hpp"
#include "model/user_schedule.hpp"
#include "wattpace/check.hpp"

namespace wattpace {
namespace {

/// Where some best schedule starts each job as soon as its order allows, and pays one price.
constexpr Features never_waits{Feature::several_machines, Feature::releases,   Feature::arcs,
                               Feature::speed_changes,    Feature::latest_end, Feature::unlike_machines,
                               Feature::setups,           Feature::wide_jobs};

/// Whether the optimum is a whole number, so that a bound may be rounded up.
bool has_whole_costs(const Instance& instance) {
    if (!instance.features().within(never_waits)) return false;
    const auto whole = [](double value) { return value == std::floor(value); };
    for (int job = 0; job < instance.size(); ++job) {
        const Delay& delay = instance.delay(job);
        if (!whole(delay.weight) || !whole(delay.due) || !whole(instance.release(job))) return false;
        for (int group = 0; group < instance.groups(); ++group) {
            const auto paces = instance.paces(job, group);
            if (instance.speed_changes() && paces.size() > 1) return false;
            for (const Pace& pace : paces) {
                if (!whole(pace.duration) || !whole(pace.energy * instance.tariff().lowest())) return false;
            }
        }
    }
    return std::ranges::all_of(instance.problem().setups, whole, &Setup::duration);
}

/// Keeps a bound that rounding has lifted just past a whole number from gaining the next.
double whole_margin(double bound) { return tolerance::optimal * std::max(1e3, std::abs(bound)); }

#ifdef WATTPACE_CHECKS
/// Whether the checker, which shares no code with the solver, has the same verdict and cost.
bool passes_the_checker(const Instance& instance, const Solution& solution, const Appraisal& appraisal) {
    // An energy function may be called only so often, and only as the solve needs it.
    if (appraisal.violation > 0 || std::ranges::any_of(instance.problem().jobs, [](const Job& job) {
            return static_cast<bool>(job.energy_function);
        }))
        return true;
    Plan plan = plan_of(to_schedule(instance, solution, appraisal.setups));
    plan.powered = solution.powered;
    const CheckReport report = check(instance.problem(), plan);
    const double size =
        std::abs(report.energy_cost) + report.delay_cost + report.energy * std::abs(instance.tariff().lowest());
    return report.violations.empty() && std::abs(report.cost - appraisal.costs.total()) <=
                                            tolerance::lp * size + 1000 * appraisal.noise + tolerance::optimal;
}
#endif

}  // namespace

Incumbent::Incumbent(const Instance& instance, const Options& options, const Budget& budget, Solution first)
    : instance_(&instance),
      options_(&options),
      budget_(&budget),
      whole_costs_(has_whole_costs(instance)),
      follows_tariff_(options.algorithm != Algorithm::saias && SpeedProfiler::applies(instance)),
      first_bound_(instance.features().within(basic_features) ? lone_bound(instance)
                                                              : grid::lone_plant_bound(instance)),
      bound_(first_bound_) {
    Appraisal appraisal = take_in(first);
    adopt(std::move(first), std::move(appraisal));
}

Appraisal Incumbent::take_in(Solution& solution) const {
    solution.follows_tariff = follows_tariff_;
    return appraise(*instance_, solution);
}

bool Incumbent::offer(Solution solution) {
    Appraisal appraisal = take_in(solution);
    const bool is_better = appraisal.beats(appraisal_);
    if (is_better) adopt(std::move(solution), std::move(appraisal));
    return is_better;
}

void Incumbent::prefer(Solution solution) {
    Appraisal appraisal = take_in(solution);
    const double allowed = cost() + appraisal_.noise + 10 * tolerance::rounding * std::abs(cost());
    if (appraisal.violation <= appraisal_.violation && appraisal.costs.total() <= allowed)
        adopt(std::move(solution), std::move(appraisal));
}

void Incumbent::adopt(Solution solution, Appraisal appraisal) {
#ifdef WATTPACE_CHECKS
    assert(passes_the_checker(*instance_, solution, appraisal));
#endif
    best_ = std::move(solution);
    appraisal_ = std::move(appraisal);
}

void Incumbent::raise_bound(double bound) {
    if (whole_costs_ && std::isfinite(bound)) bound = std::max(bound, std::ceil(bound - whole_margin(bound)));
    if (bound > bound_) bound_ = bound;
}

double Incumbent::ceiling() const {
    if (!is_feasible()) return infinity;
    const double near = appraisal_.ceiling();
    return whole_costs_ ? std::min(near, cost() - 1 + 2 * whole_margin(cost())) : near;
}

void Incumbent::report() const {
    if (options_->on_progress && is_feasible()) options_->on_progress({budget_->elapsed(), cost(), bound(), gap()});
}

void Incumbent::write_to(Result& result) const {
    verdict().write_to(result);
    result.cost = cost();
    result.energy = appraisal_.costs.energy;
    result.energy_cost = appraisal_.costs.energy_cost;
    result.delay_cost = appraisal_.costs.delay_cost;
    result.peak = appraisal_.peak;
    result.peak_cost = appraisal_.peak_cost;
    result.schedule = to_schedule(*instance_, best_, appraisal_.setups);
    result.powered = best_.powered;
}

}  // namespace wattpace
