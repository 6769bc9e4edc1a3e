#include "exact/paths/due_chain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>
#include <tuple>
#include <utility>

#include "exact/paths/dominance.hpp"

namespace wattpace::paths {
namespace {

/// Pruning keeps one forward value for this many ends of a link. With the rents added, they differ little.
constexpr int ends_of_a_value = 32;

/// Ratios that differ by rounding alone are tied, and go in the jobs' order as in PathProblem::may_follow.
std::vector<int> smith_order(std::span<const Item> items) {
    const auto ratio = [&](int item) { return items[item].weight / items[item].length; };
    std::vector<int> order(items.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater<>(), ratio);
    for (auto first = order.begin(); first != order.end();) {
        const auto end = std::find_if(first, order.end(), [&](int item) {
            return ratio(item) * (1 + PathProblem::tied_ratios / 2) < ratio(*first);
        });
        std::sort(std::exchange(first, end), end);
    }
    return order;
}

}  // namespace

DueChain::DueChain(const PathProblem& problem, std::vector<double> rents)
    : problem_(&problem), rents_(std::move(rents)) {
    const std::span<const Item> items = problem.items;
    const auto last_on_time = [&](int item) {
        if (item == problem.jobs || items[item].weight == 0) return problem.longest;
        return static_cast<int>(std::clamp<double>(std::floor(items[item].due), -1, problem.longest));
    };
    const std::vector<int> by_ratio = smith_order(items);
    for (int item = 0; item < problem.jobs; ++item) {
        const int from = last_on_time(item);
        const int until = last_on_time(item + 1);
        add_link(item, 0, from, false);
        if (from == until) continue;
        for (int late = 0; late <= item; ++late)
            add_link(late, from + 1, std::min(until, from + items[late].length), true);
        for (const int late : by_ratio) {
            if (late <= item) add_link(late, from + items[late].length + 1, until, true);
        }
    }
    tidy_links();
}

void DueChain::add_link(int item, int first_end, int last_end, bool is_late) {
    first_end = std::max(first_end, problem_->items[item].first_end);
    last_end = std::min(last_end, problem_->items[item].last_end);
    if (first_end <= last_end) links_.push_back({item, first_end, last_end, is_late});
}

void DueChain::tidy_links() {
    std::erase_if(links_, [](const Link& link) { return link.first_end > link.last_end; });
    std::size_t bytes = 0;
    ends_ = 0;
    for (const Link& link : links_) {
        bytes += link.groups_of(ends_of_a_byte);
        ends_ += link.groups_of(1);
    }
    taken_.resize(bytes);
}

PricedLink DueChain::priced(const Link& link, std::span<const double> prices) const {
    const Item& item = problem_->items[link.item];
    const double own = item.energy_cost - price_of(prices, item.job);
    if (!link.is_late) return {item.length, link.first_end, link.last_end, own, 0};
    return {item.length, link.first_end, link.last_end, own - item.weight * item.due, item.weight};
}

double* DueChain::values_from(int time) {
    values_.assign(ends_of_a_byte + problem_->longest + 1, infinity);
    values_[ends_of_a_byte + time] = 0;
    return &values_[ends_of_a_byte];
}

Path DueChain::cheapest(std::span<const double> prices) {
    double* const values = values_from(0);
    std::uint8_t* taken = taken_.data();
    for (const Link& link : links_) {
        relax_link(priced(link, prices), values, taken);
        taken += link.groups_of(ends_of_a_byte);
    }
    int time = problem_->longest;
    Path path{values[time]};
    for (const Link& link : std::views::reverse(links_)) {
        taken -= link.groups_of(ends_of_a_byte);
        if (time < link.first_end || time > link.last_end) continue;
        const unsigned back = link.last_end - time;
        if ((taken[back / ends_of_a_byte] & (0x80U >> (back % ends_of_a_byte))) == 0) continue;
        path.items.push_back(link.item);
        time -= problem_->items[link.item].length;
    }
    return path;
}

/// For each link and each of its groups of ends, from the last: the least value of a path up to there, plus the rent.
std::vector<double> DueChain::least_before(std::span<const double> prices) {
    double* const values = values_from(0);
    std::vector<double> least;
    least.reserve(ends_ / ends_of_a_value + links_.size());
    for (const Link& link : links_) {
        const PricedLink step = priced(link, prices);
        for (int last = link.last_end; last >= link.first_end; last -= ends_of_a_value) {
            double lowest = infinity;
            for (int end = last; end >= std::max(link.first_end, last + 1 - ends_of_a_value); --end) {
                const double value = values[end - step.length] + step.cost(end);
                lowest = std::min(lowest, value + rents_[end]);
                values[end] = std::min(values[end], value);
            }
            least.push_back(lowest);
        }
    }
    return least;
}

void DueChain::prune(std::span<const double> prices, double ceiling) {
    const std::vector<double> least = least_before(prices);
    const double* before = least.data() + least.size();
    double* const after = values_from(problem_->longest);
    ceiling += tolerance::few_ulps * rents_.back();
    for (Link& link : std::views::reverse(links_)) {
        const PricedLink step = priced(link, prices);
        before -= link.groups_of(ends_of_a_value);
        std::tie(link.first_end, link.last_end) = std::pair(step.last_end + 1, 0);
        for (int end = step.first_end; end <= step.last_end; ++end) {
            if (before[(step.last_end - end) / ends_of_a_value] + after[end] - rents_[end] >= ceiling) continue;
            link.first_end = std::min(link.first_end, end);
            link.last_end = end;
            after[end - step.length] = std::min(after[end - step.length], after[end] + step.cost(end));
        }
    }
    tidy_links();
    // Now that some ends are ruled out, more pairs of jobs have a known order, and that rules out more.
    std::vector<Item> narrowed = items();
    narrow_by_dominance(narrowed, problem_->longest);
    for (Link& link : links_) {
        link.first_end = std::max(link.first_end, narrowed[link.item].first_end);
        link.last_end = std::min(link.last_end, narrowed[link.item].last_end);
    }
    tidy_links();
}

std::vector<Item> DueChain::items() const {
    std::vector<Item> items = problem_->items;
    for (Item& item : items) std::tie(item.first_end, item.last_end) = std::pair(problem_->longest + 1, 0);
    for (const Link& link : links_) {
        items[link.item].first_end = std::min(items[link.item].first_end, link.first_end);
        items[link.item].last_end = std::max(items[link.item].last_end, link.last_end);
    }
    return items;
}

}  // namespace wattpace::paths
