#include "model/id_index.hpp"

#include <bit>
#include <functional>
#include <string>

#include "wattpace/error.hpp"

namespace wattpace {
namespace {

constexpr int free_slot = -1;

}  // namespace

IdIndex::IdIndex(const Problem& problem)
    : problem_(&problem), slots_(std::bit_ceil(2 * problem.jobs.size() + 1), free_slot) {
    for (std::size_t job = 0; job < problem.jobs.size(); ++job) {
        const std::string id = id_of(problem, job);
        int& slot = slots_[slot_of(id)];
        if (slot != free_slot) {
            throw JobError(job, id, "id",
                           "jobs " + std::to_string(slot + 1) + " and " + std::to_string(job + 1) +
                               " both have the id \"" + id + "\"; ids must be unique");
        }
        slot = static_cast<int>(job);
    }
}

std::optional<int> IdIndex::find(std::string_view id) const {
    const int job = slots_[slot_of(id)];
    return job == free_slot ? std::nullopt : std::optional(job);
}

std::size_t IdIndex::slot_of(std::string_view id) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = std::hash<std::string_view>{}(id)&mask;
    for (; slots_[slot] != free_slot; slot = (slot + 1) & mask) {
        const std::string& held = problem_->jobs[slots_[slot]].id;
        if (held.empty() ? id_of(*problem_, slots_[slot]) == id : held == id) break;
    }
    return slot;
}

}  // namespace wattpace
