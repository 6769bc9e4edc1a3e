#include "search/negotiation/negotiation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace wattpace::search {
namespace {

constexpr Features negotiated_features =
    basic_features |
    Features{Feature::latest_end, Feature::unlike_machines, Feature::closed_time, Feature::endless_tariff,
             Feature::start_step, Feature::wide_jobs,       Feature::site};
/// With more, each job is a small part of the load, and ruin and recreate does as well.
constexpr int most_jobs_negotiating = 1000;
constexpr double most_runs_negotiated = 3e6;
constexpr std::int64_t work_of_a_negotiation_step = 500'000;
/// Listing a run takes this many times the work of weighing it.
constexpr int work_of_listing_a_run = 20;
constexpr int draws_of_noise = 1 << 14;

/// The slots reach this many times as far as the first schedule.
constexpr double reach_of_the_slots = 1.3;
/// Of an episode. Growth suits any time limit.
constexpr double first_sweeps = 100;
constexpr double growth_of_the_sweeps = 1.3;
constexpr double most_sweeps = 20'000;

// As shares of the regret. A stiffness is twice what a typical job pays for being wholly in excess.
constexpr double first_temperature = 0.05;
constexpr double last_temperature = 0.003;
/// No one start suits all problems, so each episode draws its own, up to this many times softer.
constexpr double stiffest_start = 0.5;
constexpr double range_of_starts = 10;
/// The end grows stiffer after each episode in which nothing fitted.
constexpr double softest_end = 6;
constexpr double stiffening_of_the_end = 1.5;
constexpr double stiffest_end = 1000;
/// A peak always fits, so it is its charge alone that flattens it.
constexpr double stiffness_of_a_peak = 2;
/// As a share of the mean run.
constexpr double typical_overlap = 0.5;

double end_of_timetable(const Instance& instance, const Timetable& timetable) {
    double begin = infinity;
    double end = 0;
    for (int job = 0; job < instance.size(); ++job) {
        begin = std::min(begin, instance.release(job));
        end = std::max(end, RunTiming(instance, job, timetable[job]).end(timetable[job].start));
    }
    return std::lerp(begin, end, reach_of_the_slots);
}

}  // namespace

bool Negotiation::applies(const Instance& instance) {
    if (instance.size() < 2 || instance.size() > most_jobs_negotiating ||
        !instance.features().within(negotiated_features))
        return false;
    for (int job = 0; job < instance.size(); ++job) {
        if (instance.shortest(job) == 0) return false;
    }
    return true;
}

Negotiation::Negotiation(const Instance& instance, const Timetable& timetable, std::uint64_t seed)
    : instance_(&instance),
      model_(instance, end_of_timetable(instance, timetable)),
      rng_(seed),
      runs_(model_.runs()),
      gave_up_(runs_ > most_runs_negotiated) {}

bool Negotiation::stalled() const {
    constexpr double patient_sweeps = 5000;
    return gave_up_ || static_cast<double>(work_ - 3 * gained_at_) > patient_sweeps * runs_;
}

std::optional<Solution> Negotiation::take_best() {
    return std::exchange(is_best_new_, false) ? model_.solution(best_) : std::nullopt;
}

void Negotiation::step(double cost, const Budget& budget) {
    for (const std::int64_t until = work_ + work_of_a_negotiation_step; work_ < until && !gave_up_;) {
        if (!model_.is_whole()) {
            gave_up_ = !model_.add_job();
            work_ += work_of_listing_a_run * static_cast<std::int64_t>(1 + runs_ / instance_->size());
            continue;
        }
        if (next_job_ == 0) {
            if (budget.expired()) return;
            if (choices_.empty()) set_up();
            if (sweep_ == 0) begin_episode(cost);
            begin_sweep();
        }
        move(next_job_);
        next_job_ = (next_job_ + 1) % instance_->size();
        if (next_job_ == 0) end_sweep();
    }
}

