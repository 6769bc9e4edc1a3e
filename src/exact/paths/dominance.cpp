#include "exact/paths/dominance.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace wattpace::paths {
namespace {

/// The first has the lower number, and so is due no later, unless the second has no weight.
bool dominates(const Item& first, const Item& second) {
    if (second.weight == 0 || second.due >= first.last_end) return true;
    return first.weight >= second.weight &&
           (first.length <= second.length || second.due + second.length >= first.last_end);
}

bool cannot_follow(const Item& item, const Item& other) { return other.first_end + item.length > item.last_end; }

/// Returns whether it took off any end.
bool narrow_once(std::span<Item> items, int length) {
    std::vector<int> before(items.size());
    std::vector<int> after(items.size());
    const auto put_in_order = [&](std::size_t first, std::size_t second) {
        before[second] += items[first].length;
        after[first] += items[second].length;
    };
    for (std::size_t one = 0; one < items.size(); ++one) {
        for (std::size_t other = one + 1; other < items.size(); ++other) {
            if (dominates(items[one], items[other]) || cannot_follow(items[one], items[other])) {
                put_in_order(one, other);
            } else if (cannot_follow(items[other], items[one])) {
                put_in_order(other, one);
            }
        }
    }
    bool narrows = false;
    for (std::size_t job = 0; job < items.size(); ++job) {
        Item& item = items[job];
        narrows = narrows || before[job] + item.length > item.first_end || length - after[job] < item.last_end;
        item.first_end = std::max(item.first_end, before[job] + item.length);
        item.last_end = std::min(item.last_end, length - after[job]);
    }
    return narrows;
}

}  // namespace

void narrow_by_dominance(std::span<Item> items, int length) {
    // Later rounds take off little.
    constexpr int most_rounds = 8;
    // They cannot be cut short, so on thousands of jobs there are fewer, or none.
    constexpr double most_pairs = 2e7;
    auto rounds = static_cast<int>(std::min<double>(most_rounds, most_pairs / std::pow(items.size(), 2)));
    while (rounds > 0 && narrow_once(items, length)) --rounds;
}

}  // namespace wattpace::paths
