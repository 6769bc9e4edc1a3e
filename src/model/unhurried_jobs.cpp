#include "model/unhurried_jobs.hpp"

#include <algorithm>
#include <ranges>

namespace wattpace {

std::vector<bool> unhurried_jobs(const Instance& instance) {
    constexpr Features time_is_free{Feature::several_machines, Feature::releases,      Feature::arcs,
                                    Feature::curves,           Feature::speed_changes, Feature::unlike_machines};
    std::vector<bool> unhurried(instance.size());
    if (!instance.features().within(time_is_free)) return unhurried;
    for (const int job : std::views::reverse(instance.precedence().order())) {
        unhurried[job] =
            instance.delay(job).weight == 0 &&
            std::ranges::all_of(instance.precedence().successors(job), [&](int after) { return unhurried[after]; });
    }
    return unhurried;
}

}  // namespace wattpace
