#include "search/profiles/windows.hpp"

#include <algorithm>

#include "search/resources/ways.hpp"
#include "search/sequence/sequence.hpp"

namespace wattpace::search {
namespace {

/// A change that spreads to more jobs is seldom a gain, and an order against the arcs would spread for ever.
constexpr int most_pushes = 24;

}  // namespace

void Windows::Journal::note(int job, const Window& old) {
    if (!is_noted_[job]) entries_.emplace_back(job, old);
    is_noted_[job] = true;
}

void Windows::Journal::clear() {
    for (const auto& [job, old] : entries_) is_noted_[job] = false;
    entries_.clear();
}

void Windows::Journal::roll_back(std::vector<Window>& windows) {
    for (const auto& [job, old] : entries_) windows[job] = old;
    clear();
}

Windows::Windows(const Instance& instance, RandomNumberGenerator& rng)
    : instance_(&instance),
      rng_(&rng),
      profilers_(std::size_t{1} * instance.size() * instance.groups()),
      of_move_(instance.size() + instance.machines()),
      of_mark_(of_move_) {}

bool Windows::load(const Timetable& timetable, const Budget& budget) {
    windows_.assign(instance_->size() + instance_->machines(), {});
    std::vector<int> last(instance_->machines(), none);
    cost_ = 0;
    for (const int job : order_of(*instance_, timetable)) {
        if (budget.expired()) return false;
        const auto& [start, run, machine] = timetable[job];
        windows_[job] = {start, run.duration, 0, machine, last[machine]};
        link_after(std::exchange(last[machine], job), machine) = job;
        of_move_.clear();
        cost_ += windows_[job].cost = cost_of(job);
    }
    mark();
    return true;
}

Timetable Windows::timetable() const {
    std::vector<Window> marked = windows_;
    for (const auto& [job, old] : of_mark_.entries()) marked[job] = old;
    Timetable timetable;
    for (int job = 0; job < instance_->size(); ++job) {
        const Window& window = marked[job];
        const int group = instance_->plant().group_of(window.machine);
        timetable.push_back({window.start, way_lasting(*instance_, job, group, window.duration).run, window.machine});
    }
    // Moves let jobs overlap by a rounding error.
    settle_starts(*instance_, order_of(*instance_, timetable), true, timetable);
    return timetable;
}

std::optional<double> Windows::fit(int job, int machine, double duration) const {
    const int group = instance_->plant().group_of(machine);
    const auto paces = instance_->paces(job, group);
    if (paces.empty()) return std::nullopt;
    if (paces.front().duration > 0) return std::clamp(duration, paces.front().duration, paces.back().duration);
    return way_lasting(*instance_, job, group, duration).run.duration;
}

double Windows::cost_of(int job) {
    const Window& window = windows_[job];
    const int group = instance_->plant().group_of(window.machine);
    auto& profiler = profilers_[std::size_t{1} * job * instance_->groups() + group];
    if (!profiler) profiler.emplace(*instance_, job, group);
    double cost = profiler->cost(window.start, window.duration, work_);
    if (cost == infinity)
        cost =
            energy_cost(*instance_, job, group, way_lasting(*instance_, job, group, window.duration).run, window.start);
    return cost + instance_->delay(job).cost(window.end());
}

Windows::Window& Windows::changed(int job) {
    of_move_.note(job, windows_[job]);
    return windows_[job];
}

int& Windows::link_after(int previous, int machine) {
    return changed(previous == none ? instance_->size() + machine : previous).next;
}

void Windows::set(int job, double start, double duration) {
    Window& window = changed(job);
    window.start = start;
    window.duration = duration;
}

void Windows::relink(int job, int machine, int previous) {
    Window& window = changed(job);
    link_after(window.previous, window.machine) = window.next;
    if (window.next != none) changed(window.next).previous = window.previous;
    window.machine = machine;
    window.previous = previous;
    window.next = std::exchange(link_after(previous, machine), job);
    if (window.next != none) changed(window.next).previous = job;
}

double Windows::ready_at(int job) const {
    const int previous = windows_[job].previous;
    double ready = start_time(previous == none ? 0 : windows_[previous].end(), instance_->release(job));
    for (const int before : instance_->precedence().predecessors(job)) ready = std::max(ready, windows_[before].end());
    return ready;
}

double Windows::needed_by(int job) const {
    const int next = windows_[job].next;
    double needed = std::min(instance_->latest_end(job), next == none ? infinity : windows_[next].start);
    for (const int after : instance_->precedence().successors(job)) needed = std::min(needed, windows_[after].start);
    return needed;
}

void Windows::pass_on(int job, double old_end, Give give) {
    const auto push = [&](int other) {
        const Window old = windows_[other];
        const bool moves = old.start < windows_[job].end() || (give.follows && same_time(old.start, old_end));
        if (!moves || pushes_left_-- <= 0) return;
        const double start = ready_at(other);
        set(other, start, rng_->unit() <= give.squeeze ? *fit(other, old.machine, old.end() - start) : old.duration);
        if (!same_time(windows_[other].end(), old.end())) pass_on(other, old.end(), give);
    };
    if (windows_[job].next != none) push(windows_[job].next);
    for (const int after : instance_->precedence().successors(job)) push(after);
}

void Windows::pass_back(int job, double old_start, Give give) {
    const auto push = [&](int other) {
        const Window old = windows_[other];
        const bool moves = old.end() > windows_[job].start || (give.follows && same_time(old.end(), old_start));
        if (!moves || pushes_left_-- <= 0) return;
        const double end = needed_by(other);
        const double wanted = rng_->unit() <= give.squeeze ? end - old.start : old.duration;
        const double duration = *fit(other, old.machine, std::min(wanted, end - instance_->earliest_start(other)));
        set(other, end - duration, duration);
        if (!same_time(end - duration, old.start)) pass_back(other, old.start, give);
    };
    if (windows_[job].previous != none) push(windows_[job].previous);
    for (const int before : instance_->precedence().predecessors(job)) push(before);
}

void Windows::make_way(int job, const Window& old, Give give) {
    pushes_left_ = most_pushes;
    if (windows_[job].start != old.start) pass_back(job, old.start, give);
    if (windows_[job].end() != old.end()) pass_on(job, old.end(), give);
}

double Windows::weigh() {
    const Precedence& precedence = instance_->precedence();
    for (const auto& [job, old] : of_move_.entries()) {
        if (job >= instance_->size()) continue;
        work_ += 4 + std::ssize(precedence.predecessors(job)) + std::ssize(precedence.successors(job));
        const Window& window = windows_[job];
        if (overrun(ready_at(job), window.start) > 0 || overrun(window.end(), needed_by(job)) > 0) return infinity;
    }
    loss_ = 0;
    for (const auto& [job, old] : of_move_.entries()) {
        Window& window = windows_[job];
        if (window.start == old.start && window.duration == old.duration && window.machine == old.machine) continue;
        window.cost = cost_of(job);
        loss_ += window.cost - old.cost;
    }
    return loss_;
}

void Windows::keep() {
    for (const auto& [job, old] : of_move_.entries()) of_mark_.note(job, old);
    of_move_.clear();
    cost_ += loss_;
}

void Windows::undo() { of_move_.roll_back(windows_); }

void Windows::mark() {
    of_mark_.clear();
    cost_at_mark_ = cost_;
}

void Windows::restore() {
    of_mark_.roll_back(windows_);
    cost_ = cost_at_mark_;
}

}  // namespace wattpace::search
