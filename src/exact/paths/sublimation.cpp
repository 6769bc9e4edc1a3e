#include "exact/paths/sublimation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

namespace wattpace::paths {
namespace {

/// Nodes and arcs looked at in one step.
constexpr std::size_t work_of_a_sublimation_step = 500'000;
/// An arc takes 4 bytes, and a node counts as 16 arcs.
constexpr std::size_t most_path_arcs = 60'000'000;
/// The share of Polyak's step that is taken at first on the layers and on the graph. It grows with each better bound,
/// and shrinks with every second pass that gives none. Shrinking more slowly gives a better bound, and a later proof.
constexpr double first_stride_on_layers = 0.5;
constexpr double first_stride_on_a_graph = 0.5;
constexpr double stride_growth = 1.1;
constexpr double stride_decay = 0.8;
constexpr double longest_stride = 2;
/// A long chain has many prices to get right, so it allows one such pass for every so many jobs.
constexpr int jobs_for_a_failure = 80;
/// With set-ups no graph follows, so the bound is worth more than the time.
constexpr int failures_with_setups = 5;
/// An ascent ends once a series of passes closes less than this share of the gap. A pass on the layers gains less.
constexpr double fair_gain_on_layers = 0.15;
constexpr double fair_gain_on_a_graph = 0.06;
constexpr double usual_crowding = 15;
constexpr int passes_of_a_series = 8;
constexpr double passes_for_each_job = 0.12;
/// Pruning takes as long as two passes, so it waits until the gap is down to this share.
constexpr double gap_worth_pruning = 0.7;
/// The prices are raised again once splitting has made the graph this many times as large.
constexpr std::size_t growth_worth_an_ascent = 3;
/// Jobs are required three at a time, which can make eight nodes of one, until the graph is this large.
constexpr std::size_t large_graph = 2'000'000;

}  // namespace

bool Sublimation::fits(const PathProblem& problem, const Budget& budget) {
    if (!problem.setups.empty()) return SetupLayers::fits(problem, budget);
    const double ends = ends_of(problem.items);
    return problem.is_plain_list ? DueChain::fits(ends, budget) : ItemLayers::fits(ends, budget);
}

Sublimation::Sublimation(const PathProblem& problem, std::vector<double> prices, std::vector<double> rents)
    : problem_(&problem),
      required_(problem.jobs),
      scales_(prices.size(), 0),
      gradient_(prices.size()),
      prices_(std::move(prices)),
      best_prices_(prices_) {
    if (problem.is_plain_list) {
        relaxation_ = std::make_unique<DueChain>(problem, std::move(rents));
    } else if (!problem.setups.empty()) {
        relaxation_ = std::make_unique<SetupLayers>(problem);
    } else {
        relaxation_ = std::make_unique<ItemLayers>(problem, problem.items);
    }
    for (const Item& item : problem.items) {
        if (item.job != Item::idle) scales_[item.job + 1] = std::sqrt(item.length);
    }
    restart_ascent();
}

double Sublimation::evaluate(const std::vector<double>& prices) {
    evaluated_ = &prices;
    path_ = relaxation_->cheapest(prices);
    value_ = path_.value + std::reduce(prices.begin(), prices.end());
    noise_ = 1e3 * tolerance::few_ulps *
             std::transform_reduce(prices.begin(), prices.end(), 0.0, std::plus<>(),
                                   [](double price) { return std::abs(price); });
    bound_ = std::max(bound_, value_ - noise_);
    std::ranges::fill(gradient_, 1);
    for (const int item : path_.items) gradient_[problem_->items[item].job + 1] -= 1;
    gradient_[0] = 0;
    if (std::ranges::count(gradient_, 0) == std::ssize(gradient_)) optimum_ = path_.items;
    return value_;
}

double Sublimation::path_ceiling(double ceiling) const { return ceiling + noise_ - (value_ - path_.value); }

void Sublimation::prune(double ceiling) {
    gap_when_pruned_ = ceiling - value_;
    relaxation_->prune(*evaluated_, path_ceiling(ceiling));
}

void Sublimation::restart_ascent() {
    prices_ = best_prices_;
    direction_.assign(prices_.size(), 0);
    stride_ = graph_ != nullptr ? first_stride_on_a_graph : first_stride_on_layers;
    ceiling_when_judged_ = infinity;
    best_value_ = -infinity;
    failures_ = 0;
    passes_left_ = 0;
    gap_when_judged_ = infinity;
    is_ascending_ = true;
}

void Sublimation::offer(std::vector<double> prices) {
    if (graph_ != nullptr || !optimum_.empty() || evaluate(prices) <= best_value_) return;
    best_prices_ = std::move(prices);
    stuck_at_ = -infinity;
    restart_ascent();
}

/// The more items end at each time, the more a pass on the graph would cost beside one on the layers.
double Sublimation::fair_gain() const {
    if (graph_ != nullptr) return fair_gain_on_a_graph;
    return fair_gain_on_layers / std::max(1.0, crowding() / usual_crowding);
}

int Sublimation::failures_of_a_decay() const {
    if (!problem_->setups.empty()) return failures_with_setups;
    return std::max(2, problem_->is_plain_list && graph_ == nullptr ? problem_->jobs / jobs_for_a_failure : 0);
}

void Sublimation::ascend(double cost, double ceiling) {
    const double value = evaluate(prices_);
    if (done(ceiling)) return;
    if (value > best_value_) {
        best_value_ = value;
        best_prices_ = prices_;
        stride_ = std::min(longest_stride, stride_ * stride_growth);
        failures_ = 0;
    } else if (++failures_ % failures_of_a_decay() == 0) {
        stride_ *= stride_decay;
    }
    if (ceiling - value < gap_worth_pruning * gap_when_pruned_) prune(ceiling);
    const auto length_of = [&](const std::vector<double>& vector) {
        double sum = 0;
        for (std::size_t k = 0; k < vector.size(); ++k) sum += scales_[k] * vector[k] * vector[k];
        return std::sqrt(sum);
    };
    const double before = length_of(direction_);
    const double kept = before > 0 ? length_of(gradient_) / before : 0;
    for (std::size_t k = 0; k < direction_.size(); ++k) direction_[k] = gradient_[k] + kept * direction_[k];
    if (length_of(direction_) < tolerance::lp) direction_ = gradient_;
    const double length = stride_ * (cost - value) / std::pow(length_of(direction_), 2);
    for (std::size_t k = 0; k < prices_.size(); ++k) prices_[k] += length * scales_[k] * direction_[k];
    if (passes_left_-- > 0) return;
    const double gap = ceiling - best_value_;
    is_ascending_ = gap < (1 - fair_gain()) * gap_when_judged_;
    gap_when_judged_ = gap;
    passes_left_ = passes_of_a_series + static_cast<int>(passes_for_each_job * problem_->jobs);
    // A better schedule may be on its way, and the graph would be far smaller for it.
    if (std::exchange(ceiling_when_judged_, ceiling) - ceiling > gap / 4) is_ascending_ = true;
}

/// Those that the cheapest path takes other than once, and of those the ones with the fewest nodes, which split fewest.
std::vector<int> Sublimation::jobs_to_require() const {
    const std::vector<int> counts = graph_->node_counts();
    std::vector<int> jobs;
    for (int job = 0; job < problem_->jobs; ++job) {
        if (!required_[job]) jobs.push_back(job);
    }
    std::ranges::sort(jobs, {}, [&](int job) { return std::tuple(gradient_[job + 1] == 0, counts[job], job); });
    jobs.resize(std::min<std::size_t>(jobs.size(), graph_->size() < large_graph ? 3 : 1));
    return jobs;
}

/// The relaxation must just have been pruned at the best prices.
bool Sublimation::go_over_to_a_graph(double ceiling, const Budget& budget) {
    // Of the pairs of items that meet, seldom fewer than one in so many become arcs.
    constexpr double pairs_of_an_arc = 16;
    if (!problem_->setups.empty() || static_cast<double>(size()) * crowding() >= pairs_of_an_arc * most_path_arcs)
        return false;
    std::optional<ItemLayers> own;
    if (const auto* chain = dynamic_cast<const DueChain*>(relaxation_.get())) {
        const std::vector<Item> items = chain->items();
        if (!ItemLayers::fits(ends_of(items), budget)) return false;
        own.emplace(*problem_, items);
        std::ignore = own->cheapest(best_prices_);
        own->prune(best_prices_, path_ceiling(ceiling));
    }
    std::optional<PathGraph> made = PathGraph::from(*problem_, own ? *own : dynamic_cast<ItemLayers&>(*relaxation_),
                                                    best_prices_, path_ceiling(ceiling), most_path_arcs, budget);
    if (!made) return false;
    auto graph = std::make_unique<PathGraph>(std::move(*made));
    graph_ = graph.get();
    relaxation_ = std::move(graph);
    gap_when_pruned_ = infinity;
    return true;
}

void Sublimation::tighten(double ceiling, const Budget& budget) {
    evaluate(best_prices_);
    if (done(ceiling)) return;
    const std::size_t was = size();
    prune(ceiling);
    if (graph_ == nullptr) {
        if (3 * size() < 2 * was || go_over_to_a_graph(ceiling, budget)) return restart_ascent();
        // With no room for the graph, the layers go on for as long as another ascent gains.
        if (ceiling - value_ < (1 - fair_gain_on_a_graph / 2) * std::exchange(gap_when_stuck_, ceiling - value_))
            return restart_ascent();
        if (!budget.expired()) stuck_at_ = ceiling;
        return;
    }

    if (size_when_ascended_ == 0) size_when_ascended_ = size();
    if (size() > growth_worth_an_ascent * size_when_ascended_) {
        size_when_ascended_ = 0;
        return restart_ascent();
    }
    const std::vector<int> jobs = jobs_to_require();
    if (graph_->require_once(jobs, best_prices_, path_ceiling(ceiling), most_path_arcs, budget)) {
        for (const int job : jobs) required_[job] = true;
    } else if (!budget.expired()) {
        stuck_at_ = ceiling;
    }
}

void Sublimation::step(double cost, double ceiling, const Budget& budget) {
    for (std::size_t work = 0; work < work_of_a_sublimation_step && !done(ceiling) && !budget.expired();
         work += size() + prices_.size()) {
        if (is_ascending_) {
            ascend(cost, ceiling);
        } else {
            tighten(ceiling, budget);
        }
    }
    // What was dropped costs at least the ceiling.
    bound_ = std::min(bound_, ceiling);
}

}  // namespace wattpace::paths
