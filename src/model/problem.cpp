#include "wattpace/problem.hpp"

#include <algorithm>

#include "model/precedence.hpp"
#include "model/validate.hpp"

namespace wattpace {

Objective objective_of(const Problem& problem) {
    if (problem.objective) return *problem.objective;
    const bool has_due = std::ranges::any_of(problem.jobs, [](const Job& job) { return job.due.has_value(); });
    return has_due ? Objective::tardiness : Objective::completion;
}

std::string id_of(const Problem& problem, std::size_t position) {
    const std::string& id = problem.jobs[position].id;
    return id.empty() ? std::to_string(position + 1) : id;
}

void validate(const Problem& problem) {
    validate_fields(problem);
    [[maybe_unused]] const Precedence acyclic(problem);
}

}  // namespace wattpace
