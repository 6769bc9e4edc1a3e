#pragma once

#include <cstdint>
#include <memory>

#include "base/budget.hpp"
#include "model/timetable.hpp"

namespace wattpace {

/// An anytime search over order, machines, speeds and waits. Searches share nothing, so each thread can have one.
class Search {
public:
    /// Whether the search, dispatch and follow serve this kind of problem.
    [[nodiscard]] static bool supports(const Instance& instance);

    /// The instance must outlive the search, and `start` must be feasible but for latest ends and the time
    /// that set-ups take.
    Search(const Instance& instance, const Timetable& start, std::uint64_t seed);
    Search(const Search&) = delete;
    Search(Search&& other) noexcept;
    Search& operator=(const Search&) = delete;
    Search& operator=(Search&& other) noexcept;
    ~Search();

    /// A few milliseconds of work, or this share of them. Work is counted, not timed, so the same calls give the same
    /// timetable unless the budget expires.
    void step(const Budget& budget, double share = 1);
    /// Such a timetable from elsewhere. It becomes the best if it is better by more than rounding. One that is
    /// slightly worse is polished for a while, in case it leads further.
    void offer(const Timetable& timetable);

    /// Kept by increments, so it may differ from the cost of best() by rounding. While best() misses latest ends, this
    /// is above any cost, and falls as it misses them by less.
    [[nodiscard]] double best_cost() const;
    /// It meets every latest end if any timetable so far has.
    [[nodiscard]] Timetable best() const;
    /// More work is unlikely to help. step() keeps trying all the same.
    [[nodiscard]] bool stalled() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace wattpace
