#include "bound/grid/grid_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/worst_cost.hpp"
#include "model/horizon.hpp"

namespace wattpace::grid {
namespace {

/// Runs priced in one step.
constexpr std::size_t work_of_a_grid_step = 60'000;
constexpr double first_slots_of_a_run = 2.5;
constexpr double most_slots_of_a_run = 40;
/// The time covered grows by this when jobs press against its end.
constexpr double horizon_growth = 1.5;
// As shares of the heat. A stage is calm once the master has little to gain and missed little.
constexpr double gain_worth_a_step = 0.002;
constexpr double gain_of_a_calm_round = 0.03;
constexpr double miss_of_a_calm_round = 0.1;
constexpr int most_rounds_of_a_stage = 12;
// As shares of the gap. Softening costs the bound about a third of the heat.
constexpr double first_heat = 0.1;
constexpr double cold_share = 0.2;
constexpr double coldest_share = 0.01;
constexpr double gain_of_an_idle_stage = 0.01;
/// In mean powers of all jobs over the slots: how far a round moves the peak if the peak prices are all 0.
constexpr double peak_stride = 0.5;

/// The same prices over time, on other slots.
std::vector<double> carried_prices(const GridModel& from, std::span<const double> prices, const GridModel& to) {
    std::vector<double> carried(to.size());
    // Other slots may give a group other families; its prices then start afresh.
    if (from.tracks().size() != to.tracks().size()) return carried;
    for (std::size_t k = 0; k < to.tracks().size(); ++k) {
        const Track& old = from.tracks()[k];
        const Track& fresh = to.tracks()[k];
        for (int span = 0; span < fresh.spans; ++span) {
            const double place = std::floor((fresh.from + (span + 0.5) * fresh.length - old.from) / old.length);
            if (place < 0 || place >= old.spans) continue;
            carried[fresh.first + span] =
                std::min(prices[old.first + static_cast<int>(place)], to.upper_limits()[fresh.first + span]);
        }
    }
    return carried;
}

}  // namespace

GridBound::GridBound(const Instance& instance, double until)
    : instance_(&instance),
      jobs_(std::make_shared<GridJobs>(instance)),
      until_(until),
      slots_of_a_run_(first_slots_of_a_run),
      worst_cost_(worst_cost_of(instance)) {
    lay_slots(choose_slots(instance, *jobs_, until_, slots_of_a_run_));
    first_length_ = model_->slots().end() - model_->slots().from;
}

void GridBound::lay_slots(const Slots& slots) {
    auto model = std::make_shared<const GridModel>(*instance_, jobs_, slots);
    prices_ = model_ ? carried_prices(*model_, prices_, *model) : std::vector<double>(model->size());
    const double peak = master_ ? master_->suppliers().peak() : 0;
    master_.emplace(*model);
    master_->suppliers().set_peak(peak);
    model_ = std::move(model);
    master_->set_heat(heat_);
    begin_pass(has_long_passes());
}

bool GridBound::has_long_passes() const {
    constexpr double fewest_runs = 2e5;
    // Only the ways on one group are like their neighbours.
    constexpr std::size_t fewest_ways_on_a_group = 8;
    return jobs_->ways >= fewest_ways_on_a_group * instance_->groups() * jobs_->classes.size() &&
           static_cast<double>(jobs_->ways) * model_->slots().count >= fewest_runs;
}

void GridBound::begin_pass(bool is_partial) {
    is_partial_ = is_partial;
    pass_ = {model_, prices_};
    master_->suppliers().make_valid(pass_.prices);
    master_->begin_pass(pass_.prices, is_partial);
}

void GridBound::step(double cost, const Budget& budget) {
    if (bound() == infinity) return;
    if (pass_.prices.empty()) {
        const auto evaluate = [&](std::span<const double> prices, std::span<double> gradient) {
            return master_->evaluate(prices, gradient);
        };
        ascent_.climb({evaluate, [&] { return master_->curvature(); }, model_->upper_limits(), 30}, prices_,
                      gain_worth_a_step * heat_, budget);
        if (const double charge = instance_->plant().supply().peak_price(); charge > 0) {
            master_->suppliers().move_peak(
                prices_, peak_stride * (jobs_->energy > 0 ? jobs_->energy : 1) / first_length_ / charge);
        }
        begin_pass(has_long_passes());
        return;
    }
    for (std::size_t work = 0; pass_.cheapest.size() < jobs_->classes.size();) {
        if (work > work_of_a_grid_step || budget.expired()) return;
        pass_.cheapest.push_back(master_->gather(static_cast<int>(pass_.cheapest.size()), work));
    }
    end_pass(cost);
}

void GridBound::end_pass(double cost) {
    Duals done = std::exchange(pass_, {});
    done.nodes.assign(master_->nodes().begin(), master_->nodes().end());
    done.bound = master_->suppliers().exact_value(done.prices);
    // What rounding may have added, going by the size of the terms that cancel.
    double magnitude = std::abs(done.bound);
    for (std::size_t number = 0; number < done.cheapest.size(); ++number) {
        done.bound += jobs_->classes[number].count() * done.cheapest[number];
        if (done.cheapest[number] < infinity)
            magnitude += jobs_->classes[number].count() * std::abs(done.cheapest[number]);
    }
    // A run's cost may be 0 and still be the difference of large sums of prices.
    double largest_node = 0;
    for (const double node : done.nodes) largest_node = std::max(largest_node, std::abs(node));
    done.bound -= 1000 * tolerance::rounding * magnitude + 4 * tolerance::few_ulps * instance_->size() * largest_node;
    if (done.bound > worst_cost_ + tolerance::lp * (magnitude + worst_cost_)) done.bound = infinity;
    const double value = done.bound;
    partial_passes_ = is_partial_ ? partial_passes_ + 1 : 0;
    estimate_ = is_partial_ ? std::max(estimate_, value) : -infinity;
    if (!is_partial_ && (value > bound() || !duals_)) duals_ = std::make_shared<const Duals>(std::move(done));

    if (is_partial_ && value == infinity) return begin_pass(false);
    if (heat_ == 0) {
        heat_ = first_heat * std::max(cost - value, 0.01 * std::abs(cost));
        if (!(heat_ > 0 && heat_ < infinity)) heat_ = 1;
        master_->set_heat(heat_);
        return begin_pass(has_long_passes());
    }
    const bool calm =
        ascent_.promised() < gain_of_a_calm_round * heat_ && master_->missed() < miss_of_a_calm_round * heat_;
    ++round_;
    const bool is_over =
        std::exchange(ends_a_stage_, false) || (round_ > 1 && (calm || round_ > most_rounds_of_a_stage));
    if (!is_over || bound() == infinity) return;
    // A partial pass tries about this many ways of a class. Whole ones get about half of the time.
    constexpr std::size_t ways_of_a_partial_pass = 9;
    ends_a_stage_ =
        is_partial_ && (!duals_ || partial_passes_ * ways_of_a_partial_pass * jobs_->classes.size() >= jobs_->ways);
    if (ends_a_stage_) return begin_pass(false);
    end_stage(cost);
}

void GridBound::end_stage(double cost) {
    write_guide();
    // A schedule that misses a limit may cost less than the bound.
    const double reached = std::max(bound(), estimate_);
    const double gap = cost > reached ? cost - reached : std::max(heat_, 0.01 * std::abs(reached));
    const double least_heat = tolerance::lp * std::abs(cost) / 10;
    cold_ = heat_ <= std::max(cold_share * gap, least_heat);
    if (!is_partial_) {
        const double gain = bound() - std::exchange(bound_before_stage_, bound());
        idle_stages_ = cold_ && gain < gain_of_an_idle_stage * gap ? idle_stages_ + 1 : 0;
    }
    round_ = 0;
    ascent_.restart();
    if (try_more_slots()) {
        idle_stages_ = 0;
        return;
    }
    heat_ = std::min(heat_, std::max({heat_ / 2, coldest_share * gap, least_heat}));
    if (heat_ > first_heat * gap) heat_ = std::max(heat_ / 2, first_heat * gap);
    master_->set_heat(heat_);
}

bool GridBound::try_more_slots() {
    constexpr int most_growth = 64;
    const Slots& now = model_->slots();
    if (master_->overflow() > 0 && !now.complete && until_ - now.from < most_growth * first_length_) {
        until_ = now.from + horizon_growth * (now.end() - now.from);
    } else if (stalled() && !now.exact && slots_of_a_run_ < most_slots_of_a_run) {
        slots_of_a_run_ *= 2;
    } else {
        return false;
    }
    const Slots more = choose_slots(*instance_, *jobs_, until_, slots_of_a_run_);
    if (more.count == now.count && more.step == now.step) return false;
    lay_slots(more);
    return true;
}

void GridBound::write_guide() {
    constexpr double least_share = 0.01;
    master_->evaluate(prices_, {});
    Guide guide{model_, {master_->nodes().begin(), master_->nodes().end()}};
    for (int number = 0; number < std::ssize(jobs_->classes); ++number) {
        std::vector<GridRun>& runs = guide.runs.emplace_back();
        for (const GridRun& run : master_->runs(number)) {
            if (run.way != GridRun::tail && run.share * jobs_->classes[number].count() >= least_share)
                runs.push_back(run);
        }
    }
    guide.peak = instance_->plant().supply().paid_peak() + master_->suppliers().peak();
    guide.temperature = heat_ / instance_->size();
    guide_ = std::make_shared<const Guide>(std::move(guide));
}

}  // namespace wattpace::grid
