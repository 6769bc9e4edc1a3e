#include "search/follow.hpp"

namespace wattpace {

Timetable follow(const Instance& instance, std::span<const double> starts, std::span<const double> durations,
                 const Budget& /*budget*/) {
    std::vector<Run> runs;
    for (int job = 0; job < instance.size(); ++job) {
        const auto paces = instance.paces(job);
        const auto miss = [&](const Pace& pace) { return std::abs(pace.duration - durations[job]); };
        const Curve* curve = instance.curve(job);
        runs.push_back(curve != nullptr ? run_on(*curve, std::clamp(durations[job], curve->shortest, curve->longest))
                                        : run_at(paces, static_cast<int>(std::ranges::min_element(paces, {}, miss) -
                                                                         paces.begin())));
    }
    return list_schedule(instance, instance.precedence().order_by(starts), runs);
}

}  // namespace wattpace
