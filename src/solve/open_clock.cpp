#include "solve/open_clock.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "model/site_bill.hpp"
#include "search/resources/ways.hpp"
#include "solve/methods.hpp"

namespace wattpace {
namespace {

/// With fewer, the plant's own search does as well.
constexpr int fewest_jobs_restated = 50;
constexpr int most_jobs_restated = 200'000;
/// Of the closed spans, and of the tariff's steps.
constexpr std::size_t most_changes_restated = 50'000;
/// Larger prices or weights might pass the limit on a problem's numbers.
constexpr double largest_restated = 1e15;
/// The best schedule may run slower than the first, and wait.
constexpr double reach_of_the_clock = 3;

/// So many later jobs are tried in time that would be lost before a closing.
constexpr std::ptrdiff_t jobs_tried_in_a_gap = 24;

/// Starts jobs in real time, each after those before it on its machine. In a pool that is the machine that is free
/// first.
class RealTimeScheduler {
public:
    struct Booking {
        int job;
        Placement placed;
        double end;
        bool is_put_off;  ///< By closed time or the start step.
    };

    explicit RealTimeScheduler(const Instance& instance)
        : instance_(&instance),
          timetable_(instance.size()),
          ends_(instance.size(), infinity),
          free_at_(instance.plant().machines()),
          families_(free_at_.size()) {}

    /// With the group and the duration of `model`, and no sooner than `wanted`. Its start is infinite if a predecessor
    /// is not booked, or if it can never start.
    [[nodiscard]] Booking next(int job, const Placement& model, double wanted) const {
        const Plant& plant = instance_->plant();
        const int number = plant.group_of(model.machine);
        const Group& group = plant.group(number);
        const auto pool = free_at_.begin() + group.first;
        const int machine = group.has_setups
                                ? model.machine
                                : group.first + static_cast<int>(std::min_element(pool, pool + group.count) - pool);
        const Transition setup = group.has_setups
                                     ? plant.setups().between(number, families_[machine], plant.setups().family(job))
                                     : Transition{};
        double ready = std::max(instance_->release(job), wanted);
        for (const int before : instance_->precedence().predecessors(job)) ready = std::max(ready, ends_[before]);
        const RunTiming timing(*instance_, job, search::way_lasting(*instance_, job, number, model.run.duration));
        const double earliest = start_time(free_at_[machine], ready, setup);
        const double start = ready < infinity ? timing.next_start(earliest, setup.duration) : infinity;
        return {
            job, {start, timing.way().run, machine}, start < infinity ? timing.end(start) : infinity, start > earliest};
    }

    void book(const Booking& booking) {
        timetable_[booking.job] = booking.placed;
        free_at_[booking.placed.machine] = ends_[booking.job] = booking.end;
        families_[booking.placed.machine] = instance_->plant().setups().family(booking.job);
    }

