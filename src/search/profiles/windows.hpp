#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "base/random.hpp"
#include "model/speed_profile.hpp"

namespace wattpace::search {

/// A timetable as a window of time for each job, which costs what its best speed profile does. Changes can be undone.
class Windows {
public:
    static constexpr Features supported =
        basic_features | Features{Feature::latest_end, Feature::unlike_machines, Feature::endless_tariff};
    static constexpr int none = -1;

    struct Window {
        double start = 0;
        double duration = 0;
        double cost = 0;
        int machine = 0;
        int previous = none;  ///< On the machine.
        int next = none;

        [[nodiscard]] double end() const { return start + duration; }
    };

    /// How the jobs around a changed one give way.
    struct Give {
        double squeeze;  ///< The chance that one keeps its far end, as far as its speeds allow, and not its duration.
        bool follows;    ///< One that touched it goes on touching it.
    };

    /// The instance and the generator must outlive it.
    Windows(const Instance& instance, RandomNumberGenerator& rng);

    /// The timetable must be feasible. False, and of no use until the next load, if the budget expires.
    bool load(const Timetable& timetable, const Budget& budget);
    /// As it was at the last mark().
    [[nodiscard]] Timetable timetable() const;
    [[nodiscard]] const Window& operator[](int job) const { return windows_[job]; }
    [[nodiscard]] double cost() const { return cost_; }
    [[nodiscard]] std::int64_t work() const { return work_; }

    /// The nearest duration that the job can have on the machine; empty if it cannot run there.
    [[nodiscard]] std::optional<double> fit(int job, int machine, double duration) const;

    /// A move is any number of these three, then weigh(), then keep() or undo().
    void set(int job, double start, double duration);
    /// Puts the job on the machine after `previous`, or first.
    void relink(int job, int machine, int previous);
    /// Moves other jobs out of the job's way. `old` is its window before the change.
    void make_way(int job, const Window& old, Give give);
    /// What the move adds to the cost; infinite if it breaks a limit.
    [[nodiscard]] double weigh();
    void keep();
    void undo();

    /// Later moves can all be taken back by restore().
    void mark();
    void restore();

private:
    /// Old windows by job. After the jobs comes an entry for each machine, whose `next` is its first job.
    class Journal {
    public:
        explicit Journal(std::size_t size) : is_noted_(size) {}
        void note(int job, const Window& old);
        void clear();
        void roll_back(std::vector<Window>& windows);
        [[nodiscard]] const auto& entries() const { return entries_; }

    private:
        std::vector<std::pair<int, Window>> entries_;
        std::vector<bool> is_noted_;
    };

    Window& changed(int job);
    [[nodiscard]] int& link_after(int previous, int machine);
    void pass_on(int job, double old_end, Give give);
    void pass_back(int job, double old_start, Give give);
    [[nodiscard]] double ready_at(int job) const;
    [[nodiscard]] double needed_by(int job) const;
    [[nodiscard]] double cost_of(int job);

    const Instance* instance_;
    RandomNumberGenerator* rng_;
    std::vector<std::optional<SpeedProfiler>> profilers_;  ///< By job, then by group.
    std::vector<Window> windows_;
    Journal of_move_;
    Journal of_mark_;
    double cost_ = 0;
    double cost_at_mark_ = 0;
    double loss_ = 0;
    int pushes_left_ = 0;
    std::int64_t work_ = 0;
};

}  // namespace wattpace::search
