#include "search/search.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "search/cheapest.hpp"
#include "search/episode.hpp"
#include "search/follow.hpp"
#include "search/lane_walker.hpp"
#include "search/list_walker.hpp"
#include "search/tactics.hpp"

namespace wattpace {
namespace {

using search::Work;

constexpr Work step_work = 1'000'000;

std::unique_ptr<search::Walker> walker_for(const search::Meter& meter, search::Dice& dice, const Timetable& start) {
    const Instance& instance = meter.instance();
    if (instance.machines() > 1 && !instance.precedence().empty()) {
        return std::make_unique<search::ListWalker>(meter, dice, start);
    }
    return std::make_unique<search::LaneWalker>(meter, dice, start);
}

/// The timetable with some of its jobs thrown to other times.
Timetable shaken(const Instance& instance, const Timetable& timetable, search::Dice& dice, const Budget& budget) {
    const double span = std::ranges::max(timetable, {}, &Placement::end).end() / dice.reach(3);
    const int rarity = dice.reach(7);
    std::vector<double> starts;
    std::vector<double> durations;
    for (const Placement& placed : timetable) {
        starts.push_back(std::abs(placed.start + (dice.one_in(rarity) ? dice.sign() * dice.unit() * span : 0)));
        durations.push_back(placed.run.duration);
    }
    return follow(instance, starts, durations, budget);
}

}  // namespace

/// A run is a series of episodes that never raise the walker's cost. When one dries up, the next starts from the best
/// timetable, shaken.
class Search::State {
public:
    State(const Instance& instance, const Timetable& start, std::uint64_t seed)
        : instance_(&instance),
          meter_(instance),
          dice_(seed),
          walker_(walker_for(meter_, dice_, start)),
          tactics_(instance.size(), *walker_) {}

    void step(const Budget& budget) {
        const Work until = walker_->work() + step_work;
        while (instance_->size() > 0 && walker_->work() < until && !budget.expired()) {
            if (!episode_) episode_.emplace(*walker_, tactics_.next(), dice_);
            if (episode_->advance(until, budget)) end_episode(budget);
        }
    }

    void offer(const Timetable& timetable) {
        const double cost = costs_of(*instance_, timetable).total();
        const double gain = best_cost() - cost;
        if (gain <= tolerance::rounding * std::abs(cost)) return;
        if (gain > search::precision_of(*instance_, cost)) best_found_at_ = walker_->work();
        // An episode on all jobs may be long, and owes little to its start, so a slight gain does not end it.
        if (episode_ && episode_->tactic().jobs == instance_->size() && gain < std::abs(cost) / 200) {
            shelved_ = {timetable, cost};
            offered_ = true;
        } else {
            episode_.reset();
            start_run(timetable);
            shelved_ = {};
            offered_ = false;
        }
    }

    [[nodiscard]] double best_cost() const { return std::min(shelved_.cost, walker_->cost()); }
    [[nodiscard]] Timetable best() const {
        return shelved_.cost < walker_->cost() ? shelved_.timetable : walker_->timetable();
    }
    [[nodiscard]] bool stalled() const {
        return instance_->size() == 0 || walker_->work() - best_found_at_ > 2 * best_found_at_ + patience(20'000);
    }

private:
    /// Work in proportion to the number of pairs of jobs.
    [[nodiscard]] Work patience(Work per_pair) const {
        const Work jobs = 4 + std::min(instance_->size(), 100'000);
        return per_pair * jobs * jobs;
    }

    void start_run(const Timetable& timetable) {
        walker_->adopt(timetable);
        run_began_at_ = run_gained_at_ = walker_->work();
        run_patience_ = patience(1000) * dice_.reach(7);
    }

    void end_episode(const Budget& budget) {
        const double best_before = best_cost();
        const double gain = -episode_->close(budget);
        tactics_.report(std::max(0.0, gain), episode_->work());
        episode_.reset();

        const double precision = search::precision_of(*instance_, best_before);
        if (gain > precision) run_gained_at_ = walker_->work();
        if (walker_->cost() < best_before - precision) best_found_at_ = walker_->work();
        if (std::exchange(offered_, false) && shelved_.cost < walker_->cost()) {
            start_run(shelved_.timetable);
        } else if (walker_->work() - run_gained_at_ >
                   std::max<Work>(run_patience_, 0.5 * (run_gained_at_ - run_began_at_))) {
            shelved_.consider(*instance_, walker_->timetable());
            start_run(shaken(*instance_, shelved_.timetable, dice_, budget));
        }
    }

    const Instance* instance_;
    search::Meter meter_;
    search::Dice dice_;
    std::unique_ptr<search::Walker> walker_;
    search::Tactics tactics_;
    std::optional<search::Episode> episode_;
    search::Cheapest shelved_;  ///< The best of earlier runs, or an offer that waits for the episode's end.
    bool offered_ = false;
    Work best_found_at_ = 0;
    Work run_began_at_ = 0;
    Work run_gained_at_ = 0;
    Work run_patience_ = patience(1000 * 4);
};

Search::Search(const Instance& instance, const Timetable& start, std::uint64_t seed)
    : state_(std::make_unique<State>(instance, start, seed)) {}
Search::Search(Search&& other) noexcept = default;
Search& Search::operator=(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::step(const Budget& budget) { state_->step(budget); }
void Search::offer(const Timetable& timetable) { state_->offer(timetable); }
double Search::best_cost() const { return state_->best_cost(); }
Timetable Search::best() const { return state_->best(); }
bool Search::stalled() const { return state_->stalled(); }

}  // namespace wattpace
