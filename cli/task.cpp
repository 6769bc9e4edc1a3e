#include "task.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <utility>

#include "base/budget.hpp"
#include "solve/option.hpp"
#include "terminal.hpp"
#include "wattpace/error.hpp"
#include "wattpace/solve.hpp"

namespace wattpace::cli {
namespace {

/// Writing a schedule through a pipe takes about this many times as long as reading its problem did.
constexpr double writing_share = 1.1;

/// Tells the reader's remarks even if reading fails, as they often explain why.
struct ToldRemarks {
    bool quiet;
    Remarks remarks{};

    ~ToldRemarks() {
        if (!quiet) {
            for (const std::string& note : remarks.notes) tell("note", note);
        }
        for (const std::string& warning : remarks.warnings) tell("warning", warning);
    }
};

}  // namespace

Task::Task(const Request& request, std::string path) : request_(request), path_(std::move(path)) {
    // With files, Ctrl-C waits for the first schedule. A terminal or a pipe may never end, so there it must not.
    const auto is_file = [](const std::filesystem::path& input) {
        std::error_code ignored;
        return std::filesystem::is_regular_file(input, ignored);
    };
    const bool from_files = std::ranges::all_of(request.inputs(), is_file);
    if (from_files && (request.command == Command::solve || request.command == Command::frontier)) catch_interrupts();

    const Budget clock;
    const std::clock_t ticks = std::clock();
    ToldRemarks told{.quiet = request.quiet};
    problem_ = read_problem({.name = path_}, request.reading, &told.remarks);
    if (request.plan) plan_ = read_plan({.name = *request.plan}, problem_, request.reading, &told.remarks);
    remarks_ = told.remarks;
    // Time spent waiting for a pipe is not ours, and does not count against the limit.
    reading_seconds_ = from_files ? clock.elapsed() : static_cast<double>(std::clock() - ticks) / CLOCKS_PER_SEC;
    if (request.problems.size() == 1) starting_seconds_ = static_cast<double>(ticks) / CLOCKS_PER_SEC;
}

template <class Work>
auto Task::run(const Work& work) const {
    Options options = request_.solving;
    options.initial = plan_;
    options.stop = &catch_interrupts();
    if (const double limit = time_limit_of(options); std::isfinite(limit)) {
        options.time_limit = std::max(0.0, limit - starting_seconds_ - (1 + writing_share) * reading_seconds_);
    }
    ProgressLine line;
    if (!request_.quiet && ProgressLine::possible()) {
        options.on_progress = [&](const Progress& progress) { line.show(progress); };
    }
    try {
        return work(options);
    } catch (const InputError& error) {
        throw InputError(path_ + ": " + error.what());
    }
}

Result Task::solve() const {
    Result result = run([&](const Options& options) { return wattpace::solve(problem_, options); });
    warn_of(result);
    return result;
}

Frontier Task::frontier() const {
    Frontier curve =
        run([&](const Options& options) { return wattpace::frontier(problem_, options, request_.tracing); });
    if (curve.chosen) warn_of(curve.points[*curve.chosen].result);
    return curve;
}

void Task::warn_of_deadlines(const Schedule& schedule) const {
    if (const auto missed = missed_deadlines(problem_, schedule, remarks_)) tell("warning", path_ + ": " + *missed);
}

void Task::warn_of(Result& result) const {
    if (const auto missed = missed_deadlines(problem_, result.schedule, remarks_)) result.warnings.push_back(*missed);
    for (const std::string& warning : result.warnings) tell("warning", path_ + ": " + warning);
}

}  // namespace wattpace::cli
