#include <gmock/gmock.h>

#include <algorithm>
#include <optional>

#include "base/random.hpp"
#include "base/tolerances.hpp"
#include "exact/anchors/anchor_search.hpp"
#include "solve/verdict.hpp"
#include "support/plant_brute_force.hpp"
#include "support/property_seeds.hpp"
#include "support/random_plant.hpp"
#include "wattpace/check.hpp"
#include "wattpace/error.hpp"
#include "wattpace/io.hpp"
#include "wattpace/solve.hpp"

namespace wattpace::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

/// Empty if the problem is refused, as it must be where idling gains without end.
std::optional<Result> solve_small_plant(const Problem& problem, const PlantMix& mix) {
    // Where no proof ends the solve, more rounds would take most of the test's time.
    const int rounds = mix.any_duration || mix.timing == Timing::ragged ? 8 : 24;
    try {
        return solve(problem, {.gap = 0, .iterations = rounds, .threads = 1, .certificate = true});
    } catch (const InputError& error) {
        EXPECT_THAT(error.what(), HasSubstr("without end"));
        return std::nullopt;
    }
}

Problem only_jobs(Problem problem, const std::vector<std::string>& ids) {
    const auto is_other = [&](const std::string& id) { return std::ranges::count(ids, id) == 0; };
    std::erase_if(problem.jobs, [&](const Job& job) { return is_other(job.id); });
    for (Job& job : problem.jobs) std::erase_if(job.after, is_other);
    return problem;
}

/// Other prices that keep the rules, on slots that may be shifted, stretched or cut short.
Certificate shaken(Certificate certificate, RandomNumberGenerator& random) {
    GridPrices& grid = *certificate.grid;
    const std::size_t slots = grid.machines.empty() ? 0 : grid.machines[0].prices.size();
    const std::size_t kept = random.one_in(2) ? std::min<std::size_t>(slots, 1 + random.below(8)) : slots;
    const double noise = random.one_in(2) ? 0 : 0.3 * random.unit();
    const auto shake = [&](std::vector<double>& prices, double lowest) {
        for (double& price : prices) price = std::max(lowest, price + noise * random.sign() * random.unit());
    };
    if (random.one_in(3)) grid.from += random.unit() * grid.step;
    if (random.one_in(3)) grid.step *= 1 - 0.2 * random.unit();
    if (random.one_in(2)) grid.substeps = 1 + random.below(3);
    if (random.one_in(6) && !grid.machines.empty()) grid.machines.erase(grid.machines.begin());
    for (MachinePrices& entry : grid.machines) {
        entry.prices.resize(kept);
        shake(entry.prices, 0);
    }
    grid.power.resize(kept);
    shake(grid.power, -infinity);
    grid.peak.resize(std::min(kept, grid.peak.size()));
    for (ArcPrice& arc : certificate.arcs) shake(arc.slopes, 0);
    return certificate;
}

void expect_sound_certificate(const Problem& problem, const Result& result, double best, bool any_duration) {
    ASSERT_TRUE(result.certificate);
    Plan plan = plan_of_result(result);
    plan.certificate = result.certificate;
    const double claimed = result.certificate->bound;
    const double certified = *check(problem, plan).certified_bound;
    EXPECT_LE(claimed, just_above(best));
    EXPECT_LE(certified, just_above(best));
    if (!result.certificate->grid) return;
    const double size = 1 + std::abs(claimed) + std::abs(result.energy_cost) + result.delay_cost;
    EXPECT_GE(certified, claimed - (any_duration ? 0.01 * size : 1e-9 * size));
    RandomNumberGenerator random(problem.jobs.size());
    for (int round = 0; round < 6; ++round) {
        plan.certificate = shaken(*result.certificate, random);
        EXPECT_LE(*check(problem, plan).certified_bound, just_above(best)) << "shaken " << round + 1 << " times";
    }
}

void expect_sound_schedule(const Problem& problem, const Result& result) {
    const CheckReport report = check(problem, plan_of_result(result));
    EXPECT_THAT(report.violations, IsEmpty());
    EXPECT_NEAR(result.cost, report.cost, 1e-8 * (1 + std::abs(report.energy_cost) + report.delay_cost));
    EXPECT_NEAR(result.energy, report.energy, 1e-8 * (1 + report.energy));
    EXPECT_NEAR(result.peak.value_or(0), report.peak.value_or(0), 1e-6);
}

