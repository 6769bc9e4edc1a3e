#include "base/instruction_sets.hpp"

#include <atomic>

namespace wattpace {
namespace {

std::atomic<InstructionSet>& chosen_set() {
    static std::atomic<InstructionSet> set = instruction_sets().back();
    return set;
}

}  // namespace

std::vector<InstructionSet> instruction_sets() {
    std::vector sets{InstructionSet::baseline};
#ifdef __x86_64__
    // These are the features that Highway compiles for. The test also asks whether the system saves the registers.
    __builtin_cpu_init();
    if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
          __builtin_cpu_supports("bmi2")))
        return sets;
    sets.push_back(InstructionSet::avx2);
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))
        sets.push_back(InstructionSet::avx512);
#endif
    return sets;
}

InstructionSet instruction_set() { return chosen_set().load(std::memory_order_relaxed); }

void use_instruction_set(InstructionSet set) { chosen_set() = set; }

}  // namespace wattpace