    [[nodiscard]] const Timetable& timetable() const { return timetable_; }

private:
    const Instance* instance_;
    Timetable timetable_;
    std::vector<double> ends_;  ///< Infinite until the job is booked.
    std::vector<double> free_at_;
    std::vector<int> families_;
};

}  // namespace

bool OpenClock::suits(const Instance& instance) {
    const auto has_function = [](const Job& job) { return static_cast<bool>(job.energy_function); };
    if (!instance.has(Feature::closed_time) ||
        std::max(instance.tariff().highest(), -instance.tariff().lowest()) > largest_restated)
        return false;
    for (int job = 0; job < instance.size(); ++job) {
        // Set-ups would depend on the order of two jobs of no length at one instant.
        if ((instance.has(Feature::setups) && instance.shortest(job) == 0) ||
            instance.delay(job).weight > largest_restated)
            return false;
    }
    return instance.features().within(sequence_features |
                                      Features{Feature::closed_time, Feature::start_step, Feature::endless_tariff}) &&
           instance.size() >= fewest_jobs_restated && !suits_a_grid(instance) &&
           instance.size() <= most_jobs_restated && std::ranges::none_of(instance.problem().jobs, has_function);
}

OpenClock::OpenClock(const Instance& instance, const Timetable& timetable)
    : instance_(&instance), closed_(&std::ranges::max_element(instance.plant().groups(), {}, &Group::count)->closed) {
    double begin = infinity;
    double end = 0;
    for (int job = 0; job < instance.size(); ++job) {
        begin = std::min(begin, instance.release(job));
        end = std::max(end, RunTiming(instance, job, timetable[job]).end(timetable[job].start));
    }
    until_ = begin + reach_of_the_clock * (end - begin);
    // Two more cycles show all that the spans will ever do.
    const double last = std::max(until_, closed_->settles_at()) + 2 * closed_->cycle();
    for (auto span = closed_->next(0); span.from < last && !is_cut_short_; span = closed_->next(span.to)) {
        is_cut_short_ = real_starts_.size() == most_changes_restated;
        open_starts_.push_back(open_starts_.back() + (span.from - real_starts_.back()));
        real_starts_.push_back(span.to);
    }
    if (const double open = open_time(end) - open_time(begin); open > 0) stretch_ = (end - begin) / open;
}

double OpenClock::open_time(double real) const {
    const auto span = static_cast<std::size_t>(interval_at(real_starts_, real));
    return std::min(open_starts_[span] + (real - real_starts_[span]),
                    span + 1 < open_starts_.size() ? open_starts_[span + 1] : infinity);
}

double OpenClock::real_time(double open) const {
    const int span = interval_at(open_starts_, open);
    return real_starts_[span] + (open - open_starts_[span]);
}

std::vector<TariffStep> OpenClock::tariff() const {
    const Tariff& real = instance_->tariff();
    std::vector<TariffStep> steps{{0, real.price_at(0)}};
    double time = 0;
    for (std::size_t seen = 0; time < until_; ++seen) {
        time = real.next_change(time);
        if (time == infinity) break;
        const bool is_last = time >= until_ || seen == most_changes_restated;
        // Of the steps that begin while the clock stands, the last holds.
        const double from = open_time(std::min(time, until_));
        if (from > steps.back().from + time_slack(from)) steps.push_back({from, 0});
        steps.back().price = is_last ? lowest_price_from(*instance_, std::min(time, until_))
                                     : real.price_at(time + 4 * time_slack(time));
        if (is_last) break;
    }
    return steps;
}

Problem OpenClock::problem() const {
    Problem problem = instance_->problem();
    problem.objective = Objective::tardiness;
    problem.energy_price = 1;
    problem.tariff = tariff();
    problem.tariff_period = problem.start_step = problem.latest_end = problem.tariff_known_until = std::nullopt;
    for (MachineGroup& group : problem.groups) group.closed.clear();
    for (int number = 0; Job & job : problem.jobs) {
        job.release = open_time(job.release);
        job.weight = stretch_ * instance_->delay(number).weight;
        job.due = open_time(std::max(0.0, instance_->delay(number).due));
        if (const double latest = instance_->latest_end(number++); latest < infinity)
            job.latest_end = open_time(latest);
    }
    return problem;
}

bool OpenClock::holds_for_all() const {
    const auto& groups = instance_->problem().groups;
    const auto key = [](const ClosedSpan& span) { return std::tuple(span.from, span.to, span.every); };
    for (int job = 0; job < instance_->size(); ++job) {
        if (instance_->when_closed(job) == WhenClosed::run || instance_->shortest(job) == 0) return false;
    }
    // At a closing time, such a set-up would pay a price that the open clock does not have.
    const auto draws_in_no_time = [](const Setup& setup) { return setup.duration == 0 && setup.energy > 0; };
    return !is_cut_short_ && std::ranges::none_of(instance_->problem().setups, draws_in_no_time) &&
           std::ranges::all_of(groups, [&](const MachineGroup& group) {
               return std::ranges::equal(group.closed, groups[0].closed, {}, key, key);
           });
}

// A job's delay is a staircase over open time. It gets the line of the long-run slope that touches the stairs from
// below.
std::optional<Problem> OpenClock::relaxation() const {
    if (!holds_for_all()) return std::nullopt;
    const double slope = std::max(1.0, (1 - tolerance::time) / closed_->open_share());
    std::vector<double> closings;
    // From each closing on: the most by which open time is ahead of real time over the slope.
    std::vector<double> leads;
    for (std::size_t span = 0; span + 1 < open_starts_.size(); ++span) {
        closings.push_back(real_starts_[span] + (open_starts_[span + 1] - open_starts_[span]));
        leads.push_back(open_starts_[span + 1] - closings.back() / slope);
    }
    leads.push_back(-infinity);
    std::inclusive_scan(leads.rbegin(), leads.rend(), leads.rbegin(),
                        [](double a, double b) { return std::max(a, b); });
    Problem relaxed = problem();
    for (int number = 0; Job & job : relaxed.jobs) {
        const Delay& delay = instance_->delay(number++);
        const double lead = leads[std::ranges::lower_bound(closings, delay.due) - closings.begin()];
        job.weight = delay.due < until_ ? slope * delay.weight : 0;
        job.due = delay.due < 0 ? std::max(0.0, lead) : std::max(*job.due, delay.due / slope + lead);
    }
    return relaxed;
}

std::optional<Solution> OpenClock::in_real_time(const Instance& restated, const Timetable& timetable) const {
    RealTimeScheduler scheduler(*instance_);
    std::vector<int> order = order_of(restated, timetable);
    for (auto first = order.begin(); first != order.end(); ++first) {
        const Placement& model = timetable[*first];
        RealTimeScheduler::Booking booking =
            scheduler.next(*first, model, restated.tariff().flat() ? 0 : real_time(model.start));
        if (booking.end == infinity) return std::nullopt;
        const auto last = first + std::min(order.end() - first, booking.is_put_off ? jobs_tried_in_a_gap : 1);
        const auto filler = std::find_if(first + 1, last, [&](int job) {
            const RealTimeScheduler::Booking other = scheduler.next(job, timetable[job], 0);
            return other.placed.machine == booking.placed.machine && other.end <= booking.placed.start;
        });
        if (filler != last) {
            booking = scheduler.next(*filler, timetable[*filler], 0);
            std::rotate(first, filler, filler + 1);
        }
        scheduler.book(booking);
    }
    return Solution{scheduler.timetable()};
}

}  // namespace wattpace
