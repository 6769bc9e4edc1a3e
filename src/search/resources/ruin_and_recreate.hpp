#pragma once

#include <utility>
#include <vector>

#include "search/resources/inserter.hpp"

namespace wattpace::search {

/// The moves of the search on a board. Each takes a few jobs off and puts them back one by one, where they cost least.
/// Most first force one job into a tempting place, and the jobs in its way are pushed aside or are the ones taken off.
class RuinAndRecreate {
public:
    RuinAndRecreate(const Instance& instance, Inserter& inserter, RandomNumberGenerator& rng);

    /// Makes a random move on a full board. False if it came to nothing, and the board must be undone.
    /// `temperature` sets how much chance goes into the choices.
    bool move(Board& board, double temperature);

    /// The machine time of the largest job that the last move forced, in two mean durations; at least 1. Such a move
    /// loses more at first than it does once the smaller jobs have settled around it.
    [[nodiscard]] double boldness() const { return boldness_; }

private:
    /// A place that a job is to take, whoever is there.
    struct Claim {
        int job;
        Way way;
        double start;
        int machine = -1;         ///< Of a group with queues; −1 for whichever suits.
        bool leans_back = false;  ///< If the start is not allowed, take an earlier one.
    };

    [[nodiscard]] int draw_job();
    [[nodiscard]] int job_near(int group, double time, int reach);
    [[nodiscard]] int job_running_at(int group, double time);
    void take_off(int job);

    void ruin_around(int job);
    void ruin_at_peak();
    [[nodiscard]] Claim tempting_claim(int job);
    [[nodiscard]] Claim nudged_claim(int job);
    bool trade_places(int job);
    void stagger(int job);

    bool enforce(const Claim& first);
    bool enforce_one(const Claim& claim, bool pushes);
    [[nodiscard]] Claim pushed_by(const Booking& booking, int other) const;
    bool clear_arcs(const Booking& booking);
    bool clear_pool(const Booking& booking);
    bool clear_queues(Booking& booking, int machine);
    void clear_power(const Booking& booking);
    bool evict(int job);

    bool recreate(double temperature);
    bool put_back(int job, Wish wish);

    const Instance* instance_;
    Inserter* inserter_;
    RandomNumberGenerator* rng_;
    Board* board_ = nullptr;

    double boldness_ = 1;
    std::vector<int> off_;      ///< Jobs that this move has taken off, some of which may be back.
    std::vector<int> pinned_;   ///< Those that it has forced somewhere.
    std::vector<int> evicted_;  ///< By the claim at hand.
    std::vector<Claim> claims_;
    std::vector<std::pair<double, int>> ranked_;
};

}  // namespace wattpace::search
