#include "search/negotiation/slot_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/site_bill.hpp"
#include "search/resources/ways.hpp"

namespace wattpace::search {
namespace {

/// As a share of a slot: a time this near the edge of one is on it.
constexpr double on_the_edge = 1e-9;
constexpr float no_start = std::numeric_limits<float>::infinity();

/// Where times share no grid, a run wastes half a slot. With many jobs, quick sweeps are worth more than that.
double slots_of_a_run(const Instance& instance) {
    constexpr double of_all_runs = 2000;
    constexpr double fewest = 6;
    constexpr double most = 24;
    return std::clamp(of_all_runs / instance.size(), fewest, most);
}

std::size_t ways_taken_of(std::size_t ways) {
    constexpr std::size_t most_ways_of_a_job = 16;
    return std::min(ways, most_ways_of_a_job);
}

}  // namespace

SlotModel::SlotModel(const Instance& instance, double until)
    : instance_(&instance),
      jobs_(instance),
      slots_(grid::choose_slots(instance, jobs_, until, slots_of_a_run(instance))) {
    open_.assign(instance.groups() + 1, std::vector<float>(slots_.count, 1));
    for (int slot = 0; slot < slots_.count; ++slot) {
        const double from = slots_.time(slot) + on_the_edge * slots_.step;
        const double to = slots_.time(slot + 1) - on_the_edge * slots_.step;
        for (int group = 0; group < instance.groups(); ++group) {
            const ClosedTime::Span closed = instance.plant().group(group).closed.next(from);
            open_[group][slot] = closed.from <= from && closed.to >= to ? 0 : 1;
        }
        if (instance.has(Feature::site)) add_site_slot(from, to);
    }
}

double SlotModel::runs() const {
    std::size_t ways = 0;
    for (const grid::JobClass& same : jobs_.classes) ways += same.jobs.size() * ways_taken_of(same.ways.size());
    return static_cast<double>(ways) * slots_.count;
}

void SlotModel::add_site_slot(double from, double to) {
    const Supply& supply = instance_->plant().supply();
    SiteSlot slot{infinity, infinity, infinity,
                  supply.saving(instance_->tariff().mean_price(from, to - from)) * slots_.step};
    for (int step = interval_at(supply.times(), from); step <= interval_at(supply.times(), to); ++step) {
        slot.room = std::min(slot.room, supply.steps()[step].room);
        slot.headroom = std::min(slot.headroom, supply.paid_peak() - supply.steps()[step].net);
        slot.surplus = std::min(slot.surplus, supply.steps()[step].surplus());
    }
    site_.push_back(slot);
}

double SlotModel::start_in(const RunTiming& timing, int slot) const {
    return timing.next_start(std::max(slots_.time(slot), instance_->earliest_start(timing.job())));
}

bool SlotModel::add_job() {
    const int job = static_cast<int>(ways_.size());
    const auto place_of = [&](double time) {
        return std::min<double>(slots_.count + 1, (time - slots_.from) / slots_.step);
    };
    const int first = std::max(0, static_cast<int>(place_of(instance_->earliest_start(job)) + on_the_edge));
    std::vector<SlotWay>& ways = ways_.emplace_back();
    std::vector<double> costs;
    double least_in_the_sun = infinity;
    const std::vector<grid::GridWay>& all = jobs_.classes[jobs_.class_of[job]].ways;
    for (std::size_t count = ways_taken_of(all.size()), k = 0; k < count; ++k) {
        const grid::GridWay& listed = all[count > 1 ? k * (all.size() - 1) / (count - 1) : 0];
        const Way& given = listed.timing.way();
        const RunTiming timing(
            *instance_, job, listed.widest > 0 ? way_lasting(*instance_, job, given.group, given.run.duration) : given);
        SlotWay way{timing.way(), timing.highest_power(), timing.pauses(), first};
        for (int slot = first; slot < slots_.count; ++slot) {
            const double start = start_in(timing, slot);
            if (start == infinity) break;
            double saved = 0;
            double cost = 0;
            const double end = timing.for_each_draw(start, [&](const Draw& draw) {
                cost += draw.cost(instance_->tariff());
                saved += lone_saving(*instance_, draw);
            });
            const int after = static_cast<int>(std::ceil(place_of(end) - on_the_edge));
            if (after > slots_.count || overrun(end, instance_->deadline(job)) > 0) break;
            cost = place_of(start) + on_the_edge < slot + 1 ? cost + instance_->delay(job).cost(end) : infinity;
            least_in_the_sun = std::min(least_in_the_sun, cost - saved);
            costs.push_back(cost);
            way.ends.push_back(std::max(after, slot + 1));
        }
        if (!way.ends.empty()) ways.push_back(std::move(way));
    }
    if (least_in_the_sun == infinity) return false;
    const double least = std::ranges::min(costs);
    least_cost_ += least;
    least_cost_in_the_sun_ += least_in_the_sun;
    auto cost = costs.begin();
    for (SlotWay& way : ways) {
        for (; way.costs.size() < way.ends.size(); ++cost)
            way.costs.push_back(*cost - least < std::numeric_limits<float>::max() ? static_cast<float>(*cost - least)
                                                                                  : no_start);
    }
    return true;
}

std::optional<Solution> SlotModel::solution(const std::vector<Choice>& choices) const {
    Solution solution{Timetable(choices.size())};
    for (const int job : instance_->precedence().order()) {
        const RunTiming timing(*instance_, job, ways_[job][choices[job].way].way);
        double start = start_in(timing, choices[job].slot);
        for (const int before : instance_->precedence().predecessors(job)) {
            const Placement& placed = solution.timetable[before];
            if (overrun(RunTiming(*instance_, before, placed).end(placed.start), start) > 0) return std::nullopt;
        }
        solution.timetable[job] = {start, timing.way().run, timing.group().first};
    }
    return name_machines(*instance_, solution) ? std::optional(std::move(solution)) : std::nullopt;
}

}  // namespace wattpace::search
