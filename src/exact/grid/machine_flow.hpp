#pragma once

#include <map>
#include <set>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "bound/grid/slots.hpp"
#include "exact/grid/program.hpp"
#include "model/solution.hpp"

namespace wattpace::grid {

/// Turns what a column draws into entries of the rows that hold the site's load in each slot.
class LoadRows {
public:
    /// With `is_needed` false it does nothing.
    LoadRows(const Instance& instance, const Slots& slots, bool is_needed, Program& program);

    void add(int column, const Draw& draw);
    /// Adds the columns for the load and the peak, once all draws are in. `shares_sun`: no column has its saving yet.
    void finish(bool shares_sun);

private:
    void limit_own_use(int column, int slot, double surplus);
    void add_steps_of_own_use(int slot, double surplus, double saving);

    const Instance* instance_;
    Slots slots_;
    Program* program_;
    int first_row_ = -1;
    std::set<double> powers_;
    std::vector<std::vector<std::pair<int, double>>> in_the_sun_;  ///< By slot with a surplus: columns and their power.
};

/// The machines of a group with set-ups or standby, as a flow through (slot, family, state). A run is an arc of it.
class MachineFlow {
public:
    MachineFlow(const Instance& instance, int group, const Slots& slots, Program& program, LoadRows& loads);

    /// `job` stands for its class, which has `copies` jobs.
    void add_run(int column, int job, double copies, int machines, int start, int end);
    /// Adds the arcs between runs.
    void finish();

    /// Follows each machine through a whole solution. Appends to `seats` a pair of a run's column and a machine for
    /// each time that one takes it, and to `powered` the spans. False if a machine leaves the slots while it is on.
    bool follow(std::span<const double> values, std::vector<std::pair<int, int>>& seats,
                std::vector<PoweredSpan>& powered) const;

    /// No machine is warm before it.
    [[nodiscard]] int first_slot_on() const;

private:
    enum class State : std::uint8_t {
        off,      ///< Also a machine that is not switched, before its first job.
        ready,    ///< Warmed up, with no job since.
        set_up,   ///< Only a run leaves it.
        freed,    ///< A run has just ended.
        waiting,  ///< On, after a job.
    };
    enum class Role : std::uint8_t { other, run, warm_up, cool_down };
    struct Node {
        State state;
        int family;
        int slot;

        auto operator<=>(const Node&) const = default;
    };
    struct Arc {
        int column;
        int head;  ///< A row; −1 if the machine leaves.
        int machines = 1;
        Role role = Role::other;
        double time = 0;  ///< When a warm-up begins or a cool-down ends.
    };

    /// States that need not be told apart on this group are one, which makes the LP smaller.
    [[nodiscard]] State merged(State state) const;
    int row_of(const Node& node);
    void link(int tail, const Arc& arc);
    /// A null head lets the machine leave.
    void add_arc(const Node& tail, const Node* head, double energy, Role role = Role::other);
    [[nodiscard]] std::vector<int> slots_of(State state, int family) const;
    void add_setups();
    void add_switching(int family);
    void add_waits(State state, int family);
    void count_warm_ups();

    const Instance* instance_;
    int group_;
    const Group* machines_;
    Slots slots_;
    Program* program_;
    LoadRows* loads_;
    std::map<Node, int> rows_;
    std::map<int, std::vector<Arc>> leaving_;  ///< By row.
    std::map<int, int> first_ends_{{0, 0}};    ///< By family: the first slot at which a machine can have it.
    bool may_switch_for_nothing_;  ///< Switching on and off with no job between cannot gain, so it need not be barred.
    std::map<int, std::vector<std::pair<int, double>>> wide_runs_;  ///< By job: its columns, and the machines of each.
    int exit_from_;  ///< From this slot on a machine may leave in any state, as it may be on its way to a later job.
};

}  // namespace wattpace::grid
