#include "exact/paths/setup_layers.hpp"

#include <algorithm>
#include <utility>

namespace wattpace::paths {
namespace {

/// A set-up at one time takes a vector lane, and so far less work than an item's end.
constexpr std::size_t setups_of_an_end = 8;

void lower_to(double* __restrict values, const double* __restrict others, int count) {
    for (int k = 0; k < count; ++k) values[k] = others[k] < values[k] ? others[k] : values[k];
}

}  // namespace

std::size_t SetupLayers::size_of(const PathProblem& problem) {
    const std::size_t families = problem.setups.size();
    return (families * families / setups_of_an_end + problem.items.size()) * (problem.longest + 1);
}

// The prices need some hundred passes.
bool SetupLayers::fits(const PathProblem& problem, const Budget& budget) {
    const auto size = static_cast<double>(size_of(problem));
    return size <= 2e7 && size * seconds_for_an_end < budget.remaining();
}

SetupLayers::SetupLayers(const PathProblem& problem)
    : problem_(&problem),
      times_(problem.longest + 1),
      shortest_item_(std::ranges::min(problem.items, {}, &Item::length).length) {}

/// The span is no longer than an item, so all that end in it start before it.
void SetupLayers::relax_times(std::span<const double> prices, int from, int until) {
    for (const Item& item : problem_->items) {
        const double* const before = set_up(item.family);
        double* const values = ended(item.family);
        const double price = price_of(prices, item.job);
        for (int end = std::max(from, item.first_end); end < std::min(until, item.last_end + 1); ++end)
            values[end] = std::min(values[end], before[end - item.length] + (item.cost(end) - price));
    }
    const auto families = static_cast<int>(problem_->setups.size());
    for (int before = 0; before < families; ++before) {
        for (int after = 0; after < families; ++after) {
            const int length = problem_->setups[before][after];
            if (length == PathProblem::no_setup_fits) continue;
            const int count = std::min(until, problem_->longest + 1 - length) - from;
            if (count > 0) lower_to(set_up(after) + from + length, ended(before) + from, count);
        }
    }
}

Path SetupLayers::cheapest(std::span<const double> prices) {
    ended_.assign(problem_->setups.size() * times_, infinity);
    set_up_ = ended_;
    ended(0)[0] = 0;
    for (int from = 0; from <= problem_->longest; from += shortest_item_)
        relax_times(prices, from, std::min(from + shortest_item_, problem_->longest + 1));
    Path path{infinity};
    std::pair last(0, 0);
    for (int family = 0; family < std::ssize(problem_->setups); ++family) {
        const double* const least = std::min_element(ended(family) + problem_->shortest, ended(family) + times_);
        if (*least >= path.value) continue;
        path.value = *least;
        last = {family, static_cast<int>(least - ended(family))};
    }
    path.items = trace(prices, last.first, last.second);
    return path;
}

std::vector<int> SetupLayers::trace(std::span<const double> prices, int family, int end) {
    std::vector<int> items;
    while (end > 0) {
        std::pair best(infinity, 0);
        for (int index = 0; const Item& item : problem_->items) {
            if (item.family == family && item.first_end <= end && end <= item.last_end)
                best = std::min(
                    best, {set_up(family)[end - item.length] + (item.cost(end) - price_of(prices, item.job)), index});
            ++index;
        }
        const int start = end - problem_->items[items.emplace_back(best.second)].length;
        best = {infinity, 0};
        for (int before = 0; before < std::ssize(problem_->setups); ++before) {
            const int length = problem_->setups[before][family];
            if (length != PathProblem::no_setup_fits && length <= start)
                best = std::min(best, {ended(before)[start - length], before});
        }
        end = start - problem_->setups[best.second][family];
        family = best.second;
    }
    return items;
}

}  // namespace wattpace::paths
