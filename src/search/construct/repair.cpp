#include "search/construct/repair.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "search/sequence/score.hpp"
#include "search/speeds/fit.hpp"

namespace wattpace::search {
namespace {

/// A job that goes forward pushes others past their own latest ends, but margins double, so a few rounds settle it.
constexpr int most_repair_rounds = 24;
/// Speed costs more than an earlier place does, so a job must have missed this often before it is sped up.
constexpr int misses_before_top_speed = 4;

/// On several machines with arcs, jobs that go forward leave idle time, and misses can breed misses. The repair gives
/// up once they have grown by this factor.
constexpr double runaway = 30;

class Repair {
public:
    Repair(const CostEvaluator& evaluator, const Timetable& timetable)
        : instance_(&evaluator.instance()),
          runs_(runs_of(timetable)),
          machines_(machines_of(timetable)),
          waits_(waits_of(evaluator, timetable, order_of(*instance_, timetable))),
          margins_(runs_.size()),
          misses_(runs_.size()) {}

    /// A job aims at its latest end less a margin, which grows with each miss.
    Timetable next(const Timetable& timetable) {
        const Precedence& precedence = instance_->precedence();
        std::vector<double> aims(runs_.size());
        std::vector<double> keys(runs_.size());
        const auto topological = precedence.order();
        for (const int job : std::views::reverse(topological)) {
            const Placement& placed = timetable[job];
            if (const double late = overrun(placed.end(), instance_->latest_end(job)); late > 0) {
                // The first miss says how far the job has to go. Later ones say by how much its aim falls short.
                margins_[job] = 2 * margins_[job] + (misses_[job]++ > 0 ? late : 0) + placed.run.duration / 2;
            }
            double end = instance_->latest_end(job) - margins_[job];
            for (const int after : precedence.successors(job)) {
                end = std::min(end, aims[after]);
                if (aims[after] < placed.end()) misses_[job] = std::max(misses_[job], misses_[after]);
            }
            if (misses_[job] >= misses_before_top_speed)
                runs_[job] = run_at(instance_->paces(job, instance_->plant().group_of(machines_[job])), 0);
            aims[job] = end - runs_[job].duration;
            // Ahead of its release a job holds a machine idle, which delays all that follow: that is the last resort.
            const double lead = misses_[job] > misses_before_top_speed ? margins_[job] : 0;
            keys[job] = std::min(placed.start, std::max(aims[job], instance_->earliest_start(job) - lead));
            if (!waits_.empty()) waits_[job] = std::min(waits_[job], keys[job]);
        }
        return list_schedule(*instance_, precedence.order_by(keys), runs_, waits_, machines_);
    }

private:
    const Instance* instance_;
    std::vector<Run> runs_;
    std::vector<int> machines_;
    std::vector<double> waits_;
    std::vector<double> margins_;
    std::vector<int> misses_;
};

}  // namespace

Timetable meet_latest_ends(const CostEvaluator& evaluator, Timetable timetable, const Budget& budget) {
    const Instance& instance = evaluator.instance();
    if (!instance.has(Feature::latest_end)) return timetable;
    Best best;
    best.consider(instance, timetable);
    Repair repair(evaluator, timetable);
    const double first_violation = best.score.violation;
    for (int round = 0; round < most_repair_rounds && best.score.violation > 0 && !budget.expired(); ++round) {
        timetable = repair.next(timetable);
        best.consider(instance, timetable);
        if (costs_of(instance, timetable).violation > runaway * first_violation) break;
    }
    return std::move(best.timetable);
}

}  // namespace wattpace::search
