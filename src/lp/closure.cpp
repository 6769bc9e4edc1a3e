#include "lp/closure.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace wattpace::engine {
namespace {

/// The label of a node that is known to be in the closure.
constexpr int lifted = std::numeric_limits<int>::max();

}  // namespace

CostTable::CostTable(std::span<const int> first_intervals, int intervals)
    : first_intervals_(first_intervals), intervals_(intervals) {
    int size = 0;
    origins_.reserve(first_intervals.size());
    for (const int first : first_intervals) {
        origins_.push_back(size - first);
        size += intervals - first;
    }
    costs_ = std::make_unique_for_overwrite<double[]>(size);  // NOLINT(*-avoid-c-arrays)
}

bool Closure::solve(const CostTable& costs, const Budget& budget) {
    Paced paced(budget);
    if (!narrow_windows(costs, paced) || !plant_nodes(costs, paced)) return false;
    for (int root = take_highest_root(); root != none; root = take_highest_root()) {
        if (paced.expired(grow_or_relabel(root))) return false;
    }
    return true;
}

int Closure::interval(int job) const {
    const Window& window = windows_[job];
    int interval = window.first;
    while (interval < window.last && labels_[window.origin + interval] != lifted) ++interval;
    return interval;
}

// Let each job take its cheapest interval from those of its predecessors on. Cutting any assignment back to these
// keeps it in order and costs nothing, so they are upper ends. The mirror image gives lower ends.
bool Closure::narrow_windows(const CostTable& costs, Paced& paced) {
    const auto order = precedence_->order();
    windows_.resize(order.size());
    for (const int job : order) {
        int best = costs.first(job);
        for (const int before : precedence_->predecessors(job)) best = std::max(best, windows_[before].last);
        if (paced.expired(costs.intervals() - best)) return false;
        for (int t = best + 1; t < costs.intervals(); ++t) best = costs.at(job, t) < costs.at(job, best) ? t : best;
        windows_[job].last = best;
    }
    for (auto job = order.rbegin(); job != order.rend(); ++job) {
        int best = windows_[*job].last;
        for (const int after : precedence_->successors(*job)) best = std::min(best, windows_[after].first);
        if (paced.expired(best + 1 - costs.first(*job))) return false;
        for (int t = best - 1; t >= costs.first(*job); --t) best = costs.at(*job, t) < costs.at(*job, best) ? t : best;
        windows_[*job].first = best;
    }
    return true;
}

bool Closure::plant_nodes(const CostTable& costs, Paced& paced) {
    std::size_t size = 0;
    for (const Window& window : windows_) size += window.last - window.first;
    nodes_.clear();
    nodes_.reserve(size);
    labels_.clear();
    labels_.reserve(size);
    label_counts_.assign(2, 0);
    buckets_.assign(2, none);
    highest_ = 1;
    least_cost_ = magnitude_ = 0;
    for (const int job : precedence_->order()) {
        Window& window = windows_[job];
        if (paced.expired(1 + window.last - window.first)) return false;
        window.origin = static_cast<int>(nodes_.size()) - window.first;
        least_cost_ += costs.at(job, window.last);
        magnitude_ += std::abs(costs.at(job, window.last));
        for (int t = window.first; t < window.last; ++t) {
            const double gain = costs.at(job, t + 1) - costs.at(job, t);
            magnitude_ += std::abs(gain);
            nodes_.push_back({.excess = gain, .job = job});
            labels_.push_back(gain > 0 ? 1 : 0);
            ++label_counts_[labels_.back()];
            if (gain > 0) enqueue(window.origin + t);
        }
    }
    return true;
}

// A tree with no node on the label below its root's can reach no deficit.
int Closure::take_highest_root() {
    for (; highest_ >= 0; --highest_) {
        while (buckets_[highest_] != none) {
            const int root = std::exchange(buckets_[highest_], nodes_[buckets_[highest_]].sibling);
            if (highest_ == 0 || label_counts_[highest_ - 1] > 0) return root;
            lift(root);
        }
    }
    return none;
}

