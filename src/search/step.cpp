#include "search/step.hpp"

#include <algorithm>

namespace wattpace::search {
namespace {

/// Takes out the job at `place`, and puts another in front of the old place `before`.
void replace(Splice& splice, Lane& lane, int place, const Slot& arrival, int before) {
    splice.rewrite(lane, std::min(place, before));
    splice.add(&lane.slots[place + 1], before - place - 1);
    splice.add(&arrival, 1, arrival.release);
    splice.add(&lane.slots[before], place - before);
    splice.finish(lane, std::max(place + 1, before));
}

/// Where `arrival` keeps about its start in a lane that `departure` leaves, with room freed before it or not.
int place_near(const Lane& lane, const Slot& arrival, const Slot& departure) {
    return lane.place_at(arrival.start +
                         (arrival.start < departure.start ? -arrival.run.duration : departure.run.duration) / 2);
}

void write_across(Splice& splice, Lane& lane, int place, const Step& step) {
    Lane& other = *step.lane;
    const Slot& mine = lane.slots[place];
    const Slot& theirs = other.slots[step.place];
    if (step.kind == Step::Kind::tails) {
        splice.trade_tails(lane, place, other, step.place);
    } else if (step.kind == Step::Kind::insert) {
        splice.rewrite(lane, place);
        splice.finish(lane, place + 1);
        splice.rewrite(other, step.place);
        splice.add(&mine, 1, mine.release);
        splice.finish(other, step.place);
    } else {
        const bool swaps = step.kind == Step::Kind::swap;
        replace(splice, lane, place, theirs, swaps ? place : place_near(lane, theirs, mine));
        replace(splice, other, step.place, mine, swaps ? step.place : place_near(other, mine, theirs));
    }
}

void write_swap(Splice& splice, Lane& lane, int early, int late) {
    splice.rewrite(lane, early);
    splice.add(&lane.slots[late], 1, lane.slots[late].release);
    splice.add(&lane.slots[early + 1], late - early - 1);
    splice.add(&lane.slots[early], 1, lane.slots[early].release);
    splice.finish(lane, late + 1);
}

}  // namespace

void write_step(Splice& splice, Lane& lane, int place, const Step& step) {
    splice.clear();
    if (step.lane != &lane) {
        write_across(splice, lane, place, step);
    } else if (step.kind == Step::Kind::insert) {
        replace(splice, lane, place, lane.slots[place], step.place > place ? step.place + 1 : step.place);
    } else {
        write_swap(splice, lane, std::min(place, step.place), std::max(place, step.place));
    }
}

}  // namespace wattpace::search
