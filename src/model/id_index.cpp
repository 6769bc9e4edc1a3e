#include "model/id_index.hpp"

#include <bit>
#include <functional>
#include <string>

#include "wattpace/error.hpp"

namespace wattpace {
namespace {

constexpr int free_slot = -1;
constexpr std::size_t short_id_size = 7;

std::uint64_t slot_key(std::string_view id) {
    if (id.size() > short_id_size) return std::hash<std::string_view>{}(id) | std::uint64_t{1} << 63U;
    std::uint64_t key = id.size();
    for (const char c : id) key = key << 8U | static_cast<unsigned char>(c);
    return key;
}

}  // namespace

IdIndex::IdIndex(const Problem& problem)
    : problem_(&problem), slots_(std::bit_ceil(2 * problem.jobs.size() + 1), Slot{0, free_slot}) {
    for (std::size_t job = 0; job < problem.jobs.size(); ++job) {
        if (job + lookahead < problem.jobs.size()) prefetch(problem.jobs[job + lookahead].id);
        const std::string id = id_of(problem, job);
        Slot& slot = slots_[slot_of(id)];
        if (slot.job != free_slot) {
            throw JobError(job, id, "id",
                           "jobs " + std::to_string(slot.job + 1) + " and " + std::to_string(job + 1) +
                               " both have the id \"" + id + "\"; ids must be unique");
        }
        slot = {slot_key(id), static_cast<int>(job)};
    }
}

std::optional<int> IdIndex::find(std::string_view id) const {
    const int job = slots_[slot_of(id)].job;
    return job == free_slot ? std::nullopt : std::optional(job);
}

void IdIndex::prefetch(std::string_view id) const {
    __builtin_prefetch(&slots_[std::hash<std::string_view>{}(id) & (slots_.size() - 1)]);
}

std::size_t IdIndex::slot_of(std::string_view id) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = std::hash<std::string_view>{}(id)&mask;
    const std::uint64_t key = slot_key(id);
    for (; slots_[slot].job != free_slot; slot = (slot + 1) & mask) {
        if (slots_[slot].key != key) continue;
        const int job = slots_[slot].job;
        if (id.size() <= short_id_size || problem_->jobs[job].id == id || id_of(*problem_, job) == id) break;
    }
    return slot;
}

}  // namespace wattpace
