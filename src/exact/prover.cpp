#include "exact/prover.hpp"

#include <algorithm>

#include "exact/backward/backward_beam.hpp"
#include "exact/implied_order.hpp"
#include "exact/list_beam.hpp"
#include "exact/sequence_beam.hpp"

namespace wattpace {
namespace {

/// The forward beam proves small problems sooner, and those with no due dates by rules of its own.
std::optional<double> backward_step(const Instance& instance) {
    const int most_forward = instance.objective() == Objective::tardiness ? 16 : 50;
    return instance.size() > most_forward ? backward::BackwardModel::step_for(instance) : std::nullopt;
}

}  // namespace

bool Prover::applies(const Instance& instance) {
    // Past these sizes even the narrowest pass takes longer than its bound is worth.
    constexpr int most_on_one_machine = 1000;
    constexpr int most_on_several = 50;
    if (backward_step(instance)) return true;
    if (instance.size() > (instance.machines() == 1 ? most_on_one_machine : most_on_several)) return false;
    return SequenceBeam::supports(instance) || ListBeam::supports(instance);
}

Prover::Prover(const Instance& instance, const PricedArcs& arcs)
    : instance_(&instance),
      arcs_(&arcs),
      order_(implied_order(instance)),
      first_choices_(std::ranges::count_if(order_.order(), [&](int job) { return order_.predecessors(job).empty(); })),
      polygons_(instance) {}

bool Prover::step(const Prices& prices, double price_bound, const Timetable& best, double ceiling,
                  const Budget& budget) {
    if (!beam_) {
        // The lookahead is built anew once the prices have gained this share of the gap that is left.
        constexpr double gain_worth_a_lookahead = 0.05;
        if (!lookahead_ || price_bound - looked_ahead_from_ > gain_worth_a_lookahead * (ceiling - price_bound)) {
            lookahead_.emplace(*instance_, *arcs_, prices, std::max(0.0, ceiling - price_bound), budget);
            looked_ahead_from_ = lookahead_->ready() ? price_bound : -infinity;
            return false;
        }
        polygons_.tighten(best);
        if (const auto step = backward_step(*instance_)) {
            beam_ = std::make_unique<backward::BackwardBeam>(*instance_, *step, *lookahead_, width_);
        } else if (!SequenceBeam::supports(*instance_)) {
            beam_ = std::make_unique<ListBeam>(*instance_, *lookahead_, width_);
        } else {
            beam_ = std::make_unique<SequenceBeam>(*instance_, order_, polygons_, *lookahead_, width_);
        }
    }
    constexpr std::size_t work_of_a_step = 1'000'000;
    for (std::size_t work = 0; work < work_of_a_step && !beam_->done();) {
        const std::size_t done = beam_->advance(ceiling, budget);
        work += done;
        if (done <= Beam::work_before_polling || !budget.expired()) continue;
        beam_.reset();
        return false;
    }
    if (!beam_->done()) return false;
    end_pass();
    return true;
}

void Prover::end_pass() {
    bound_ = std::max(bound_, beam_->bound());
    timetable_ = beam_->timetable();
    const bool tightened = timetable_ && polygons_.tighten(*timetable_);
    if (beam_->overflowed()) {
        // A layer is sorted in one go, which must not hold up the time limit.
        constexpr std::size_t widest = 1U << 17U;
        constexpr std::size_t most_labels = 8'000'000;
        // The earlier passes then add up to a third of the last.
        constexpr std::size_t widening = 4;
        width_ *= widening;
        // The backward beam's labels are several times smaller and quicker.
        const std::size_t size = backward_step(*instance_) ? width_ / widening : width_;
        exhausted_ = size > widest || size * instance_->size() > most_labels;
    } else {
        exhausted_ = !tightened;
    }
    beam_.reset();
}

}  // namespace wattpace
