#include "model/solution.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <set>
#include <tuple>
#include <utility>

#include "model/site_bill.hpp"
#include "model/speed_profile.hpp"

namespace wattpace {
namespace {

/// Where a timetable alone says what a schedule costs.
constexpr Features runs_are_all =
    basic_features | Features{Feature::latest_end, Feature::start_step, Feature::endless_tariff};

/// Adds up a solution draw by draw.
class Appraiser {
public:
    Appraiser(const Instance& instance, const Solution& solution) : instance_(&instance), solution_(&solution) {}

    Appraisal run() && {
        const bool plain = instance_->features().within(runs_are_all) && !solution_->follows_tariff;
        for (int job = 0; job < instance_->size(); ++job) add_end(job, plain ? add_plain_run(job) : add_run(job));
        if (!instance_->plant().setups().empty()) appraisal_.setups.resize(instance_->size());
        std::sort(seats_.begin(), seats_.end());
        for (auto first = seats_.begin(); first != seats_.end();) {
            const auto last = std::ranges::upper_bound(first, seats_.end(), first->machine, {}, &Seat::machine);
            add_machine({first, last});
            first = last;
        }
        if (instance_->has(Feature::site)) add_site();
        return std::move(appraisal_);
    }

private:
    struct Seat {
        int machine;
        double start;
        double end;
        int job;

        bool operator<(const Seat& other) const {
            return std::tuple(machine, start + end, job) <
                   std::tuple(other.machine, other.start + other.end, other.job);
        }
    };

    void add_energy(double energy, double cost) {
        appraisal_.costs.energy += energy;
        appraisal_.costs.energy_cost += cost;
        if (instance_->tariff().lowest() < 0 || instance_->has(Feature::site))
            appraisal_.noise += tolerance::few_ulps * std::abs(cost);
    }

    void add(const Draw& draw) {
        if (draw.energy <= 0) return;
        add_energy(draw.energy, draw.cost(instance_->tariff()));
        if (instance_->has(Feature::site)) draws_.push_back(draw);
    }

    double add_plain_run(int job) {
        const Placement& placed = solution_->timetable[job];
        add_energy(placed.run.energy, energy_cost(*instance_, job, placed.run, placed.start));
        return placed.end();
    }

    /// The timing with the energy that is left to add: none if the job has legs, which are added here.
    RunTiming add_legs(const RunTiming& timing) {
        const int job = timing.job();
        const std::vector<Leg> legs = legs_of(*instance_, job, solution_->timetable[job]);
        const auto lasting = [&](double duration, double energy) {
            return RunTiming(*instance_, job, Way{timing.way().group, timing.way().machines, {duration, energy}});
        };
        double time = solution_->timetable[job].start;
        for (const auto& [run, share] : legs)
            time = lasting(share * run.duration, share * run.energy).for_each_draw(time, [&](const Draw& draw) {
                add(draw);
            });
        return legs.empty() ? timing : lasting(timing.duration(), 0);
    }

    double add_run(int job) {
        const Placement& placed = solution_->timetable[job];
        const RunTiming timing(*instance_, job, placed);
        const double end =
            (solution_->follows_tariff ? add_legs(timing) : timing).for_each_load(placed.start, [&](const Draw& draw) {
                add(draw);
            });
        if (!timing.group().has_state()) return end;
        for (const int machine : machines_of(*solution_, job)) seats_.push_back({machine, placed.start, end, job});
        return end;
    }

    void add_end(int job, double end) {
        const Delay& delay = instance_->delay(job);
        appraisal_.costs.delay_cost += delay.cost(end);
        if (end > delay.due) appraisal_.noise += tolerance::few_ulps * delay.weight * end;
        miss(instance_->latest_end(job), end);
    }

    /// `time` should be no later than `limit`.
    void miss(double limit, double time) {
        if (time > limit + 4 * time_slack(time)) appraisal_.violation += time - limit;
    }

