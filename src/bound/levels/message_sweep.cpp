#include "bound/levels/message_sweep.hpp"

#include "base/instruction_sets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bound/levels/message_sweep.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>

HWY_BEFORE_NAMESPACE();
namespace wattpace::levels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

class Sweeper {
public:
    Sweeper(const LevelModel& model, SweepState& state)
        : model_(&model),
          state_(&state),
          levels_(model.levels()),
          prices_(levels_ * model.groups),
          sums_(state.scratch.data()),
          own_(sums_ + levels_),
          costs_(own_ + levels_),
          durations_(costs_ + prices_) {
        for (int shift = 0; shift < std::ssize(shifts_); ++shift) {
            for (int lane = 0; lane < width(); ++lane) {
                const int from = state.goes_forward ? lane - (1 << shift) : lane + (1 << shift);
                shifts_[shift][lane] = std::clamp(from, 0, width() - 1);
            }
        }
        ends_.fill(state.goes_forward ? width() - 1 : 0);
    }

    void visit(int job) {
        prefetch(job + (state_->goes_forward ? jobs_fetched_ahead : -jobs_fetched_ahead));
        const float least = add_up(job);
        choose(job, least);
        const int entering = model_->entering_begins[job + 1] - model_->entering_begins[job];
        const int leaving = model_->leaving_begins[job + 1] - model_->leaving_begins[job];
        const float share = 1 / static_cast<float>(std::max({1, entering, leaving}));
        for (int k = 0; state_->goes_forward && k < leaving; ++k)
            pass_on<true>(model_->leaving[model_->leaving_begins[job] + k], least, share);
        for (int k = 0; !state_->goes_forward && k < entering; ++k)
            pass_on<false>(model_->entering_begins[job] + k, least, share);
    }

private:
    using Tag = hn::CappedTag<float, level_padding>;
    static constexpr float barred = 1e30F;
    static constexpr int jobs_fetched_ahead = 3;

    static int width() { return static_cast<int>(hn::Lanes(Tag())); }
    [[nodiscard]] float* message(int arc) const { return &state_->messages[static_cast<std::size_t>(arc) * levels_]; }

    // GCC drops a call that only prefetches, unless it is inlined.
    HWY_INLINE void fetch(int arc) const {
        for (int level = 0; level < levels_; level += level_padding) __builtin_prefetch(message(arc) + level);
    }

    HWY_INLINE void prefetch(int job) const {
        if (job < 0 || job >= model_->size()) return;

        for (int arc = model_->entering_begins[job]; arc < model_->entering_begins[job + 1]; ++arc) fetch(arc);
        for (int k = model_->leaving_begins[job]; k < model_->leaving_begins[job + 1]; ++k) fetch(model_->leaving[k]);
    }