void expect_sound_result(const RandomPlant& plant, const Result& result, const PlantMix& mix) {
    const Problem& problem = plant.problem;
    EXPECT_THAT(result.warnings, Not(Contains(std::string(false_bound_warning))));
    const auto best = brute_force_plant(problem, plant.unit, plan_of_result(result));
    if (result.status == Status::infeasible) {
        EXPECT_FALSE(best) << "a plan costs " << best->cost;
        ASSERT_THAT(result.conflict, Not(IsEmpty()));
        EXPECT_FALSE(brute_force_plant(only_jobs(problem, result.conflict), plant.unit))
            << "the conflict can be met: " << result.conflict_note;
    }
    if (!best) {
        EXPECT_FALSE(is_feasible(result.status));
        return;
    }
    EXPECT_LE(result.lower_bound, just_above(best->cost));
    if (result.status == Status::optimal) {
        EXPECT_LE(result.cost, just_above(just_above(best->cost)));
    }
    if (!is_feasible(result.status)) return;
    expect_sound_schedule(problem, result);
    expect_sound_certificate(problem, result, best->cost, mix.any_duration);
}

/// Returns the share of the plants that were proved optimal or infeasible.
double hold_against_brute_force(const PlantMix& mix, int count) {
    int solved = 0;
    int proved = 0;
    for (int seed = 0; seed < seeds(count); ++seed) {
        const RandomPlant plant = random_plant(seed, mix);
        SCOPED_TRACE("seed " + std::to_string(seed) + ": " + serialize(plant.problem, Format::json));
        const auto result = solve_small_plant(plant.problem, mix);
        if (!result) continue;
        expect_sound_result(plant, *result, mix);
        ++solved;
        proved += result->status == Status::optimal || result->status == Status::infeasible ? 1 : 0;
    }
    return 1.0 * proved / solved;
}

TEST(PlantProperty, ClaimsHoldWhereTimesAreWhole) { EXPECT_GT(hold_against_brute_force({}, 50), 0.7); }

TEST(PlantProperty, ClaimsHoldWhereTimesShareAnOddUnit) {
    EXPECT_GT(hold_against_brute_force({Timing::scaled}, 30), 0.7);
}

TEST(PlantProperty, ClaimsHoldFarFromTimeZero) { EXPECT_GT(hold_against_brute_force({.origin = 6000}, 10), 0.5); }

TEST(PlantProperty, ClaimsHoldWhereTimesShareNoUnit) { EXPECT_GT(hold_against_brute_force({Timing::ragged}, 20), 0); }

TEST(PlantProperty, AnchorsOnBandsNeverBoundAboveAScheduleAndOftenComeClose) {
    int close = 0;
    for (int seed = 0; seed < seeds(30); ++seed) {
        const PlantMix mix{seed % 2 == 0 ? Timing::whole : Timing::ragged, true};
        const RandomPlant plant = random_plant(seed, mix);
        SCOPED_TRACE("seed " + std::to_string(seed) + ": " + serialize(plant.problem, Format::json));
        const auto result = plant.problem.jobs.size() <= 2 ? solve_small_plant(plant.problem, mix) : std::nullopt;
        if (!result || !is_feasible(result->status)) continue;
        const Instance instance(plant.problem);
        if (!anchors::AnchorSearch::applies(instance)) continue;
        const double best = brute_force_plant(plant.problem, plant.unit, plan_of_result(*result))->cost;
        grid::GridBound prices(instance, result->schedule.back().end);
        for (int step = 0; step < 4 || !prices.duals(); ++step) prices.step(best, {});
        anchors::AnchorSearch search(instance);
        for (int step = 0; step < 8 && !search.done(); ++step) search.step(*prices.duals(), best + 1, {});
        EXPECT_LE(search.bound(), just_above(best));
        close += search.bound() > best - 0.02 * std::abs(best) ? 1 : 0;
    }
    EXPECT_GT(close, 2);
}

TEST(PlantProperty, ClaimsHoldWithRangesAndSpeedChanges) {
    EXPECT_GT(hold_against_brute_force({Timing::whole, true}, 6), 0);
    EXPECT_GT(hold_against_brute_force({Timing::ragged, true}, 6), 0);
}

}  // namespace
}  // namespace wattpace::testing
