#include "exact/paths/chain_link.hpp"

#include "base/instruction_sets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/paths/chain_link.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <array>

HWY_BEFORE_NAMESPACE();
namespace wattpace::paths::HWY_NAMESPACE {

void relax_link_in_lanes(PricedLink link, double* values, std::uint8_t* taken) {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<double, ends_of_a_byte> lanes;
    const auto width = static_cast<int>(hn::Lanes(lanes));
    const auto slope = hn::Set(lanes, link.slope);
    const auto cost_at_zero = hn::Set(lanes, link.cost_at_zero);
    const auto first_end = hn::Set(lanes, link.first_end);
    auto ends = hn::Iota(lanes, link.last_end + 1);
    for (int time = link.last_end + 1; time > link.first_end; ++taken) {
        unsigned byte = 0;
        for (int done = 0; done < ends_of_a_byte; done += width) {
            time -= width;
            ends = hn::Sub(ends, hn::Set(lanes, width));
            const auto old = hn::LoadU(lanes, values + time);
            const auto value =
                hn::Add(hn::LoadU(lanes, values + time - link.length), hn::MulAdd(slope, ends, cost_at_zero));
            const auto falls = hn::And(hn::Lt(value, old), hn::Ge(ends, first_end));
            hn::StoreU(hn::IfThenElse(falls, value, old), lanes, values + time);
            std::array<std::uint8_t, 8> bits{};
            hn::StoreMaskBits(lanes, falls, bits.data());
            byte = (byte << static_cast<unsigned>(width)) | bits[0];
        }
        *taken = static_cast<std::uint8_t>(byte);
    }
}

}  // namespace wattpace::paths::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wattpace::paths {

void relax_link(const PricedLink& link, double* values, std::uint8_t* taken) {
    WATTPACE_DISPATCH(relax_link_in_lanes)(link, values, taken);
}

}  // namespace wattpace::paths
#endif
