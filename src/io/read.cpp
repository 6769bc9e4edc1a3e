#include "io/document.hpp"
#include "io/plan_json.hpp"
#include "io/problem_json.hpp"
#include "wattpace/error.hpp"
#include "wattpace/io.hpp"

namespace wattpace {

Problem read_problem(Source source, const ReadOptions& options, Remarks* remarks) {
    io::Reading reading(options, remarks);
    io::Document document = io::open_document(std::move(source), reading);
    Problem problem;
    io::Json::parse(document.content, document.name, [&](const io::Json& root) { problem = io::problem_from(root); });
    if (options.objective) problem.objective = options.objective;
    problem.speeds = options.speeds.value_or(problem.speeds);
    problem.beta = options.beta.value_or(problem.beta);
    problem.energy_price = options.energy_price.value_or(problem.energy_price);
    problem.speed_changes = options.speed_changes.value_or(problem.speed_changes);
    problem.machines = options.machines.value_or(problem.machines);
    validate(problem);
    return problem;
}

Plan read_plan(Source source, const Problem& /*problem*/, const ReadOptions& options, Remarks* remarks) {
    io::Reading reading(options, remarks);
    io::Document document = io::open_document(std::move(source), reading);
    Plan plan;
    io::Json::parse(document.content, document.name, [&](const io::Json& root) { plan = io::plan_from(root); });
    return plan;
}

}  // namespace wattpace
