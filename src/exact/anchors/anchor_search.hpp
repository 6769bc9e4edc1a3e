#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "bound/grid/grid_bound.hpp"
#include "exact/anchors/anchored_starts.hpp"
#include "exact/anchors/bands.hpp"
#include "search/resources/board.hpp"

namespace wattpace::anchors {

/// An exact method for a few jobs whose times share no grid: it tries every anchored start of each job, depth first,
/// and drops what the prices on slots or the jobs' own costs rule out. With Bands, each search gives a bound, and those
/// of the cheapest schedules are split for the next.
class AnchorSearch {
public:
    /// Whether the search is exact for this problem, and has a chance of ending.
    [[nodiscard]] static bool applies(const Instance& instance);

    /// The instance must outlive it.
    explicit AnchorSearch(const Instance& instance);

    /// Searches from the start, with twice the effort if the last search was cut short. Costs of `ceiling` or more are
    /// of no interest.
    void step(const grid::Duals& duals, double ceiling, const Budget& budget);

    [[nodiscard]] bool done() const { return done_; }
    /// −infinity until a search has ended.
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] bool stalled() const;
    [[nodiscard]] std::optional<Solution> take_solution() { return std::exchange(solution_, std::nullopt); }

private:
    struct Choice {
        const grid::GridWay* way;
        const RunTiming& timing;
        AnchoredStarts starts;
        double surcharge;  ///< What the way costs beyond its draws and its delay.
    };
    struct Candidate {
        const Choice* choice;
        double start;
        double end;
        double excess;  ///< At the prices, above the job's cheapest run.
        double own;     ///< Alone in the plant.
        int since;      ///< How many jobs had to be placed before it was anchored.
    };

    void list_choices();
    void price_choices();
    void split_bands(double ceiling);
    [[nodiscard]] std::optional<Candidate> candidate(const Choice& choice, double start, int since) const;
    void search(const std::vector<std::vector<Candidate>>& open, double excess, double own);
    [[nodiscard]] std::vector<std::vector<Candidate>> after_placing(const std::vector<std::vector<Candidate>>& open,
                                                                    double excess) const;
    [[nodiscard]] bool is_in_turn(const Candidate& candidate) const;
    [[nodiscard]] bool fits(const Candidate& candidate) const;
    /// What sharing the site adds to the placed jobs' own costs, at least. Infinite if they pass its limit.
    [[nodiscard]] double site_cost() const;
    void seat_from(std::size_t place, std::vector<search::Booking>& bookings);
    void seat_on(std::size_t place, int first_machine, int wanted, std::vector<search::Booking>& bookings);
    void note_bands(double floor);
    void judge(const std::vector<search::Booking>& bookings);

    const Instance* instance_;
    Bands bands_;
    std::vector<std::vector<Choice>> choices_;  ///< By job.
    search::Board board_;
    double rebate_;  ///< The most that set-ups and standby can earn, as a cost.
    std::int64_t allowance_;
    bool done_ = false;
    double bound_ = -infinity;
    int idle_searches_ = 0;
    std::optional<Solution> solution_;

    // The search at hand.
    const grid::Duals* duals_ = nullptr;
    const Budget* budget_ = nullptr;
    double ceiling_ = infinity;
    std::int64_t work_left_ = 0;
    double aim_ = infinity;    ///< The ceiling that was asked for. With bands, the one above is lower.
    double least_ = infinity;  ///< Of the schedules seen, and of those ruled out.
    double priced_bound_ = 0;
    std::vector<double> cheapest_;          ///< By job, at the prices.
    std::vector<double> least_own_;         ///< By job.
    std::vector<std::vector<bool>> marks_;  ///< By job and way: it was in a cheap schedule.
    std::vector<Candidate> placed_;
};

}  // namespace wattpace::anchors
