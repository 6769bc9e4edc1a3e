#include "exact/columns/branch_and_price.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/grid/rebates.hpp"
#include "bound/worst_cost.hpp"
#include "exact/columns/filling.hpp"
#include "exact/columns/splitter.hpp"
#include "model/horizon.hpp"

namespace wattpace::columns {
namespace {

constexpr Features priced_features =
    sequence_features | Features{Feature::closed_time, Feature::standby, Feature::start_step};
/// Past these there are too many branches to raise the bound, or a task's runs take too long to price.
constexpr int most_jobs_in_a_tree = 12;
constexpr int most_groups_in_a_tree = 16;
constexpr std::size_t most_knots_in_a_tree = 3000;
constexpr double most_work_of_a_pricing = 1e6;
constexpr std::size_t most_paces_in_a_tree = 100;
/// Past this many open branches a further one is let go, with its bound.
constexpr std::size_t most_open_branches = 50'000;
constexpr int most_rounds_of_a_branch = 200;
constexpr std::int64_t work_of_a_tree_step = 100'000;

/// A run of no length is exempt from closed time, so a job has only those or none. Only the user's range limits the
/// speeds within a run.
bool has_plain_runs(const Instance& instance, int job) {
    const auto* range = std::get_if<SpeedRange>(&instance.problem().speeds);
    if (range != nullptr && (instance.problem().jobs[job].energy_function ||
                             (instance.speed_changes() && (range->min.value_or(0) == 0 || !range->max))))
        return false;
    const auto is_odd = [&](const Pace& pace) {
        return pace.duration == 0 && (pace.energy > 0 || instance.longest(job) > 0);
    };
    for (int group = 0; group < instance.groups(); ++group) {
        const auto paces = instance.paces(job, group);
        if (paces.size() > most_paces_in_a_tree || std::ranges::any_of(paces, is_odd)) return false;
    }
    return true;
}

/// Pricing a job tries each start with each end in reach and, if it changes speed, goes through the knots between.
bool is_quick_to_price(const Instance& instance) {
    const double horizon = standby_horizon(instance);
    if (horizon == infinity) return false;
    double knots = 0;
    for (int group = 0; group < instance.groups(); ++group)
        knots = std::max(
            knots, static_cast<double>(changes_between(instance, group, 0, horizon, most_knots_in_a_tree).size()));
    if (instance.start_step() > 0) knots += horizon / instance.start_step();
    double reach = 1;
    for (int job = 0; job < instance.size(); ++job) reach = std::max(reach, knots * instance.longest(job) / horizon);
    return knots < most_knots_in_a_tree &&
           knots * reach * (instance.speed_changes() ? reach : 1) <= most_work_of_a_pricing;
}

}  // namespace

bool BranchAndPrice::applies(const Instance& instance) {
    if (instance.size() > most_jobs_in_a_tree || instance.groups() > most_groups_in_a_tree ||
        !instance.features().within(priced_features))
        return false;
    int instants = 0;
    for (int job = 0; job < instance.size(); ++job) {
        if (!has_plain_runs(instance, job)) return false;
        instants += instance.longest(job) == 0 ? 1 : 0;
    }
    // Links cannot say in which order two things of no length come at one instant: two jobs, or a job and the switching
    // around it.
    const auto minds_instants = [&](const Group& group) {
        return (group.has_state() && instants > 1) || (group.switched && instants > 0);
    };
    return instants < instance.size() && std::ranges::none_of(instance.plant().groups(), minds_instants) &&
           is_quick_to_price(instance);
}

BranchAndPrice::BranchAndPrice(const Instance& instance)
    : instance_(&instance),
      pricer_(instance),
      lone_bound_(grid::lone_plant_bound(instance)),
      above_any_cost_(2 * worst_cost_of(instance) + std::abs(lone_bound_) + std::numeric_limits<double>::min()),
      ceiling_(above_any_cost_) {
    Node whole = whole_node(instance);
    begin_filling(instance, 0, whole);
    open_.push({lone_bound_, 0, std::move(whole), std::make_shared<const Heritage>()});
}

double BranchAndPrice::bound() const {
    const double least =
        std::min({closed_bound_, open_.empty() ? infinity : open_.top().bound, current_ ? current_->bound : infinity});
    return least >= above_any_cost_ ? infinity : least;
}

bool BranchAndPrice::done() const { return !current_ && (open_.empty() || open_.top().bound >= ceiling_); }

std::int64_t BranchAndPrice::work() const { return pricer_.work() + work_of_lps_ + (lp_ ? lp_->work() : 0); }

bool BranchAndPrice::stalled() const {
    constexpr std::int64_t patience = 30'000'000;
    return done() || work() > 3 * gained_at_ + patience;
}

void BranchAndPrice::step(double ceiling, const Budget& budget) {
    ceiling_ = std::min(ceiling_, ceiling);
    for (const std::int64_t until = work() + work_of_a_tree_step; work() < until && !done() && !budget.expired();) {
        if (current_) {
            work_on_current(budget);
        } else {
            take_up_best();
        }
    }
    constexpr double fair_gain = 0.1;
    if (ceiling_ - bound() >= (1 - fair_gain) * gap_at_gain_) return;
    gap_at_gain_ = ceiling_ - bound();
    gained_at_ = work();
}

void BranchAndPrice::close(double bound) {
    closed_bound_ = std::min(closed_bound_, bound);
    if (lp_) work_of_lps_ += lp_->work();
    lp_.reset();
    current_.reset();
}

void BranchAndPrice::take_up_best() {
    current_ = open_.top();
    open_.pop();
    // A job that ends later than this takes the cost past the ceiling by its delay alone.
    for (int job = 0; job < instance_->size(); ++job) {
        const Delay& delay = instance_->delay(job);
        const double undelayed = std::max(delay.due, instance_->earliest_start(job) + instance_->longest(job));
        double& latest = current_->node.tasks[job].ends.high;
        if (delay.weight > 0) latest = std::min(latest, undelayed + (ceiling_ - lone_bound_) / delay.weight);
    }
    closed_bound_ = std::min(closed_bound_, ceiling_);
    if (!narrow(*instance_, current_->node)) return close(infinity);
    const double typical_cost = std::max(std::abs(ceiling_), std::abs(current_->bound));
    lp_.emplace(*instance_, current_->node, *current_->heritage, pricer_, typical_cost);
    rebate_ = most_earned_by_filling(*instance_, current_->node);
    rounds_ = 0;
    value_before_rows_ = -infinity;
    if (lp_->bound() == infinity) close(infinity);
}

void BranchAndPrice::work_on_current(const Budget& budget) {
    // As shares of what the LP's value lacks of the ceiling: how near the bound must be to that value, what new rows
    // must gain to earn more, and what a task's mean run must lose to be worth a split.
    constexpr double settled_share = 0.3;
    constexpr double gain_of_rows = 0.1;
    constexpr double error_of_a_split = 0.02;
    const bool goes_on = lp_->generate_columns(budget) && ++rounds_ < most_rounds_of_a_branch;
    const Node& node = current_->node;
    const double value = lp_->value() + rebate_;
    current_->bound = std::max(current_->bound, lp_->bound() + rebate_);
    if (current_->bound >= ceiling_) return close(current_->bound);
    if (budget.expired() || (goes_on && !(value - current_->bound < settled_share * (ceiling_ - value)))) return;
    if (value == infinity) return close(current_->bound);
    const std::vector<MeanRun> means = mean_runs(lp_->solution());
    if (!node.filling) consider(means);
    const bool is_worth_rows =
        rounds_ < most_rounds_of_a_branch && value - value_before_rows_ > gain_of_rows * (ceiling_ - value);
    std::vector<Node> children =
        node.filling
            ? fill_further(*instance_, node)
            : Splitter(*instance_, node, means, pricer_).children(error_of_a_split * std::max(0.0, ceiling_ - value));
    if (children.empty()) {
        if (!goes_on || current_->bound >= ceiling_) close(current_->bound);
    } else if (value >= ceiling_ && goes_on) {
        return;
    } else if (is_worth_rows && lp_->generate_rows()) {
        value_before_rows_ = value;
    } else {
        branch_into(std::move(children));
    }
}

void BranchAndPrice::consider(const std::vector<MeanRun>& means) {
    std::optional<Solution> solution = schedule_near(*instance_, current_->node, means);
    if (!solution) return;
    const Appraisal appraisal = appraise(*instance_, *solution);
    if (appraisal.violation > 0 || appraisal.ceiling() >= ceiling_) return;
    ceiling_ = appraisal.ceiling();
    solution_ = std::move(solution);
}

void BranchAndPrice::branch_into(std::vector<Node> children) {
    if (open_.size() >= most_open_branches) return close(current_->bound);
    const auto heritage = std::make_shared<const Heritage>(lp_->heritage());
    for (Node& child : children) open_.push({current_->bound, ++branches_, std::move(child), heritage});
    close(infinity);
}

}  // namespace wattpace::columns
