#include <algorithm>

#include "search/control/search.hpp"
#include "solve/bounders/blocking_bounder.hpp"
#include "solve/bounders/grid_bounder.hpp"
#include "solve/bounders/open_clock_bounder.hpp"
#include "solve/bounders/path_bounder.hpp"
#include "solve/bounders/sequence_bounder.hpp"
#include "solve/bounders/tree_bounders.hpp"

namespace wattpace {

bool suits_a_grid(const Instance& instance) {
    // Slots must be short beside a run, and each way of each job is priced in each slot.
    constexpr int most_jobs_of_a_machine = 40;
    constexpr int most_jobs = 20'000;
    constexpr double most_ways_of_a_job = 8;
    constexpr int few_jobs = 12;
    const bool is_basic = instance.features().within(basic_features);
    if (instance.size() == 0 || instance.size() > most_jobs || (is_basic && instance.tariff().flat())) return false;
    if (!is_basic && instance.size() <= few_jobs) return true;
    if (instance.has(Feature::curves) || instance.speed_changes() ||
        instance.size() > most_jobs_of_a_machine * instance.machines())
        return false;
    double ways = 0;
    for (int job = 0; job < instance.size(); ++job) {
        std::size_t most = 0;
        for (int group = 0; group < instance.groups(); ++group)
            most = std::max(most, instance.paces(job, group).size());
        ways += static_cast<double>(most);
    }
    return ways <= most_ways_of_a_job * instance.size();
}

std::vector<std::unique_ptr<Bounder>> bounders_for(const Instance& instance, const Options& options) {
    std::vector<std::unique_ptr<Bounder>> bounders;
    const bool has_sequences = LagrangianBound::supports(instance);
    const bool has_grid = instance.size() > 0 && instance.features().within(grid::GridBound::supported) &&
                          (!has_sequences || !Search::supports(instance) || suits_a_grid(instance));
    if (has_grid) bounders.push_back(std::make_unique<GridBounder>(instance, options));

    if (OpenClock::suits(instance)) bounders.push_back(std::make_unique<OpenClockBounder>(instance));

    // With no due dates to speak of, the beam's own rules do as well.
    const auto step =
        instance.objective() == Objective::tardiness ? paths::PathProver::step_for(instance) : std::nullopt;
    // On more jobs, a beam would only take the time of the paths.
    constexpr int most_jobs_for_both = 100;
    if (has_sequences || bounders.empty())
        bounders.push_back(
            std::make_unique<SequenceBounder>(instance, options, !step || instance.size() <= most_jobs_for_both));
    if (step) bounders.push_back(std::make_unique<PathBounder>(instance, *step));
    if (blocking::BlockingBound::applies(instance)) bounders.push_back(std::make_unique<BlockingBounder>(instance));
    if (has_sequences && Prover::applies(instance)) return bounders;
    if (columns::BranchAndPrice::applies(instance)) {
        bounders.push_back(std::make_unique<TreeBounder>(instance, has_grid && !has_flexible_job(instance)));
    } else if (OrderBranching::applies(instance)) {
        bounders.push_back(std::make_unique<OrderBounder>(instance));
    }
    return bounders;
}

}  // namespace wattpace