    void add_machine(std::span<const Seat> seats) {
        const int number = instance_->plant().group_of(seats[0].machine);
        const Group& group = instance_->plant().group(number);
        const Setups& setups = instance_->plant().setups();
        const auto idle = [&](double from, double to) { add({from, to, group.idle_power * (to - from)}); };
        const auto transit = [&](double from, const Transition& by) { add({from, from + by.duration, by.energy}); };
        const auto spans = std::ranges::equal_range(solution_->powered, seats[0].machine, {}, &PoweredSpan::machine);
        auto span = spans.begin();
        const auto switch_off = [&](double free) {
            idle(free, span[-1].to - group.cool_down.duration);
            transit(span[-1].to - group.cool_down.duration, group.cool_down);
        };
        double free = 0;
        int family = 0;
        for (const Seat& seat : seats) {
            const Transition setup =
                group.has_setups ? setups.between(number, family, setups.family(seat.job)) : Transition{};
            const double begin = seat.start - setup.duration;
            const bool is_first = &seat == seats.data();
            if (span != spans.end() && (is_first || span[-1].to < seat.end - 4 * time_slack(seat.end))) {
                if (!is_first) switch_off(free);
                transit(span->from, group.warm_up);
                free = (span++)->from + group.warm_up.duration;
            }
            if (!is_first || group.switched) idle(free, begin);
            miss(seat.start, free + setup.duration);
            if (setup.duration > 0 && !group.closed.is_open(begin, seat.start)) appraisal_.violation += setup.duration;
            transit(begin, setup);
            if (group.has_setups) appraisal_.setups[seat.job] = setup.duration;
            free = seat.end;
            family = setups.family(seat.job);
        }
        if (!spans.empty()) switch_off(free);
    }

    void add_site() {
        const SiteBill bill = site_bill(*instance_, draws_);
        appraisal_.peak = bill.peak;
        appraisal_.peak_cost = instance_->plant().supply().peak_cost(bill.peak);
        appraisal_.costs.energy_cost += appraisal_.peak_cost - bill.saved;
        appraisal_.violation += bill.overload;
    }

    const Instance* instance_;
    const Solution* solution_;
    Appraisal appraisal_;
    std::vector<Seat> seats_;
    std::vector<Draw> draws_;
};

/// One group's machines as time goes by.
class FreeMachines {
public:
    explicit FreeMachines(const Group& group) : unused_(group.first), end_(group.first + group.count) {}

    /// The lowest that is free at `start`.
    int take(double start) {
        while (!busy_.empty() &&
               (busy_.top().first <= start + 4 * time_slack(start) || (free_.empty() && unused_ == end_))) {
            ran_out_ = ran_out_ || busy_.top().first > start + 8 * time_slack(start);
            free_.push(busy_.top().second);
            busy_.pop();
        }
        if (free_.empty()) return unused_++;
        const int machine = free_.top();
        free_.pop();
        return machine;
    }

    [[nodiscard]] bool ran_out() const { return ran_out_; }
    void hold(int machine, double until) { busy_.emplace(until, machine); }

private:
    template <class Entry>
    using LeastFirst = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

    LeastFirst<std::pair<double, int>> busy_;
    LeastFirst<int> free_;
    int unused_;
    int end_;
    bool ran_out_ = false;
};

}  // namespace

Appraisal appraise(const Instance& instance, const Solution& solution) { return Appraiser(instance, solution).run(); }

std::vector<int> machines_of(const Solution& solution, int job) {
    std::vector<int> machines{solution.timetable[job].machine};
    for (const auto& further :
         std::ranges::equal_range(solution.further_machines, job, {}, &std::pair<int, int>::first))
        machines.push_back(further.second);
    std::ranges::sort(machines);
    return machines;
}

bool name_machines(const Instance& instance, Solution& solution) {
    std::vector<FreeMachines> groups(instance.plant().groups().begin(), instance.plant().groups().end());
    std::vector<int> taken;
    std::vector<std::pair<double, int>> order;
    for (int job = 0; job < instance.size(); ++job) {
        // A job of no length goes before one that starts with it, or a rounding error sooner.
        const Placement& placed = solution.timetable[job];
        order.emplace_back(placed.run.duration > 0
                               ? placed.start
                               : std::nextafter(placed.start - 4 * time_slack(placed.start), -infinity),
                           job);
    }
    std::ranges::sort(order);
    for (const auto& [start, job] : order) {
        Placement& placed = solution.timetable[job];
        const RunTiming timing(instance, job, placed);
        if (timing.group().has_state()) continue;
        FreeMachines& machines = groups[timing.way().group];
        taken.resize(timing.way().machines);
        for (int& machine : taken) machine = machines.take(placed.start);
        for (const int machine : taken) {
            machines.hold(machine, timing.end(placed.start));
            if (machine != taken[0]) solution.further_machines.emplace_back(job, machine);
        }
        placed.machine = taken[0];
    }
    std::ranges::sort(solution.further_machines);
    return std::ranges::none_of(groups, &FreeMachines::ran_out);
}

}  // namespace wattpace
