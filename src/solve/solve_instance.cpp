#include "solve/solve_instance.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "exact/smith.hpp"
#include "model/speed_profile.hpp"
#include "paper/rounding/closed_form.hpp"
#include "paper/rounding/saias.hpp"
#include "search/construct/dispatch.hpp"
#include "search/control/search.hpp"
#include "search/resources/construction.hpp"
#include "solve/bounding.hpp"
#include "solve/conflict.hpp"
#include "solve/initial.hpp"
#include "solve/methods.hpp"
#include "solve/open_clock.hpp"
#include "solve/plain.hpp"
#include "solve/rounds.hpp"
#include "wattpace/error.hpp"

namespace wattpace {
namespace {

/// Each smaller problem that is tried for a conflict gets this many rounds. One that needs more keeps its jobs.
constexpr std::int64_t rounds_for_a_part = 200;
/// The search for a smaller conflict takes at most this many seconds, unless the outcome must not depend on the clock.
constexpr double seconds_for_a_conflict = 3;
/// Jobs are moved to their earliest equally cheap starts if there are at most this many, in this much time for each.
constexpr int most_jobs_to_shift = 20'000;
constexpr double seconds_to_shift_a_job = 3e-5;
/// Costing the last schedules with their speed profiles, and writing those out, cannot be cut short.
constexpr double seconds_to_profile_a_job = 3e-6;

Result solve_by_paper(const Instance& instance, const Options& options, const Budget& budget) {
    Workers workers(options.threads);
    const Relaxation relaxation = solve_relaxation(instance, options, budget, workers);
    Rounded rounded = saias(instance, relaxation, options);
    Incumbent incumbent(instance, options, budget, {std::move(rounded.timetable)});
    incumbent.raise_bound(relaxation.lower_bound);
    Result result{.guarantee = rounded.guarantee, .guarantee_note = std::move(rounded.note), .lp = relaxation.summary};
    if (!relaxation.solved && budget.expired())
        result.stop_reason = budget.interrupted() ? StopReason::interrupted : StopReason::time_limit;
    if (options.certificate) {
        Bounding bounding(instance, options);
        bounding.settle_prices(incumbent, budget);
        incumbent.raise_bound(bounding.harvest().bound);
        result.certificate = bounding.certificate();
    }
    incumbent.report();
    incumbent.write_to(result);
    return result;
}

/// A theorem's optimum if one applies, and else a priority rule's schedule.
void offer_first_schedules(const Instance& instance, const Budget& budget, Incumbent& incumbent) {
    if (!Search::supports(instance)) return;
    std::optional<Timetable> best = closed_form(instance);
    if (!best) best = smith_optimum(instance);
    if (best) {
        incumbent.offer({std::move(*best)});
        incumbent.raise_bound(incumbent.cost());
    } else if (!incumbent.proved()) {
        incumbent.offer({dispatch(instance, budget)});
    }
}

/// A start for a plant with closed time and long queues, from a short solve on the clock of its open hours.
void offer_from_the_open_clock(const Instance& instance, const Options& options, const Budget& budget,
                               Incumbent& incumbent) {
    constexpr double share_of_the_time = 0.25;
    constexpr std::int64_t most_rounds = 40;
    constexpr double gap_of_a_start = 0.01;
    if (!OpenClock::suits(instance) || incumbent.proved() || budget.expired()) return;
    const OpenClock clock(instance, incumbent.best());
    const Problem problem = clock.problem();
    const Instance restated(problem, options.delta);
    Options brief{.gap = gap_of_a_start, .seed = options.seed, .threads = options.threads};
    if (options.iterations) brief.iterations = std::min(*options.iterations, most_rounds);
    const Budget slice = budget.slice(options.iterations ? infinity : share_of_the_time * budget.remaining());
    Incumbent best(restated, brief, slice, plain_solution(restated));
    offer_first_schedules(restated, slice, best);
    Result unwanted;
    run_rounds(restated, brief, slice, best, unwanted);
    if (auto solution = clock.in_real_time(restated, best.best())) incumbent.offer(std::move(*solution));
}

Result solve_automatically(const Instance& instance, const Options& options, const Budget& budget, Solution plain,
                           const CheckReport* initial, bool is_infeasible) {
    const bool may_wait = !Search::supports(instance) || !instance.tariff().flat();
    const bool shifts = may_wait && instance.size() > 0 && instance.size() <= most_jobs_to_shift;
    const double to_shift = shifts ? std::min(seconds_to_shift_a_job * instance.size(), budget.remaining() / 20) : 0;
    const double to_profile = SpeedProfiler::applies(instance) ? seconds_to_profile_a_job * instance.size() : 0;
    const Budget for_rounds = budget.less(to_shift + to_profile);
    Incumbent incumbent(instance, options, budget, std::move(plain));
    if (is_infeasible) incumbent.raise_bound(infinity);
    if (initial != nullptr) incumbent.offer(solution_near(instance, *initial));
    offer_first_schedules(instance, for_rounds, incumbent);
    incumbent.report();
    offer_from_the_open_clock(instance, options, for_rounds, incumbent);
    Result result{.guarantee_note = "only the paper's algorithm, saias, has a ratio; the gap is proved"};
    run_rounds(instance, options, for_rounds, incumbent, result);
    if (shifts && !budget.interrupted())
        incumbent.prefer(search::shifted_left(instance, incumbent.solution(), budget.less(to_profile)));

    incumbent.write_to(result);
    return result;
}

bool is_proved_infeasible(const Problem& part, const Options& options, const Budget& budget) {
    const Instance instance(part, options.delta);
    if (evident_conflict(instance)) return true;
    Solution plain = plain_solution(instance);
    const Options quick{.gap = 0, .iterations = rounds_for_a_part, .threads = 1};
    return !plain.timetable.empty() &&
           solve_automatically(instance, quick, budget, std::move(plain), nullptr, false).status == Status::infeasible;
}

/// Says what the nearest miss breaks and, if there is no schedule, which jobs are the cause.
void explain(const Instance& instance, const Options& options, const Budget& budget, std::optional<Conflict> conflict,
             Result& result) {
    const Problem& problem = instance.problem();
    if (!result.schedule.empty()) result.violations = check(problem, plan_of_result(result)).violations;
    result.certificate.reset();
    if (result.status != Status::infeasible) return;
    if (!conflict) {
        const Budget slice = budget.slice(options.iterations ? infinity : seconds_for_a_conflict);
        conflict = narrowed_conflict(instance, slice,
                                     [&](const Problem& part) { return is_proved_infeasible(part, options, slice); });
    }
    for (const int job : conflict->jobs) result.conflict.push_back(id_of(problem, job));
    result.conflict_note = std::move(conflict->note);
}

}  // namespace

Result solve_instance(const Instance& instance, const Options& options, const Budget& budget,
                      const CheckReport* initial) {
    const Features supported = options.algorithm == Algorithm::saias ? basic_features : basic_features | plant_features;
    if (const auto field = instance.features().field_beyond(supported); !field.empty())
        throw InputError("\"" + std::string(field) +
                         "\": the paper's algorithm, saias, cannot honour it; leave the algorithm at auto");
    std::optional<Conflict> conflict = evident_conflict(instance);
    Solution plain = conflict && conflict->never_starts ? Solution{} : plain_solution(instance);
    Result result;
    if (std::ssize(plain.timetable) < instance.size()) {
        Verdict(0, false, conflict ? infinity : -infinity).write_to(result);
    } else {
        const Appraisal plain_appraisal = appraise(instance, plain);
        result = options.algorithm == Algorithm::saias
                     ? solve_by_paper(instance, options, budget)
                     : solve_automatically(instance, options, budget, std::move(plain), initial, conflict.has_value());
        result.plain_cost = plain_appraisal.costs.total();
        result.plain_energy_cost = plain_appraisal.costs.energy_cost;
        result.plain_feasible = plain_appraisal.violation == 0;
    }
#ifdef WATTPACE_CHECKS
    assert(std::ranges::count(result.warnings, false_bound_warning) == 0);
#endif
    if (!is_feasible(result.status)) explain(instance, options, budget, std::move(conflict), result);
    return result;
}

}  // namespace wattpace
