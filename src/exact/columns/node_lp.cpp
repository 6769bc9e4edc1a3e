#include "exact/columns/node_lp.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/clp_budget.hpp"

namespace wattpace::columns {
namespace {

/// Clp sees a typical cost and the jobs' mean shortest run as these, so its tolerances are far inside ours.
constexpr double cost_seen = 1e4;
constexpr double run_seen = 10;
constexpr double primal_tolerance = 1e-9;
/// Clp aborts on a cost of 1e25. The bound does not rest on the costs that it sees.
constexpr double dearest_seen = 1e15;
/// Breaking a row by a run's length first costs this share of a typical cost, and more each time that does not stop it.
constexpr double first_penalty = 0.3;
constexpr double growth_of_the_penalty = 30;
constexpr double highest_penalty = 1e11;
/// A smaller share of a column, or breach of a row as Clp sees it, is rounding.
constexpr double least_share = 1e-10;
constexpr double least_breach = 1e-8;
constexpr int most_pivots = 5000;
constexpr std::size_t most_new_columns_of_a_task = 3;
/// Beside those of the solution.
constexpr std::size_t columns_passed_on_for_a_task = 8;

double mean_shortest_run(const Instance& instance) {
    double sum = 0;
    for (int job = 0; job < instance.size(); ++job) sum += instance.shortest(job);
    return sum / instance.size();
}

}  // namespace

NodeLp::NodeLp(const Instance& instance, const Node& node, const Heritage& heritage, TaskPricer& pricer,
               double typical_cost)
    : instance_(&instance),
      node_(&node),
      pricer_(&pricer),
      cost_unit_(typical_cost > 0 ? typical_cost / cost_seen : 1),
      time_unit_(mean_shortest_run(instance) / run_seen),
      penalty_(first_penalty * cost_seen / run_seen),
      clp_(std::make_unique<ClpSimplex>()) {
    clp_->setLogLevel(0);
    clp_->scaling(0);
    clp_->setPrimalTolerance(primal_tolerance);
    clp_->setMaximumIterations(most_pivots);
    const int tasks = static_cast<int>(node.tasks.size());
    clp_->resize(tasks, 0);
    for (int task = 0; task < tasks; ++task) clp_->setRowBounds(task, 1, 1);
    for (int link = 0; link < std::ssize(node.links); ++link) {
        const Range& ends = node.tasks[node.links[link].before].ends;
        const double earliest = node.tasks[node.links[link].after].starts.low - node.lead_of(node.links[link]);
        if (earliest < ends.high) add_row({link, 0, {0, infinity}});
    }
    for (const Row& row : heritage.rows) add_row(row);
    std::vector<Column> admitted;
    std::ranges::copy_if(heritage.columns, std::back_inserter(admitted),
                         [&](const Column& any) { return admits(any); });
    add_columns(admitted);
    // Only a task that has no run yet is priced.
    std::vector<double> cutoffs(tasks, infinity);
    for (const Column& column : columns_) cutoffs[column.task] = -infinity;
    price_tasks({}, cutoffs, {});
    for (int task = 0; task < tasks; ++task) {
        if (std::ranges::count(columns_, task, &Column::task) == 0) bound_ = infinity;
    }
}

NodeLp::~NodeLp() = default;

bool NodeLp::admits(const Column& column) const {
    const Task& task = node_->tasks[column.task];
    const double slack = time_slack(column.end);
    return task.may_use(column.group) && task.starts.holds(column.start, slack) && task.ends.holds(column.end, slack) &&
           task.durations.holds(column.duration, slack) &&
           (task.setup.duration == 0 ||
            instance_->plant().group(column.group).closed.is_open(column.start - task.setup.duration, column.start));
}

double NodeLp::cost_of(const Column& column) const {
    const Task& task = node_->tasks[column.task];
    return column.cost + changeover_at_start(*instance_, task, column.group, column.start) +
           instant_cost(*instance_, task, column.group, column.start) +
           changeover_at_end(*instance_, task, column.group, column.end);
}

bool NodeLp::takes_capacity(int task) const {
    const int machine = node_->tasks[task].machine;
    return machine == Task::none || (node_->filling && machine == node_->filling->machine);
}

int NodeLp::capacity(int group) const {
    const Group& own = instance_->plant().group(group);
    const bool is_filled = node_->filling && instance_->plant().group_of(node_->filling->machine) == group;
    return own.count - (is_filled ? node_->filling->machine - own.first : 0);
}

void NodeLp::add_ramps(const Row& row, double price, int task, int group, std::vector<Ramp>& ramps) const {
    const auto [from, to] = row.span;
    const Link* link = row.link == Task::none ? nullptr : &node_->links[row.link];
    if (link == nullptr && (row.group != group || !takes_capacity(task))) return;
    if (link == nullptr || link->before == task) ramps.push_back({from, to, price, true});
    if (link != nullptr && link->after != task) return;
    const double lead = link != nullptr ? node_->lead_of(*link) : node_->tasks[task].setup.duration;
    ramps.push_back({from + lead, to + lead, -price, false});
}

double NodeLp::entry_of(const Row& row, const Column& column) const {
    thread_local std::vector<Ramp> ramps;
    ramps.clear();
    add_ramps(row, 1 / time_unit_, column.task, column.group, ramps);
    double entry = 0;
    for (const Ramp& ramp : ramps) entry += ramp.at(ramp.is_on_end ? column.end : column.start);
    return entry;
}

double NodeLp::limit_of(const Row& row) const {
    return row.link == Task::none ? capacity(row.group) * (row.span.high - row.span.low) : 0;
}

void NodeLp::add_columns(std::span<const Column> columns) {
    if (columns.empty()) return;
    std::vector<int> begins{0};
    std::vector<int> rows;
    std::vector<double> entries;
    std::vector<double> costs;
    for (const Column& column : columns) {
        rows.push_back(column.task);
        entries.push_back(1);
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            const double entry = entry_of(rows_[row], column);
            if (entry == 0) continue;
            rows.push_back(static_cast<int>(node_->tasks.size() + row));
            entries.push_back(entry);
        }
        begins.push_back(static_cast<int>(rows.size()));
        places_.push_back(clp_->numberColumns() + static_cast<int>(costs.size()));
        costs.push_back(std::clamp(cost_of(column) / cost_unit_, -dearest_seen, dearest_seen));
        columns_.push_back(column);
    }
    clp_->addColumns(static_cast<int>(costs.size()), nullptr, nullptr, costs.data(), begins.data(), rows.data(),
                     entries.data());
}

