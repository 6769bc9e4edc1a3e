#include "bound/dual/lagrangian_bound.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "bound/dual/knots.hpp"
#include "bound/lone_bound.hpp"
#include "model/unhurried_jobs.hpp"

namespace wattpace {
namespace {

/// As a multiple of a job's temperature: wide enough to show the master where the job goes if the prices move.
constexpr double window_of_offers = 10;

// As shares of the heat. A stage is calm once the master has little to gain and missed little.
constexpr double small_gain = 0.003;
constexpr double calm_gain = 0.05;
constexpr double calm_miss = 0.2;
constexpr int most_rounds = 20;

// The first stages of a large problem settle for less, which halves the time to a useful bound. Later stages do not
// always make up for that, least of all with long chains of arcs or a range of speeds, so small problems take their
// time.
constexpr int most_jobs_without_haste = 5'000;
constexpr int hasty_stages = 5;
constexpr double haste = 3.5;
constexpr int hasty_evaluations = 12;

// As shares of the gap. Softening costs the bound about a third of the heat, so cooling far below the gap would only
// slow the master. A stage is idle if it was cold and still gained little.
constexpr double first_heat = 0.1;
constexpr double least_heat = 0.01;
constexpr double cold_heat = 0.3;
constexpr double idle_gain = 0.02;

/// About 10 ms.
constexpr std::int64_t work_of_a_step = 1'000'000;

bool misses_latest_ends(const Instance& instance, const Timetable& timetable) {
    for (int job = 0; instance.has(Feature::latest_end) && job < instance.size(); ++job) {
        if (timetable[job].end() > last_end(instance, job)) return true;
    }
    return false;
}

/// Every job ends as late as a best schedule may have it, and buys the most energy at the highest price.
double dearest_optimum(const Instance& instance) {
    if (!instance.has(Feature::latest_end) || instance.horizon() == infinity) return infinity;
    double cost = 0;
    for (int job = 0; job < instance.size(); ++job) {
        double energy = 0;
        for (int group = 0; group < instance.groups(); ++group) {
            for (const Pace& pace : instance.paces(job, group)) energy = std::max(energy, pace.energy);
        }
        energy += instance.plant().setups().longest().energy;
        cost += instance.delay(job).cost(std::min(last_end(instance, job), instance.horizon())) +
                std::max(0.0, instance.tariff().highest()) * energy;
    }
    return cost;
}

bool is_hasty(const Instance& instance, int stage) {
    return stage <= hasty_stages && instance.size() > most_jobs_without_haste && !instance.has(Feature::curves);
}

MasterView view_of(SoftMaster& master, bool hasty) {
    MasterView view{std::bind_front(&SoftMaster::evaluate, &master), std::bind_front(&SoftMaster::curvature, &master)};
    if (hasty) view.evaluations = hasty_evaluations;
    return view;
}

}  // namespace

bool LagrangianBound::supports(const Instance& instance) {
    return instance.features().within(basic_features | Features{Feature::latest_end, Feature::unlike_machines,
                                                                Feature::setups, Feature::setup_energy,
                                                                Feature::endless_tariff});
}

LagrangianBound::LagrangianBound(const Instance& instance, const Timetable& timetable)
    : instance_(&instance),
      arcs_(instance.precedence(), instance.size(), unhurried_jobs(instance)),
      setups_(instance),
      prices_(first_prices(instance, timetable, arcs_.size())),
      reach_(instance, setups_, prices_.knots.back()),
      dearest_(dearest_optimum(instance)) {}

void LagrangianBound::step(const Timetable& best, double cost, const Budget& budget, Workers* workers) {
    if (infeasible_) {
        ++stages_done_;
        return;
    }
    switch (phase_) {
        case Phase::new_knots:
            refine(best, cost);
            if (budget.expired()) break;
            [[fallthrough]];
        case Phase::new_stage:
            begin_stage(best, cost, budget);
            break;
        case Phase::members:
            price_members(cost, budget);
            break;
        case Phase::master:
            master_->watch(&budget);
            ascent_.climb(view_of(*master_, is_hasty(*instance_, stages_begun_)), prices_.values, small_gain * heat_,
                          budget);
            master_->watch(nullptr);
            if (budget.expired()) ascent_.restart();
            master_->set_values(prices_.values);
            phase_ = Phase::members;
            break;
        case Phase::all_jobs:
            price_all_jobs(cost, budget, workers);
            break;
    }
}

// A timetable that misses latest ends may cost less than the optimum, or than the bound, so it says little.
double LagrangianBound::gap(double cost, double bound) const {
    constexpr double share_of_the_bound = 0.02;
    if (!misses_latest_ends_ && std::isfinite(cost)) return cost - bound;
    const double guess = std::max(share_of_the_bound * std::abs(bound), last_gain_);
    return std::isfinite(cost) ? std::max(guess, std::abs(cost - bound)) : guess;
}

void LagrangianBound::refine(const Timetable& best, double cost) {
    // Past these, more knots and spans gain less than they slow each round.
    constexpr int knots_of_a_job = 4;
    constexpr int fewest_knots = 100;
    constexpr int knots_of_all_groups = 100'000;
    constexpr int most_steps_followed = 1000;
    constexpr int knots_of_a_step = 3;
    constexpr double spans_of_a_knot = 0.4;
    constexpr int most_spans = 48;
    constexpr int most_slopes = 250'000;
    constexpr double growth = 1.5;
    // One span an arc is much quicker to fit, and is a good start for more.
    constexpr int stages_with_one_span = 2;

    const double last_knot = prices_.knots.back();
    const int steps = std::min(reach_.tariff.step_at(last_knot), most_steps_followed);
    const int most_knots =
        std::min(std::max(knots_of_a_job * instance_->size(), fewest_knots) + knots_of_a_step * steps,
                 knots_of_all_groups / prices_.groups);
    const int knots = std::min(most_knots, static_cast<int>(growth * static_cast<double>(prices_.knots.size())));
    int spans = 1;
    if (arcs_.size() > 0 && stages_begun_ >= stages_with_one_span) {
        spans = std::max(prices_.spans(),
                         std::min({static_cast<int>(spans_of_a_knot * knots), most_spans, most_slopes / arcs_.size()}));
    }
    prices_ = finer_prices(*instance_, best, std::move(prices_), knots, spans, arcs_.size());
    if (prices_.knots.back() > last_knot) reach_ = Reach(*instance_, setups_, prices_.knots.back());

    misses_latest_ends_ = misses_latest_ends(*instance_, best);
    const double known = members_priced_ == 0 ? bound_ : std::max(bound_, estimate_);
    const double noise = first_heat * tolerance::lp * std::abs(known);
    heat_ = std::min(heat_, std::max({heat_ / 2, least_heat * gap(cost, known), noise}));
    // The first heat came from a timetable that may have hidden how much the latest ends cost.
    if (instance_->has(Feature::latest_end)) heat_ = std::max(heat_, first_heat * last_gain_);
    phase_ = Phase::new_stage;
}

void LagrangianBound::begin_stage(const Timetable& best, double cost, const Budget& budget) {
    if (heat_ == 0) {
        const double alone = lone_bound(*instance_);
        infeasible_ = alone == infinity;
        if (infeasible_) return;
        misses_latest_ends_ = misses_latest_ends(*instance_, best);
        const bool trusted = !misses_latest_ends_ && std::isfinite(cost);
        heat_ = first_heat * std::max(gap(cost, alone), (trusted ? tolerance::lp : 1) * std::abs(alone));
        if (heat_ == 0) heat_ = 1;
    }
    if (stale_shares_) shares_ = heat_shares(sheet(), best, budget);
    if (shares_.empty()) return;
    stale_shares_ = false;
    // A sample this large misleads the prices by less than their knots do. Arcs tie jobs together, so only a problem
    // with none can be sampled.
    constexpr int members_of_a_knot = 20;
    constexpr int fewest_members = 1500;
    constexpr int most_members = 100'000;
    const int jobs = instance_->size();
    const int wanted = members_of_a_knot * static_cast<int>(prices_.knots.size());
    const int sample = arcs_.size() > 0 ? jobs : std::clamp(wanted, fewest_members, most_members);
    if (!master_ || (sample >= 2 * sample_ && std::ssize(master_->members()) < jobs)) {
        sample_ = sample;
        ascent_ = {};  // A new master knows few runs, so its first moves must be damped.
        std::vector<double> machines(prices_.groups);
        for (int group = 0; group < prices_.groups; ++group) machines[group] = machines_in_use(*instance_, group);
        master_.emplace(arcs_, setups_, prices_, choose_members(best, shares_, sample), std::move(machines));
    }
    master_->arrange(prices_, shares_, heat_);
    ascent_.restart();
    round_ = 0;
    ++stages_begun_;
    phase_ = Phase::members;
}

const PriceSheet& LagrangianBound::sheet() {
    if (!pass_.sheet) pass_.sheet.emplace(*instance_, arcs_, setups_, reach_, prices_);
    return *pass_.sheet;
}

void LagrangianBound::price_members(double cost, const Budget& budget) {
    const auto members = master_->members();
    Pricer pricer(sheet(), budget);
    Offers offers;
    // Gathering takes about this much for each member.
    constexpr std::int64_t work_of_a_member = 100;
    for (std::int64_t gathered = 0; pass_.next < std::ssize(members); ++pass_.next, gathered += work_of_a_member) {
        if (pricer.priced().work() + gathered > work_of_a_step) return;
        const auto [job, count] = members[pass_.next];
        const double temperature = heat_ * shares_[job];
        const double known = master_->cheapest(pass_.next);
        offers.window = window_of_offers * temperature;
        offers.cheapest = known;
        offers.runs.clear();
        const double least = pricer.price(job, pricing_slack * temperature, offers);
        if (pricer.priced().interrupted()) return;
        pass_.total += count * (least - pricer.priced().rounding_error());
        pass_.missed += count * (known - offers.cheapest);
        master_->gather(pass_.next, offers);
    }
    end_round(cost);
}

void LagrangianBound::end_round(double cost) {
    const auto members = std::ssize(master_->members());
    const bool whole = members == instance_->size();
    if (whole) record_bound();
    estimate_ = pass_.total - rent_of(*instance_, prices_);
    members_priced_ += members;
    const double scale = is_hasty(*instance_, stages_begun_) ? haste * heat_ : heat_;
    const bool calm = ascent_.promised() < calm_gain * scale && pass_.missed < calm_miss * scale;
    pass_ = {};
    phase_ = Phase::master;
    ++round_;
    if (round_ == 1 || (!calm && round_ < most_rounds)) return;
    // A member's round is the work of many jobs in a pass, so this gives the passes about half of the time.
    constexpr int jobs_of_a_member = 24;
    if (whole) {
        RelaxedRuns runs = room_for_runs(instance_->size(), prices_.groups);
        master_->mean_runs(runs);
        end_stage(cost, std::move(runs));
    } else if (jobs_of_a_member * members_priced_ >= instance_->size()) {
        pass_.runs = room_for_runs(instance_->size(), prices_.groups);
        phase_ = Phase::all_jobs;
    } else {
        phase_ = Phase::new_knots;
    }
}

void LagrangianBound::price_all_jobs(double cost, const Budget& budget, Workers* workers) {
    advance_whole_pass(sheet(), shares_, heat_, budget, workers, pass_, pass_.runs);
    if (pass_.next < instance_->size()) return;
    record_bound();
    end_stage(cost, std::exchange(pass_, {}).runs);
}

void LagrangianBound::record_bound() {
    const double rent = rent_of(*instance_, prices_);
    const double bound = pass_.bound(rent);
    if (!(bound > bound_)) return;
    bound_ = bound;
    best_prices_ = prices_;
    infeasible_ = bound > dearest_ + tolerance::lp * (dearest_ + rent);
}

void LagrangianBound::end_stage(double cost, RelaxedRuns runs) {
    const double gain = bound_ - std::exchange(bound_before_stage_, bound_);
    last_gain_ = stages_done_ > 0 ? gain : 0;
    const double left = gap(cost, bound_);
    idle_stages_ = heat_ < cold_heat * left && gain < idle_gain * left ? idle_stages_ + 1 : 0;
    note_time_prices(prices_, runs);
    relaxed_ = std::move(runs);
    members_priced_ = 0;
    stale_shares_ = true;
    ++stages_done_;
    phase_ = Phase::new_knots;
}

}  // namespace wattpace
