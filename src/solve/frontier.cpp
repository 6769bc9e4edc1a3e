#include "wattpace/frontier.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>

#include "base/budget.hpp"
#include "model/limits.hpp"
#include "model/supply.hpp"
#include "solve/frontier_curve.hpp"
#include "solve/option.hpp"
#include "solve/replan/replan.hpp"
#include "solve/time_origin.hpp"
#include "solve/verdict.hpp"
#include "wattpace/check.hpp"
#include "wattpace/solve.hpp"

namespace wattpace {
namespace {

/// At a price this many times above or below the natural one, only one of the two costs matters.
constexpr double extreme_factor = 1e6;
/// A range of speeds with an open end has no last point. The curve goes this factor past the problem's own price.
constexpr double open_end_factor = 100;
/// A blend is tried in at most this many steps, each a pass over the schedule.
constexpr std::size_t blend_steps = 64;

Measure measure_of(const Problem& problem, const FrontierOptions& options) {
    if (problem.tariff.empty() && !problem.site) return Measure::energy;
    return options.measure.value_or(options.energy_budget ? Measure::energy : Measure::bill);
}

/// How each job runs in a schedule, which must outlive this.
class SpeedsOf {
public:
    explicit SpeedsOf(const Schedule& schedule) {
        for (const ScheduledJob& run : schedule) runs_[run.id] = &run;
    }

    /// The job keeps its machine and its turn, and starts as early as it can.
    void give_to(PlannedJob& job) const {
        const ScheduledJob& run = *runs_.at(job.id);
        job = {.id = run.id,
               .machine = job.machine,
               .mode = run.mode,
               .speed = run.speed,
               .parts = run.parts,
               .machines = job.machines};
    }

private:
    std::unordered_map<std::string_view, const ScheduledJob*> runs_;
};

/// Solves at the problem's own price and at both extremes, then again and again at the price where two neighbouring
/// points tie (Aneja and Nair's dichotomy), each time from the best schedule known at that price.
class Tracer {
public:
    Tracer(const Problem& problem, const Options& options, const FrontierOptions& limits)
        : problem_(problem),
          options_(options),
          limits_(limits),
          measure_(measure_of(problem, limits)),
          budget_(time_limit_of(options), options.stop),
          solves_left_(limits.points),
          curve_(limits) {
        set_price(unit_priced_, 1);
        if (measure_ == Measure::bill) return;
        repriced_.tariff.clear();
        repriced_.tariff_period.reset();
        if (repriced_.site) repriced_.site->export_price = 1;
    }

    Frontier trace() && {
        own_ = solve_in_share(problem_, options_);
        if (!is_feasible(own_.status)) return {measure_, {{own_.energy, problem_.energy_price, std::move(own_)}}};
        add(own_, problem_.energy_price);
        solve_extremes();
        while (can_solve()) {
            const std::optional<std::size_t> segment = next_segment();
            if (!segment) break;
            solve_at(curve_.tie_price(*segment));
        }
        // A blend times every job afresh, and so would move those that are kept.
        if (const auto segment = curve_.crossing(); segment && !options_.keep_until) blend_across(*segment);
        return std::move(curve_).finish(problem_, measure_);
    }

private:
    [[nodiscard]] bool can_solve() const { return solves_left_ > 0 && !budget_.expired(); }

    /// The peak charge is part of the bill, so it keeps its proportion to the price of energy.
    void set_price(Problem& problem, double price) const {
        problem.energy_price = price;
        if (!problem.site) return;
        const double share = problem_.energy_price > 0 ? price / problem_.energy_price : price;
        problem.site->peak_price =
            measure_ == Measure::bill ? std::min(share * problem_.site->peak_price, limit::magnitude) : 0;
    }

    Result solve_in_share(const Problem& problem, Options options) {
        // One share is kept back for the blend and for the caller's own work.
        const double share = std::max(0.0, budget_.remaining()) / (1 + solves_left_--);
        if (std::isfinite(share)) options.time_limit = share;
        if (options_.on_progress) {
            options.on_progress = [this](Progress progress) {
                progress.seconds = budget_.elapsed();
                options_.on_progress(progress);
            };
        }
        return solve(problem, options);
    }

    void solve_at(double price) {
        if (!can_solve()) return;
        tried_.insert(price);
        set_price(repriced_, std::clamp(price, 1 / limit::magnitude, limit::magnitude));
        Options options = options_;
        options.certificate = false;
        options.initial = plan_of_result(curve_.best_at(price).result);
        add(solve_in_share(repriced_, std::move(options)), repriced_.energy_price);
    }

    /// The price at which the energy of the first schedule is worth as much as holding every job for its whole length.
    [[nodiscard]] double natural_price() const {
        double weight = 0;
        double length = 0;
        for (const Job& job : problem_.jobs) weight += job.weight;
        for (const ScheduledJob& job : own_.schedule) length = std::max(length, job.end - own_.schedule.front().start);
        const double price = weight * length / std::abs(curve_.points().front().measure);
        return std::isnormal(price) ? price : 1;
    }

    void solve_extremes() {
        const auto* range = std::get_if<SpeedRange>(&problem_.speeds);
        const double natural = natural_price();
        const double own = problem_.energy_price > 0 ? problem_.energy_price : natural;
        double high =
            range != nullptr && range->min.value_or(0) == 0 ? own * open_end_factor : natural * extreme_factor;
        solve_at(range != nullptr && !range->max ? own / open_end_factor : natural / extreme_factor);
        solve_at(high);
        for (double least = infinity;
             limits_.energy_budget && !curve_.chosen() && curve_.points().back().measure < least;) {
            least = curve_.points().back().measure;
            solve_at(high *= open_end_factor);
        }
    }

