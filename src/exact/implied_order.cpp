#include "exact/implied_order.hpp"

#include <algorithm>
#include <iterator>

#include "model/unhurried_jobs.hpp"

namespace wattpace {
namespace {

/// Where two jobs with the same paces can trade places, and no other job notices.
constexpr Features alike_jobs_may_swap{Feature::releases, Feature::arcs, Feature::tariff, Feature::curves,
                                       Feature::speed_changes};
/// Where the jobs between two that trade places lose nothing by starting earlier.
constexpr Features earlier_never_hurts{Feature::arcs, Feature::curves, Feature::speed_changes};

/// Whether swapping the two never hurts a schedule in which `b` runs before `a`.
bool may_go_first(const Instance& instance, int a, int b) {
    const Delay& first = instance.delay(a);
    const Delay& second = instance.delay(b);
    const bool as_urgent = first.weight >= second.weight && (second.weight == 0 || first.due <= second.due);
    if (!as_urgent || instance.release(a) > instance.release(b)) return false;
    const auto same = [](const Pace& x, const Pace& y) { return x.duration == y.duration && x.energy == y.energy; };
    if ((instance.curve(a) == nullptr) != (instance.curve(b) == nullptr)) return false;
    if (std::ranges::equal(instance.paces(a), instance.paces(b), same)) return true;
    return instance.features().within(earlier_never_hurts) && instance.paces(a).size() == 1 &&
           instance.paces(b).size() == 1 && instance.shortest(a) <= instance.shortest(b);
}

}  // namespace

Precedence implied_order(const Instance& instance) {
    const Precedence& given = instance.precedence();
    std::vector<Arc> arcs(given.arcs().begin(), given.arcs().end());
    const bool may_swap = instance.features().within(alike_jobs_may_swap);
    const std::vector<bool> unhurried = unhurried_jobs(instance);
    std::vector<int> last_jobs;
    std::ranges::copy_if(given.order(), std::back_inserter(last_jobs),
                         [&](int job) { return may_swap && unhurried[job]; });
    for (std::size_t k = 1; k < last_jobs.size(); ++k) arcs.push_back({last_jobs[k - 1], last_jobs[k]});
    std::vector<int> loose;
    for (int job = 0; job < instance.size() && may_swap; ++job) {
        if (unhurried[job]) continue;
        if (!last_jobs.empty()) arcs.push_back({job, last_jobs[0]});
        if (given.predecessors(job).empty() && given.successors(job).empty()) loose.push_back(job);
    }
    for (const int a : loose) {
        for (const int b : loose) {
            if (a != b && may_go_first(instance, a, b) && (a < b || !may_go_first(instance, b, a)))
                arcs.push_back({a, b});
        }
    }
    return Precedence(instance.size(), std::move(arcs)).reduced();
}

}  // namespace wattpace
