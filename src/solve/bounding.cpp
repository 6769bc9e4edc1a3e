#include "solve/bounding.hpp"

#include <algorithm>

#include "bound/dual/certificate.hpp"
#include "bound/pricing/pricer.hpp"
#include "paper/lp/relaxation.hpp"
#include "paper/rounding/saias.hpp"

namespace wattpace {

Bounding::Bounding(const Instance& instance, const Options& options, bool with_beam)
    : instance_(&instance),
      options_(&options),
      priceable_(instance.size() > 0 && LagrangianBound::supports(instance)),
      provable_(with_beam && priceable_ && Prover::applies(instance)),
      paper_tried_(!instance.features().within(basic_features)) {}

void Bounding::step(const Incumbent& incumbent, const Budget& budget) {
    // By then the prices give a far better start than the LP, for less work.
    constexpr int stages_of_prices_alone = 5;
    if (!priceable_) return;
    const bool priced = prices_ && prices_->stages_done() >= stages_of_prices_alone && prices_->bound() < infinity;
    if (priced && !paper_tried_) {
        run_paper(budget);
    } else if (priced && can_prove() && provers_turn()) {
        step_prover(incumbent, budget);
    } else {
        step_prices(incumbent, budget);
    }
}

// While the prices still rise, a pass may follow each stage if it is about as much work. Both grow with the jobs and
// their modes: a stage also with the knots, and a pass with its width and the jobs that are free to go next.
bool Bounding::provers_turn() {
    if (!prover_) prover_.emplace(*instance_, prices_->arcs());
    if (prices_->stalled() || prover_->in_pass()) return true;
    // In partial schedules of a layer, times their choices.
    constexpr std::size_t knot_with_arcs = 200;
    constexpr std::size_t knot_without = 50;
    const std::size_t work_of_a_knot = prices_->arcs().size() > 0 ? knot_with_arcs : knot_without;
    return stage_of_last_pass_ < prices_->stages_done() &&
           prover_->width() * prover_->first_choices() <= work_of_a_knot * prices_->best_prices().knots.size();
}

void Bounding::settle(const Incumbent& incumbent, const Budget& budget) {
    if (!paper_tried_ && !incumbent.proved()) run_paper(budget);
    if (options_->certificate) settle_prices(incumbent, budget);
}

void Bounding::settle_prices(const Incumbent& incumbent, const Budget& budget) {
    if (!priceable_) return;
    // By then the heat is a millionth of what it was.
    constexpr int most_stages = 20;
    const auto good_enough = [&] {
        return prices_->stalled() || prices_->stages_done() >= most_stages ||
               relative_gap(incumbent.cost(), std::max(prices_->bound(), level_bound())) <=
                   std::max(options_->gap, tolerance::lp);
    };
    while (!budget.expired() && !(prices_ && good_enough())) step_prices(incumbent, budget);
}

bool Bounding::stalled() const {
    if (!priceable_) return true;
    return paper_tried_ && prices_stalled() && (!can_prove() || prover_stalled_);
}

Certificate Bounding::certificate() const {
    if (!LagrangianBound::supports(*instance_)) return {.bound = -infinity};
    if (levels_ && level_bound() > prices_->priced_bound())
        return certificate_of(*instance_, prices_->arcs(), levels_->best_prices(), level_bound());
    return certificate_of(*instance_, prices_ ? &*prices_ : nullptr);
}

bool Bounding::can_use_all_threads() const {
    // A shorter pass is over within a round, while the searches run.
    const int fewest_jobs = is_slow_to_price(*instance_) ? 5'000 : 50'000;
    if (instance_->size() < fewest_jobs || !prices_) return false;
    return is_on_levels() ? levels_->in_wide_pass() : prices_->in_wide_pass() && !prices_->stalled();
}

void Bounding::step_prices(const Incumbent& incumbent, const Budget& budget, Workers* workers) {
    if (!prices_) {
        prices_.emplace(*instance_, incumbent.best());
        const auto most = options_->certificate ? levels::MostSlopes::in_a_certificate : levels::MostSlopes::in_memory;
        if (levels::LevelRelaxation::suits(*instance_, prices_->arcs(), incumbent.best(), incumbent.cost(), most))
            levels_.emplace(*instance_, prices_->arcs(), incumbent.best(), incumbent.cost(), most);
        return;
    }
    if (is_on_levels()) {
        levels_->step(incumbent.cost(), budget, workers);
        harvest_.bound = std::max(harvest_.bound, levels_->bound());
        if (auto relaxed = levels_->take_relaxed_runs()) harvest_.relaxed = std::move(relaxed);
        return;
    }
    prices_->step(incumbent.best(), incumbent.cost(), budget, workers);
    harvest_.bound = std::max(harvest_.bound, prices_->bound());
    // While the master is far behind the levels, its runs would only distract the search.
    const bool is_near = level_bound() - prices_->bound() < std::abs(incumbent.cost() - level_bound());
    auto relaxed = prices_->take_relaxed_runs();
    if (!relaxed || !is_near) return;
    harvest_.relaxed = std::move(relaxed);
    constexpr std::size_t most_prices_to_copy = 300'000;
    if (instance_->groups() == 1 && prices_->best_prices().values.size() <= most_prices_to_copy)
        harvest_.time_prices = std::make_shared<const Prices>(prices_->best_prices());
}

void Bounding::step_prover(const Incumbent& incumbent, const Budget& budget) {
    if (!prover_->in_pass()) gap_before_pass_ = incumbent.cost() - std::max(incumbent.bound(), harvest_.bound);
    if (!prover_->step(prices_->best_prices(), prices_->bound(), incumbent.best(), incumbent.ceiling(), budget)) return;
    stage_of_last_pass_ = prices_->stages_done();
    harvest_.bound = std::max(harvest_.bound, prover_->bound());
    if (auto timetable = prover_->take_timetable()) harvest_.timetables.push_back(std::move(*timetable));
    // Each pass takes four times as long as the last, so a long one must have earned the next.
    constexpr std::size_t cheap_pass = 200'000;
    constexpr double fair_gain = 0.2;
    prover_stalled_ = prover_->width() * instance_->size() > cheap_pass &&
                      incumbent.cost() - prover_->bound() > (1 - fair_gain) * gap_before_pass_;
}

void Bounding::run_paper(const Budget& budget) {
    paper_tried_ = true;
    if (!instance_->features().within(paper_features)) return;
    // The LP seldom beats the prices, so it is not begun where it could not finish in its share.
    constexpr double share_of_time = 0.2;
    constexpr double most_jobs_a_second = 100'000;
    constexpr int most_jobs = 300'000;
    const Budget slice = budget.slice(share_of_time * (budget.elapsed() + budget.remaining()));
    if (instance_->size() > std::min<double>(most_jobs, most_jobs_a_second * slice.remaining())) return;
    Workers alone(1);
    const Relaxation relaxation = solve_relaxation(*instance_, *options_, slice, alone);
    harvest_.bound = std::max(harvest_.bound, relaxation.lower_bound);
    if (!relaxation.solved) return;
    lp_ = relaxation.summary;
    std::optional<Timetable> best;
    double least = infinity;
    for (const Rounding& rounding : roundings_worth_trying(*instance_, *options_)) {
        Timetable timetable = saias(*instance_, relaxation, rounding).timetable;
        if (const double cost = costs_of(*instance_, timetable).total(); cost < least) {
            least = cost;
            best = std::move(timetable);
        }
        if (slice.expired()) break;
    }
    if (best) harvest_.timetables.push_back(std::move(*best));
}

}  // namespace wattpace
