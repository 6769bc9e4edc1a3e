#pragma once

#include <span>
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
    /// Goes back to an earlier state of the lanes.
    void restore(std::span<const Lane> lanes);
    [[nodiscard]] Splice& splice() { return splice_; }
    [[nodiscard]] Ties& ties() { return ties_; }
    /// Makes the move last drawn.
    void apply() { splice_.apply(ties_); }
    [[nodiscard]] Work work() const { return work_ + splice_.work() + ties_.work(); }

private:
    using Move = bool (Moves::*)(Lane&, int);

    bool relocate(Lane& lane, int place);
    bool swap(Lane& lane, int place);
    bool repace(Lane& lane, int place);
    bool trade_time(Lane& lane, int place);
    bool wait(Lane& lane, int place);
    bool exchange(Lane& lane, int place);
    bool exchange_tails(Lane& lane, int place);

    int draw_far();
    [[nodiscard]] Lane& any_lane();
    [[nodiscard]] int another_place(const Lane& lane, int place);
    [[nodiscard]] Lane& another_lane(const Lane& lane);
    void add_unmoved(const Lane& lane, int first, int last, double ready);
    void add_moved(const Slot* slots, int count, const Lane& lane, int before);
    [[nodiscard]] double ready_after_removal(const Lane& lane, int first, int last);

    const Meter* meter_;
    const Instance* instance_;
    Dice* dice_;
    Splice splice_;
    Ties ties_;
    std::span<Lane> lanes_;
    std::vector<Move> menu_;
    std::vector<Stretch> moved_;  ///< What a relocation moves, by rising place.
    bool far_ = false;            ///< All places are as likely as the near ones.
    Work work_ = 0;
};

}  // namespace wattpace::search