    /// Fills the job's costs and durations by price, its own least cost by level, and that with its arcs' prices.
    float add_up(int job) {
        const Tag tag;
        const LevelJob& point = model_->jobs[job];
        for (int level = 0; level < levels_; level += width()) {
            const auto energy_price = hn::LoadU(tag, &model_->energy_prices[level]);
            auto own = hn::Set(tag, barred);
            for (int group = 0, list = job * model_->groups; group < model_->groups; ++group, ++list) {
                const auto time_price = hn::LoadU(tag, &state_->time_prices[group * levels_ + level]);
                auto best = hn::Set(tag, barred);
                auto its_duration = hn::Zero(tag);
                for (int pace = model_->pace_begins[list]; pace < model_->pace_begins[list + 1]; ++pace) {
                    const auto duration = hn::Set(tag, model_->paces[pace].duration);
                    const auto cost = hn::MulAdd(duration, time_price,
                                                 hn::Mul(hn::Set(tag, model_->paces[pace].energy), energy_price));
                    its_duration = hn::IfThenElse(hn::Lt(cost, best), duration, its_duration);
                    best = hn::Min(best, cost);
                }
                hn::StoreU(best, tag, costs_ + group * levels_ + level);
                hn::StoreU(its_duration, tag, durations_ + group * levels_ + level);
                own = hn::Min(own, best);
            }
            hn::StoreU(own, tag, own_ + level);
            const auto time = hn::LoadU(tag, &model_->times[level]);
            const auto lateness = hn::Max(hn::Zero(tag), hn::Sub(time, hn::Set(tag, point.due)));
            hn::StoreU(hn::MulAdd(hn::Set(tag, point.weight), lateness, own), tag, sums_ + level);
        }
        for (int arc = model_->entering_begins[job]; arc < model_->entering_begins[job + 1]; ++arc)
            add_message(arc, -1);
        for (int k = model_->leaving_begins[job]; k < model_->leaving_begins[job + 1]; ++k)
            add_message(model_->leaving[k], 1);
        auto least = hn::Set(tag, barred);
        for (int level = 0; level < levels_; level += width()) {
            const auto time = hn::LoadU(tag, &model_->times[level]);
            const auto is_barred =
                hn::Or(hn::Lt(time, hn::Set(tag, point.first)), hn::Gt(time, hn::Set(tag, point.last)));
            const auto sum = hn::IfThenElse(is_barred, hn::Set(tag, barred), hn::LoadU(tag, sums_ + level));
            hn::StoreU(sum, tag, sums_ + level);
            least = hn::Min(least, sum);
        }
        return hn::GetLane(hn::MinOfLanes(tag, least));
    }

    void add_message(int arc, float sign) {
        const Tag tag;
        const float* const values = message(arc);
        float* const sums = sums_;
        for (int level = 0, end = levels_; level < end; level += width())
            hn::StoreU(hn::MulAdd(hn::Set(tag, sign), hn::LoadU(tag, values + level), hn::LoadU(tag, sums + level)),
                       tag, sums + level);
    }

    /// Turns the costs into the shares of a soft choice, and adds up what those take. (1 − x/8)⁸ stands for exp(−x).
    void choose(int job, float least) {
        constexpr float power = 8;
        const Tag tag;
        const float coldness = 1 / (state_->temperature * model_->jobs[job].size);
        auto total = hn::Zero(tag);
        for (int first = 0; first < prices_; first += levels_) {
            for (int level = 0; level < levels_; level += width()) {
                const auto excess =
                    hn::Add(hn::Sub(hn::LoadU(tag, sums_ + level), hn::Set(tag, least)),
                            hn::Sub(hn::LoadU(tag, costs_ + first + level), hn::LoadU(tag, own_ + level)));
                auto share =
                    hn::Max(hn::Zero(tag), hn::NegMulAdd(excess, hn::Set(tag, coldness / power), hn::Set(tag, 1)));
                share = hn::Mul(share, share);
                share = hn::Mul(share, share);
                // Numbers too small for full precision are slow.
                share = hn::IfThenZeroElse(hn::Lt(share, hn::Set(tag, 1e-2F)), hn::Mul(share, share));
                hn::StoreU(share, tag, costs_ + first + level);
                total = hn::Add(total, share);
            }
        }
        const auto scale = hn::Div(hn::Set(tag, 1), hn::SumOfLanes(tag, total));
        for (int price = 0; price < prices_; price += width()) {
            const auto load =
                hn::Mul(hn::Mul(scale, hn::LoadU(tag, costs_ + price)), hn::LoadU(tag, durations_ + price));
            hn::StoreU(load, tag, costs_ + price);
            hn::StoreU(hn::Add(load, hn::LoadU(tag, &state_->loads[price])), tag, &state_->loads[price]);
        }
        if (job % state_->sample_every == 0) add_responses(coldness * static_cast<float>(state_->sample_every));
        if (!state_->beliefs.empty()) state_->beliefs[job] = belief();
    }

