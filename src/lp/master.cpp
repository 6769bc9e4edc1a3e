#include "lp/master.hpp"

#include <algorithm>
#include <utility>

#include "lp/paced.hpp"
#include "lp/sparse_lp.hpp"
#include "model/tolerances.hpp"

namespace wattpace::engine {
namespace {

class MasterBuilder {
public:
    MasterBuilder(const IntervalLp& lp, const Partition& partition)
        : lp_(lp), partition_(partition), groups_(partition.groups()), first_interval_(lp.intervals() - 1) {}

    /// A stop's mass is its group's value less that of the stop before.
    void add_job(int job) {
        int before = Partition::nothing;
        for (const auto& [choice, group] : partition_.stops(job)) {
            const LpMode mode = lp_.mode(job, choice.mode);
            const double cost = mode.cost + lp_.delay_cost(job, choice.interval);
            add_to_group(group, cost, choice.interval, mode.duration);
            add_to_group(before, -cost, choice.interval, -mode.duration);
            keep_in_order(before, group);
            first_interval_ = std::min(first_interval_, choice.interval);
            before = group;
        }
    }

    /// The successor's mass grows only at its own stops, so those are the only intervals to check.
    void add_arc(const Arc& arc) {
        const auto leading = partition_.stops(arc.before);
        auto ahead = leading.begin();
        int reached = Partition::nothing;
        for (const auto& [choice, group] : partition_.stops(arc.after)) {
            for (; ahead != leading.end() && ahead->choice.interval <= choice.interval; ++ahead) reached = ahead->group;
            keep_in_order(group, reached);
        }
    }

    [[nodiscard]] int first_interval() const { return first_interval_; }

    SparseLp build() {
        SparseLp sparse;
        groups_[Partition::everything].work.resize(lp_.intervals());
        add_capacity_rows(sparse, lp_, first_interval_, groups_[Partition::everything].work);
        std::vector<std::vector<std::pair<int, double>>> order_entries(groups_.size());
        for (int group = Partition::first_free_group; group < std::ssize(groups_); ++group) {
            for (const int higher : groups_[group].higher) {
                const int row = sparse.add_row(0, infinity);
                order_entries[higher].emplace_back(row, 1);
                order_entries[group].emplace_back(row, -1);
            }
        }
        for (int group = Partition::first_free_group; group < std::ssize(groups_); ++group) {
            const Group& column = groups_[group];
            sparse.add_column(column.cost, column.lower, column.upper);
            for (int t = first_interval_; t < std::ssize(column.work); ++t) {
                sparse.add_entry(t - first_interval_, column.work[t] / lp_.row_unit(t));
            }
            for (const auto& [row, sign] : order_entries[group]) sparse.add_entry(row, sign);
        }
        return sparse;
    }

private:
    struct Group {
        double cost = 0;
        double lower = 0;
        double upper = 1;
        std::vector<double> work;  ///< By interval.
        std::vector<int> higher;   ///< The groups whose value must be no less, sorted.
    };

    void add_to_group(int group, double cost, int interval, double duration) {
        if (group == Partition::nothing) return;
        Group& column = groups_[group];
        column.cost += cost;
        column.work.resize(lp_.intervals());
        column.work[interval] += duration;
    }

    void keep_in_order(int low, int high) {
        if (low == high || low == Partition::nothing || high == Partition::everything) return;
        if (low == Partition::everything) {
            groups_[high].lower = 1;
        } else if (high == Partition::nothing) {
            groups_[low].upper = 0;
        } else {
            std::vector<int>& higher = groups_[low].higher;
            const auto place = std::ranges::lower_bound(higher, high);
            if (place == higher.end() || *place != high) higher.insert(place, high);
        }
    }

    const IntervalLp& lp_;
    const Partition& partition_;
    std::vector<Group> groups_;
    int first_interval_;
};

}  // namespace

std::optional<MasterSolution> solve_master(const IntervalLp& lp, const Partition& partition,
                                           const Precedence& precedence, double typical_value, const Budget& budget) {
    MasterBuilder builder(lp, partition);
    Paced paced(budget);
    for (int job = 0; job < lp.jobs(); ++job) {
        if (paced.expired()) return std::nullopt;
        builder.add_job(job);
    }
    for (const Arc& arc : precedence.arcs()) {
        if (paced.expired()) return std::nullopt;
        builder.add_arc(arc);
    }
    const auto solution = solve_with_clp(builder.build(), typical_value, budget);
    if (!solution) return std::nullopt;

    MasterSolution master{{0, 1}, prices_of(*solution, lp, builder.first_interval())};
    for (int column = lp.intervals() - builder.first_interval(); column < std::ssize(solution->values); ++column) {
        master.values.push_back(std::clamp(solution->values[column], 0.0, 1.0));
    }
    return master;
}

}  // namespace wattpace::engine
