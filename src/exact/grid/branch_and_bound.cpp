#include "exact/grid/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/intervals.hpp"

namespace wattpace::grid {
namespace {

/// Open nodes keep their bases while those take less memory than this.
constexpr std::size_t most_bytes_of_bases = 64'000'000;
/// Past this many open nodes a further one is let go, with its bound.
constexpr std::size_t most_open_nodes = 500'000;

/// Dives take this share of the work; more where only equal jobs are left to split, and none while machines are.
constexpr double share_of_last_resort_dives = 0.8;
constexpr double share_of_dives = 0.3;

double cost_grain_of(const Program& program) {
    // A finer grain gains nothing, and rounding could feign it.
    constexpr double finest_share = 1e-4;
    std::vector<double> costs = program.cost_steps;
    for (const Program::Column& column : program.columns)
        costs.push_back(column.is_load || column.upper == 0 ? 0 : std::abs(column.cost));
    std::erase(costs, 0);
    if (costs.empty()) return 0;
    const double finest = std::min(1.0, finest_share * std::ranges::max(costs));
    double grain = costs[0];
    for (auto cost = costs.begin(); cost != costs.end() && grain != 0; ++cost)
        grain = common_divisor(grain, *cost, finest);
    return grain;
}

/// Keeps a count of grains that rounding has lifted just past a whole number from gaining the next.
double margin_in_grains(double grains) { return tolerance::optimal * std::max(1e3, std::abs(grains)); }

}  // namespace

BranchAndBound::BranchAndBound(const Program& program, double typical_cost)
    : program_(&program),
      lp_(program, typical_cost),
      brancher_(program),
      grain_(cost_grain_of(program)),
      current_(Node{-infinity, -infinity}),
      lowers_(program.columns.size()) {
    for (const Program::Column& column : program.columns) uppers_.push_back(column.upper);
}

double BranchAndBound::rounded_up(double bound) const {
    if (grain_ == 0 || !std::isfinite(bound)) return bound;
    return grain_ * std::ceil(bound / grain_ - margin_in_grains(bound / grain_));
}

double BranchAndBound::bound() const {
    return std::min(
        {closed_bound_, current_ ? current_->bound : infinity, open_.empty() ? infinity : open_.front().bound});
}

void BranchAndBound::close(double bound) {
    closed_bound_ = std::min(closed_bound_, bound);
    current_.reset();
}

void BranchAndBound::set_limits() {
    for (int column = 0; column < std::ssize(lowers_); ++column)
        lp_.set_limits(column, lowers_[column], std::max(lowers_[column], uppers_[column]));
}

void BranchAndBound::take_up_best(double ceiling) {
    std::ranges::pop_heap(open_, std::greater<>(), &Node::parents_value);
    current_ = std::move(open_.back());
    open_.pop_back();
    if (current_->bound >= ceiling) return;

    std::ranges::fill(lowers_, 0);
    for (std::size_t column = 0; column < uppers_.size(); ++column) {
        const bool is_out = root_costs_[column] >= ceiling;
        if (is_out) closed_bound_ = std::min(closed_bound_, root_costs_[column]);
        uppers_[column] = is_out ? 0 : program_->columns[column].upper;
    }
    for (const Path* path = current_->path.get(); path != nullptr; path = path->parent.get())
        path->branch.apply(*program_, lowers_, uppers_);
    set_limits();
    if (!current_->basis.empty()) lp_.set_basis(current_->basis);
}

/// For the rest of this plunge; at the root, for good.
void BranchAndBound::fix_by_reduced_costs(double ceiling) {
    const auto reduced = lp_.reduced_costs();
    if (!current_->path) root_costs_.assign(uppers_.size(), -infinity);
    for (std::size_t column = 0; column < uppers_.size(); ++column) {
        if (!program_->columns[column].is_integer || lowers_[column] > 0 || reduced[column] <= 0) continue;
        const double if_used = rounded_up(lp_.bound() + reduced[column]);
        if (!current_->path) root_costs_[column] = if_used;
        if (if_used < ceiling) continue;
        closed_bound_ = std::min(closed_bound_, if_used);
        uppers_[column] = 0;
    }
}

double BranchAndBound::lp_ceiling(double ceiling) const {
    if (grain_ == 0 || ceiling == infinity) return ceiling;
    return std::min(ceiling, grain_ * (std::ceil(ceiling / grain_) - 1 + 2 * margin_in_grains(ceiling / grain_)));
}

std::span<const double> BranchAndBound::step_dive(double ceiling, const Budget& budget) {
    const double before = work();
    const auto values = dive_->step(lp_ceiling(ceiling), budget);
    diving_work_ += work() - before;
    if (dive_->done()) dive_.reset();
    return values;
}

std::span<const double> BranchAndBound::step(double ceiling, const Budget& budget) {
    if (dive_) return step_dive(ceiling, budget);
    while (!done() && (!current_ || current_->bound >= ceiling)) {
        if (current_) close(current_->bound);
        if (!open_.empty()) take_up_best(ceiling);
    }
    if (done()) return {};
    const LinearRelaxation::Outcome outcome = lp_.solve(lp_ceiling(ceiling), budget);
    if (outcome == LinearRelaxation::Outcome::unfinished) return {};
    if (nodes_++ == 0) root_work_ = work();
    if (outcome == LinearRelaxation::Outcome::failed) {
        close(current_->bound);
        return {};
    }
    const double value = std::max(lp_.bound(), current_->parents_value);
    const double bound = rounded_up(value);
    if (current_->path && ceiling < infinity)
        brancher_.learn(current_->path->branch, std::min(value, ceiling) - current_->parents_value);
    if (lp_.bound() >= lp_ceiling(ceiling) || bound >= ceiling) {
        close(bound);
        return {};
    }
    const auto branch = brancher_.choose(lp_.values());

    if (!branch) {
        close(bound);
        return lp_.values();
    }
    branch_on(*branch, value, ceiling);
    return {};
}

void BranchAndBound::branch_on(const Branch& branch, double value, double ceiling) {
    fix_by_reduced_costs(ceiling);
    const std::shared_ptr<const Path> path = current_->path;
    const auto child = [&](const Branch& side) {
        return Node{rounded_up(value), value, std::make_shared<const Path>(Path{side, path})};
    };
    const auto leave_open = [&](const Branch& side) {
        if (open_.size() == most_open_nodes) {
            closed_bound_ = std::min(closed_bound_, rounded_up(value));
            return;
        }
        open_.push_back(child(side));
        if (open_.size() * (uppers_.size() + program_->row_lowers.size()) < most_bytes_of_bases)
            open_.back().basis = lp_.basis();
        std::ranges::push_heap(open_, std::greater<>(), &Node::parents_value);
    };
    leave_open(branch.other_side());
    const bool is_last_resort = branch.kind == Branch::Kind::value && branch.index < std::ssize(program_->runs);
    const double share =
        is_last_resort ? share_of_last_resort_dives : (branch.kind == Branch::Kind::value ? 0 : share_of_dives);

    if (diving_work_ < share * work()) {
        leave_open(branch);
        current_.reset();
        dive_.emplace(*program_, lp_, dives_++);
    } else {
        current_ = child(branch);
        branch.apply(*program_, lowers_, uppers_);
    }
    set_limits();
}

}  // namespace wattpace::grid
