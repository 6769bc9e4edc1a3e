#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "check/rules.hpp"
#include "solve/replan/past.hpp"
#include "solve/time_origin.hpp"

namespace wattpace::replan {

/// What is left to plan, as a problem of its own, which any algorithm can solve and bound.
///
/// The kept jobs are left out, and what they draw joins the site's base load. A machine that is still busy, warm or set
/// up for a family gets a *hold*: a job of no cost, pinned to end when the machine is free. All holds start together,
/// at a made-up time in the past, so each takes a machine of its own, and that machine is then known by its hold.
///
/// Every way to go on from the past is a schedule of this problem that costs `cost_left_out()` less, so a bound on one
/// is a bound on the other.
class Remainder {
public:
    /// A group that cannot be split into pools starts when its first machine is ready, or else waits for them all.
    /// Waiting
    /// rules out some ways to go on, so it gives no bound.
    Remainder(const Problem& today, const Past& past, bool waits_for_all = false);

    /// Some group's machines are taken to be ready sooner than they are.
    [[nodiscard]] bool is_hopeful() const { return is_hopeful_; }

    [[nodiscard]] const Problem& problem() const { return problem_; }
    [[nodiscard]] double cost_left_out() const { return cost_left_out_; }

    /// The holds, and then the entries that are not kept, in this problem's times, machines and modes.
    [[nodiscard]] Schedule inward(const Schedule& schedule) const;
    [[nodiscard]] std::vector<PoweredSpan> inward(const std::vector<PoweredSpan>& powered) const;
    [[nodiscard]] std::size_t holds() const { return holds_.size(); }

    struct Restored {
        Plan plan;
        bool is_as_solved = true;  ///< False if a machine was switched in the past, and that had to be undone.
        std::vector<std::string> warnings{};
    };
    /// Today's whole plan: the kept jobs, and the result's.
    [[nodiscard]] Restored outward(Result result) const;
    /// A hold stands for its kept job.
    [[nodiscard]] std::string outward(const std::string& id) const;

private:
    /// A machine may be used this share of its wait too early. See add_groups.
    static constexpr double warm_up_slack = 1e-6;

    /// The machines of a group that can be ready at the same time. Each is a group here.
    struct Pool {
        int group;
        double ready;  ///< No job or set-up begins before this.
        std::vector<int> machines;
    };
    struct Hold {
        std::string id;
        std::size_t job;  ///< In the past's kept schedule.
        double end;
        std::string family;
        std::vector<int> machines;
    };
    /// A mode that is measured on a group is copied for each of the group's pools but the first.
    struct ModeCopy {
        int mode;
        int pool;
        int copy;
    };

    [[nodiscard]] const MachineGroup& group_of(int machine) const { return rules_.groups()[rules_.group_of(machine)]; }
    [[nodiscard]] double off_from(int machine) const;
    void form_pools(bool waits_for_all);
    void choose_holds();
    void add_groups();
    void add_jobs();
    void spread_over_pools(Job& job);
    void add_holds();
    void add_setups();
    [[nodiscard]] std::vector<int> true_machines(const Schedule& schedule) const;
    void restore_spans(const Result& result, Restored& restored) const;

    const Problem* today_;
    const Past* past_;
    checking::Rules rules_;
    std::string mark_;  ///< Leads the ids and families that are made up here; it leads none of today's.
    std::vector<Pool> pools_;
    std::multimap<std::string, int> pools_of_group_;
    std::vector<int> number_;  ///< Here, of each of today's machines.
    std::vector<int> pool_of_;
    std::vector<Hold> holds_;
    std::unordered_map<std::string, std::size_t> hold_by_id_;
    std::unordered_map<std::string, std::vector<ModeCopy>> copies_;
    std::unordered_map<std::string, bool> is_kept_;
    double real_from_;  ///< Before this, prices and loads are made up.
    double hold_start_ = 0;
    TimeOrigin origin_{0};
    Problem problem_;
    double cost_left_out_ = 0;
    bool is_hopeful_ = false;
};

}  // namespace wattpace::replan
