#include "report/entry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/tolerances.hpp"
#include "model/id_index.hpp"
#include "report/words.hpp"
#include "wattpace/error.hpp"

namespace wattpace::report {
namespace {

std::string name_of(const Problem& problem, const Job& job, const Part& part) {
    if (job.modes.empty()) return figure(speed_of(problem, part));
    const int mode = part.mode.value_or(0);
    const std::string& name = job.modes.at(mode).name;
    return name.empty() ? fmt::format("mode {}", mode) : name;
}

double overrun(const ScheduledJob& run, std::optional<double> limit) {
    const double late = limit ? run.end - *limit : 0;
    return late > tolerance::time * run.end ? late : 0;
}

}  // namespace

double Entry::lateness() const { return overrun(*run, job->due); }

std::optional<double> Entry::latest_end(const Problem& problem) const {
    if (!job->latest_end) return problem.latest_end;
    return std::min(*job->latest_end, problem.latest_end.value_or(infinity));
}

bool Entry::is_late(const Problem& problem) const { return lateness() > 0 || overrun(*run, latest_end(problem)) > 0; }

std::string Entry::how(const Problem& problem) const {
    if (run->parts.empty()) return name_of(problem, *job, {.mode = run->mode, .speed = run->speed});
    // A job that follows a tariff may have hundreds. The tables list them all.
    constexpr std::size_t most_parts_named = 6;
    if (run->parts.size() > most_parts_named) return fmt::format("{} changes of speed", run->parts.size() - 1);
    std::string text;
    for (const Part& part : run->parts) {
        text += fmt::format("{}{} at {}", text.empty() ? "" : ", ", percent(part.share), name_of(problem, *job, part));
    }
    return text;
}

double Entry::speed(double paused) const {
    const double duration = run->end - run->start - paused;
    if (duration <= 0) return 0;
    if (run->speed) return *run->speed;
    return (job->work ? *job->work : std::ranges::max_element(job->modes, {}, &Mode::duration)->duration) / duration;
}

std::vector<Entry> entries_of(const Problem& problem, const Schedule& schedule) {
    const IdIndex index(problem);
    std::vector<Entry> entries;
    entries.reserve(schedule.size());
    for (const ScheduledJob& run : schedule) {
        if (const std::size_t ahead = entries.size() + IdIndex::lookahead; ahead < schedule.size())
            index.prefetch(schedule[ahead].id);
        const std::optional<int> position = index.find(run.id);
        if (!position) throw InputError(fmt::format(R"(the schedule has a job "{}" that the problem lacks)", run.id));
        entries.push_back({&problem.jobs[*position], &run});
    }
    return entries;
}

double speed_of(const Problem& problem, const Part& part) {
    const auto* listed = std::get_if<std::vector<double>>(&problem.speeds);
    return listed != nullptr && part.mode ? listed->at(*part.mode) : part.speed.value_or(1);
}

}  // namespace wattpace::report
