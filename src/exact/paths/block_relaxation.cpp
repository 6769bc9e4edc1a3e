#include "exact/paths/block_relaxation.hpp"

#include "base/instruction_sets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/paths/block_relaxation.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <array>

HWY_BEFORE_NAMESPACE();
namespace wattpace::paths::HWY_NAMESPACE {

void relax_in_lanes(const Item* items, const BlockItem* listed, int count, const double* prices, int from,
                    Reached& reached) {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<double, block_length> lanes;
    for (unsigned offset = 0; offset < block_length; offset += hn::Lanes(lanes)) {
        const int index = from + static_cast<int>(offset) + block_length;
        const auto time = hn::Iota(lanes, from + offset);
        auto first = hn::Set(lanes, infinity);
        auto second = first;
        auto job = hn::Set(lanes, Item::idle);
        for (int k = 0; k < count; ++k) {
            const Item& item = items[listed[k].item];
            const int start = index - item.length;
            const auto its_job = hn::Set(lanes, item.job);
            const auto before =
                hn::IfThenElse(hn::Eq(hn::LoadU(lanes, &reached.job[start]), its_job),
                               hn::LoadU(lanes, &reached.second[start]), hn::LoadU(lanes, &reached.first[start]));
            const auto lateness = hn::Max(hn::Zero(lanes), hn::Sub(time, hn::Set(lanes, item.due)));
            const auto own = hn::MulAdd(hn::Set(lanes, item.weight), lateness,
                                        hn::Set(lanes, item.energy_cost - prices[item.job + 1]));
            const std::array<std::uint8_t, 8> ends{static_cast<std::uint8_t>(listed[k].ends >> offset)};
            const auto value =
                hn::IfThenElse(hn::LoadMaskBits(lanes, ends.data()), hn::Add(before, own), hn::Set(lanes, infinity));
            second = hn::IfThenElse(hn::Eq(job, its_job), second, hn::Min(second, hn::Max(first, value)));
            job = hn::IfThenElse(hn::Lt(value, first), its_job, job);
            first = hn::Min(first, value);
        }
        hn::StoreU(first, lanes, &reached.first[index]);
        hn::StoreU(second, lanes, &reached.second[index]);
        hn::StoreU(job, lanes, &reached.job[index]);
    }
}

}  // namespace wattpace::paths::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wattpace::paths {

void relax_block(const PathProblem& problem, std::span<const BlockItem> items, std::span<const double> prices, int from,
                 Reached& reached) {
    WATTPACE_DISPATCH(relax_in_lanes)(problem.items.data(), items.data(), static_cast<int>(items.size()), prices.data(),
                                      from, reached);
}

}  // namespace wattpace::paths
#endif
