#include "search/profiles/profile_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "search/resources/ways.hpp"

namespace wattpace::search {
namespace {

constexpr std::int64_t work_of_a_profile_step = 300'000;
constexpr int moves_between_polls = 64;
constexpr int fewest_jobs_annealed = 6;
constexpr int most_jobs_annealed = 32;
/// Moves for each job of an episode. They grow by the factor with each sweep over all jobs.
constexpr double first_moves = 30;
constexpr double most_moves = 3000;
constexpr double growth_of_moves = 1.1;
/// A start from the relaxation is polished for some short sweeps before it is judged. It may be a little worse than
/// the last one, as it will have another order.
constexpr int sweeps_of_a_trial = 12;
constexpr double moves_on_trial = 150;
constexpr double margin_of_a_start = 0.02;
/// As a share of what one of its jobs costs: the highest temperature of an episode of `most_moves`. It is drawn from a
/// range this wide, and falls by the last factor.
constexpr double hottest = 0.3;
constexpr double range_of_heat = 50;
constexpr double fall_of_heat = 300;

}  // namespace

bool ProfileSearch::applies(const Instance& instance) {
    return SpeedProfiler::applies(instance) && instance.features().within(Windows::supported);
}

ProfileSearch::ProfileSearch(const Instance& instance, std::uint64_t seed)
    : instance_(&instance), rng_(seed), windows_(instance, rng_), by_start_(instance.size()), effort_(first_moves) {
    std::iota(by_start_.begin(), by_start_.end(), 0);
}

void ProfileSearch::restart(const Timetable& timetable, const Budget& budget) {
    best_cost_ = windows_.load(timetable, budget) ? windows_.cost() : infinity;
    moves_left_ = jobs_until_sort_ = sweeps_on_trial_ = 0;
}

void ProfileSearch::follow(const RelaxedRuns& relaxed, const Budget& budget) {
    std::vector<Run> runs;
    std::vector<int> machines;
    std::vector<double> middles;
    for (int job = 0; job < instance_->size(); ++job) {
        const int group = relaxed.groups.empty() ? 0 : relaxed.groups[job];
        if (instance_->paces(job, group).empty()) return;
        runs.push_back(way_lasting(*instance_, job, group, relaxed.durations[job]).run);
        machines.push_back(instance_->plant().group(group).first);
        middles.push_back(relaxed.starts[job] + relaxed.durations[job] / 2);
    }
    const Solution start{.timetable = list_schedule(*instance_, instance_->precedence().order_by(middles), runs,
                                                    relaxed.starts, machines),
                         .follows_tariff = true};
    const Appraisal appraisal = appraise(*instance_, start);

    const double cost = appraisal.costs.total();
    if (appraisal.violation > 0 || cost >= followed_cost_ + (is_on_trial() ? 0 : margin_of_a_start * std::abs(cost)))
        return;
    followed_cost_ = cost;
    restart(start.timetable, budget);
    sweeps_on_trial_ = sweeps_of_a_trial;
}

Solution ProfileSearch::best() const { return {.timetable = windows_.timetable(), .follows_tariff = true}; }

bool ProfileSearch::stalled() const {
    constexpr std::int64_t patience_for_a_job = 3'000'000;
    return work_ + windows_.work() > 3 * gained_at_ + patience_for_a_job * instance_->size();
}

void ProfileSearch::step(const Budget& budget) {
    const auto work = [&] { return work_ + windows_.work(); };
    for (const std::int64_t until = work() + work_of_a_profile_step; best_cost_ < infinity && work() < until;) {
        if (moves_left_ == 0) begin_episode();
        if (moves_left_ % moves_between_polls == 0 && budget.expired()) return;
        attempt();
        temperature_ *= cooling_;
        if (--moves_left_ == 0) end_episode();
    }
}

void ProfileSearch::begin_episode() {
    const int size = instance_->size();
    if (jobs_until_sort_ <= 0) {
        std::ranges::sort(by_start_, {}, [&](int job) { return std::pair(windows_[job].start, job); });
        jobs_until_sort_ = size;
        effort_ = std::min(most_moves, effort_ * growth_of_moves);
        sweeps_on_trial_ = std::max(0, sweeps_on_trial_ - 1);
    }
    const int count =
        std::min(size, std::max(fewest_jobs_annealed, rng_.reach(most_jobs_annealed)) + 2 * instance_->machines());
    jobs_ = std::span(by_start_).subspan(std::clamp(rng_.below(size + count) - count, 0, size - count), count);
    jobs_until_sort_ -= count;
    double scale = 0;
    for (const int job : jobs_) {
        const Windows::Window& window = windows_[job];
        const Delay& delay = instance_->delay(job);
        scale += std::abs(window.cost - delay.cost(window.end())) + delay.weight * window.duration;
    }
    const double effort = is_on_trial() ? std::min(effort_, moves_on_trial) : effort_;
    moves_left_ = static_cast<int>(effort * count);
    temperature_ = hottest * effort / most_moves * scale / count * std::pow(range_of_heat, -rng_.unit());
    cooling_ = std::pow(fall_of_heat, -1.0 / moves_left_);
}

void ProfileSearch::end_episode() {
    if (windows_.cost() >= best_cost_) return windows_.restore();
    if (best_cost_ - windows_.cost() > tolerance::lp * std::abs(best_cost_)) gained_at_ = work_ + windows_.work();
    best_cost_ = windows_.cost();
    windows_.mark();
}

int ProfileSearch::draw_job() { return jobs_[rng_.below(static_cast<int>(jobs_.size()))]; }

void ProfileSearch::attempt() {
    work_ += 8;
    const int job = draw_job();
    const int kind = rng_.below(8);
    const bool is_move = kind == 0   ? swap(job, draw_job())
                         : kind == 1 ? rotate(job)
                         : kind == 2 ? insert(job, draw_job())
                                     : retime(job);
    if (is_move && windows_.weigh() <= temperature_ * rng_.exponential()) {
        windows_.keep();
    } else {
        windows_.undo();
    }
}

/// At any scale, and often where the job's cost has a kink.
double ProfileSearch::time_near(int job, double time) {
    const double length = windows_[job].duration + instance_->longest(job) / 4;
    const double aim = time + rng_.sign() * rng_.unit() * 2 * length / rng_.reach(rng_.one_in(2) ? 15 : 4095);
    const int kind = rng_.below(16);
    if (kind == 0) return instance_->delay(job).due;
    // Where the data are round, so are most kinks, which small moves would only creep up on.
    constexpr std::array grains{1.0, 4.0, 10.0, 60.0, 3600.0};
    if (const double parts = grains[rng_.below(grains.size())]; kind == 15) return std::round(time * parts) / parts;
    const double change = instance_->tariff().next_change(std::max(0.0, kind == 1 ? time + length / rng_.unit() : aim));
    return kind < 6 && change < infinity ? change : aim;
}

Windows::Give ProfileSearch::draw_give() { return {rng_.one_in(2) ? 1 : rng_.unit(), !rng_.one_in(4)}; }

bool ProfileSearch::retime(int job) {
    const Windows::Window old = windows_[job];
    const bool shifts = rng_.one_in(3);
    double start = old.start;
    double duration = old.duration;
    if (rng_.one_in(2)) {
        start = std::max(instance_->earliest_start(job), time_near(job, old.start));
        if (!shifts) duration = *windows_.fit(job, old.machine, old.end() - start);
    } else {
        const double end = std::min(instance_->deadline(job), time_near(job, old.end()));
        if (!shifts) duration = *windows_.fit(job, old.machine, end - start);
        if (duration != end - start) start = std::max(instance_->earliest_start(job), end - duration);
    }
    windows_.set(job, start, duration);
    windows_.make_way(job, old, draw_give());
    return true;
}

/// Each takes the other's window, or its start with its own duration.
bool ProfileSearch::swap(int job, int other) {
    if (windows_[other].next == job) std::swap(job, other);
    const std::array jobs{job, other};
    const std::array olds{windows_[job], windows_[other]};
    if (job == other) return false;
    windows_.relink(job, olds[1].machine, other);
    if (olds[0].next != other) windows_.relink(other, olds[0].machine, olds[0].previous);
    const bool keeps_durations = rng_.one_in(2);
    for (const int k : {0, 1}) {
        const auto duration = windows_.fit(jobs[k], olds[1 - k].machine, olds[keeps_durations ? k : 1 - k].duration);
        if (!duration) return false;
        windows_.set(jobs[k], std::max(instance_->earliest_start(jobs[k]), olds[1 - k].start), *duration);
    }
    for (const int k : {1, 0}) windows_.make_way(jobs[k], olds[1 - k], draw_give());
    return true;
}

/// The job passes a few of its neighbours, which shift by its duration.
bool ProfileSearch::rotate(int job) {
    constexpr int most_passed = 7;
    const Windows::Window old = windows_[job];
    const bool later = rng_.one_in(2);
    int last = job;
    for (int left = rng_.reach(most_passed); left > 0; --left) {
        const int other = later ? windows_[last].next : windows_[last].previous;
        if (other == Windows::none) break;
        const Windows::Window passed = windows_[other];
        windows_.set(other, passed.start + (later ? -old.duration : old.duration), passed.duration);
        windows_.set(job, later ? passed.end() - old.duration : passed.start, old.duration);
        last = other;
    }
    if (last != job) windows_.relink(job, old.machine, later ? last : windows_[last].previous);
    return last != job;
}

/// The job goes next to the other, or first on some machine. The one before its old place may fill that.
bool ProfileSearch::insert(int job, int other) {
    const Windows::Window old = windows_[job];
    const bool is_first = other == job;
    const int machine = is_first ? rng_.below(instance_->machines()) : windows_[other].machine;
    const bool is_after = !is_first && rng_.one_in(2);
    const int previous = is_first ? Windows::none : (is_after ? other : windows_[other].previous);
    const auto duration = windows_.fit(job, machine, old.duration * (0.5 + rng_.unit()));
    if (!duration || previous == job) return false;
    windows_.relink(job, machine, previous);
    if (old.previous != Windows::none && old.previous != previous && rng_.one_in(2)) {
        const Windows::Window before = windows_[old.previous];
        windows_.set(
            old.previous, before.start,
            *windows_.fit(old.previous, old.machine, std::lerp(before.end(), old.end(), rng_.unit()) - before.start));
    }
    const double joint = is_first ? old.end() : (is_after ? windows_[other].end() : windows_[other].start);
    const double start = joint - *duration * (rng_.one_in(2) ? rng_.unit() : (is_after ? 0 : 1));
    windows_.set(job, std::max(instance_->earliest_start(job), start), *duration);
    windows_.make_way(job, {.start = -1}, {draw_give().squeeze, false});
    return true;
}

}  // namespace wattpace::search