bool NodeLp::add_row(const Row& row) {
    if (std::ranges::any_of(rows_, [&](const Row& any) { return any.is_same(row); })) return false;
    std::vector<int> places;
    std::vector<double> entries;
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        const double entry = entry_of(row, columns_[column]);
        if (entry == 0) continue;
        places.push_back(places_[column]);
        entries.push_back(entry);
    }
    const int place = clp_->numberRows();
    clp_->addRow(static_cast<int>(places.size()), places.data(), entries.data(), -COIN_DBL_MAX,
                 limit_of(row) / time_unit_);
    constexpr double relief = -1;
    breaches_.push_back(clp_->numberColumns());
    clp_->addColumn(1, &place, &relief, 0, COIN_DBL_MAX, penalty_);
    rows_.push_back(row);
    return true;
}

double NodeLp::price_tasks(std::span<const double> prices, std::span<const double> cutoffs, const Budget& budget) {
    double total = 0;
    std::vector<Column> fresh;
    std::vector<Column> found;
    std::vector<Ramp> ramps;
    for (int number = 0; number < std::ssize(cutoffs); ++number) {
        const Task& task = node_->tasks[number];
        double least = cutoffs[number];
        found.clear();
        for (int group = 0; group < instance_->groups() && least > -infinity; ++group) {
            if (!task.may_use(group)) continue;
            ramps.clear();
            for (std::size_t row = 0; row < prices.size(); ++row) {
                if (prices[row] > 0) add_ramps(rows_[row], prices[row], number, group, ramps);
            }
            least = pricer_->price(task, number, group, ramps, least, found, budget);
            for (const Ramp& ramp : ramps) total -= tolerance::few_ulps * std::abs(ramp.at(task.ends.high));
        }
        total += least - tolerance::rounding * std::abs(least);
        const auto cheapest = std::span(found).last(std::min(found.size(), most_new_columns_of_a_task));
        fresh.insert(fresh.end(), cheapest.begin(), cheapest.end());
    }
    add_columns(fresh);
    return total;
}

void NodeLp::read_solution() {
    const double* values = clp_->primalColumnSolution();
    solution_.assign(node_->tasks.size(), {});
    excesses_.clear();
    value_ = 0;
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        excesses_.push_back(clp_->dualColumnSolution()[places_[column]]);
        const double share = values[places_[column]];
        if (share < least_share) continue;
        solution_[columns_[column].task].push_back({columns_[column], share, cost_of(columns_[column])});
    }
    for (std::vector<Share>& shares : solution_) {
        double sum = 0;
        for (const Share& share : shares) sum += share.share;
        for (Share& share : shares) value_ += (share.share /= sum) * share.cost;
    }
    if (!clp_->isProvenOptimal() || std::ranges::any_of(solution_, &std::vector<Share>::empty) ||
        std::ranges::any_of(breaches_, [&](int breach) { return values[breach] > least_breach; }))
        value_ = infinity;
}

