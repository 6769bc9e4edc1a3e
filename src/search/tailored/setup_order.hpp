#pragma once

#include <span>
#include <vector>

#include "search/sequence/sequence.hpp"

namespace wattpace::search {

/// An order of all jobs on one machine with set-ups, at one speed and with no idling, and a descent on it.
///
/// Jobs are numbered from 1 here, and 0 is the empty machine, which comes first and closes the order into a ring.
/// "Cut k" lies after the first k jobs.
class SetupOrder {
public:
    explicit SetupOrder(const Instance& instance);

    /// Takes up these jobs, with 0 in front.
    void assign(std::span<const int> jobs);
    [[nodiscard]] std::span<const int> jobs() const { return std::span(jobs_).first(size_ + 1); }
    /// Of delay.
    [[nodiscard]] double cost() const { return costs_[size_]; }
    [[nodiscard]] bool costs_something(int place) const { return costs_[place] > costs_[place - 1]; }
    [[nodiscard]] Work work() const { return work_; }
    [[nodiscard]] double setup(int before, int after) const { return setups_[before * (size_ + 1) + after]; }
    [[nodiscard]] double duration(int job) const { return durations_[job]; }
    [[nodiscard]] const Delay& delay(int job) const { return delays_[job]; }
    /// By when the job at this place would have to start for it and those after it to cost less than `cost`.
    [[nodiscard]] double start_to_beat(int place, double cost);

    /// The next descent looks at moves that begin at this cut.
    void wake(int cut);
    void wake_all();
    /// Makes moves that gain until no woken cut has one. False if there was none.
    bool descend();

private:
    struct Successor {
        double setup;
        int job;
    };

    /// The jobs between the first two cuts trade places with those between the last two.
    struct Exchange {
        int first;
        int middle;
        int last;
        double pull;  ///< How far the second block shifts,
        double push;  ///< the first,
        double rest;  ///< and the jobs after both.
    };

    [[nodiscard]] std::span<const Successor> successors(int job) const {
        return std::span(successors_).subspan(job * listed_, listed_);
    }
    /// When the job after the cut could start, if it came after the place `last`.
    [[nodiscard]] double start_after(int last, int cut) const {
        return start_time(ends_[last], 0, {setup(jobs_[last], jobs_[cut + 1])});
    }
    /// How far the jobs after the cut shift if they come after the place `last`, which itself shifts by `shift`.
    [[nodiscard]] double shift_after(int last, double shift, int cut) const {
        return shift + start_after(last, cut) - starts_[cut + 1];
    }
    /// For the jobs between two cuts: no more than the change in their cost, and the change.
    [[nodiscard]] double least_change(int from, int to, double shift) const {
        return shift * (late_weights_[to] - late_weights_[from]);
    }
    [[nodiscard]] double change(int from, int to, double shift);

    void retime(int first);
    bool try_exchange(int first, int middle, int last) {
        work_ += 2;
        const double pull = shift_after(first, 0, middle);
        const double push = shift_after(last, pull, first);
        return try_shifts({first, middle, last, pull, push, shift_after(middle, push, last)});
    }
    bool try_shifts(const Exchange& exchange) {
        const auto [first, middle, last, pull, push, rest] = exchange;
        const double least =
            least_change(middle, last, pull) + least_change(first, middle, push) + least_change(last, size_, rest);
        return least < -least_gain_ && try_exactly(exchange);
    }
    bool try_exactly(const Exchange& exchange);
    bool try_swap(int early, int late);
    bool try_cheap_setups(int cut);
    bool try_one_job(int cut);

    int size_;
    int listed_;
    std::vector<Delay> delays_;
    std::vector<double> durations_;
    std::vector<double> setups_;
    std::vector<Successor> successors_;  ///< Of each job, those with the shortest set-ups, rising.
    double tolerated_setup_ = 0;
    double least_gain_ = 0;
    bool has_whole_times_ = true;

    std::vector<int> jobs_;
    std::vector<int> cuts_before_;  ///< By job.
    std::vector<char> awake_;       ///< By the job before the cut.
    // By place.
    std::vector<double> starts_;
    std::vector<double> ends_;
    std::vector<double> lateness_;
    std::vector<double> weights_;
    std::vector<double> most_lateness_;  ///< Up to and with this place, of the jobs that have a weight.
    std::vector<double> costs_;          ///< The same.
    std::vector<double> late_weights_;   ///< The same.
    Work work_ = 0;
};

}  // namespace wattpace::search
