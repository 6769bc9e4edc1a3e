#include "solve/replan/replan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <set>
#include <tuple>

#include "model/id_index.hpp"
#include "solve/option.hpp"
#include "solve/replan/remainder.hpp"
#include "solve/restated.hpp"
#include "solve/steady.hpp"
#include "wattpace/error.hpp"
#include "wattpace/io.hpp"

namespace wattpace::replan {
namespace {

/// Past this many, the rules that kept jobs break are only counted.
constexpr std::size_t most_warnings = 10;

/// Positions in the problem: the old schedule's jobs in its order, then the new ones, and each after its predecessors.
std::vector<int> order_after(const Problem& problem, const IdIndex& ids, const Schedule& old) {
    std::vector<int> order;
    std::vector<bool> is_seen(problem.jobs.size());
    const auto visit = [&](int root) {
        std::vector<std::pair<int, std::size_t>> path;
        if (!is_seen[root]) path.emplace_back(root, 0);
        while (!path.empty()) {
            auto& [job, next] = path.back();
            is_seen[job] = true;
            if (next == problem.jobs[job].after.size()) {
                order.push_back(job);
                path.pop_back();
            } else if (const int before = *ids.find(problem.jobs[job].after[next++]); !is_seen[before]) {
                path.emplace_back(before, 0);
            }
        }
    };
    for (const ScheduledJob& entry : old) visit(*ids.find(entry.id));
    for (int job = 0; job < std::ssize(problem.jobs); ++job) visit(job);
    return order;
}

/// A feasible plan near the old schedule, if one is easily had. It is tried as it stands with the new jobs after it,
/// then with jobs put off where they must be, then as a mere order. The first `holds` entries stay as they are.
std::optional<Plan> start_from(const Problem& problem, const Schedule& old, std::size_t holds,
                               std::vector<PoweredSpan> powered) {
    const IdIndex ids(problem);
    std::vector<PlannedJob> lines(problem.jobs.size());
    Problem no_earlier = problem;
    for (std::size_t job = 0; job < lines.size(); ++job) lines[job].id = problem.jobs[job].id;
    for (PlannedJob& line : plan_of(old).jobs) {
        const int job = *ids.find(line.id);
        no_earlier.jobs[job].release = std::max(problem.jobs[job].release, *line.start);
        lines[job] = std::move(line);
    }
    Plan plan{.powered = std::move(powered)};
    for (const int job : order_after(problem, ids, old)) plan.jobs.push_back(std::move(lines[job]));
    const auto feasible = [&](const Problem& rules) -> std::optional<Plan> {
        const CheckReport report = check(rules, plan);
        if (!report.violations.empty()) return {};
        Plan whole = plan_of(report.schedule);
        whole.powered = report.powered;
        return whole;
    };
    if (auto found = feasible(problem)) return found;
    plan.powered.clear();
    for (PlannedJob& line : std::span(plan.jobs).subspan(holds)) line.start = line.end = std::nullopt;
    if (auto found = feasible(no_earlier)) return found;
    for (PlannedJob& line : std::span(plan.jobs).subspan(holds)) line = {.id = line.id};
    return feasible(problem);
}

void warn_of(const std::vector<std::string>& broken, Result& result) {
    for (std::size_t k = 0; k < std::min(broken.size(), most_warnings); ++k)
        result.warnings.push_back("what has started is kept, though " + broken[k]);
    if (broken.size() > most_warnings) {
        result.warnings.push_back(
            fmt::format("what has started breaks {} more rules; check lists them all", broken.size() - most_warnings));
    }
}

/// The bound of the rest, plus the past. Where the plan differs from the one that was solved by more than rounding or a
/// hold's own warm-up, the difference counts against the gap.
double bound_of_whole(const Result& rest, const CheckReport& whole, double cost_left_out, bool is_as_solved) {
    const double unexplained = is_as_solved ? 0 : std::max(0.0, whole.cost - rest.cost - cost_left_out);
    return whole.cost - (rest.cost - rest.lower_bound) - unexplained;
}

/// One solve of what is left.
struct Attempt {
    Result result;
    Remainder::Restored restored;
    CheckReport whole;