    /// The widest segment not yet tried; but the second half of the solves goes to the one that crosses a limit.
    [[nodiscard]] std::optional<std::size_t> next_segment() const {
        const auto untried = [&](std::size_t segment) { return !tried_.contains(curve_.tie_price(segment)); };
        const std::optional<std::size_t> crossing = curve_.crossing();
        if (crossing && 2 * solves_left_ <= limits_.points && untried(*crossing)) return crossing;
        std::optional<std::size_t> widest;
        for (std::size_t segment = 0; segment + 1 < curve_.points().size(); ++segment) {
            if (untried(segment) && (!widest || curve_.area(segment) > curve_.area(*widest))) widest = segment;
        }
        return widest;
    }

    /// No price finds a schedule that lies above the curve's convex hull, yet the best one for a limit often does.
    /// So blend the two ends of the segment that crosses the limit, once in the order of each.
    void blend_across(std::size_t segment) {
        const std::size_t fitting = *curve_.chosen();
        const Schedule inside = curve_.points()[fitting].result.schedule;
        const Schedule outside = curve_.points()[fitting == segment ? segment + 1 : segment].result.schedule;
        for (const Schedule* order : {&inside, &outside}) blend(plan_of(*order), SpeedsOf(inside), SpeedsOf(outside));
    }

    /// Starts with the speeds that fit, and gives jobs the other speeds wherever the plan still fits.
    void blend(Plan plan, const SpeedsOf& inside, const SpeedsOf& outside) {
        for (PlannedJob& job : plan.jobs) inside.give_to(job);
        std::optional<CheckReport> best;
        const std::size_t stride = (plan.jobs.size() + blend_steps - 1) / blend_steps;
        for (std::size_t first = 0; first < plan.jobs.size() && !budget_.expired(); first += stride) {
            const auto batch = std::span(plan.jobs).subspan(first, std::min(stride, plan.jobs.size() - first));
            for (PlannedJob& job : batch) outside.give_to(job);
            CheckReport report = check(unit_priced_, plan);
            if (report.violations.empty() && curve_.fits(measure_in(report), report.delay_cost)) {
                best = std::move(report);
            } else {
                for (PlannedJob& job : batch) inside.give_to(job);
            }
        }
        if (best) add(own_, std::nullopt, std::move(*best));
    }

    [[nodiscard]] double measure_in(const CheckReport& report) const {
        return measure_ == Measure::bill ? report.energy_cost : report.energy;
    }

    void add(const Result& found, double price) { add(found, price, check(unit_priced_, plan_of_result(found))); }

    /// Restates a schedule as a result for the caller's own problem, whose bound is that of the first solve.
    void add(const Result& found, std::optional<double> price, CheckReport report) {
        const double measure = measure_in(report);
        Result result{.stop_reason = found.stop_reason,
                      .certificate = own_.certificate,
                      .plain_cost = own_.plain_cost,
                      .plain_energy_cost = own_.plain_energy_cost,
                      .initial_cost = own_.initial_cost,
                      .seconds = found.seconds,
                      .warnings = found.warnings,
                      .schedule = std::move(report.schedule),
                      .peak = report.peak,
                      .powered = std::move(report.powered),
                      .normal_cost = own_.normal_cost,
                      .plain_feasible = own_.plain_feasible,
                      .keep_until = own_.keep_until};
        if (report.peak) result.peak_cost = supply_.peak_cost(*report.peak);
        result.energy = report.energy;
        result.energy_cost = problem_.energy_price * (report.energy_cost - report.peak_cost) + result.peak_cost;
        result.delay_cost = report.delay_cost;
        result.cost = result.energy_cost + result.delay_cost;
        // The cost is the checker's, whose rounding differs from the solver's.
        const double noise = tolerance::optimal * (std::abs(result.energy_cost) + result.delay_cost);
        Verdict(result.cost, true, own_.lower_bound, noise).write_to(result);
        curve_.add({measure, price, std::move(result)});
    }

    const Problem& problem_;
    const Options& options_;
    const FrontierOptions& limits_;
    Measure measure_;
    Problem unit_priced_ = problem_;  ///< Its energy cost is the bill.
    Problem repriced_ = problem_;
    Supply supply_{problem_};
    Budget budget_;
    int solves_left_;
    std::set<double> tried_;
    Result own_;
    FrontierCurve curve_;
};

}  // namespace

Frontier frontier(const Problem& problem, const Options& options, const FrontierOptions& frontier_options) {
    validate(options);
    validate(frontier_options);
    validate(problem);
    Options settled = options;
    settled.keep_until = replan::keep_until_of(problem, options);
    // A slowdown is a share of the whole delay, so no part of that may be left out.
    const TimeOrigin origin = TimeOrigin::of(problem, options);
    if (!origin.moves() || origin.cost_left_out(problem) != 0 || options.initial)
        return Tracer(problem, settled, frontier_options).trace();
    Frontier curve = Tracer(origin.inward(problem), settled, frontier_options).trace();
    for (FrontierPoint& point : curve.points) origin.outward(problem, point.result);
    return curve;
}

}  // namespace wattpace
