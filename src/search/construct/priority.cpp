#include "search/construct/priority.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <ranges>
#include <utility>

#include "base/tolerances.hpp"
#include "model/list_scheduler.hpp"

namespace wattpace::search {
namespace {

using Keyed = std::pair<double, int>;
using LeastFirst = std::priority_queue<Keyed, std::vector<Keyed>, std::greater<>>;

/// A heap for which most entries come before the first is taken. Those are sorted, which is several times quicker.
class SortedThenHeaped {
public:
    void push(double key, int job) {
        if (is_open_) {
            later_.emplace(key, job);
        } else {
            sorted_.emplace_back(key, job);
        }
    }
    /// Call it once, before the first top().
    void open() {
        std::ranges::sort(sorted_, std::greater<>());
        is_open_ = true;
    }
    [[nodiscard]] const Keyed& top() const { return is_next_sorted() ? sorted_.back() : later_.top(); }
    void pop() { is_next_sorted() ? sorted_.pop_back() : later_.pop(); }

private:
    [[nodiscard]] bool is_next_sorted() const {
        return later_.empty() || (!sorted_.empty() && sorted_.back() < later_.top());
    }

    std::vector<Keyed> sorted_;
    LeastFirst later_;
    bool is_open_ = false;
};

double duration_per_weight(double duration, double weight) {
    if (duration == 0) return 0;
    return weight > 0 ? duration / weight : infinity;
}

/// Horn's rule: the most urgent chain of jobs goes next if it can, and else joins the end of a chain it waits for.
class Chains {
public:
    Chains(const Instance& instance, std::span<const Run> runs, const Precedence& arcs)
        : chains_(runs.size()), next_(runs.size(), -1) {
        for (int job = 0; job < instance.size(); ++job) {
            const auto before = arcs.predecessors(job);
            chains_[job] = {runs[job].duration, instance.delay(job).weight, job, job, {before.begin(), before.end()}};
            urgent_.emplace(key(job), job);
        }
    }

    std::vector<double> places() {
        std::vector<double> places(chains_.size());
        for (int placed = 0; !urgent_.empty();) {
            const auto [listed_key, head] = urgent_.top();
            urgent_.pop();
            if (chains_[head].leader != head || listed_key != key(head)) continue;
            if (const int awaited = least_urgent_awaited(head); awaited >= 0) {
                join(awaited, head);
                continue;
            }
            for (int job = head; job >= 0; job = next_[job]) places[job] = placed++;
            chains_[head].leader = -1;
        }
        return places;
    }

private:
    struct Chain {
        double duration;
        double weight;
        int leader;  ///< Itself, a chain that it has joined, or −1 once it is placed.
        int last;
        std::vector<int> awaited;
    };

    [[nodiscard]] double key(int head) const {
        return duration_per_weight(chains_[head].duration, chains_[head].weight);
    }

    /// −1 for a job that is placed.
    int head_of(int job) {
        int head = job;
        while (head >= 0 && chains_[head].leader != head) head = chains_[head].leader;
        while (job != head) job = std::exchange(chains_[job].leader, head);
        return head;
    }

    /// Looks at only a few, so that a job with very many predecessors stays cheap.
    int least_urgent_awaited(int head) {
        std::vector<int>& awaited = chains_[head].awaited;
        constexpr std::size_t most_compared = 8;
        int chosen = -1;
        for (std::size_t k = 0; k < std::min(awaited.size(), most_compared);) {
            const int other = head_of(awaited[k]);
            if (other < 0 || other == head) {
                awaited[k] = awaited.back();
                awaited.pop_back();
                continue;
            }
            if (chosen < 0 || key(other) > key(chosen)) chosen = other;
            ++k;
        }
        return chosen;
    }

    void join(int head, int follower) {
        Chain& chain = chains_[head];
        Chain& joined = chains_[follower];
        chain.duration += joined.duration;
        chain.weight += joined.weight;
        next_[std::exchange(chain.last, joined.last)] = follower;
        joined.leader = head;
        if (chain.awaited.size() < joined.awaited.size()) chain.awaited.swap(joined.awaited);
        chain.awaited.insert(chain.awaited.end(), joined.awaited.begin(), joined.awaited.end());
        joined.awaited = std::vector<int>();
        urgent_.emplace(key(head), head);
    }