// Walks the top of the tree, the nodes that share the root's label. Returns how many it saw.
int Closure::grow_or_relabel(int root) {
    int seen = 0;
    for (int node = root; node != none;) {
        ++seen;
        if (const int neighbour = find_lower_neighbour(node); neighbour != none) {
            merge(root, node, neighbour);
            return seen;
        }
        nodes_[node].next_child = nodes_[node].child;
        for (; node != none; node = nodes_[node].parent) {
            relabel_if_done(node);
            if (const int child = nodes_[node].next_child; child != none) {
                nodes_[node].next_child = nodes_[child].sibling;
                node = child;
                break;
            }
        }
    }
    enqueue(root);
    return seen;
}

// Arc 0 leads to the job's next interval, and the others to the same interval of each predecessor.
int Closure::find_lower_neighbour(int node) {
    Node& from = nodes_[node];
    const int wanted = labels_[node] - 1;
    const int interval = node - windows_[from.job].origin;
    if (from.next_arc == 0) {
        if (interval + 1 < windows_[from.job].last && labels_[node + 1] == wanted) return node + 1;
        from.next_arc = 1;
    }
    const auto predecessors = precedence_->predecessors(from.job);
    for (; from.next_arc <= std::ssize(predecessors); ++from.next_arc) {
        const Window& before = windows_[predecessors[from.next_arc - 1]];
        if (interval < before.last && labels_[before.origin + interval] == wanted) return before.origin + interval;
    }
    return none;
}

void Closure::relabel_if_done(int node) {
    int& child = nodes_[node].next_child;
    while (child != none && labels_[child] != labels_[node]) child = nodes_[child].sibling;
    if (child != none) return;
    --label_counts_[labels_[node]++];
    if (labels_[node] == std::ssize(label_counts_)) {
        label_counts_.push_back(0);
        buckets_.push_back(none);
    }
    ++label_counts_[labels_[node]];
    nodes_[node].next_arc = 0;
}

// Hangs the tree from `neighbour` by `node`, which turns the path from `node` to the root upside down.
void Closure::merge(int root, int node, int neighbour) {
    double flow = 0;
    bool points_up = true;
    for (int parent = neighbour; node != none;) {
        const int above = nodes_[node].parent;
        if (above != none) detach(node);
        attach(node, parent);
        flow = std::exchange(nodes_[node].excess, flow);
        points_up = !std::exchange(nodes_[node].points_up, points_up);
        parent = std::exchange(node, above);
    }
    push_excess(root, flow);
}

// Where an arc cannot give back enough flow, the tree splits and the part below keeps the rest.
void Closure::push_excess(int from, double excess) {
    int node = from;
    while (nodes_[node].parent != none) {
        Node& below = nodes_[node];
        const int parent = below.parent;
        if (below.points_up) {
            below.excess += excess;
        } else if (below.excess >= excess) {
            below.excess -= excess;
        } else {
            const double passed = below.excess;
            below.excess = excess - passed;
            excess = passed;
            detach(node);
            enqueue(node);
            if (excess == 0) return;
        }
        node = parent;
    }
    const bool was_weak = nodes_[node].excess <= 0;
    nodes_[node].excess += excess;
    if (was_weak && nodes_[node].excess > 0) enqueue(node);
}

void Closure::lift(int root) {
    least_cost_ -= nodes_[root].excess;
    for (int node = root;;) {
        --label_counts_[std::exchange(labels_[node], lifted)];
        if (nodes_[node].child != none) {
            node = nodes_[node].child;
            continue;
        }
        while (node != root && nodes_[node].sibling == none) node = nodes_[node].parent;
        if (node == root) return;
        node = nodes_[node].sibling;
    }
}

void Closure::attach(int node, int parent) {
    const int sibling = std::exchange(nodes_[parent].child, node);
    nodes_[node].parent = parent;
    nodes_[node].sibling = sibling;
    nodes_[node].elder = none;
    if (sibling != none) nodes_[sibling].elder = node;
}

void Closure::detach(int node) {
    Node& leaving = nodes_[node];
    (leaving.elder == none ? nodes_[leaving.parent].child : nodes_[leaving.elder].sibling) = leaving.sibling;
    if (leaving.sibling != none) nodes_[leaving.sibling].elder = leaving.elder;
    leaving.parent = none;
}

void Closure::enqueue(int root) {
    nodes_[root].sibling = std::exchange(buckets_[labels_[root]], root);
    highest_ = std::max(highest_, labels_[root]);
}

}  // namespace wattpace::engine
