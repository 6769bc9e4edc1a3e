#include "paper/lp/price_row.hpp"

#include "base/instruction_sets.hpp"
#include "base/tolerances.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paper/lp/price_row.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace wattpace::engine::HWY_NAMESPACE {

double price_row_in_lanes(const LpMode* modes, const LpMode* modes_end, const Delay& delay,
                          const PricedIntervals& intervals, double* costs) {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<double, row_padding> lanes;
    const auto never = hn::Set(lanes, infinity);
    auto least = never;
    for (int t = 0; t < intervals.count; t += static_cast<int>(hn::Lanes(lanes))) {
        const auto end = hn::LoadU(lanes, intervals.ends + t);
        const auto price = hn::LoadU(lanes, intervals.prices + t);
        auto cheapest = never;
        for (const LpMode* mode = modes; mode != modes_end; ++mode) {
            const auto cost = hn::MulAdd(price, hn::Set(lanes, mode->duration), hn::Set(lanes, mode->cost));
            cheapest = hn::Min(cheapest, hn::IfThenElse(hn::Lt(end, hn::Set(lanes, mode->earliest_end)), never, cost));
        }
        const auto late = hn::Sub(hn::LoadU(lanes, intervals.starts + t), hn::Set(lanes, delay.due));
        cheapest = hn::MulAdd(hn::Max(late, hn::Zero(lanes)), hn::Set(lanes, delay.weight), cheapest);
        hn::StoreU(cheapest, lanes, costs + t);
        least = hn::Min(least, cheapest);
    }
    return hn::GetLane(hn::MinOfLanes(lanes, least));
}

}  // namespace wattpace::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wattpace::engine {

double price_row(std::span<const LpMode> modes, const Delay& delay, const PricedIntervals& intervals, double* costs) {
    return WATTPACE_DISPATCH(price_row_in_lanes)(modes.data(), modes.data() + modes.size(), delay, intervals, costs);
}

}  // namespace wattpace::engine
#endif