/// Each job begins at its cheapest run.
void Negotiation::set_up() {
    const auto slots = static_cast<std::size_t>(model_.slots());
    const int jobs = instance_->size();
    machine_loads_.assign(instance_->groups(), std::vector<double>(slots));
    power_loads_.resize(slots);
    double machines = 0;
    double power = 0;
    double length = 0;
    for (int job = 0; job < jobs; ++job) {
        const auto& ways = model_.ways(job);
        const auto way =
            std::ranges::min_element(ways, {}, [](const auto& any) { return std::ranges::min(any.costs); });
        const auto start = static_cast<int>(std::ranges::min_element(way->costs) - way->costs.begin());
        choices_.push_back({static_cast<int>(way - ways.begin()), way->first + start});
        book(job, 1);
        machines += way->way.machines;
        power += way->power;
        length += end_of(job) - choices_[job].slot;
    }
    mean_length_ = length / jobs;
    for (const Group& group : instance_->plant().groups())
        machines_.emplace_back(std::vector<double>(slots, group.count), machines / jobs);
    const auto limits_of = [&](double SlotModel::SiteSlot::* limit) {
        std::vector<double> limits;
        for (const SlotModel::SiteSlot& slot : model_.site()) limits.push_back(std::max(0.0, slot.*limit));
        return Congestion(std::move(limits), power > 0 ? power / jobs : 1);
    };
    if (instance_->plant().supply().has_limit()) limit_ = limits_of(&SlotModel::SiteSlot::room);
    if (instance_->plant().supply().peak_price() > 0) peak_ = limits_of(&SlotModel::SiteSlot::headroom);
    const auto arcs = instance_->precedence().arcs();
    overlaps_.resize(arcs.size());
    arcs_.emplace(overlaps_, typical_overlap * mean_length_);
    arcs_of_.resize(jobs);
    for (int arc = 0; arc < std::ssize(arcs); ++arc) {
        for (const int job : {arcs[arc].before, arcs[arc].after}) arcs_of_[job].push_back(arc);
    }
    // Gumbel's distribution makes the cheapest noisy run a draw from Boltzmann's.
    for (std::size_t k = 0; k < draws_of_noise + slots; ++k)
        noise_.push_back(static_cast<float>(std::log(tolerance::rounding - std::log(rng_.unit()))));
    sums_.resize(slots + 1);
    last_stiffness_ = softest_end;
}

void Negotiation::begin_episode(double cost) {
    // The best schedule known may miss limits, and so cost too little to go by.
    constexpr double least_regret = 0.02;
    const double least = model_.least_cost_in_the_sun();
    regret_ = std::max(std::min(cost, best_cost_) - least, least_regret * std::max(std::abs(least), std::abs(cost))) /
              instance_->size();
    if (regret_ == 0) regret_ = 1;
    if (sweeps_ > 0 && !has_fitted_) last_stiffness_ = std::min(last_stiffness_ * stiffening_of_the_end, stiffest_end);
    sweeps_ = std::clamp(sweeps_ * growth_of_the_sweeps, first_sweeps, most_sweeps);
    has_fitted_ = false;
    first_stiffness_ = stiffest_start * std::pow(range_of_starts, -rng_.unit());
}

void Negotiation::begin_sweep() {
    const double progress = sweep_ / sweeps_;
    temperature_ = regret_ * first_temperature * std::pow(last_temperature / first_temperature, progress);
    const double stiffness = regret_ * first_stiffness_ * std::pow(last_stiffness_ / first_stiffness_, progress);
    for (Congestion& machines : machines_) machines.set_stiffness(stiffness / mean_length_);
    if (limit_) limit_->set_stiffness(stiffness / mean_length_);
    arcs_->set_stiffness(stiffness);
    if (peak_) {
        peak_->set_stiffness(stiffness_of_a_peak * stiffness / mean_length_);
        peak_->set_allowance(peak_->best_allowance(power_loads_, instance_->plant().supply().peak_price()));
    }
    for (int group = 0; group < instance_->groups(); ++group) note_loads(group, 0, model_.slots());
}

void Negotiation::end_sweep() {
    const auto arcs = instance_->precedence().arcs();
    for (std::size_t arc = 0; arc < arcs.size(); ++arc)
        overlaps_[arc] = end_of(arcs[arc].before) - choices_[arcs[arc].after].slot;
    note_if_it_fits();
    for (int group = 0; group < instance_->groups(); ++group) machines_[group].learn(machine_loads_[group]);
    if (limit_) limit_->learn(power_loads_);
    if (peak_) peak_->learn(power_loads_);
    arcs_->learn(overlaps_);
    work_ += std::int64_t{model_.slots()} * (4 + instance_->groups());
    if (++sweep_ >= sweeps_) sweep_ = 0;
}

