#include "model/precedence.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <queue>
#include <ranges>
#include <string>
#include <utility>

#include "model/id_index.hpp"
#include "model/limits.hpp"
#include "wattpace/error.hpp"

namespace wattpace {
namespace {

std::vector<Arc> arcs_of(const Problem& problem) {
    const IdIndex ids(problem);
    std::vector<Arc> arcs;
    std::vector<int> last_named_by(problem.jobs.size(), -1);
    for (int job = 0; job < std::ssize(problem.jobs); ++job) {
        if (job + IdIndex::lookahead < problem.jobs.size()) {
            for (const std::string& id : problem.jobs[job + IdIndex::lookahead].after) ids.prefetch(id);
        }
        for (const std::string& id : problem.jobs[job].after) {
            const auto before = ids.find(id);
            if (!before) throw JobError(job, id_of(problem, job), "after", "no job has the id \"" + id + "\"");
            if (std::exchange(last_named_by[*before], job) != job) arcs.push_back({*before, job});
        }
        if (arcs.size() > limit::arcs) {
            throw InputError("\"after\": more than " + std::to_string(limit::arcs) + " arcs in all; that is the limit");
        }
    }
    return arcs;
}

}  // namespace

Precedence::Lists::Lists(int jobs, std::span<const Arc> arcs, int Arc::* owner, int Arc::* member)
    : begins(jobs + 1), members(arcs.size()) {
    for (const Arc& arc : arcs) ++begins[arc.*owner];
    std::partial_sum(begins.begin(), begins.end(), begins.begin());
    for (const Arc& arc : std::views::reverse(arcs)) members[--begins[arc.*owner]] = arc.*member;
}

Precedence::Precedence(const Problem& problem) : Precedence(static_cast<int>(problem.jobs.size()), arcs_of(problem)) {
    if (order_.size() < problem.jobs.size()) refuse_cycle(problem);
}

Precedence::Precedence(int jobs, std::vector<Arc> arcs)
    : arcs_(std::move(arcs)),
      predecessors_(jobs, arcs_, &Arc::after, &Arc::before),
      successors_(jobs, arcs_, &Arc::before, &Arc::after) {
    std::vector<std::size_t> waiting(jobs);
    order_.reserve(jobs);
    for (int job = 0; job < jobs; ++job) {
        waiting[job] = predecessors(job).size();
        if (waiting[job] == 0) order_.push_back(job);
    }
    for (std::size_t next = 0; next < order_.size(); ++next) {
        for (const int after : successors(order_[next])) {
            if (--waiting[after] == 0) order_.push_back(after);
        }
    }
}

// Every job left out of the order has a predecessor left out too, so walking back must come round.
void Precedence::refuse_cycle(const Problem& problem) const {
    std::vector<bool> ordered(problem.jobs.size());
    for (const int job : order_) ordered[job] = true;
    const auto back = [&](int job) {
        return *std::ranges::find_if(predecessors(job), [&](int p) { return !ordered[p]; });
    };
    int first = static_cast<int>(std::ranges::find(ordered, false) - ordered.begin());
    for (std::vector<bool> seen(ordered.size()); !seen[first]; first = back(first)) seen[first] = true;

    constexpr int most_shown = 30;
    const auto quoted = [&](int job) { return '"' + id_of(problem, job) + '"'; };
    std::string path = quoted(first);
    int length = 1;
    for (int job = back(first); job != first; job = back(job)) {
        if (++length <= most_shown) path += " after " + quoted(job);
    }
    if (length > most_shown) path += " after " + std::to_string(length - most_shown) + " more";
    throw JobError(first, id_of(problem, first), "after",
                   "these jobs form a cycle: " + path + " after " + quoted(first));
}

std::vector<int> Precedence::order_by(std::span<const double> keys) const {
    using Entry = std::pair<double, int>;
    std::vector<Entry> sorted(keys.size());
    std::vector<std::size_t> waiting(keys.size());
    for (int job = 0; job < std::ssize(keys); ++job) {
        sorted[job] = {keys[job], job};
        waiting[job] = predecessors(job).size() + 1;
    }
    std::ranges::sort(sorted);
    // A job waits for its predecessors and for its turn. One freed after its turn has a lower key than all to come.
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> overdue;
    std::vector<int> order;
    order.reserve(keys.size());
    for (const Entry& entry : sorted) {
        if (--waiting[entry.second] == 0) overdue.push(entry);
        while (!overdue.empty()) {
            order.push_back(overdue.top().second);
            overdue.pop();
            for (const int after : successors(order.back())) {
                if (--waiting[after] == 0) overdue.emplace(keys[after], after);
            }
        }
    }
    return order;
}

// Follows 64 jobs at a time through the graph, one bit each.
Precedence Precedence::reduced() const {
    constexpr std::size_t most_effort = 30'000'000;
    constexpr int bits = 64;
    const int jobs = static_cast<int>(order_.size());
    if (empty()) return *this;
    const std::size_t batches = jobs / bits + 1;
    const auto reach = static_cast<int>(std::min<std::size_t>(jobs, most_effort / batches / (1 + arcs_.size() / jobs)));
    std::vector<int> rank(jobs);
    for (int k = 0; k < jobs; ++k) rank[order_[k]] = k;

    std::vector<Arc> kept;
    std::vector<std::uint64_t> ancestors(jobs);
    std::vector<std::uint64_t> distant(jobs);  // Ancestors by a path of two arcs or more.
    for (int first = 0; first < jobs; first += bits) {
        const int end = std::min(jobs, first + std::max(reach, bits));
        for (int k = first; k < end; ++k) {
            std::uint64_t parents = 0;
            distant[k] = 0;
            for (const int before : predecessors(order_[k])) {
                if (rank[before] < first) continue;
                distant[k] |= ancestors[rank[before]];
                if (rank[before] < first + bits) parents |= std::uint64_t{1} << (rank[before] - first);
            }
            ancestors[k] = distant[k] | parents;
        }
        for (int k = first; k < std::min(jobs, first + bits); ++k) {
            for (const int after : successors(order_[k])) {
                const bool implied = rank[after] < end && ((distant[rank[after]] >> (k - first)) & 1U) != 0;
                if (!implied) kept.push_back({order_[k], after});
            }
        }
    }
    return {jobs, std::move(kept)};
}

}  // namespace wattpace