    /// The covariance of the job's loads.
    void add_responses(float coldness) {
        const Tag tag;
        int first = prices_;
        int last = 0;
        for (int price = 0; price < prices_; price += width()) {
            if (hn::AllTrue(tag, hn::Eq(hn::LoadU(tag, costs_ + price), hn::Zero(tag)))) continue;
            first = std::min(first, price);
            last = price + width();
        }
        for (int price = first; price < last; ++price) {
            if (costs_[price] == 0) continue;
            float* const row = &state_->responses[static_cast<std::size_t>(price) * prices_];
            const float weight = coldness * costs_[price];
            for (int other = first; other < last; other += width())
                hn::StoreU(
                    hn::NegMulAdd(hn::Set(tag, weight), hn::LoadU(tag, costs_ + other), hn::LoadU(tag, row + other)),
                    tag, row + other);
            row[price] += weight * durations_[price];
        }
    }

    /// The mean start and duration on the group that has most of the job.
    [[nodiscard]] Belief belief() const {
        const int most = static_cast<int>(std::max_element(costs_, costs_ + prices_) - costs_);
        const int group = most / levels_;
        if (costs_[most] == 0) return {model_->times[std::min_element(sums_, sums_ + levels_) - sums_], 0, group};
        float load = 0;
        float start = 0;
        float share = 0;
        for (int level = 0, price = group * levels_; level < levels_; ++level, ++price) {
            if (costs_[price] == 0) continue;
            load += costs_[price];
            start += costs_[price] * model_->times[level];
            share += costs_[price] / durations_[price];
        }
        return {start / load, load / share, group};
    }

    template <int shift>
    [[nodiscard]] HWY_INLINE hn::Vec<Tag> least_with(hn::Vec<Tag> costs) const {
        if ((1 << shift) >= width()) return costs;
        return hn::Min(costs, hn::TableLookupLanes(costs, hn::SetTableIndices(Tag(), shifts_[shift].data())));
    }

    /// Forward, the arc tells its second job the least that the first costs at each level or before. Backward, it tells
    /// the first the least that the second costs at each level or after.
    template <bool forward>
    void pass_on(int arc, float least, float share) {
        const Tag tag;
        float* const values = message(arc);
        const float* const sums = sums_;
        const int levels = levels_;
        const auto shares = hn::Set(tag, share);
        auto so_far = hn::Set(tag, barred);
        for (int done = 0; done < levels; done += width()) {
            const int level = forward ? done : levels - width() - done;
            const auto sum = hn::LoadU(tag, sums + level);
            const auto old = hn::LoadU(tag, values + level);
            auto cost = hn::MulAdd(shares, hn::Sub(sum, hn::Set(tag, least)), forward ? hn::Neg(old) : old);
            cost = hn::IfThenElse(hn::Lt(sum, hn::Set(tag, barred)), cost, sum);
            cost = least_with<3>(least_with<2>(least_with<1>(least_with<0>(cost))));
            cost = hn::Min(cost, so_far);
            hn::StoreU(forward ? hn::Neg(cost) : cost, tag, values + level);
            so_far = hn::TableLookupLanes(cost, hn::SetTableIndices(tag, ends_.data()));
        }
    }

    const LevelModel* model_;
    SweepState* state_;
    int levels_;
    int prices_;
    float* sums_;
    float* own_;
    float* costs_;
    float* durations_;
    /// For a running minimum within a vector: the lane 1, 2, 4 and 8 places back, and the lane at its far end.
    std::array<std::array<std::int32_t, level_padding>, 4> shifts_{};
    std::array<std::int32_t, level_padding> ends_{};
};

void sweep_in_lanes(const LevelModel& model, int first, int end, SweepState& state) {
    Sweeper sweeper(model, state);
    for (int done = 0; done < end - first; ++done) sweeper.visit(state.goes_forward ? first + done : end - 1 - done);
}

}  // namespace wattpace::levels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wattpace::levels {

void sweep_messages(const LevelModel& model, int first, int end, SweepState& state) {
    state.scratch.resize(std::size_t{2} * model.levels() * (1 + model.groups));
    WATTPACE_DISPATCH(sweep_in_lanes)(model, first, end, state);
}

}  // namespace wattpace::levels
#endif