    /// A plan that can be carried out, then a cheaper one.
    [[nodiscard]] auto rank() const {
        return std::tuple(!is_feasible(result.status), !restored.warnings.empty(), whole.violations.size(), whole.cost);
    }
};

Attempt attempt(const Problem& problem, const Past& past, const Remainder& remainder, Options options,
                const SolveNear& solve) {
    const Schedule old = remainder.inward(past.old.schedule);
    options.keep_until.reset();
    options.keep_until_date.clear();
    options.certificate = false;
    options.initial = start_from(remainder.problem(), old, remainder.holds(), remainder.inward(past.old.powered));
    options.on_progress = with_cost_added(options.on_progress, remainder.cost_left_out());
    if (remainder.is_hopeful() && std::isfinite(time_limit_of(options)))
        options.time_limit = time_limit_of(options) / 2;
    Result result = solve(remainder.problem(), options, old);
    Remainder::Restored restored = remainder.outward(result);
    CheckReport whole = check(problem, restored.plan);
    return {std::move(result), std::move(restored), std::move(whole)};
}

}  // namespace

std::optional<double> keep_until_of(const Problem& problem, const Options& options) {
    if (!options.keep_until && options.keep_until_date.empty()) return {};
    if (!options.initial) throw InputError(R"(option "keep_until" needs "initial", the plan to keep)");
    if (options.algorithm == Algorithm::saias)
        throw InputError(R"(option "keep_until": the paper's algorithm, saias, cannot keep part of a plan)");
    if (options.keep_until) return options.keep_until;
    if (!problem.calendar) {
        throw InputError(fmt::format(R"(option "keep_until": "{}" is not a number, and the problem has no dates; )"
                                     "give --start DATE-TIME",
                                     options.keep_until_date));
    }
    try {
        return parse_moment(options.keep_until_date, *problem.calendar);
    } catch (const InputError& error) {
        throw InputError(fmt::format(R"(option "keep_until": {})", error.what()));
    }
}

Result solve_the_rest(const Problem& problem, const Options& options, double keep_until, const SolveNear& solve) {
    validate(problem);
    const Past past(problem, *options.initial, keep_until);
    const Remainder remainder(problem, past);
    Attempt best = attempt(problem, past, remainder, options, solve);
    auto& [result, restored, whole] = best;
    const double bound = is_feasible(result.status)
                             ? bound_of_whole(result, whole, remainder.cost_left_out(), restored.is_as_solved)
                             : result.lower_bound + remainder.cost_left_out();
    // Only a hold's warm-up can cost other than was reckoned.
    assert(!is_feasible(result.status) || !past.kept.powered.empty() || !restored.is_as_solved ||
           std::abs(whole.cost - result.cost - remainder.cost_left_out()) <=
               1e-5 * (1 + std::abs(whole.cost) + std::abs(result.cost)));
    if (remainder.is_hopeful() && is_feasible(result.status) && !restored.is_as_solved) {
        Options unreported = options;
        unreported.on_progress = nullptr;
        Attempt patient = attempt(problem, past, Remainder(problem, past, true), std::move(unreported), solve);
        if (patient.rank() < best.rank()) {
            restored = std::move(patient.restored);
            whole = std::move(patient.whole);
        }
    }
    warn_of(is_feasible(result.status) ? whole.violations : past.kept.violations, result);
    result.warnings.insert(result.warnings.end(), restored.warnings.begin(), restored.warnings.end());
    if (!is_feasible(result.status) && !result.schedule.empty()) {
        const std::set<std::string> of_the_past(past.kept.violations.begin(), past.kept.violations.end());
        result.violations = whole.violations;
        std::erase_if(result.violations, [&](const std::string& text) { return of_the_past.contains(text); });
    }
    for (std::string& id : result.conflict) id = remainder.outward(id);
    if (options.certificate)
        result.warnings.emplace_back("there is no certificate, as the bound holds only with the started jobs kept");
    adopt_checked(std::move(whole), bound, result);
    if (result.stop_reason == StopReason::gap && result.gap > options.gap) result.stop_reason = StopReason::finished;
    result.lp.reset();
    result.plain_cost += remainder.cost_left_out();
    result.plain_energy_cost += past.kept.energy_cost;
    const bool is_still_a_plan = past.old.violations.size() == past.kept.violations.size();
    result.initial_cost = is_still_a_plan ? std::optional(past.old.cost) : std::nullopt;
    result.moved = count_moved(past.old.schedule, result.schedule);
    return std::move(result);
}

}  // namespace wattpace::replan
