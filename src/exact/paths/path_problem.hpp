#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/tolerances.hpp"

namespace wattpace::paths {

/// One way to run one job, or one step of idle time. Times are in steps of the grid.
struct Item {
    static constexpr int idle = -1;

    int job;  ///< Among the problem's jobs, which come in the order that settles ties; or `idle`.
    int length;
    int first_end;
    int last_end;
    double energy_cost = 0;
    double weight = 0;  ///< For each step.
    double due = 0;
    int release = 0;
    int pace = 0;
    int family = 0;

    [[nodiscard]] double cost(int end) const { return energy_cost + weight * std::max(0.0, end - due); }
};

/// The pairs of an item and one of its ends.
[[nodiscard]] inline double ends_of(std::span<const Item> items) {
    double ends = 0;
    for (const Item& item : items) ends += std::max(0, item.last_end + 1 - item.first_end);
    return ends;
}

/// One machine's schedule as a path through time: each item starts where the last one ends. The jobs are priced, so a
/// path may leave one out or take it twice, and its cost less those prices gives a Lagrangian bound.
struct PathProblem {
    /// Two orders whose gains differ by less than this share are tied.
    static constexpr double tied_ratios = 1e-12;
    std::vector<Item> items{};
    int jobs = 0;

    int shortest = 0;  ///< Some best schedule ends between these two times.
    int longest = 0;
    /// One item a job, in the jobs' order, and no releases.
    bool is_plain_list = false;
    /// Steps, by the family before and then after; empty if there are no set-ups. Family 0 is also a machine that has
    /// had no job. With set-ups there are no releases, and may_follow() does not hold.
    std::vector<std::vector<int>> setups{};
    static constexpr int no_setup_fits = -1;  ///< From a family of one job to itself.

    /// Whether `second` may follow `first` at the time `joint`. Some best schedule has no two neighbours that would
    /// cost less the other way round, or as much and be in the jobs' order; and it idles only up to a release.
    [[nodiscard]] static bool may_follow(const Item& first, const Item& second, int joint) {
        if (first.job == Item::idle) return second.job == Item::idle || second.release == joint;
        if (second.job == Item::idle || second.release > joint - first.length) return first.job != second.job;
        const int end = joint + second.length;
        const auto late = [](const Item& item, int from, int to) {
            return item.weight * (std::max<double>(to, item.due) - std::max<double>(from, item.due));
        };
        const double lost = late(first, joint, end);
        const double gained = late(second, end - first.length, end);
        // Rounding must not bar both orders, nor one that is truly better.
        return first.job < second.job ? gained <= lost * (1 + tied_ratios) : first.job != second.job && gained < lost;
    }
};

/// A cheapest path.
struct Path {
    double value = 0;          ///< Its cost less its jobs' prices.
    std::vector<int> items{};  ///< From the last to the first.
};

/// The two least values that came from different jobs, so that there is one whichever job is barred.
struct BestTwo {
    double first = infinity;
    double second = infinity;
    int job = -2;  ///< Of the first.
    int first_from = -1;
    int second_from = -1;

    void offer(double value, int its_job, int from) {
        if (value >= second) return;
        if (value < first) {
            if (its_job != job) {
                second = first;
                second_from = first_from;
            }
            first = value;
            job = its_job;
            first_from = from;
        } else if (its_job != job) {
            second = value;
            second_from = from;
        }
    }

    /// Idle steps may repeat.
    [[nodiscard]] bool bars(int other) const { return other == job && other != Item::idle; }
    [[nodiscard]] double without(int other) const { return bars(other) ? second : first; }
    [[nodiscard]] int from_without(int other) const { return bars(other) ? second_from : first_from; }
};

/// A job's price. `prices` has one entry more than there are jobs, at the front, which is 0 and stands for idle time.
[[nodiscard]] inline double price_of(std::span<const double> prices, int job) { return prices[job + 1]; }

}  // namespace wattpace::paths
