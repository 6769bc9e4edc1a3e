#pragma once

#include <cstdint>
#include <vector>

namespace wattpace {

/// Those that the vector kernels are compiled for, from the narrowest.
enum class InstructionSet : std::uint8_t { baseline, avx2, avx512 };

/// Those that this processor has, from the narrowest.
[[nodiscard]] std::vector<InstructionSet> instruction_sets();
/// The widest, unless a test has chosen another.
[[nodiscard]] InstructionSet instruction_set();
void use_instruction_set(InstructionSet set);

template <class Kernel>
[[nodiscard]] Kernel* widest_kernel(Kernel* baseline, decltype(baseline) avx2, decltype(baseline) avx512) {
    const InstructionSet set = instruction_set();
    if (avx512 != nullptr && set >= InstructionSet::avx512) return avx512;
    return avx2 != nullptr && set >= InstructionSet::avx2 ? avx2 : baseline;
}

}  // namespace wattpace

/// The build of a Highway kernel that suits this processor. Highway's own dispatch needs its shared library, which
/// measures the clock when it is loaded. That takes 5 ms, as long as the rest of the command's start-up.
#define WATTPACE_DISPATCH(kernel) \
    ::wattpace::widest_kernel(&HWY_STATIC_DISPATCH(kernel), HWY_CHOOSE_AVX2(kernel), HWY_CHOOSE_AVX3(kernel))
