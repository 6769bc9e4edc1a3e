#include <algorithm>
#include <utility>

#include "exact/grid/grid_prover.hpp"
#include "exact/grid/neighbourhood_search.hpp"
#include "search/construct/follow.hpp"
#include "search/control/search.hpp"
#include "search/negotiation/negotiation.hpp"
#include "search/profiles/profile_search.hpp"
#include "search/resources/resource_search.hpp"
#include "solve/methods.hpp"

namespace wattpace {
namespace {

/// Annealing and iterated local search on each machine's sequence.
class SequenceSearcher final : public Searcher {
public:
    SequenceSearcher(const Instance& instance, std::uint64_t seed, bool is_timed)
        : instance_(&instance), seed_(seed), is_timed_(is_timed) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        if (!search_) search_.emplace(*instance_, incumbent.best(), seed_);
        if (std::exchange(is_behind_, false) && incumbent.cost() < search_->best_cost())
            search_->offer(incumbent.best());
        if (const auto relaxed = std::exchange(relaxed_, std::nullopt))
            starts_.push_back(
                follow(*instance_, relaxed->starts, relaxed->durations, budget, relaxed->groups, relaxed->time_prices));
        for (const Timetable& start : std::exchange(starts_, {})) search_->offer(start);
        // A round waits for the step, so the first ones are short: a proof may take only milliseconds.
        constexpr double least_share = 0.15;
        constexpr double seconds_to_full_steps = 0.1;
        search_->step(budget, is_timed_ ? std::clamp(budget.elapsed() / seconds_to_full_steps, least_share, 1.0) : 1);
    }

    void hear(const Findings& findings, bool is_lead) override {
        if (!is_lead) return;
        for (const Solution& solution : findings.solutions) starts_.push_back(solution.timetable);
        if (findings.relaxed) relaxed_ = findings.relaxed;
    }

    void catch_up() override { is_behind_ = true; }

    [[nodiscard]] std::optional<Solution> take_best(const Incumbent& incumbent) override {
        if (!search_ || std::exchange(taken_, search_->best_cost()) == search_->best_cost()) return std::nullopt;
        if (incumbent.is_feasible() && !incumbent.follows_tariff() &&
            taken_ >= incumbent.cost() - tolerance::rounding * std::abs(incumbent.cost()))
            return std::nullopt;
        return Solution{search_->best()};
    }

    [[nodiscard]] bool stalled() const override {
        return search_ && search_->stalled() && starts_.empty() && !relaxed_;
    }

private:
    const Instance* instance_;
    std::uint64_t seed_;
    bool is_timed_;
    std::optional<Search> search_;
    std::vector<Timetable> starts_;
    std::optional<RelaxedRuns> relaxed_;
    bool is_behind_ = false;
    double taken_ = infinity;
};

/// Annealing on the jobs' windows, where each fills its own with speeds that follow the tariff.
class ProfileSearcher final : public Searcher {
public:
    ProfileSearcher(const Instance& instance, std::uint64_t seed) : search_(instance, seed) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        if (!search_.is_on_trial() && std::exchange(is_behind_, false) &&
            is_below(incumbent.cost(), search_.best_cost()))
            search_.restart(incumbent.best(), budget);
        if (const auto relaxed = std::exchange(relaxed_, std::nullopt)) search_.follow(*relaxed, budget);
        search_.step(budget);
    }

    void hear(const Findings& findings, bool is_lead) override {
        if (is_lead && findings.relaxed) relaxed_ = findings.relaxed;
    }
    void catch_up() override { is_behind_ = true; }

    [[nodiscard]] std::optional<Solution> take_best(const Incumbent& incumbent) override {
        return is_below(search_.best_cost(), incumbent.cost()) ? std::optional(search_.best()) : std::nullopt;
    }
    [[nodiscard]] bool is_ready(const Incumbent& incumbent) const override { return incumbent.is_feasible(); }
    [[nodiscard]] bool stalled() const override { return search_.stalled(); }

private:
    /// By more than a profile's cost may be off.
    [[nodiscard]] static bool is_below(double cost, double other) {
        return cost + tolerance::agreement * std::abs(cost) < other;
    }

    search::ProfileSearch search_;
    std::optional<RelaxedRuns> relaxed_;
    bool is_behind_ = true;
};

/// Ruin and recreate on profiles of the plant's resources.
class ResourceSearcher final : public Searcher {
public:
    ResourceSearcher(const Instance& instance, std::uint64_t seed) : instance_(&instance), seed_(seed) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        // Filling a board cannot be cut short, and a search does so a few times before it has anything to show.
        constexpr double seconds_for_a_job = 1e-5;
        is_late_ = budget.remaining() < seconds_for_a_job * instance_->size();
        if (is_late_) return;
        if (!search_) search_.emplace(*instance_, incumbent.solution(), seed_);
        if (std::exchange(is_behind_, false) && !may_beat(incumbent)) search_->offer(incumbent.solution());
        if (guide_) search_->follow(std::exchange(guide_, nullptr));

