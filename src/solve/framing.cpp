#include "solve/framing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/workers.hpp"
#include "solve/initial.hpp"
#include "solve/option.hpp"
#include "solve/replan/replan.hpp"
#include "solve/restated.hpp"
#include "solve/steady.hpp"
#include "solve/time_origin.hpp"

namespace wattpace {
namespace {

/// Putting jobs back gets this share of the time limit, and at most so many seconds.
constexpr double steady_share = 0.05;
constexpr double steady_seconds = 0.3;

class Framing {
public:
    Framing(const Options& options, const SolveAsStated& solve)
        : budget_(time_limit_of(options), options.stop), solve_(&solve) {}

    [[nodiscard]] double elapsed() const { return budget_.elapsed(); }

    [[nodiscard]] Result solve_from_origin(const Problem& problem, Options options, Schedule old) {
        const TimeOrigin origin = TimeOrigin::of(problem, options);
        if (!origin.moves()) return solve_near(problem, std::move(options), old);
        const double left_out = origin.cost_left_out(problem);
        const Problem moved = origin.inward(problem);
        if (options.initial) options.initial = start_at(moved, origin.inward(*options.initial));
        for (ScheduledJob& entry : old)
            std::tie(entry.start, entry.end) = std::pair(origin.inward(entry.start), origin.inward(entry.end));
        options.on_progress = with_cost_added(options.on_progress, left_out);
        Result result = solve_near(moved, std::move(options), old);
        origin.outward(problem, result);
        result.cost += left_out;
        result.delay_cost += left_out;
        result.plain_cost += left_out;
        if (result.normal_cost) *result.normal_cost += left_out;
        if (result.lp) result.lp->value += left_out;
        if (result.certificate) result.certificate->bound += left_out;
        if (left_out != 0) restate_bound(result.lower_bound + left_out, result);
        // What these say depends on the times, or on the loads before the origin.
        if (!result.schedule.empty() && (result.peak || !result.violations.empty())) {
            CheckReport report = check(problem, plan_of_result(result));
            result.peak = report.peak;
            if (!result.violations.empty() && !report.violations.empty())
                result.violations = std::move(report.violations);
        }
        return result;
    }

private:
    /// Large times are coarse, so a plan that was feasible in them may overlap by a hair near 0. Its order then serves.
    static std::optional<Plan> start_at(const Problem& problem, Plan plan) {
        if (check(problem, plan).violations.empty()) return plan;
        for (PlannedJob& line : plan.jobs) line.start = line.end = std::nullopt;
        plan.powered.clear();
        return check(problem, plan).violations.empty() ? std::optional(std::move(plan)) : std::nullopt;
    }

    [[nodiscard]] Result solve_near(const Problem& problem, Options options, const Schedule& old) {
        const bool steadies = !old.empty() && options.algorithm != Algorithm::saias;
        if (const double limit = time_limit_of(options); std::isfinite(limit)) {
            // Undoing what was done so far takes about as long again.
            if (!prepared_in_) prepared_in_ = elapsed();
            const double kept_back = *prepared_in_ + (steadies ? std::min(steady_seconds, steady_share * limit) : 0);
            options.time_limit = std::clamp(budget_.remaining() - kept_back, 0.0, limit);
        }
        // Workers that take turns only serve to repeat a run from a larger machine.
        if (!options.iterations && options.threads > 1)
            options.threads = std::min(options.threads, Workers::most_threads());
        Result result = (*solve_)(problem, options);
        if (!steadies || !is_feasible(result.status)) return result;
        if (options.initial) {
            CheckReport start = check(problem, *options.initial);
            if (is_no_dearer(start, result)) adopt_checked(std::move(start), result.lower_bound, result);
        }
        keep_steady(problem, old, budget_, result);
        return result;
    }

    Budget budget_;
    const SolveAsStated* solve_;
    std::optional<double> prepared_in_;  ///< The seconds before the first solve.
};

void warn_of_unknown_prices(const Problem& problem, Result& result) {
    if (!problem.tariff_known_until || problem.tariff_period) return;
    const double known_until = *problem.tariff_known_until;
    const auto runs_later = [&](const ScheduledJob& job) {
        return job.end > known_until + tolerance::time * (job.end - job.start) + time_slack(known_until);
    };
    const auto first = std::ranges::find_if(result.schedule, runs_later);
    if (first == result.schedule.end()) return;
    const auto more = std::ranges::count_if(result.schedule, runs_later) - 1;
    const std::vector<TariffStep> steps = problem.tariff.empty() ? std::vector<TariffStep>(1) : problem.tariff;
    const auto later = std::ranges::upper_bound(steps.begin() + 1, steps.end(), known_until, {}, &TariffStep::from);
    const double price = later[-1].price;
    std::string charge = fmt::format("a price of {:.10g} is assumed", price);
    if (price >= std::ranges::max(steps, {}, &TariffStep::price).price) charge = "the highest price seen is charged";
    if (later != steps.end()) charge = "the tariff's later steps are assumed";
    result.warnings.push_back(fmt::format(R"(job "{}" {} past the end of the price data, where {})", first->id,
                                          more > 0 ? fmt::format("and {} more run", more) : "runs", charge));
}

Result solve_from_initial(const Problem& problem, Options options, Framing& framing) {
    CheckReport initial = checked_initial(problem, *options.initial);
    options.initial = plan_of(initial.schedule);
    options.initial->powered = initial.powered;
    Result result = framing.solve_from_origin(problem, std::move(options), initial.schedule);
    result.initial_cost = initial.cost;
    result.moved = count_moved(initial.schedule, result.schedule);
    return result;
}

}  // namespace

Result solve_framed(const Problem& problem, const Options& options, const SolveAsStated& solve) {
    Framing framing(options, solve);
    Result result;
    if (const auto keep_until = replan::keep_until_of(problem, options)) {
        result = replan::solve_the_rest(problem, options, *keep_until,
                                        [&](const auto& rest, const auto& inner, const auto& old) {
                                            return framing.solve_from_origin(rest, inner, old);
                                        });
        result.keep_until = keep_until;
        // What has begun cannot be planned afresh, so a plan from time 0 is nothing to compare with.
        result.normal_cost = result.timing_saving = result.speed_saving = std::nullopt;
    } else {
        result = options.initial ? solve_from_initial(problem, options, framing)
                                 : framing.solve_from_origin(problem, options, {});
    }
    warn_of_unknown_prices(problem, result);
    result.seconds = framing.elapsed();
    return result;
}

}  // namespace wattpace
