#include "exact/order_branching.hpp"

#include <algorithm>
#include <bit>
#include <ranges>
#include <utility>

#include "exact/prover.hpp"

namespace wattpace {
namespace {

/// Past these there are too many branches to raise the bound.
constexpr int most_jobs_to_order = 12;
constexpr int most_machines_to_order = 3;
/// A branch is split once a stage closes less than this share of its gap. The first stages are too coarse to tell.
constexpr double gain_worth_a_stage = 0.15;
constexpr int fewest_stages_of_a_branch = 5;

Problem with_arcs(const Problem& whole, std::span<const Arc> arcs) {
    Problem problem = whole;
    for (const auto& [before, after] : arcs) problem.jobs[after].after.push_back(id_of(whole, before));
    return problem;
}

/// By job, a bit for each job that must come after it.
std::vector<unsigned> followers_of(const Precedence& precedence) {
    std::vector<unsigned> followers(precedence.order().size());
    for (const int job : std::views::reverse(precedence.order())) {
        for (const int after : precedence.successors(job))
            followers[job] |= followers[after] | (1U << static_cast<unsigned>(after));
    }
    return followers;
}

/// One job more than there are machines, with no order among them, whose relaxed runs share the most time or come
/// closest to it. Empty if there are none.
std::vector<int> most_crowded(const Instance& instance, const RelaxedRuns& runs) {
    const std::vector<unsigned> followers = followers_of(instance.precedence());
    std::vector<int> best;
    double most = -infinity;
    for (unsigned set = 0; set < 1U << followers.size(); ++set) {
        if (std::popcount(set) != instance.machines() + 1) continue;
        std::vector<int> jobs;
        double from = -infinity;
        double to = infinity;
        for (unsigned rest = set; rest != 0; rest &= rest - 1) {
            const int job = jobs.emplace_back(std::countr_zero(rest));
            from = std::max(from, runs.starts[job]);
            to = std::min(to, runs.starts[job] + runs.durations[job]);
        }
        if (to - from > most && std::ranges::none_of(jobs, [&](int job) { return (followers[job] & set) != 0; }))
            std::tie(best, most) = std::pair(std::move(jobs), to - from);
    }
    return best;
}

}  // namespace

bool OrderBranching::applies(const Instance& instance) {
    if (instance.size() > most_jobs_to_order || instance.machines() > most_machines_to_order ||
        instance.size() <= instance.machines() ||
        !instance.features().within(basic_features |
                                    Features{Feature::latest_end, Feature::unlike_machines, Feature::endless_tariff}))
        return false;
    // Each branch would call an energy function again.
    const auto has_function = [](const Job& job) { return static_cast<bool>(job.energy_function); };

    return !Prover::applies(instance) && std::ranges::none_of(instance.problem().jobs, has_function) &&
           has_flexible_job(instance);
}

OrderBranching::Pricing::Pricing(const Instance& whole, Branch its_branch, const Timetable& best)
    : branch(std::move(its_branch)),
      problem(with_arcs(whole.problem(), branch.arcs)),
      instance(problem),
      prices(instance, best) {}

OrderBranching::OrderBranching(const Instance& instance) : instance_(&instance) { open_.emplace(); }

double OrderBranching::bound() const {
    return std::min(
        {closed_bound_, open_.empty() ? infinity : open_.top().bound, pricing_ ? pricing_->branch.bound : infinity});
}

bool OrderBranching::done(double ceiling) const {
    return !pricing_ && (open_.empty() || open_.top().bound >= std::min(ceiling, closed_bound_));
}

bool OrderBranching::stalled() const {
    constexpr int patience = 60;
    return priced_ > 2 * gained_at_ + patience;
}

void OrderBranching::step(const Timetable& best, double cost, double ceiling, const Budget& budget) {
    if (done(ceiling)) return;
    if (!pricing_) {
        pricing_ = std::make_unique<Pricing>(*instance_, open_.top(), best);
        open_.pop();
        ++priced_;
    }
    LagrangianBound& prices = pricing_->prices;
    prices.step(best, cost, budget);
    double& own = pricing_->branch.bound;
    own = std::max(own, prices.bound());
    if (own >= ceiling) {
        closed_bound_ = std::min(closed_bound_, own);
        pricing_.reset();
    } else if (const auto runs = prices.take_relaxed_runs()) {
        const double gain = prices.bound() - std::exchange(pricing_->bound_before, prices.bound());

        if (prices.stalled() ||
            (prices.stages_done() >= fewest_stages_of_a_branch && gain < gain_worth_a_stage * (cost - prices.bound())))
            split(*runs);
    }
    constexpr double fair_gain = 0.1;
    if (cost - bound() >= (1 - fair_gain) * gap_at_gain_) return;
    gap_at_gain_ = cost - bound();
    gained_at_ = priced_;
}

void OrderBranching::split(const RelaxedRuns& runs) {
    const std::vector<int> jobs = most_crowded(pricing_->instance, runs);
    // With nothing to split on, only better prices can help.
    if (jobs.empty() && !pricing_->prices.stalled()) return;
    if (jobs.empty()) closed_bound_ = std::min(closed_bound_, pricing_->branch.bound);
    for (const int before : jobs) {
        for (const int after : jobs) {
            if (before == after) continue;
            Branch branch = pricing_->branch;
            branch.arcs.push_back({before, after});
            open_.push(std::move(branch));
        }
    }
    pricing_.reset();
}

}  // namespace wattpace
