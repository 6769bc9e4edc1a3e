#pragma once

#include <optional>
#include <string>

#include "request.hpp"
#include "wattpace/frontier.hpp"
#include "wattpace/problem.hpp"
#include "wattpace/result.hpp"

namespace wattpace::cli {

/// One problem of a request, read from its file. What the readers and the solver have to say goes to standard error.
class Task {
public:
    Task(const Request& request, std::string path);

    [[nodiscard]] const Problem& problem() const { return problem_; }
    [[nodiscard]] const std::optional<Plan>& plan() const { return plan_; }

    [[nodiscard]] Result solve() const;
    [[nodiscard]] Frontier frontier() const;
    void warn_of_deadlines(const Schedule& schedule) const;

private:
    /// Calls `work` with the request's options, the plan, the time that is left, Ctrl-C and a progress line.
    template <class Work>
    auto run(const Work& work) const;
    /// Adds to the result's warnings what only the reader knew, and tells them all.
    void warn_of(Result& result) const;

    const Request& request_;
    std::string path_;
    Problem problem_;
    std::optional<Plan> plan_;
    Remarks remarks_;
    double starting_seconds_ = 0;  ///< Of the process, before it came to read.
    double reading_seconds_ = 0;
};

}  // namespace wattpace::cli