bool NodeLp::generate_columns(const Budget& budget) {
    // A run must be cheaper than the LP's by more than Clp would overlook.
    constexpr double least_gain = 2e-7;
    const StopOnBudget stop(budget);
    clp_->passInEventHandler(&stop);
    clp_->primal();
    work_ += 5000 + std::int64_t{clp_->numberRows()} * (100 + 10 * clp_->numberIterations());
    read_solution();
    const double* duals = clp_->dualRowSolution();
    const std::size_t tasks = node_->tasks.size();
    std::vector<double> cutoffs(tasks);
    for (std::size_t task = 0; task < tasks; ++task) cutoffs[task] = (duals[task] - least_gain) * cost_unit_;
    prices_.clear();
    double rent = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        prices_.push_back(std::max(0.0, -duals[tasks + row]) * cost_unit_ / time_unit_);
        rent += prices_.back() * limit_of(rows_[row]);
    }
    const std::size_t before = columns_.size();
    const double bound = price_tasks(prices_, cutoffs, budget) - rent * (1 + tolerance::few_ulps);
    if (bound > bound_) bound_ = bound;
    const bool is_new = std::ranges::any_of(std::span(columns_).subspan(before), [&](const Column& fresh) {
        return std::ranges::none_of(std::span(columns_).first(before), [&](const Column& old) {
            return std::tie(old.task, old.group, old.pace, old.start, old.end) ==
                   std::tie(fresh.task, fresh.group, fresh.pace, fresh.start, fresh.end);
        });
    });
    if (is_new || value_ < infinity || penalty_ >= highest_penalty) return is_new;
    penalty_ *= growth_of_the_penalty;
    for (const int breach : breaches_) clp_->setObjectiveCoefficient(breach, penalty_);
    return true;
}

/// `changes` are those of a load over time. The row takes the span over which that passes `allowed` by the most.
bool NodeLp::add_worst_span(Row row, std::vector<std::pair<double, double>>& changes, double allowed) {
    constexpr double least_excess = 1e-6;
    std::ranges::sort(changes);
    double most = 100 * least_breach * time_unit_;
    bool is_broken = false;
    double load = 0;
    double from = 0;
    double breach = 0;
    for (std::size_t k = 0; k + 1 < changes.size(); ++k) {
        load += changes[k].second;
        const double length = changes[k + 1].first - changes[k].first;
        if (length == 0) continue;
        if (breach == 0) from = changes[k].first;
        breach = load > allowed + least_excess ? breach + (load - allowed) * length : 0;
        if (breach <= most) continue;
        most = breach;
        row.span = {from, changes[k + 1].first};
        is_broken = true;
    }
    return is_broken && add_row(row);
}

bool NodeLp::generate_rows() {
    bool is_added = false;
    std::vector<std::pair<double, double>> changes;
    for (int number = 0; number < std::ssize(node_->links); ++number) {
        const Link& link = node_->links[number];
        changes.clear();
        for (const Share& share : solution_[link.before]) changes.emplace_back(share.column.end, -share.share);
        for (const Share& share : solution_[link.after])
            changes.emplace_back(share.column.start - node_->lead_of(link), share.share);
        is_added = add_worst_span({number, 0}, changes, 0) || is_added;
    }
    for (int group = 0; group < instance_->groups(); ++group) {
        changes.clear();
        for (int task = 0; task < std::ssize(solution_); ++task) {
            for (const auto& [column, share, cost] : solution_[task]) {
                if (column.group != group || !takes_capacity(task)) continue;
                changes.emplace_back(column.start - node_->tasks[task].setup.duration, share);
                changes.emplace_back(column.end, -share);
            }
        }
        is_added = add_worst_span({Task::none, group}, changes, capacity(group)) || is_added;
    }
    return is_added;
}

Heritage NodeLp::heritage() const {
    std::vector<std::size_t> ranked(excesses_.size());
    std::iota(ranked.begin(), ranked.end(), 0);
    std::ranges::stable_sort(ranked, {}, [&](std::size_t column) { return excesses_[column]; });
    Heritage heritage;
    std::vector<std::size_t> counts(node_->tasks.size());
    for (const std::size_t column : ranked) {
        if (counts[columns_[column].task]++ < columns_passed_on_for_a_task + solution_[columns_[column].task].size())
            heritage.columns.push_back(columns_[column]);
    }
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        if (row >= prices_.size() || prices_[row] > 0) heritage.rows.push_back(rows_[row]);
    }
    return heritage;
}

}  // namespace wattpace::columns