        search_->step(budget);
    }

    void hear(const Findings& findings, bool /*is_lead*/) override {
        if (findings.guide) guide_ = findings.guide;
        is_behind_ = is_behind_ || !findings.solutions.empty();
    }

    void catch_up() override { is_behind_ = true; }

    [[nodiscard]] std::optional<Solution> take_best(const Incumbent& incumbent) override {
        if (!search_ || std::exchange(taken_, search_->best_key()) == search_->best_key() ||
            !(incumbent.follows_tariff() || may_beat(incumbent)))
            return std::nullopt;
        return search_->best();
    }

    [[nodiscard]] bool stalled() const override { return is_late_ || (search_ && search_->stalled()); }
    [[nodiscard]] bool is_ready(const Incumbent& /*incumbent*/) const override { return !is_late_; }

private:
    [[nodiscard]] bool may_beat(const Incumbent& incumbent) const {
        const auto [violation, cost] = search_->best_key();
        return !incumbent.is_feasible() ||
               (violation == 0 && cost < incumbent.cost() + tolerance::optimal * std::abs(cost));
    }

    const Instance* instance_;
    std::uint64_t seed_;
    std::optional<search::ResourceSearch> search_;
    std::shared_ptr<const grid::Guide> guide_;

    bool is_behind_ = false;
    bool is_late_ = false;
    std::pair<double, double> taken_{infinity, infinity};
};

/// Negotiated congestion on slots, for plants whose machines are all in pools.
class NegotiatingSearcher final : public Searcher {
public:
    NegotiatingSearcher(const Instance& instance, std::uint64_t seed) : instance_(&instance), seed_(seed) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        if (!search_) search_.emplace(*instance_, incumbent.best(), seed_);
        search_->step(incumbent.cost(), budget);
    }

    void hear(const Findings& /*findings*/, bool /*is_lead*/) override {}
    void catch_up() override {}
    [[nodiscard]] std::optional<Solution> take_best(const Incumbent& /*incumbent*/) override {
        return search_ ? search_->take_best() : std::nullopt;
    }
    [[nodiscard]] bool is_ready(const Incumbent& /*incumbent*/) const override {
        return !search_ || !search_->gave_up();
    }
    [[nodiscard]] bool stalled() const override { return search_ && search_->stalled(); }

private:
    const Instance* instance_;
    std::uint64_t seed_;
    std::optional<search::Negotiation> search_;
};

/// Branch and bound on a few jobs of the incumbent at a time, once there are prices on exact slots.
class NeighbourhoodSearcher final : public Searcher {
public:
    explicit NeighbourhoodSearcher(std::uint64_t seed) : search_(seed) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        found_ = search_.step(*duals_, incumbent.best(), incumbent.ceiling(), budget);
        ++steps_;
        if (found_) gained_at_ = steps_;
    }

    void hear(const Findings& findings, bool /*is_lead*/) override {
        if (findings.exact_duals) duals_ = findings.exact_duals;
    }

    void catch_up() override {}
    [[nodiscard]] std::optional<Solution> take_best(const Incumbent& /*incumbent*/) override {
        return std::exchange(found_, std::nullopt);
    }
    [[nodiscard]] bool is_ready(const Incumbent& incumbent) const override {
        return duals_ && incumbent.is_feasible() && !found_;
    }

    [[nodiscard]] bool stalled() const override {
        constexpr std::int64_t patience = 100;
        return !duals_ || steps_ > 3 * gained_at_ + patience;
    }

private:
    grid::NeighbourhoodSearch search_;
    std::shared_ptr<const grid::Duals> duals_;
    std::optional<Solution> found_;
    std::int64_t steps_ = 0;
    std::int64_t gained_at_ = 0;
};

}  // namespace

std::vector<std::unique_ptr<Searcher>> searchers_for(const Instance& instance, std::uint64_t seed, bool is_timed) {
    std::vector<std::unique_ptr<Searcher>> searchers;
    const bool has_sequences = Search::supports(instance);
    if (instance.size() > 0 && instance.features().within(search::ResourceSearch::supported) &&
        (!has_sequences || suits_a_grid(instance))) {
        searchers.push_back(std::make_unique<ResourceSearcher>(instance, seed));
        if (instance.features().within(grid::GridProver::supported))
            searchers.push_back(std::make_unique<NeighbourhoodSearcher>(seed));
    }
    if (!has_sequences && search::Negotiation::applies(instance))
        searchers.push_back(std::make_unique<NegotiatingSearcher>(instance, seed));
    if (has_sequences) searchers.push_back(std::make_unique<SequenceSearcher>(instance, seed, is_timed));
    if (search::ProfileSearch::applies(instance))
        searchers.push_back(std::make_unique<ProfileSearcher>(instance, seed));
    return searchers;
}

}  // namespace wattpace
