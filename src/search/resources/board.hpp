#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "model/changeover.hpp"
#include "model/solution.hpp"
#include "search/resources/power_profile.hpp"

namespace wattpace::search {

/// A Neighbour::margin for each of a job's machines.
struct Margins {
    double first = 0;
    double step = 0;  ///< From one machine to the next.

    [[nodiscard]] double of(int turn) const { return first + turn * step; }
};

/// A job's place on the board.
struct Booking {
    RunTiming timing{};
    double start = 0;
    double end = 0;
    int machine = -1;            ///< Only in a group whose machines are told apart.
    std::vector<int> further{};  ///< There, the other machines of a job that takes several.
    Margins before{};
    Margins after{};
};

/// Means over the jobs, so that penalties and steps suit any units.
struct Scales {
    explicit Scales(const Instance& instance);

    double duration = 1;
    double power = 1;
    double cost = 1;  ///< Of a job's energy, and of delaying it by one duration.
};

/// A schedule that jobs can be taken out of and put into, with all that they use of the plant and what that costs.
///
/// A group whose machines have no state is a pool: only the number in use is kept, so a job is never tied to a machine.
/// In any other group each machine has its queue, and a Changeover lies between neighbours.
class Board {
public:
    struct Seat {
        Neighbour start;
        Neighbour end;
        int job;
        double changeover_cost;  ///< Before it.
        bool broken;
    };
    /// The last seat holds no job, and stands for the time after them all.
    using Queue = std::vector<Seat>;

    struct Totals {
        double cost = 0;      ///< Energy at the tariff, and delay.
        double lateness = 0;  ///< Past latest ends; see lateness_of().
        int late = 0;
        int broken = 0;  ///< Changeovers.
        PowerProfile::Sums power{};
    };

    /// An empty board. The instance must outlive it. One that ignores the site is much quicker to fill, and serves only
    /// for solution().
    Board(const Instance& instance, const Scales& scales, bool ignores_site = false);

    [[nodiscard]] const Instance& instance() const { return *instance_; }
    [[nodiscard]] const Scales& scales() const { return scales_; }
    [[nodiscard]] bool is_placed(int job) const { return placed_[job] != 0; }
    /// Of a job that is not placed: where it last was, if anywhere.
    [[nodiscard]] const Booking& booking(int job) const { return bookings_[job]; }
    [[nodiscard]] std::span<const Booking> bookings() const { return bookings_; }

    [[nodiscard]] bool is_pool(int group) const { return groups_[group].queues.empty(); }
    [[nodiscard]] const Profile& pool(int group) const { return groups_[group].pool; }
    /// How long a booking holds a pool's machines. One of no length must hold them a little, or they would not be its
    /// own.
    [[nodiscard]] double held_until(double start, double end) const {
        return end > start ? end : start + instant_ + 16 * time_slack(start);
    }
    /// By machine, counted within the group.
    [[nodiscard]] std::span<const Queue> queues(int group) const { return groups_[group].queues; }
    /// The place at which a run with these times would join the queue.
    [[nodiscard]] static std::size_t place_in(const Queue& queue, double start, double end, int job);
    [[nodiscard]] Changeover changeover(int group, const Queue& queue, std::size_t place) const;
    /// The group's jobs with their starts, rising.
    [[nodiscard]] std::span<const std::pair<double, int>> by_start(int group) const { return groups_[group].by_start; }
    /// Null with no site.
    [[nodiscard]] const PowerProfile* power() const { return power_ ? &*power_ : nullptr; }
    void set_cap(double cap) { power_->set_cap(cap, totals_.power); }

    /// How late the job would be for its latest end. Any lateness counts as some, or it would creep towards 0 for ever.
    [[nodiscard]] double lateness_of(double end, double latest_end) const {
        return end > latest_end + time_slack(end) ? end - latest_end + scales_.duration / 4 : 0;
    }
    [[nodiscard]] const Totals& totals() const { return totals_; }
    /// In units of time. 0 if every limit is met.
    [[nodiscard]] double violation() const;
    /// What a unit of energy over the power limit, and a broken changeover, add to that.
    [[nodiscard]] double violation_of_energy() const { return 4 / scales_.power; }
    [[nodiscard]] double violation_of_a_break() const { return 8 * scales_.duration; }
    /// With the true peak charge, which takes a pass over the power profile.
    [[nodiscard]] double cost() const;

    /// Nothing but the caller keeps a booking from overlapping another or breaking an arc.
    void place(Booking booking);
    void remove(int job);
    /// Takes back all since the last commit().
    void undo();
    void commit();
    /// The jobs that were placed or removed since then, perhaps more than once each.
    [[nodiscard]] std::span<const int> touched() const { return touched_; }

    /// Effort so far, in units of a few nanoseconds.
    [[nodiscard]] std::int64_t work() const { return work_; }

    /// The solution's bookings, by job.
    [[nodiscard]] std::vector<Booking> bookings_of(const Solution& solution) const;
    /// Every job must be placed.
    [[nodiscard]] Solution solution() const;

private:
    struct GroupState {
        Profile pool{};
        std::vector<Queue> queues{};
        std::vector<std::pair<double, int>> by_start{};
    };

    void account(int job, int sign);
    /// On the booking's machine with this turn, from 0.
    void seat(const Booking& booking, int turn, int sign);
    void account_changeover(int group, Queue& queue, std::size_t place, int sign);

    const Instance* instance_;
    Scales scales_;
    double instant_;
    std::vector<Booking> bookings_;
    std::vector<char> placed_;
    std::vector<GroupState> groups_;
    std::optional<PowerProfile> power_;
    Totals totals_;
    Totals committed_;
    std::vector<int> touched_;
    std::vector<Booking> replaced_;  ///< For each of `touched_`, the booking that it had before.
    std::int64_t work_ = 0;
};

/// A board that holds these bookings, one for each job.
[[nodiscard]] Board board_with(const Instance& instance, const Scales& scales, std::span<const Booking> bookings,
                               bool ignores_site = false);

}  // namespace wattpace::search
