#pragma once

#include <vector>

#include "bound/levels/level_model.hpp"

namespace wattpace::levels {

/// Where a job is likely to be, in the model's units.
struct Belief {
    float start;
    float duration;
    int group;
};

/// What a sweep reads and writes. Lists by price go by group, then by level.
struct SweepState {
    std::vector<float> time_prices;
    /// By arc, then by level: φ. Its values at levels that neither of its jobs may take mean nothing.
    std::vector<float> messages;
    float temperature = 1;
    bool goes_forward = false;

    std::vector<float> loads;  ///< By price: the time that the jobs' soft choices take there.
    /// By pair of prices: how fast the one load falls as the other price rises. It is summed over a sample of the jobs.
    std::vector<float> responses;
    int sample_every = 1;
    std::vector<Belief> beliefs;  ///< By job. Written unless it is empty.

    std::vector<float> scratch;
};

/// Sequential tree-reweighted message passing (Kolmogorov, 2006) over the jobs from `first` up to `end`, or back from
/// `end` to `first`. Each job adds up its cost and its arcs' prices at each level, and passes a share of that on along
/// the arcs that lie ahead.
void sweep_messages(const LevelModel& model, int first, int end, SweepState& state);

}  // namespace wattpace::levels
