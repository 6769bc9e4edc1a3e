#include "exact/grid/machine_flow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/site_bill.hpp"

namespace wattpace::grid {

LoadRows::LoadRows(const Instance& instance, const Slots& slots, bool is_needed, Program& program)
    : instance_(&instance), slots_(slots), program_(&program) {
    if (!is_needed) return;
    first_row_ = static_cast<int>(program.row_lowers.size());
    in_the_sun_.resize(slots.count);
    for (int slot = 0; slot < slots.count; ++slot) program.add_row(0, 0);
}

// A row holds the change in load from the slot before, so a draw has two entries however long it is.
void LoadRows::add(int column, const Draw& draw) {
    if (first_row_ < 0 || draw.power() == 0) return;
    powers_.insert(draw.power());
    const Supply& supply = instance_->plant().supply();
    double& least_peak = program_->columns[column].least_peak;
    for (int slot = slots_.slot_at(draw.from); slot < std::min(slots_.count, slots_.slot_at(draw.to)); ++slot) {
        const double net = supply.at(slots_.time(slot) + slots_.step / 2).net;
        least_peak = std::max(least_peak, draw.power() + net - supply.paid_peak());
        if (net < 0) in_the_sun_[slot].emplace_back(column, draw.power());
    }
    for (const auto& [time, sign] : {std::pair{draw.from, 1}, {draw.to, -1}}) {
        if (const int slot = slots_.slot_at(time); slot < slots_.count)
            program_->add_entry(column, first_row_ + slot, sign * draw.power());
    }
}

// A share of a run can use only that share of the surplus. Else thin shares spread over many slots would use it all.
void LoadRows::limit_own_use(int column, int slot, double surplus) {
    constexpr double power_worth_a_row = 1.5;
    if (std::ranges::none_of(in_the_sun_[slot],
                             [&](const auto& draw) { return draw.second > power_worth_a_row * surplus; }))
        return;
    const int row = program_->add_row(-infinity, 0);
    program_->add_entry(column, row, 1);
    for (const auto& [drawer, power] : in_the_sun_[slot]) program_->add_entry(drawer, row, -std::min(power, surplus));
}

// What is used of the surplus is all of it, or a sum of smaller powers.
void LoadRows::add_steps_of_own_use(int slot, double surplus, double saving) {
    program_->cost_steps.push_back(saving * surplus);
    for (const auto& [drawer, power] : in_the_sun_[slot]) {
        if (power < surplus) program_->cost_steps.push_back(saving * power);
    }
}

void LoadRows::finish(bool shares_sun) {
    if (first_row_ < 0) return;
    const Supply& supply = instance_->plant().supply();
    const double most = powers_.empty() ? 0 : *powers_.rbegin() * instance_->plant().machines();
    const std::size_t first_column = program_->columns.size();
    std::vector<double>& steps = program_->cost_steps;
    for (const double power : powers_) steps.push_back(supply.peak_price() * power);
    const int peak = program_->peak =
        supply.peak_price() > 0 ? program_->add_column(supply.peak_price(), most, false) : -1;
    for (int slot = 0; slot < slots_.count; ++slot) {
        const double middle = slots_.time(slot) + slots_.step / 2;
        const Supply::Step& step = supply.at(middle);
        const double room = std::min(most, step.room);
        const double saving = shares_sun ? supply.saving(instance_->tariff().price_at(middle)) : 0;
        const double own = saving > 0 ? std::min(room, step.surplus()) : 0;
        steps.push_back(supply.peak_price() * (supply.paid_peak() - step.net));
        add_steps_of_own_use(slot, own, saving * slots_.step);
        const int peak_row = peak >= 0 ? program_->add_row(-infinity, supply.paid_peak() - step.net) : -1;
        if (peak >= 0) program_->add_entry(peak, peak_row, -1);
        const int limit_row = own > 0 && room < most ? program_->add_row(-infinity, room) : -1;
        for (const auto& [cost, upper] : {std::pair{-saving * slots_.step, own}, {0.0, room}}) {
            if (upper == 0) continue;
            const int load = program_->add_column(cost, upper, false);
            program_->add_entry(load, first_row_ + slot, -1);
            if (slot + 1 < slots_.count) program_->add_entry(load, first_row_ + slot + 1, 1);
            program_->add_entry(load, peak_row, 1);
            program_->add_entry(load, limit_row, 1);
            if (cost < 0) limit_own_use(load, slot, own);
        }
    }
    for (Program::Column& column : std::span(program_->columns).subspan(first_column)) column.is_load = true;
}

MachineFlow::MachineFlow(const Instance& instance, int group, const Slots& slots, Program& program, LoadRows& loads)
    : instance_(&instance),
      group_(group),
      machines_(&instance.plant().group(group)),
      slots_(slots),
      program_(&program),
      loads_(&loads),
      may_switch_for_nothing_(machines_->switched && lowest_price_from(instance, 0) >= 0) {
    const double approach =
        instance.plant().setups().longest().duration + machines_->warm_up.duration + machines_->cool_down.duration;
    exit_from_ = slots.complete ? slots.count + 1
                                : std::max(0, slots.count - static_cast<int>(std::ceil(approach / slots.step)));
    const int source = row_of({State::off, 0, 0});
    program.row_lowers[source] = program.row_uppers[source] = machines_->count;
}

int MachineFlow::first_slot_on() const {
    return static_cast<int>(std::lround(machines_->warm_up.duration / slots_.step));
}

MachineFlow::State MachineFlow::merged(State state) const {
    const bool is_waiting = state == State::ready || (state == State::set_up && !machines_->has_setups);
    return may_switch_for_nothing_ && is_waiting ? State::waiting : state;
}

int MachineFlow::row_of(const Node& node) {
    const auto [entry, is_new] = rows_.try_emplace(node, 0);
    if (is_new) entry->second = program_->add_row(0, 0);
    return entry->second;
}

void MachineFlow::link(int tail, const Arc& arc) {
    program_->add_entry(arc.column, tail, arc.machines);
    program_->add_entry(arc.column, arc.head, -arc.machines);
    leaving_[tail].push_back(arc);
}

void MachineFlow::add_run(int column, int job, double copies, int machines, int start, int end) {
    const int family = machines_->has_setups ? instance_->plant().setups().family(job) : 0;
    if (machines > 1) wide_runs_[job].emplace_back(column, machines / copies);
    const State after = machines_->switched || machines_->idle_power == 0 ? State::waiting : State::freed;
    link(row_of({merged(State::set_up), family, start}),
         {column, end <= slots_.count ? row_of({after, family, end}) : -1, machines, Role::run});
    int& first = first_ends_.try_emplace(family, end).first->second;
    first = std::min(first, end);
}

void MachineFlow::add_arc(const Node& tail, const Node* head, double energy, Role role) {
    const Tariff& tariff = instance_->tariff();
    const Draw draw{slots_.time(tail.slot), slots_.time(head != nullptr ? head->slot : tail.slot), energy};
    // Energy that is drawn in no time may come as near to the slot before as it likes.
    const double instant = std::min(tariff.price_at(draw.from + slots_.step / 2),
                                    tariff.price_at(std::max(0.0, draw.from - slots_.step / 2)));
    const bool is_wait = head != nullptr && head->state == tail.state;
    const int column =
        program_->add_column(draw.to > draw.from ? draw.cost(tariff) : energy * instant, machines_->count,
                             // How many machines are off splits a search more evenly than any one warm-up does.
                             !is_wait || (tail.state == State::off && machines_->switched));
    loads_->add(column, draw);
    link(row_of(tail),
         {column, head != nullptr ? row_of(*head) : -1, 1, role, role == Role::warm_up ? draw.from : draw.to});
}

std::vector<int> MachineFlow::slots_of(State state, int family) const {
    std::vector<int> slots;
    for (auto node = rows_.lower_bound({state, family, 0});
         node != rows_.end() && node->first.state == state && node->first.family == family; ++node)
        slots.push_back(node->first.slot);
    return slots;
}

void MachineFlow::add_setups() {
    for (const auto& [family, unused] : first_ends_) {
        for (const int slot : slots_of(State::set_up, family)) {
            const Node head{State::set_up, family, slot};
            for (const auto& [before, first_end] : first_ends_) {
                const Transition setup = instance_->plant().setups().between(group_, before, family);
                const int begin = slot - static_cast<int>(std::lround(setup.duration / slots_.step));
                if (begin < std::max(first_end, first_slot_on()) ||
                    (begin < slot && !machines_->closed.is_open(slots_.time(begin), slots_.time(slot))))
                    continue;
                add_arc({State::waiting, before, begin}, &head, setup.energy);
                if (machines_->switched ? !may_switch_for_nothing_ : before == 0)
                    add_arc({machines_->switched ? State::ready : State::off, before, begin}, &head, setup.energy);
            }
        }
    }
}

void MachineFlow::add_switching(int family) {
    const int warm = first_slot_on();
    const int cool = static_cast<int>(std::lround(machines_->cool_down.duration / slots_.step));
    const std::vector<int> needed = slots_of(merged(State::ready), family);
    const std::vector<int> used = slots_of(State::waiting, family);
    // At one price and with no site to mind, a machine is switched only right beside its jobs.
    const bool anywhere = !instance_->tariff().flat() || instance_->has(Feature::site);
    for (int slot = first_ends_.at(family); slot <= slots_.count; ++slot) {
        const Node ready{merged(State::ready), family, slot + warm};
        const Node off{State::off, family, slot + cool};
        const bool may_warm = anywhere ? (!needed.empty() && ready.slot <= needed.back()) || !slots_.complete
                                       : std::ranges::binary_search(needed, ready.slot);
        if (may_warm && ready.slot <= slots_.count)
            add_arc({State::off, family, slot}, &ready, machines_->warm_up.energy, Role::warm_up);
        const bool may_cool = anywhere ? !used.empty() && slot >= used.front() : std::ranges::binary_search(used, slot);
        if (may_cool && slot >= warm && off.slot <= slots_.count)
            add_arc({State::waiting, family, slot}, &off, machines_->cool_down.energy, Role::cool_down);
    }
}

void MachineFlow::add_waits(State state, int family) {
    const double idle_power = state == State::off ? 0 : machines_->idle_power;
    const bool may_end = state == State::off || !machines_->has_standby();
    if (!may_end && exit_from_ <= slots_.count) {
        for (int slot = exit_from_; slot <= slots_.count; ++slot) add_arc({state, family, slot}, nullptr, 0);
    }
    const std::vector<int> slots = slots_of(state, family);
    for (std::size_t k = 0; k + 1 < slots.size(); ++k) {
        const Node next{state, family, slots[k + 1]};
        add_arc({state, family, slots[k]}, &next, idle_power * slots_.step * (slots[k + 1] - slots[k]));
    }
    if (may_end && !slots.empty()) add_arc({state, family, slots.back()}, nullptr, 0);
}

void MachineFlow::finish() {
    add_setups();
    for (const auto& [family, first_end] : first_ends_) {
        for (const int slot : slots_of(State::freed, family)) {
            const Node waiting{State::waiting, family, slot};
            add_arc({State::freed, family, slot}, &waiting, 0);
            add_arc({State::freed, family, slot}, nullptr, 0);
        }
        if (machines_->switched) {
            add_switching(family);
            if (!may_switch_for_nothing_) add_waits(State::ready, family);
        }
        add_waits(State::waiting, family);
        add_waits(State::off, family);
    }
    if (machines_->switched) count_warm_ups();
}

// The count is something to branch on. It also keeps one machine from running both halves of a job that takes two.
void MachineFlow::count_warm_ups() {
    const int total = program_->add_column(0, 1.0 * machines_->count * (slots_.count + 1), true);
    const int row = program_->add_row(0, 0);
    program_->add_entry(total, row, -1);
    for (const auto& [tail, arcs] : leaving_) {
        for (const Arc& arc : arcs) program_->add_entry(arc.column, row, arc.role == Role::warm_up ? 1 : 0);
    }
    for (const auto& [job, runs] : wide_runs_) {
        const int enough = program_->add_row(0, infinity);
        program_->add_entry(total, enough, 1);
        for (const auto& [column, machines] : runs) program_->add_entry(column, enough, -machines);
    }
}

bool MachineFlow::follow(std::span<const double> values, std::vector<std::pair<int, int>>& seats,
                         std::vector<PoweredSpan>& powered) const {
    std::map<int, std::int64_t> taken;
    for (int machine = machines_->first; machine < machines_->first + machines_->count; ++machine) {
        bool is_on = false;
        std::size_t seats_before = 0;
        for (int row = rows_.at({State::off, 0, 0}); row >= 0;) {
            const auto arcs = leaving_.find(row);
            if (arcs == leaving_.end()) return false;
            const auto arc = std::ranges::find_if(arcs->second, [&](const Arc& any) {
                return taken[any.column] < any.machines * std::llround(values[any.column]);
            });
            if (arc == arcs->second.end()) return false;
            ++taken[arc->column];
            if (arc->role == Role::run) seats.emplace_back(arc->column, machine);
            if (arc->role == Role::warm_up) powered.push_back({machine, arc->time, 0});
            if (arc->role == Role::warm_up) seats_before = seats.size();
            if (arc->role == Role::cool_down) powered.back().to = arc->time;
            if (arc->role == Role::cool_down && seats.size() == seats_before) powered.pop_back();
            is_on = arc->role == Role::warm_up || (is_on && arc->role != Role::cool_down);
            row = arc->head;
        }
        if (is_on) return false;
    }
    return true;
}

}  // namespace wattpace::grid
