#include "solve/replan/remainder.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "model/id_index.hpp"
#include "model/limits.hpp"
#include "solve/replan/supply.hpp"

namespace wattpace::replan {
namespace {

double duration_of(const std::optional<Transition>& transition) { return transition ? transition->duration : 0; }

std::string unused_mark(const Problem& problem) {
    std::size_t longest = 0;
    const auto see = [&](const std::string& name) {
        longest = std::max(longest, std::min(name.size(), name.find_first_not_of('~')));
    };
    for (const Job& job : problem.jobs) {
        see(job.id);
        see(job.family);
    }
    for (const MachineGroup& group : problem.groups) see(group.id);
    for (const Setup& setup : problem.setups) {
        see(setup.from);
        see(setup.to);
    }
    return std::string(longest + 1, '~');
}

bool may_run_wide(const Job& job, const std::string& group) {
    if (!job.on.empty() && std::ranges::count(job.on, group) == 0) return false;
    return job.work ? job.machine_count > 1 : std::ranges::any_of(job.modes, [&](const Mode& mode) {
        return mode.machine_count.value_or(job.machine_count) > 1 && (mode.machine.empty() || mode.machine == group);
    });
}

/// Leaves the group open until `time`, so that holds may start then.
void open_until(double time, std::vector<ClosedSpan>& closed) {
    std::vector<ClosedSpan> left;
    for (ClosedSpan span : closed) {
        if (span.every && span.from < time) {
            const double shift = std::ceil((time - span.from) / *span.every) * *span.every;
            left.push_back({std::max(time, span.from + shift), span.to + shift, span.every});
            span = {time, span.to + shift - *span.every};
        }
        if (span.to > time) left.push_back({std::max(time, span.from), span.to, span.every});
    }
    closed = std::move(left);
}

/// Infinite if no set-up there takes any time.
double shortest_setup(const Problem& problem, const std::string& group) {
    double shortest = infinity;
    for (const Setup& setup : problem.setups) {
        if (setup.duration > 0 && (setup.machine.empty() || setup.machine == group))
            shortest = std::min(shortest, setup.duration);
    }
    return shortest;
}

}  // namespace

Remainder::Remainder(const Problem& today, const Past& past, bool waits_for_all)
    : today_(&today), past_(&past), rules_(today), mark_(unused_mark(today)), real_from_(past.now), problem_(today) {
    problem_.objective = objective_of(today);
    form_pools(waits_for_all);
    choose_holds();
    add_groups();
    add_jobs();
    add_holds();
    add_setups();
    double held_power = 0;
    for (const Hold& hold : holds_)
        held_power += static_cast<double>(hold.machines.size()) * standby_power(group_of(hold.machines[0]));
    restate_supply(past, origin_.origin(), real_from_, held_power, problem_);
    cost_left_out_ += origin_.cost_left_out(problem_);
    problem_ = origin_.inward(std::move(problem_));

    // With no other job, the past and the holds are the same plan.
    Problem only_holds = problem_;
    only_holds.jobs.erase(only_holds.jobs.begin(), only_holds.jobs.end() - std::ssize(holds_));
    Plan held = plan_of(inward(Schedule()));
    held.powered = inward(past.kept.powered);
    cost_left_out_ += past.kept.cost - check(only_holds, held).cost;
}

double Remainder::off_from(int machine) const {
    const auto state = past_->machines.find(machine);
    if (state == past_->machines.end()) return past_->now;
    return state->second.is_on ? -infinity : std::max(past_->now, past_->kept.powered[state->second.span].to);
}

// A job on several machines may take some of each pool, so where there is one the group stays whole.
void Remainder::form_pools(bool waits_for_all) {
    for (int group = 0; group < std::ssize(rules_.groups()); ++group) {
        const MachineGroup& own = rules_.groups()[group];
        std::map<double, std::vector<int>> by_ready;
        for (int machine = rules_.first_of(group); machine < rules_.first_of(group + 1); ++machine) {
            const double warm = own.warm_up ? off_from(machine) + own.warm_up->duration : -infinity;
            by_ready[std::max(past_->now, warm)].push_back(machine);
        }
        bool splits =
            by_ready.size() > 1 && pools_.size() + by_ready.size() + rules_.groups().size() - group <= limit::groups;
        for (std::size_t job = 0; splits && job < today_->jobs.size(); ++job)
            splits = past_->is_kept[job] || !may_run_wide(today_->jobs[job], own.id);
        is_hopeful_ = is_hopeful_ || (!splits && !waits_for_all && by_ready.size() > 1);
        for (const auto& [ready, machines] : by_ready) {
            if (splits || ready == by_ready.begin()->first) {
                pools_of_group_.emplace(own.id, static_cast<int>(pools_.size()));
                pools_.push_back({group, !splits && waits_for_all ? by_ready.rbegin()->first : ready, {}});
            }
            pools_.back().machines.insert(pools_.back().machines.end(), machines.begin(), machines.end());
        }
    }
    number_.resize(rules_.machines());
    pool_of_.resize(rules_.machines());
    for (int pool = 0, next = 0; pool < std::ssize(pools_); ++pool) {
        for (const int machine : pools_[pool].machines)
            std::tie(number_[machine], pool_of_[machine]) = std::pair(next++, pool);
    }
}

void Remainder::choose_holds() {
    // Where machines remember nothing and all are busy, the replan begins when the first is free.
    double longest_cooling = 0;
    double longest_warming = 0;
    bool has_memory = !today_->setups.empty();
    for (const MachineGroup& group : rules_.groups()) has_memory = has_memory || group.warm_up || group.idle_power > 0;
    double first_free = std::ssize(past_->machines) == rules_.machines() && !has_memory ? infinity : past_->now;
    for (const auto& [machine, state] : past_->machines) {
        first_free = std::min(first_free, state.free);
        // Such a machine has idled since then if it is given another job.
        if (!group_of(machine).warm_up && group_of(machine).idle_power > 0)
            real_from_ = std::min(real_from_, state.free);
    }
    first_free = std::max(first_free, past_->now);
    for (Pool& pool : pools_) pool.ready = std::max(pool.ready, first_free);

    std::map<std::tuple<std::size_t, double, int>, std::vector<int>> wanted;
    for (const auto& [machine, state] : past_->machines) {
        const MachineGroup& group = group_of(machine);
        const bool is_set_up = !state.family.empty() && !today_->setups.empty();
        const bool idles = !group.warm_up && group.idle_power > 0;
        if (!is_set_up && !idles && !state.is_on && (group.warm_up || state.free <= first_free)) continue;
        double end = idles ? state.free : std::max(state.free, past_->now);
        if (group.warm_up && !state.is_on) end = real_from_ - duration_of(group.cool_down);
        longest_cooling = std::max(longest_cooling, duration_of(group.cool_down));
        longest_warming = std::max(longest_warming, duration_of(group.warm_up));
        wanted[{state.last, end, pool_of_[machine]}].push_back(machine);
    }
    for (auto& [key, machines] : wanted) {
        const auto [job, end, pool] = key;
        const std::string& family = past_->machines.at(machines[0]).family;
        std::string id = mark_ + std::to_string(holds_.size()) + " " + past_->kept.schedule[job].id;
        hold_by_id_[id] = holds_.size();
        holds_.push_back({std::move(id), job, end, today_->setups.empty() ? "" : family, std::move(machines)});
    }
    const double unit = today_->start_step.value_or(1);
    const double steps = (real_from_ - longest_cooling) / unit;
    hold_start_ = unit * (holds_.empty() ? std::floor(steps) : std::ceil(steps - time_slack(steps)) - 1);
    origin_ = TimeOrigin(hold_start_ - unit * std::ceil(longest_warming / unit));
}

// A release keeps a job from the past, and closed time keeps its set-up from it.
void Remainder::add_groups() {
    problem_.groups.clear();
    for (std::size_t pool = 0; pool < pools_.size(); ++pool) {
        const auto& [own, ready, machines] = pools_[pool];
        MachineGroup& group = problem_.groups.emplace_back(rules_.groups()[own]);
        const double setup = shortest_setup(*today_, group.id);
        const bool waits = group.warm_up && ready > std::max(past_->now, origin_.origin() + group.warm_up->duration);
        const bool is_first = pool == 0 || pools_[pool - 1].group != own;
        if (!is_first || group.id.empty()) group.id = mark_ + std::to_string(pool);
        group.count = static_cast<int>(machines.size());
        if (!holds_.empty()) open_until(hold_start_, group.closed);
        if (!waits && setup == infinity) continue;
        // A job may start at the very beginning of a closed span, unless another span touches it there. No
        // set-up fits in what is left open for that.
        const checking::Interval next = rules_.hours(own).next_closure(ready);
        const bool touches = std::abs(next.from - ready) <= time_slack(ready);
        const double sliver = waits ? warm_up_slack * (ready - hold_start_) : setup;
        const double to = touches ? ready - std::min(setup, sliver) / 2 : ready;
        if (to > hold_start_) group.closed.push_back({hold_start_, to});
    }
    if (today_->groups.empty() && problem_.groups[0].closed.empty()) problem_.groups.clear();
}

void Remainder::add_jobs() {
    const IdIndex ids(*today_);
    std::vector<const ScheduledJob*> kept(today_->jobs.size());
    for (const ScheduledJob& entry : past_->kept.schedule) kept[*ids.find(entry.id)] = &entry;
    const double first_ready = std::ranges::min(pools_, {}, &Pool::ready).ready;
    std::vector<Job> all = std::exchange(problem_.jobs, {});
    for (std::size_t position = 0; position < all.size(); ++position) {
        all[position].id = id_of(*today_, position);
        is_kept_[all[position].id] = kept[position] != nullptr;
        if (kept[position] == nullptr || kept[position]->start < past_->now) continue;
        // A job that is being prepared for still needs its predecessors in time.
        for (const std::string& id : all[position].after) {
            std::optional<double>& latest = all[*ids.find(id)].latest_end;
            latest = std::min(latest.value_or(infinity), kept[position]->start);
        }
    }
    for (std::size_t position = 0; position < all.size(); ++position) {
        if (kept[position] != nullptr) continue;
        Job& job = problem_.jobs.emplace_back(std::move(all[position]));
        job.release = std::max(job.release, first_ready);
        std::erase_if(job.after, [&](const std::string& id) {
            const ScheduledJob* before = kept[*ids.find(id)];
            if (before != nullptr) job.release = std::max(job.release, before->end);
            return before != nullptr;
        });
        if (problem_.objective == Objective::flow)
            cost_left_out_ += job.weight * (job.release - today_->jobs[position].release);
        if (pools_.size() > rules_.groups().size()) spread_over_pools(job);
    }
}

void Remainder::spread_over_pools(Job& job) {
    const auto for_more_pools = [&](const std::string& group, const auto& use) {
        const auto [first, last] = pools_of_group_.equal_range(group);
        for (auto pool = std::next(first); pool != last; ++pool) use(pool->second);
    };
    for (const std::string& group : std::vector(job.on))
        for_more_pools(group, [&](int pool) { job.on.push_back(problem_.groups[pool].id); });
    for (int mode = 0, count = static_cast<int>(job.modes.size()); mode < count; ++mode) {
        if (job.modes[mode].machine.empty()) continue;
        for_more_pools(job.modes[mode].machine, [&](int pool) {
            copies_[job.id].push_back({mode, pool, static_cast<int>(job.modes.size())});
            job.modes.push_back(job.modes[mode]);
            job.modes.back().machine = problem_.groups[pool].id;
        });
    }
}

void Remainder::add_holds() {
    const auto is_late = [&](const Hold& hold) { return hold.end > problem_.latest_end.value_or(infinity); };
    if (std::ranges::any_of(holds_, is_late)) {
        for (Job& job : problem_.jobs)
            job.latest_end = std::min(job.latest_end.value_or(infinity), *problem_.latest_end);
        problem_.latest_end.reset();
    }
    for (const Hold& hold : holds_) {
        const std::string group = problem_.groups.empty() ? "" : problem_.groups[pool_of_[hold.machines[0]]].id;
        const double duration = origin_.inward(hold.end) - origin_.inward(hold_start_);
        problem_.jobs.push_back({.id = hold.id,
                                 .weight = 0,
                                 .release = hold_start_,
                                 .modes = {{.duration = duration, .machine = group}},
                                 .latest_end = hold.end,
                                 .family = hold.family.empty() ? "" : mark_ + hold.family,
                                 .when_closed = WhenClosed::run,
                                 .machine_count = static_cast<int>(hold.machines.size())});
    }
}

// No set-up leads to a hold's family, and those from it are the ones from the family that it stands for.
void Remainder::add_setups() {
    std::set<std::string> families;
    std::set<std::pair<int, std::string>> held;
    for (const Hold& hold : holds_) {
        if (hold.family.empty()) continue;
        families.insert(hold.family);
        held.emplace(pool_of_[hold.machines[0]], hold.family);
    }
    problem_.setups.clear();
    for (Setup setup : today_->setups) {
        const auto add = [&] {
            problem_.setups.push_back(setup);
            if (setup.from == setup.to || !families.contains(setup.from)) return;
            problem_.setups.push_back(setup);
            problem_.setups.back().from.insert(0, mark_);
        };
        if (setup.machine.empty()) {
            add();
            continue;
        }
        for (auto [pool, last] = pools_of_group_.equal_range(setup.machine); pool != last; ++pool) {
            setup.machine = problem_.groups[pool->second].id;
            add();
        }
    }
    for (const auto& [pool, family] : held) {
        const Transition same = rules_.setup(pools_[pool].group, family, family);
        const std::string group = problem_.groups.empty() ? "" : problem_.groups[pool].id;
        problem_.setups.push_back({family, same.duration, mark_ + family, group, same.energy});
    }
}

}  // namespace wattpace::replan
