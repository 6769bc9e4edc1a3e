#include "search/control/search.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "search/construct/follow.hpp"
#include "search/control/trajectory.hpp"

namespace wattpace {
namespace {

using search::beats;
using search::Score;
using search::Work;

/// Work is measured against the pairs of jobs, which is about what it takes to see every move. A few jobs are added
/// for the overhead, and past the most the counts would overflow.
constexpr int overhead_in_jobs = 4;
constexpr int most_jobs_paired = 100'000;
/// A step takes a few milliseconds, and less for a tiny problem.
constexpr Work most_work_of_a_step = 800'000;
constexpr Work step_work_of_a_pair = 3'000;
/// A trajectory starts again after this much fruitless work: at first, and then 1 to 7 times the later figure.
constexpr Work first_patience_of_a_pair = 2'000;
constexpr Work later_patience_of_a_pair = 700;
constexpr int most_patience = 7;
/// The search has stalled after this many times the work that found its best, and this much more.
constexpr Work stalling_factor = 3;
constexpr Work stalling_work_of_a_pair = 20'000;

/// A trial polishes each job for about as long as it takes an offer to show its worth. For more jobs that would take
/// minutes, and polish does not make up for a larger gap.
constexpr Work trial_work_of_a_job = 15'000;
constexpr int most_jobs_on_trial = 100'000;
constexpr double worst_gap_on_trial = 0.08;
/// An episode on all jobs may be long, and owes little to its start, so a gain below this share does not end it.
constexpr double slight_gain = 0.005;
/// An offer must be better by this share of the precision, or two searches would trade the same timetable for ever.
constexpr double least_gain_of_an_offer = 0.1;

/// A timetable from another method may leave no room for a set-up, or wait where that cannot pay.
Timetable feasible_start(const Instance& instance, Timetable timetable) {
    if (!instance.features().within(basic_features))
        settle_starts(instance, order_of(instance, timetable), instance.tariff().times().size() > 1, timetable);
    return timetable;
}

/// The timetable with some of its jobs thrown to other times: from one in 7 to all, by up to a third of its length or
/// all of it.
Timetable shaken(const Instance& instance, const Timetable& timetable, RandomNumberGenerator& rng,
                 const Budget& budget) {
    constexpr int shortest_throw = 3;
    constexpr int rarest_throw = 7;
    const double span = std::ranges::max(timetable, {}, &Placement::end).end() / rng.reach(shortest_throw);
    const int rarity = rng.reach(rarest_throw);
    std::vector<double> starts;
    std::vector<double> durations;
    std::vector<int> groups;
    for (const Placement& placed : timetable) {
        starts.push_back(std::abs(placed.start + (rng.one_in(rarity) ? rng.sign() * rng.unit() * span : 0)));
        durations.push_back(placed.run.duration);
        groups.push_back(instance.plant().group_of(placed.machine));
    }
    return follow(instance, starts, durations, budget, groups);
}

}  // namespace

/// One trajectory goes on until it dries up, and then starts again from the best timetable, shaken. An offer may lack
/// polish, which that trajectory's long episodes are slow to give: so it first gets a short trajectory of its own, on
/// trial.
class Search::State {
public:
    State(const Instance& instance, const Timetable& start, std::uint64_t seed)
        : instance_(&instance), evaluator_(instance), rng_(seed), trajectory_(evaluator_, rng_, start) {}

    void step(const Budget& budget, double share) {
        share_of_a_step_ = share;
        if (instance_->size() == 0) return;
        if (!trial_ && !prospect_.timetable.empty())
            trial_.emplace(evaluator_, rng_, std::exchange(prospect_, {}).timetable);
        if (trial_ && (trial_leads() || ++steps_ % 2 == 0)) {
            step_trial(budget);
            return;
        }
        const Work until = trajectory_.work() + step_work();
        while (trajectory_.work() < until && !budget.expired()) {
            if (trajectory_.advance(until, budget)) review(budget);
        }
    }

    void offer(const Timetable& offered) {
        const Timetable timetable = feasible_start(*instance_, offered);
        const Score score = search::score_of(*instance_, timetable);
        const Score best = best_score();
        const double precision = search::precision_of(*instance_, score.cost);
        const bool better = beats(score, best, least_gain_of_an_offer * precision);
        if (instance_->size() > most_jobs_on_trial) {
            if (better) take_up(timetable, score);
        } else if (better) {
            trial_.emplace(evaluator_, rng_, timetable);
        } else if (beats(best, score, precision) && relative_gap(score.cost, best.cost) < worst_gap_on_trial) {
            prospect_.consider(*instance_, timetable);
        }
    }

