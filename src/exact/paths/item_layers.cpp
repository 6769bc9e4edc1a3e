#include "exact/paths/item_layers.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace wattpace::paths {

ItemLayers::ItemLayers(const PathProblem& problem, std::span<const Item> items) : problem_(&problem), begins_{0} {
    std::vector<std::uint16_t> numbers(problem.items.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    std::ranges::stable_partition(numbers, [&](int item) { return problem.items[item].length < block_length; });
    // The list changes only where some item's ends begin or stop.
    std::vector<bool> changes(problem.longest + 3);
    std::size_t count = 0;
    for (const Item& item : items) {
        if (item.first_end > item.last_end) continue;
        changes[item.first_end] = changes[item.last_end + 1] = true;
        count += item.last_end + 1 - item.first_end;
    }
    alive_.reserve(count);
    std::vector<std::uint16_t> current;
    for (int time = 0; time <= problem.longest; ++time) {
        if (changes[time]) {
            current = numbers;
            std::erase_if(current,
                          [&](int item) { return time < items[item].first_end || time > items[item].last_end; });
        }
        alive_.insert(alive_.end(), current.begin(), current.end());
        begins_.push_back(static_cast<int>(alive_.size()));
    }
    for (auto* values : {&forward_.first, &forward_.second, &forward_.job})
        values->assign(problem.longest + 1 + 2 * block_length, infinity);
    list_blocks();
}

void ItemLayers::list_blocks() {
    block_items_.clear();
    block_begins_.assign(1, 0);
    std::vector<std::uint8_t> ends(problem_->items.size());
    for (int from = 0; from <= problem_->longest; from += block_length) {
        for (unsigned offset = 0; offset < block_length && std::cmp_less_equal(from + offset, problem_->longest);
             ++offset) {
            for (const int item : ending_at(from + static_cast<int>(offset))) ends[item] |= 1U << offset;
        }
        for (std::size_t item = 0; item < ends.size(); ++item) {
            if (ends[item] != 0 && problem_->items[item].length >= block_length)
                block_items_.push_back({static_cast<std::uint16_t>(item), ends[item]});
            ends[item] = 0;
        }
        block_begins_.push_back(static_cast<int>(block_items_.size()));
    }
}

double ItemLayers::value_of(int item, int end, std::span<const double> prices) const {
    const Item& last = problem_->items[item];
    return before(end - last.length, last.job) + (last.cost(end) - price_of(prices, last.job));
}

void ItemLayers::relax_short_items(std::span<const double> prices, int time) {
    const int index = time + block_length;
    BestTwo best{time == 0 ? 0 : forward_.first[index], forward_.second[index], static_cast<int>(forward_.job[index])};
    for (const int item : ending_at(time)) {
        if (problem_->items[item].length >= block_length) break;
        best.offer(value_of(item, time, prices), problem_->items[item].job, item);
    }
    forward_.first[index] = best.first;
    forward_.second[index] = best.second;
    forward_.job[index] = best.job;
}

Path ItemLayers::cheapest(std::span<const double> prices) {
    for (int time = 0; time <= problem_->longest; ++time) {
        if (const int block = time / block_length; time % block_length == 0) {
            const auto items = std::span(block_items_).first(block_begins_[block + 1]).subspan(block_begins_[block]);
            relax_block(*problem_, items, prices, time, forward_);
        }
        relax_short_items(prices, time);
    }
    int end = problem_->shortest;
    for (int time = end; time <= problem_->longest; ++time)
        end = before(time, Item::idle) < before(end, Item::idle) ? time : end;
    Path path{before(end, Item::idle)};
    for (int next_job = Item::idle; end > 0 && path.value < infinity;) {
        BestTwo best;
        for (const int item : ending_at(end)) best.offer(value_of(item, end, prices), problem_->items[item].job, item);
        const Item& last = problem_->items[path.items.emplace_back(best.from_without(next_job))];
        next_job = last.job;
        end -= last.length;
    }
    return path;
}

void ItemLayers::prune(std::span<const double> prices, double ceiling) {
    backward_.assign(problem_->longest + 1, {});
    auto kept = alive_.end();
    for (int time = problem_->longest; time >= 0; --time) {
        if (time >= problem_->shortest) backward_[time].offer(0, Item::idle, -1);
        const int last = begins_[time + 1];
        begins_[time + 1] = static_cast<int>(kept - alive_.begin());
        for (int place = last - 1; place >= begins_[time]; --place) {
            const Item& item = problem_->items[alive_[place]];
            const double onward = item.cost(time) - price_of(prices, item.job) + after(time, item.job);
            if (before(time - item.length, item.job) + onward >= ceiling) continue;
            backward_[time - item.length].offer(onward, item.job, -1);
            *--kept = alive_[place];
        }
    }
    const auto dropped = static_cast<int>(kept - alive_.begin());
    alive_.erase(alive_.begin(), kept);
    for (int& begin : std::span(begins_).subspan(1)) begin -= dropped;

    list_blocks();
}

}  // namespace wattpace::paths