    std::vector<Chain> chains_;
    std::vector<int> next_;
    LeastFirst urgent_;
};

/// The jobs to keep on time, each with the latest start that lets all of them be, in that order. The machines count as
/// one fast one. While too many are due, Moore's rule gives up the one with the least weight per duration.
std::vector<Keyed> latest_starts(const Instance& instance, std::span<const Run> runs, std::span<const double> starts) {
    const auto length = [&](int job) { return runs[job].duration / instance.machines(); };
    std::vector<Keyed> kept;
    for (int job = 0; job < instance.size(); ++job) {
        const Delay& delay = instance.delay(job);
        if (delay.weight > 0 && starts[job] < delay.due)
            kept.emplace_back(delay.due - runs[job].duration + length(job), job);
    }
    std::ranges::sort(kept);
    std::priority_queue<Keyed> least_urgent;
    std::vector<bool> given_up(runs.size());
    double now = 0;
    for (const auto& [due, job] : kept) {
        least_urgent.emplace(duration_per_weight(runs[job].duration, instance.delay(job).weight), job);
        for (now += length(job); now > due && !least_urgent.empty(); least_urgent.pop()) {
            given_up[least_urgent.top().second] = true;
            now -= length(least_urgent.top().second);
        }
    }
    std::erase_if(kept, [&](const Keyed& keyed) { return given_up[keyed.second]; });
    now = infinity;
    for (auto& [time, job] : std::views::reverse(kept)) time = now = std::min(now, time) - length(job);
    return kept;
}

}  // namespace

std::vector<double> anchored_keys(const Instance& instance, std::span<const Run> runs, std::span<const double> starts) {
    const std::vector<Keyed> on_time = latest_starts(instance, runs, starts);
    std::vector<bool> is_on_time(runs.size());
    for (const Keyed& keyed : on_time) is_on_time[keyed.second] = true;
    std::vector<Keyed> late;
    for (int job = 0; job < instance.size(); ++job) {
        if (!is_on_time[job]) late.emplace_back(starts[job], job);
    }
    std::ranges::sort(late);

    std::vector<double> keys(runs.size());
    auto next_on_time = on_time.begin();
    auto next_late = late.begin();
    LeastFirst backlog;
    const auto admit = [&] {
        const int job = (next_late++)->second;
        backlog.emplace(duration_per_weight(runs[job].duration, instance.delay(job).weight), job);
    };
    double now = 0;
    for (int place = 0; place < instance.size(); ++place) {
        while (next_late != late.end() && next_late->first <= now) admit();
        const bool any_on_time = next_on_time != on_time.end();
        // Time to spare goes to a late job, as one that is on time gains nothing from it.
        const bool may_advance =
            next_late != late.end() && (!any_on_time || next_late->first <= starts[next_on_time->second] ||
                                        instance.release(next_late->second) <= now);
        if (backlog.empty() && may_advance) admit();
        int job = backlog.empty() ? -1 : backlog.top().second;
        if (job < 0 || (any_on_time && now + runs[job].duration / instance.machines() > next_on_time->first)) {
            job = (next_on_time++)->second;
        } else {
            backlog.pop();
        }
        keys[job] = place;
        now += runs[job].duration / instance.machines();
    }
    return keys;
}

std::vector<double> horn_places(const Instance& instance, std::span<const Run> runs, const Precedence& arcs) {
    return Chains(instance, runs, arcs).places();
}

std::vector<double> ratio_keys(const Instance& instance, std::span<const Run> runs) {
    if (!instance.precedence().empty()) return horn_places(instance, runs, instance.precedence());
    std::vector<double> keys(runs.size());
    for (int job = 0; job < instance.size(); ++job) {
        keys[job] = duration_per_weight(runs[job].duration, instance.delay(job).weight);
    }
    return keys;
}

std::vector<double> backward_keys(const Instance& instance, std::span<const Run> runs) {
    const Precedence& precedence = instance.precedence();
    double now = 0;
    for (const Run& run : runs) now += run.duration / instance.machines();

    // Both heaps hold every job that is free to go, and each skips those that the other gave out.
    SortedThenHeaped by_due;
    SortedThenHeaped by_ratio;
    const auto free = [&](int job) {
        const Delay& delay = instance.delay(job);
        by_due.push(delay.weight > 0 ? -delay.due : -infinity, job);
        by_ratio.push(-duration_per_weight(runs[job].duration, delay.weight), job);
    };
    std::vector<std::size_t> waiting(runs.size());
    for (int job = 0; job < instance.size(); ++job) {
        waiting[job] = precedence.successors(job).size();
        if (waiting[job] == 0) free(job);
    }
    by_due.open();
    by_ratio.open();
    std::vector<double> keys(runs.size(), -1);
    for (int place = instance.size() - 1; place >= 0; --place) {
        while (keys[by_due.top().second] >= 0) by_due.pop();
        while (keys[by_ratio.top().second] >= 0) by_ratio.pop();
        const int job = (-by_due.top().first >= now ? by_due : by_ratio).top().second;
        keys[job] = place;
        now -= runs[job].duration / instance.machines();
        for (const int before : precedence.predecessors(job)) {
            if (--waiting[before] == 0) free(before);
        }
    }
    return keys;
}

std::vector<int> eager_order(const Instance& instance, std::span<const Run> runs, std::span<const double> keys) {
    const Precedence& precedence = instance.precedence();
    if (!instance.has_releases() && (precedence.empty() || instance.machines() == 1)) return precedence.order_by(keys);
    std::vector<double> ready(runs.size());
    std::vector<std::size_t> waiting(runs.size());
    std::vector<Keyed> arrivals;
    for (int job = 0; job < instance.size(); ++job) {
        ready[job] = instance.release(job);
        waiting[job] = precedence.predecessors(job).size();
        if (waiting[job] == 0) arrivals.emplace_back(ready[job], job);
    }
    std::ranges::sort(arrivals, std::greater<>());
    LeastFirst freed;
    LeastFirst startable;
    ListScheduler machines(instance.machines());
    std::vector<int> order;
    order.reserve(runs.size());
    for (double now = 0; order.size() < runs.size();) {
        now = machines.peek<Rules::plain>(0, 0, now).time;
        if (startable.empty()) {
            now = std::max(now, std::min(arrivals.empty() ? infinity : arrivals.back().first,
                                         freed.empty() ? infinity : freed.top().first));
        }
        for (; !arrivals.empty() && arrivals.back().first <= now; arrivals.pop_back()) {
            startable.emplace(keys[arrivals.back().second], arrivals.back().second);
        }
        for (; !freed.empty() && freed.top().first <= now; freed.pop()) {
            startable.emplace(keys[freed.top().second], freed.top().second);
        }
        const int job = order.emplace_back(startable.top().second);
        startable.pop();
        machines.place<Rules::plain>(0, job, now, runs[job].duration);
        for (const int after : precedence.successors(job)) {
            ready[after] = std::max(ready[after], now + runs[job].duration);
            if (--waiting[after] == 0) freed.emplace(ready[after], after);
        }
    }
    return order;
}

}  // namespace wattpace::search
