#include "solve/rounds.hpp"

#include <algorithm>
#include <atomic>
#include <optional>
#include <utility>
#include <vector>

#include "base/workers.hpp"
#include "solve/methods.hpp"
#include "solve/portfolio.hpp"

namespace wattpace {
namespace {

/// Each searcher holds several copies of the schedule, so a huge problem is searched on fewer threads.
constexpr int jobs_in_all_searches = 2'000'000;
/// A round takes a tenth of the time so far, so that early gains pass on at once, within these limits in seconds.
constexpr double shortest_round = 0.001;
constexpr double longest_round = 0.05;
constexpr double longest_round_for_a_job = 2e-6;
/// With Options::iterations: the bounders' steps in a round.
constexpr int counted_steps = 4;
/// Bounders that have stalled get one round in this many, unless the search has too. Spent ones get fewer.
constexpr int rounds_for_a_stalled_bound = 4;
constexpr int rounds_for_a_spent_bound = 8;
/// Once no schedule can meet the limits, the nearest miss is sought for this many more rounds.
constexpr int rounds_for_a_nearest_miss = 40;

/// Beside the others' 1. Only the highest bound counts, but a searcher that is behind may still find the next gain.
constexpr double share_of_the_best_bounder = 8;
constexpr double share_of_the_best_searcher = 3;

class Rounds {
public:
    Rounds(const Instance& instance, const Options& options, const Budget& budget, Incumbent& incumbent)
        : instance_(&instance),
          options_(&options),
          budget_(&budget),
          incumbent_(&incumbent),
          workers_(options.threads),
          bounders_(bounders_for(instance, options), share_of_the_best_bounder) {
        const int count = std::clamp(jobs_in_all_searches / std::max(1, instance.size()), 1, workers_.size());
        for (int index = 0; index < count; ++index)
            searches_.emplace_back(searchers_for(instance, options.seed * count + index, !options.iterations),
                                   share_of_the_best_searcher);
    }

    void run(Result& result) {
        std::optional<StopReason> reason;
        for (; !(reason = reason_to_stop()); ++round_) {
            if (Bounder* bounder = bounder_for_all_threads()) {
                lend_all_threads(*bounder);
            } else {
                play_round();
            }
            collect();
            incumbent_->report();
        }
        if (reason == StopReason::finished || reason == StopReason::gap) {
            for (auto& bounder : bounders_.entries()) bounder.method->settle(*incumbent_, *budget_);
            collect();
        }
        result.stop_reason = incumbent_->proved() ? StopReason::finished : *reason;
        for (auto& bounder : bounders_.entries()) bounder.method->write_to(*incumbent_, result);
    }

private:
    [[nodiscard]] std::optional<StopReason> reason_to_stop() {
        if (incumbent_->proved() && (incumbent_->is_feasible() || rounds_left_for_a_miss_-- == 0))
            return StopReason::finished;
        if (budget_->interrupted()) return StopReason::interrupted;
        if (incumbent_->is_feasible() && incumbent_->gap() <= options_->gap) return StopReason::gap;
        if (budget_->expired()) return StopReason::time_limit;
        if (options_->iterations && round_ >= *options_->iterations) return StopReason::iteration_limit;
        if (options_->gap > 0 && incumbent_->is_feasible() && bounders_.stalled() && searches_.front().stalled())
            return StopReason::finished;
        return std::nullopt;
    }

    [[nodiscard]] Bounder* bounder_for_all_threads() {
        for (auto& bounder : bounders_.entries()) {
            if (workers_.size() > 1 && bounder.method->can_use_all_threads()) return bounder.method.get();
        }
        return nullptr;
    }

    /// On a problem this large, a search gains less from the time than from the start that comes of the pass.
    void lend_all_threads(Bounder& bounder) {
        while (bounder.can_use_all_threads() && !budget_->expired())
            bounder.step_on_all(*incumbent_, *budget_, workers_);
    }

    [[nodiscard]] bool is_a_round_for_bounds() {
        if (incumbent_->proved()) return false;
        if (std::ranges::all_of(bounders_.entries(), [](const auto& bounder) { return bounder.method->spent(); }))
            return round_ % rounds_for_a_spent_bound == 0;
        return !bounders_.stalled() || searches_.front().stalled() || round_ % rounds_for_a_stalled_bound == 0;
    }

