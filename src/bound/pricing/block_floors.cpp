#include "bound/pricing/block_floors.hpp"

#include "base/instruction_sets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bound/pricing/block_floors.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace wattpace::HWY_NAMESPACE {

// Under a block's lows, a run that starts x into it costs a line in x plus its delay. That is convex, and least at
// either end or where the run ends on its due date.
void block_floors_in_lanes(const BlockRuns& runs, const Pace* paces, int count, double* floors, double* least) {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<double, Blocks::padding> lanes;
    const Blocks& blocks = *runs.blocks;
    const auto never = hn::Set(lanes, infinity);
    const auto zero = hn::Zero(lanes);
    const auto weight = hn::Set(lanes, runs.delay.weight);
    const auto earliest = hn::Set(lanes, runs.earliest);
    const double* from = blocks.from.data() + runs.first;
    for (int k = 0; k < count; ++k, floors += runs.count) {
        const double duration = paces[k].duration;
        const bool usual = duration <= blocks.longest_run;
        const double* energy_price = (usual ? blocks.energy_price : blocks.energy_price_ahead).data() + runs.first;
        const double* time_price = blocks.time_price.data() + runs.first;
        const double* time_slope = blocks.time_slope.data() + runs.first;
        const double last_start = runs.last_end - duration;
        const auto latest = hn::Set(lanes, last_start < runs.last_start ? last_start : runs.last_start);
        const auto held = hn::Set(lanes, usual ? duration + runs.setup : 0);
        const auto to_middle = hn::Set(lanes, (duration - runs.setup) / 2);
        const auto on_time_until = hn::Set(lanes, runs.delay.due - duration);
        const auto energy = hn::Set(lanes, paces[k].energy);
        auto lowest = never;
        for (int block = 0; block < runs.count; block += static_cast<int>(hn::Lanes(lanes))) {
            const auto begin = hn::LoadU(lanes, from + block);
            const auto first = hn::Max(begin, earliest);
            const auto last = hn::Min(hn::LoadU(lanes, from + block + 1), latest);
            const auto price_slope = hn::LoadU(lanes, time_slope + block);
            const auto slope = hn::MulAdd(held, price_slope, hn::LoadU(lanes, runs.net_slope + block));
            const auto wanted = hn::IfThenElse(hn::Lt(hn::Add(slope, weight), zero), last, on_time_until);
            const auto start = hn::IfThenElse(hn::Lt(slope, zero), hn::Max(first, hn::Min(wanted, last)), first);
            auto cost = hn::MulAdd(energy, hn::LoadU(lanes, energy_price + block), hn::LoadU(lanes, runs.net + block));
            cost = hn::MulAdd(held, hn::MulAdd(price_slope, to_middle, hn::LoadU(lanes, time_price + block)), cost);
            cost = hn::MulAdd(slope, hn::Sub(start, begin), cost);
            cost = hn::MulAdd(weight, hn::Max(zero, hn::Sub(start, on_time_until)), cost);
            cost = hn::IfThenElse(hn::Gt(first, last), never, cost);
            hn::StoreU(cost, lanes, floors + block);
            lowest = hn::Min(lowest, cost);
        }
        least[k] = hn::GetLane(hn::MinOfLanes(lanes, lowest));
    }
}

}  // namespace wattpace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wattpace {

void block_floors(const BlockRuns& runs, std::span<const Pace> paces, double* floors, double* least) {
    WATTPACE_DISPATCH(block_floors_in_lanes)(runs, paces.data(), static_cast<int>(paces.size()), floors, least);
}

}  // namespace wattpace
#endif
