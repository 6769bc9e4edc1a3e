#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/instance.hpp"

namespace wattpace::columns {

/// Both ends included.
struct Range {
    double low = 0;
    double high = infinity;

    [[nodiscard]] bool holds(double value, double slack = 0) const {
        return low - slack <= value && value <= high + slack;
    }
};

/// What holds a machine for a while. The first tasks of a node are the jobs, by position.
struct Task {
    enum class Kind : std::uint8_t { job, warm_up, cool_down };
    static constexpr int none = -1;

    Kind kind = Kind::job;
    unsigned groups = 0;  ///< A bit for each that it may run on.
    Range starts{};
    Range ends{};
    Range durations{};  ///< Without pauses.

    // Once it is seated on a machine with set-ups or standby.
    int machine = none;
    Transition setup{};
    bool idles_before = false;  ///< The machine is on since the task before it.
    bool idles_after = false;

    [[nodiscard]] bool may_use(int group) const { return (groups >> static_cast<unsigned>(group) & 1U) != 0; }
};

[[nodiscard]] constexpr unsigned only(int group) { return 1U << static_cast<unsigned>(group); }

/// One task ends before another starts.
struct Link {
    int before;
    int after;
    bool shares_machine;  ///< Then it also ends before the other's set-up.
};

/// A part of all schedules. Machines with set-ups or standby are filled one after another, each from its first job on.
struct Node {
    /// The machine that is being filled. Its group's earlier machines are full, as are all such groups before it.
    struct Filling {
        int machine;
        int last_job = Task::none;
        int first_job = Task::none;  ///< On it or, while it is empty, on the group's machine before it.
    };

    std::vector<Task> tasks{};
    std::vector<Link> links{};
    std::optional<Filling> filling{};

    [[nodiscard]] double lead_of(const Link& link) const {
        return link.shares_machine ? tasks[link.after].setup.duration : 0;
    }
};

/// The node that holds some best schedule, if there is any. It has no filling yet.
[[nodiscard]] Node whole_node(const Instance& instance);

/// The tasks by `keys`, as far as the links allow. Tasks on a cycle of links are left out.
[[nodiscard]] std::vector<int> order_along_links(const Node& node, const std::vector<double>& keys);

/// Narrows the tasks' ranges along the links. False if that leaves a task no run.
[[nodiscard]] bool narrow(const Instance& instance, Node& node);

/// The one pace of a warm-up or a cool-down.
[[nodiscard]] inline Transition transition_of(const Task& task, const Group& group) {
    return task.kind == Task::Kind::warm_up ? group.warm_up : group.cool_down;
}

}  // namespace wattpace::columns
