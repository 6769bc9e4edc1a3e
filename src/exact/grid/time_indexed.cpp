#include "exact/grid/time_indexed.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/site_bill.hpp"

namespace wattpace::grid {

bool TimeIndexed::applies(const GridModel& model) {
    // A set-up has an arc from each family, so this bounds the program's size.
    constexpr int most_families = 16;
    const Instance& instance = model.instance();
    if (!model.slots().exact || instance.plant().setups().families() > most_families) return false;
    for (int group = 0; group < instance.groups(); ++group) {
        const Group& own = instance.plant().group(group);
        if (!own.has_state()) continue;
        // A run of no length would close a cycle in the flow.
        for (const JobClass& same : model.jobs().classes) {
            if (const auto paces = instance.paces(same.job(), group); !paces.empty() && paces[0].duration == 0)
                return false;
        }
        // A machine that leaves the slots must not be able to earn.
        const double approach =
            instance.plant().setups().longest().duration + own.warm_up.duration + own.cool_down.duration;
        const double leaves_from = std::max(0.0, model.slots().end() - approach - model.slots().step);
        if (!model.slots().complete && lowest_price_from(instance, leaves_from) < 0 &&
            (own.has_standby() || instance.has(Feature::setup_energy)))
            return false;
    }
    return true;
}

TimeIndexed::TimeIndexed(std::shared_ptr<const GridModel> model, Core core)
    : model_(std::move(model)),
      core_(std::move(core)),
      loads_(model_->instance(), model_->slots(), !model_->site().empty(), program_),
      flows_(model_->instance().groups()),
      pools_(flows_.size()),
      arcs_(model_->arcs().size()) {
    const Instance& instance = model_->instance();
    for (int group = 0; group < instance.groups(); ++group) {
        if (instance.plant().group(group).has_state())
            flows_[group].emplace(instance, group, model_->slots(), program_, loads_);
    }
    for (int number = 0; number < std::ssize(core_.runs); ++number) add_runs(number);
    for (int group = 0; group < instance.groups(); ++group) {
        if (flows_[group]) flows_[group]->finish();
        add_stock(pools_[group], instance.plant().group(group).count, instance.plant().group(group).count);
    }
    for (const Stock& arc : arcs_) add_stock(arc, 0, 1);
    loads_.finish(!model_->runs_alone());
}

double TimeIndexed::cost_of(const GridWay& way, double start) const {
    const Instance& instance = model_->instance();
    if (!way.timing.group().has_state()) return model_->own_cost(way, start);
    double cost = way.timing.energy_cost(start);
    const double end = way.timing.for_each_load(start, [&](const Draw& draw) {
        const double unshared = model_->runs_alone() ? draw.from : std::max(draw.from, model_->slots().end());
        if (unshared < draw.to) cost -= lone_saving(instance, {unshared, draw.to, draw.power() * (draw.to - unshared)});
    });
    return cost + instance.delay(way.timing.job()).cost(end);
}

void TimeIndexed::add_runs(int number) {
    const JobClass& same = model_->jobs().classes[number];
    const Slots& slots = model_->slots();
    const double unit = std::max(slots.step, model_->jobs().mean_duration);
    const int row = program_.add_row(same.count(), same.count());
    const int first = static_cast<int>(program_.columns.size());
    for (const GridRun& run : core_.runs[number]) {
        const bool is_tail = run.way == GridRun::tail;
        const int column = program_.add_column(
            is_tail ? model_->tail_cost(same) : cost_of(same.ways[run.way], run.start), same.count(), true);
        program_.add_entry(column, row, 1);
        program_.runs.push_back({is_tail ? static_cast<int>(same.ways.size()) : run.way, run.start / unit,
                                 is_tail ? 1 : same.ways[run.way].timing.duration() / unit,
                                 is_tail ? 1.0 : same.ways[run.way].timing.way().machines});
        if (is_tail) continue;
        const RunTiming& timing = same.ways[run.way].timing;
        const Way& way = timing.way();
        const int start = slots.slot_at(run.start);
        if (flows_[way.group] && start < flows_[way.group]->first_slot_on()) {
            program_.columns[column].upper = 0;
            continue;
        }
        const int end =
            slots.slot_at(timing.for_each_load(run.start, [&](const Draw& draw) { loads_.add(column, draw); }));
        if (flows_[way.group]) {
            flows_[way.group]->add_run(column, same.job(), same.count(), way.machines, start, end);
        } else if (end > start) {
            pools_[way.group].takes.push_back({start, column, 1.0 * way.machines});
            pools_[way.group].gives.push_back({end, column, 1.0 * way.machines});
        }
        for (const int arc : model_->arcs().entering(same.job())) arcs_[arc].takes.push_back({start, column, 1});
        for (const int arc : model_->arcs().leaving(same.job())) arcs_[arc].gives.push_back({end, column, 1});
    }
    if (same.jobs.size() == 1) program_.choices.push_back({first, static_cast<int>(program_.columns.size())});
}

// A stock can run out only where something is taken, and is lowest just before something is given. So a row stands
// for a series of gives and the takes that follow it.
void TimeIndexed::add_stock(const Stock& stock, double initial, double most) {
    if (stock.takes.empty()) return;
    std::vector<std::pair<int, bool>> events;  // The slot, and whether it is a take.
    events.reserve(stock.takes.size() + stock.gives.size());
    for (const Event& event : stock.takes) events.emplace_back(event.slot, true);
    for (const Event& event : stock.gives) events.emplace_back(event.slot, false);
    std::ranges::sort(events);
    std::vector<int> last_takes;
    for (std::size_t k = 0; k < events.size(); ++k) {
        if (events[k].second && (k + 1 == events.size() || !events[k + 1].second))
            last_takes.push_back(events[k].first);
    }
    const int first = static_cast<int>(program_.row_lowers.size());
    const int count = static_cast<int>(last_takes.size());
    for (int row = 0; row < count; ++row) {
        program_.add_row(row == 0 ? initial : 0, row == 0 ? initial : 0);
        const int left = program_.add_column(0, most, false);
        program_.add_entry(left, first + row, 1);
        if (row + 1 < count) program_.add_entry(left, first + row + 1, -1);
    }
    for (const auto& [side, sign] : {std::pair{&stock.takes, 1}, {&stock.gives, -1}}) {
        for (const Event& event : *side) {
            const int row = static_cast<int>(std::ranges::lower_bound(last_takes, event.slot) - last_takes.begin());
            if (row < count) program_.add_entry(event.column, first + row, sign * event.amount);
        }
    }
}

std::optional<Solution> TimeIndexed::solution(std::span<const double> values) const {
    const Instance& instance = model_->instance();
    Solution solution{Timetable(instance.size())};
    std::vector<std::pair<int, int>> seats;
    for (const auto& flow : flows_) {
        if (flow && !flow->follow(values, seats, solution.powered)) return std::nullopt;
    }
    std::ranges::sort(seats);
    auto seat = seats.begin();
    int column = 0;
    for (std::size_t number = 0; number < core_.runs.size(); ++number) {
        const JobClass& same = model_->jobs().classes[number];
        auto job = same.jobs.begin();
        for (const GridRun& run : core_.runs[number]) {
            for (auto copies = std::llround(values[column++]); copies > 0; --copies, ++job) {
                if (run.way == GridRun::tail) return std::nullopt;
                const RunTiming& timing = same.ways[run.way].timing;
                const bool is_seated = timing.group().has_state();
                solution.timetable[*job] = {run.start, timing.way().run,
                                            is_seated ? (seat++)->second : timing.group().first};
                for (int further = 1; is_seated && further < timing.way().machines; ++further)
                    solution.further_machines.emplace_back(*job, (seat++)->second);
            }
        }
    }
    return name_machines(instance, solution) ? std::optional(std::move(solution)) : std::nullopt;
}

}  // namespace wattpace::grid
