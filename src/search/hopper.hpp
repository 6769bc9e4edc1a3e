#pragma once

#include <span>
#include <vector>

#include "model/budget.hpp"
#include "search/descent.hpp"

namespace wattpace::search {

/// Iterated local search: a kick, new speeds, a descent. It crosses the ridges that annealing cannot, as when a late
/// job is worth making on time but only once many others have made room.
class Hopper {
public:
    Hopper(const Meter& meter, Moves& moves, Dice& dice);

    /// Begins on the lanes that `moves` is attached to, and takes no gain below `precision`.
    void attach(std::vector<Lane>& lanes, double precision);
    /// Goes on to the end of a descent, or for about `work`.
    void advance(Work work, const Budget& budget);
    /// Leaves the best order found in the lanes.
    void go_to_best();
    [[nodiscard]] Work work() const { return work_ + descent_.work(); }

private:
    void refit_lanes(const Budget& budget);
    void judge();
    void kick(const Budget& budget);

    const Meter* meter_;
    Moves* moves_;
    Dice* dice_;
    Descent descent_;
    std::vector<Lane>* lanes_ = nullptr;
    int jobs_ = 0;
    std::vector<int> kicked_;  ///< Frozen for the first descent, which would else just undo the kick.
    int descents_ = 0;         ///< Since the last kick.
    std::vector<Lane> base_;   ///< Where kicks start from.
    double base_cost_ = 0;
    std::vector<Lane> best_;
    double best_cost_ = 0;
    double precision_ = 0;
    double typical_loss_ = 0;  ///< A running median of the hops that lose.
    double heat_ = 0;          ///< The loss that is accepted on average, as a share of the typical one.
    Work work_ = 0;
};

}  // namespace wattpace::search