    void play_round() {
        const bool bounds = is_a_round_for_bounds();
        const int searches = std::clamp(workers_.size() - (bounds ? 1 : 0), 1, static_cast<int>(searches_.size()));
        const double seconds = std::clamp(budget_->elapsed() / 10, shortest_round,
                                          std::max(longest_round, longest_round_for_a_job * instance_->size()));
        std::atomic<bool> bounding_busy = bounds;
        double search_seconds = seconds;
        workers_.for_each(searches + (bounds ? 1 : 0), [&](int task) {
            if (!bounds || task > 0) {
                search(bounds ? task - 1 : task, search_seconds, bounding_busy);
                return;
            }
            const Budget slice = budget_->slice(seconds);
            try {
                bound(slice);
            } catch (...) {
                bounding_busy = false;
                throw;
            }
            if (workers_.size() == 1) search_seconds = slice.elapsed();
            bounding_busy = false;
        });
    }

    /// Effort is time, unless the outcome must not depend on the clock.
    template <class Method, class IsReady>
    void take_turn(Portfolio<Method>& portfolio, IsReady is_ready) {
        portfolio.take_turn(is_ready, [&](Method& method) {
            const double began = budget_->elapsed();
            method.step(*incumbent_, *budget_);
            return options_->iterations ? 1 : budget_->elapsed() - began;
        });
    }

    /// A search's step may take far longer than the round, as when it takes in a new start. The bounders go on
    /// meanwhile.
    void bound(const Budget& slice) {
        const auto has_time = [&] { return !slice.expired() || searches_within_slice_ > 0; };
        for (int steps = 0; !budget_->expired() && (options_->iterations ? steps < counted_steps : has_time()); ++steps)
            take_turn(bounders_, [](const Bounder& bounder) { return bounder.is_ready(); });
    }

    void search(int index, double seconds, const std::atomic<bool>& bounding_busy) {
        const Budget slice = budget_->slice(seconds);
        const auto has_time = [&] { return !options_->iterations && !budget_->expired(); };
        const auto is_ready = [&](const Searcher& searcher) { return searcher.is_ready(*incumbent_); };
        ++searches_within_slice_;
        try {
            do {
                take_turn(searches_[index], is_ready);
            } while (has_time() && !slice.expired());
        } catch (...) {
            --searches_within_slice_;
            throw;
        }
        --searches_within_slice_;
        while (has_time() && bounding_busy) take_turn(searches_[index], is_ready);
    }

    void collect_findings() {
        for (auto& bounder : bounders_.entries()) {
            Findings findings = bounder.method->take_findings();
            if (findings.bound > incumbent_->bound()) bounders_.note_gain(bounder);
            incumbent_->raise_bound(findings.bound);
            for (auto& other : bounders_.entries()) other.method->hear(findings, *incumbent_);
            for (Portfolio<Searcher>& search : searches_) {
                for (auto& searcher : search.entries()) searcher.method->hear(findings, &search == searches_.data());
            }
            for (Solution& solution : findings.solutions) incumbent_->offer(std::move(solution));
        }
    }

    void collect() {
        collect_findings();
        // Searches that meet seldom stay apart, and so cover more ground.
        const bool meet = round_ >= next_meeting_;
        if (meet) next_meeting_ = round_ + 1 + round_ / 3;
        for (Portfolio<Searcher>& search : searches_) {
            for (auto& searcher : search.entries()) {
                if (meet) searcher.method->catch_up();
                if (auto best = searcher.method->take_best(*incumbent_); best && incumbent_->offer(std::move(*best)))
                    search.note_gain(searcher);
            }
        }
    }

    const Instance* instance_;
    const Options* options_;
    const Budget* budget_;
    Incumbent* incumbent_;
    Workers workers_;
    Portfolio<Bounder> bounders_;
    std::vector<Portfolio<Searcher>> searches_;  ///< One for each thread that may search.
    std::atomic<int> searches_within_slice_ = 0;
    std::int64_t round_ = 0;
    std::int64_t next_meeting_ = 0;
    int rounds_left_for_a_miss_ = rounds_for_a_nearest_miss;
};

}  // namespace

void run_rounds(const Instance& instance, const Options& options, const Budget& budget, Incumbent& incumbent,
                Result& result) {
    Rounds(instance, options, budget, incumbent).run(result);
}

}  // namespace wattpace
