#pragma once

#include <optional>
#include <vector>

#include "exact/columns/mean_runs.hpp"

namespace wattpace::columns {

/// Splits a node with no filling where its mean runs are no schedule, or cost more than their mixes.
class Splitter {
public:
    /// All must outlive it.
    Splitter(const Instance& instance, const Node& node, const std::vector<MeanRun>& means, TaskPricer& pricer);

    /// Nodes that together hold all of its schedules. Empty if the mean runs are a schedule, and none costs more than
    /// `negligible` above its mix.
    [[nodiscard]] std::vector<Node> children(double negligible) const;

private:
    /// Jobs of a pool that run at once, and are one more than its machines. Empty if there are none.
    [[nodiscard]] std::vector<int> worst_crowd() const;
    /// By how much the task's mean run costs more than its mix. Infinite if it is no run.
    [[nodiscard]] double error_of(int task) const;

    [[nodiscard]] std::vector<Node> by_group(int task) const;
    [[nodiscard]] std::vector<Node> by_order(const std::vector<int>& crowd) const;
    [[nodiscard]] std::vector<Node> by_time(int task) const;
    /// One child keeps the task's range up to `below`, and the other from `above` on.
    [[nodiscard]] std::vector<Node> by_range(int task, Range Task::* range, double below, double above) const;
    /// The change of price or opening that lies inside the range and is nearest to `time`, perhaps `lead` later.
    [[nodiscard]] std::optional<double> change_near(int group, const Range& range, double time, double lead) const;

    const Instance* instance_;
    const Node* node_;
    const std::vector<MeanRun>* means_;
    TaskPricer* pricer_;
};

}  // namespace wattpace::columns