void Negotiation::note_if_it_fits() {
    if (arcs_->excess(overlaps_) > 0 || (limit_ && limit_->excess(power_loads_) > 0)) return;
    for (int group = 0; group < instance_->groups(); ++group) {
        if (machines_[group].excess(machine_loads_[group]) > 0) return;
    }
    has_fitted_ = true;
    double cost =
        model_.least_cost() + (peak_ ? instance_->plant().supply().peak_price() * peak_->excess(power_loads_) : 0);
    for (int job = 0; job < instance_->size(); ++job) {
        const SlotModel::SlotWay& way = model_.ways(job)[choices_[job].way];
        cost += way.costs[choices_[job].slot - way.first];
    }
    for (std::size_t slot = 0; slot < model_.site().size(); ++slot)
        cost -= model_.site()[slot].saving * std::min(power_loads_[slot], model_.site()[slot].surplus);
    if (cost >= best_cost_ - tolerance::lp * regret_) return;
    best_cost_ = cost;
    best_ = choices_;
    is_best_new_ = true;
    gained_at_ = work_;
}

int Negotiation::end_of(int job) const {
    const SlotModel::SlotWay& way = model_.ways(job)[choices_[job].way];
    return way.ends[choices_[job].slot - way.first];
}

void Negotiation::book(int job, double sign) {
    const SlotModel::SlotWay& way = model_.ways(job)[choices_[job].way];
    const std::vector<float>& draws = model_.draws(way);
    for (int slot = choices_[job].slot, end = end_of(job); slot < end; ++slot) {
        machine_loads_[way.way.group][slot] += sign * way.way.machines;
        power_loads_[slot] += sign * way.power * draws[slot];
    }
    note_loads(way.way.group, choices_[job].slot, end_of(job));
}

void Negotiation::note_loads(int group, int from, int to) {
    for (int slot = from; slot < to && !machines_.empty(); ++slot) {
        machines_[group].note(slot, machine_loads_[group][slot]);
        if (limit_) limit_->note(slot, power_loads_[slot]);
        if (peak_) peak_->note(slot, power_loads_[slot]);
    }
}

void Negotiation::add_up_charges(const SlotModel::SlotWay& way, int from, int to) {
    charges_.assign(to - from, 0);
    if (limit_) limit_->add_charges(from, way.power, charges_);
    if (peak_) peak_->add_charges(from, way.power, charges_);
    for (int slot = from; slot < to && instance_->plant().supply().has_surplus(); ++slot) {
        const SlotModel::SiteSlot& site = model_.site()[slot];
        charges_[slot - from] -=
            static_cast<float>(site.saving * std::clamp<double>(site.surplus - power_loads_[slot], 0, way.power));
    }
    for (int slot = from; slot < to && way.pauses; ++slot) charges_[slot - from] *= model_.draws(way)[slot];
    machines_[way.way.group].add_charges(from, way.way.machines, charges_);
    sums_[from] = 0;
    std::inclusive_scan(charges_.begin(), charges_.end(), sums_.begin() + from + 1);
    work_ += 10 + to - from;
}

double Negotiation::arc_charge(int job, int start, int end) const {
    double charge = 0;
    for (const int number : arcs_of_[job]) {
        const Arc& arc = instance_->precedence().arcs()[number];
        charge +=
            arcs_->charge(number, arc.before == job ? end - choices_[arc.after].slot : end_of(arc.before) - start);
    }
    return charge;
}

void Negotiation::move(int job) {
    book(job, -1);
    const auto temperature = static_cast<float>(temperature_);
    const bool has_arcs = !arcs_of_[job].empty();
    SlotModel::Choice best = choices_[job];
    float least = std::numeric_limits<float>::infinity();
    for (int number = 0; const SlotModel::SlotWay& way : model_.ways(job)) {
        add_up_charges(way, way.first, way.ends.back());
        const float* noise = &noise_[rng_.below(draws_of_noise)];
        for (int k = 0; k < std::ssize(way.costs); ++k) {
            float value = way.costs[k] + (sums_[way.ends[k]] - sums_[way.first + k]) + temperature * noise[k];
            if (value >= least) continue;
            if (has_arcs) value += static_cast<float>(arc_charge(job, way.first + k, way.ends[k]));
            if (value < least) std::tie(least, best) = std::pair(value, SlotModel::Choice{number, way.first + k});
        }
        work_ += std::ssize(way.costs) * std::ssize(arcs_of_[job]);
        ++number;
    }
    choices_[job] = best;
    book(job, 1);
}

}  // namespace wattpace::search
