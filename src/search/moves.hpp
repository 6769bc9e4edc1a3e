#pragma once

#include <span>
#include <utility>
#include <vector>

#include "search/dice.hpp"
#include "search/splice.hpp"

namespace wattpace::search {

/// Draws random moves on a set of lanes. With precedence there must be only one lane.
class Moves {
public:
    Moves(const Meter& meter, Dice& dice);

    /// The lanes must hold a job, and must not move until the next call.
    void attach(std::span<Lane> lanes);
    /// Fills the splice with a move that respects precedence. False if the draw came to nothing.
    bool draw();
    /// Makes a long move whatever it costs: of a few, the one that the time prices like best. Returns a job that it
    /// moved, or −1.
    int kick();
    /// Call after the lanes were overwritten with other orders of the same jobs.
    void find_places();
    /// The first and the last place to which precedence lets the job at `place` go on its own.
    [[nodiscard]] std::pair<int, int> room(const Lane& lane, int place);
    [[nodiscard]] bool can_swap(const Lane& lane, int early, int late);
    [[nodiscard]] Splice& splice() { return splice_; }
    /// Makes the move last drawn.
    void apply() { splice_.apply(places_); }
    [[nodiscard]] Work work() const { return work_ + splice_.work(); }

private:
    using Move = bool (Moves::*)(Lane&, int);
    using Stretch = std::pair<int, int>;

    bool relocate(Lane& lane, int place);
    bool swap(Lane& lane, int place);
    bool repace(Lane& lane, int place);
    bool trade_time(Lane& lane, int place);
    bool wait(Lane& lane, int place);
    bool exchange(Lane& lane, int place);
    bool exchange_tails(Lane& lane, int place);

    [[nodiscard]] int another_place(const Lane& lane, int place);
    [[nodiscard]] Lane& another_lane(const Lane& lane);
    bool carry(const Lane& lane, Stretch block, int target);
    void add_unmoved(const Lane& lane, int first, int last, double ready);
    void add_moved(const Slot* slots, int count, const Lane& lane, int before);
    [[nodiscard]] double ready_after_removal(const Lane& lane, int first, int last);

    const Meter* meter_;
    const Instance* instance_;
    Dice* dice_;
    Splice splice_;
    std::span<Lane> lanes_;
    std::vector<Move> menu_;
    std::vector<int> places_;  ///< By job, with precedence; −1 for a job outside the lane.
    std::vector<int> attached_;
    std::vector<Stretch> moved_;  ///< What a relocation moves, by rising place.
    std::vector<char> carried_;

    bool far_ = false;  ///< All places are as likely as the near ones.
    Work work_ = 0;
};

}  // namespace wattpace::search
