#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "exact/columns/task_pricer.hpp"

class ClpSimplex;

namespace wattpace::columns {

/// Over this span of time, a link's first task is on average over before its second begins; or, with no link, a group
/// does no more work than its machines can.
struct Row {
    int link;
    int group;
    Range span{};

    [[nodiscard]] bool is_same(const Row& other) const {
        return link == other.link && group == other.group && span.low == other.span.low && span.high == other.span.high;
    }
};

/// A column with a share in the LP's solution.
struct Share {
    Column column;
    double share;
    double cost;  ///< With its changeovers.
};

/// What a node's LP passes on to those of its children.
struct Heritage {
    std::vector<Column> columns{};
    std::vector<Row> rows{};
};

/// A node's relaxation: each task takes a mix of its runs. Runs and rows are both added as they are found to matter.
/// Clp only suggests prices. The bound comes from pricing all runs under them.
class NodeLp {
public:
    /// `typical_cost` sets the scale that Clp sees. The instance, the node and the pricer must outlive it.
    NodeLp(const Instance& instance, const Node& node, const Heritage& heritage, TaskPricer& pricer,
           double typical_cost);
    NodeLp(const NodeLp&) = delete;
    NodeLp& operator=(const NodeLp&) = delete;
    ~NodeLp();

    /// Solves the LP, and prices each task. False if that brought nothing new, so another call would do the same.
    bool generate_columns(const Budget& budget);
    /// Adds the rows that the last solution breaks most. False if it breaks none.
    bool generate_rows();

    /// The best of all rounds. Infinite if a task has no run.
    [[nodiscard]] double bound() const { return bound_; }
    /// Of the last solution. Infinite if that breaks a row of the LP, or there is none.
    [[nodiscard]] double value() const { return value_; }
    /// By task.
    [[nodiscard]] const std::vector<std::vector<Share>>& solution() const { return solution_; }
    [[nodiscard]] Heritage heritage() const;
    /// So far, in the pricer's units.
    [[nodiscard]] std::int64_t work() const { return work_; }

private:
    [[nodiscard]] bool admits(const Column& column) const;
    [[nodiscard]] double cost_of(const Column& column) const;
    /// Whether the task's runs on the group count in the group's rows.
    [[nodiscard]] bool takes_capacity(int task) const;
    [[nodiscard]] int capacity(int group) const;
    /// Appends what the row charges the task's runs on the group, at this price.
    void add_ramps(const Row& row, double price, int task, int group, std::vector<Ramp>& ramps) const;
    [[nodiscard]] double entry_of(const Row& row, const Column& column) const;
    [[nodiscard]] double limit_of(const Row& row) const;

    void add_columns(std::span<const Column> columns);
    bool add_row(const Row& row);
    bool add_worst_span(Row row, std::vector<std::pair<double, double>>& changes, double allowed);
    /// The sum of each task's least cost under the rows' prices. Adds the runs that cost less than `cutoffs`.
    double price_tasks(std::span<const double> prices, std::span<const double> cutoffs, const Budget& budget);
    void read_solution();

    const Instance* instance_;
    const Node* node_;
    TaskPricer* pricer_;
    double cost_unit_;
    double time_unit_;
    double penalty_;  ///< For a unit by which a row is broken, as Clp sees it.
    std::unique_ptr<ClpSimplex> clp_;
    std::vector<Row> rows_;  ///< In Clp they come after a row for each task.
    std::vector<Column> columns_;
    std::vector<int> places_;       ///< In Clp, of each column.
    std::vector<int> breaches_;     ///< In Clp, of the column that lets each row be broken.
    std::vector<double> prices_;    ///< Of the rows, in the last solution.
    std::vector<double> excesses_;  ///< Of each column that was there then: its reduced cost.
    std::vector<std::vector<Share>> solution_;
    double value_ = infinity;
    double bound_ = -infinity;
    std::int64_t work_ = 0;
};

}  // namespace wattpace::columns