    [[nodiscard]] Score best_score() const { return trial_leads() ? trial_->score() : settled_score(); }
    [[nodiscard]] Timetable best() const {
        if (trial_leads()) return trial_->timetable();
        return shelf_leads() ? shelved_.timetable : trajectory_.timetable();
    }
    [[nodiscard]] bool stalled() const {
        const Work enough = stalling_factor * record_set_at_ + stalling_work_of_a_pair * pairs();
        return instance_->size() == 0 || (!trial_leads() && trajectory_.work() > enough);
    }

private:
    [[nodiscard]] bool shelf_leads() const { return beats(shelved_.score, trajectory_.score()); }
    [[nodiscard]] Score settled_score() const { return shelf_leads() ? shelved_.score : trajectory_.score(); }
    [[nodiscard]] bool trial_leads() const { return trial_ && beats(trial_->score(), settled_score()); }

    [[nodiscard]] Work pairs() const {
        const Work jobs = overhead_in_jobs + std::min(instance_->size(), most_jobs_paired);
        return jobs * jobs;
    }

    [[nodiscard]] Work step_work() const {
        return static_cast<Work>(share_of_a_step_ *
                                 static_cast<double>(std::min(most_work_of_a_step, step_work_of_a_pair * pairs())));
    }

    void note_record() {
        if (!beats(best_score(), record_, search::precision_of(*instance_, best_score().cost))) return;
        record_ = best_score();
        record_set_at_ = trajectory_.work();
    }

    void take_up(const Timetable& better, const Score& score) {
        const Score before = settled_score();
        offered_ = trajectory_.walks_all_jobs() && before.violation == 0 &&
                   relative_gap(before.cost, score.cost) < slight_gain;
        if (offered_) {
            shelved_ = {better, score};
        } else {
            trajectory_.restart(better);
            shelved_ = {};
        }
        note_record();
    }

    /// Between two episodes.
    void review(const Budget& budget) {
        note_record();
        if (std::exchange(offered_, false) && shelf_leads()) {
            trajectory_.restart(shelved_.timetable);
        } else if (trajectory_.fruitless_work() > std::max(patience_ * pairs(), trajectory_.fruitful_work() / 2)) {
            shelved_.consider(*instance_, trajectory_.timetable());
            trajectory_.restart(shaken(*instance_, shelved_.timetable, rng_, budget));
            patience_ = later_patience_of_a_pair * rng_.reach(most_patience);
        }
    }

    void step_trial(const Budget& budget) {
        const Work until = trial_->work() + step_work();
        while (trial_->work() < until && !budget.expired()) trial_->advance(until, budget);
        if (trial_->work() < trial_work_of_a_job * instance_->size()) return;
        if (trial_leads()) take_up(trial_->timetable(), trial_->score());
        trial_.reset();
    }

    const Instance* instance_;
    CostEvaluator evaluator_;
    RandomNumberGenerator rng_;
    search::Trajectory trajectory_;
    Work patience_ = first_patience_of_a_pair;
    search::Best shelved_;  ///< The best of earlier trajectories, or an offer that waits for the episode's end.
    bool offered_ = false;
    search::Best prospect_;  ///< The next to go on trial.
    std::optional<search::Trajectory> trial_;
    std::int64_t steps_ = 0;
    double share_of_a_step_ = 1;
    Score record_ = search::worst_score;
    Work record_set_at_ = 0;
};

// A timetable cannot say in which order two jobs of no length run at one instant, and their set-ups depend on it.
bool Search::supports(const Instance& instance) {
    if (!instance.features().within(sequence_features)) return false;
    int instants = 0;
    for (int job = 0; instance.has(Feature::setups) && job < instance.size(); ++job)
        instants += static_cast<int>(instance.shortest(job) == 0);
    return instants < 2;
}

Search::Search(const Instance& instance, const Timetable& start, std::uint64_t seed)
    : state_(std::make_unique<State>(instance, feasible_start(instance, start), seed)) {}
Search::Search(Search&& other) noexcept = default;
Search& Search::operator=(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::step(const Budget& budget, double share) { state_->step(budget, share); }
void Search::offer(const Timetable& timetable) { state_->offer(timetable); }

double Search::best_cost() const {
    // Inputs are at most 1e30, and a cost is a sum of products of a few.
    constexpr double above_any_cost = 1e250;
    constexpr double least_violation = 1e-50;
    const Score score = state_->best_score();
    return score.violation > 0 ? above_any_cost * std::max(least_violation, score.violation) : score.cost;
}

Timetable Search::best() const { return state_->best(); }
bool Search::stalled() const { return state_->stalled(); }

}  // namespace wattpace
