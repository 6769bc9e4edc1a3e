#include "exact/anchors/anchor_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "bound/grid/rebates.hpp"
#include "model/horizon.hpp"
#include "model/site_bill.hpp"
#include "search/resources/ways.hpp"

namespace wattpace::anchors {
namespace {

constexpr int most_jobs_to_anchor = 7;
constexpr std::size_t most_ways_to_anchor = 16;
/// Changeover looks this far for the best time to switch, so with no more changes of price it is exact.
constexpr std::size_t most_changes_to_switch_by = 48;
constexpr std::size_t most_changes_to_anchor_to = 400;
/// In candidates looked at: the first search, and the longest that is worth starting without being asked for a proof.
constexpr std::int64_t first_anchor_allowance = 100'000;
constexpr std::int64_t patience_for_anchors = 20'000'000;
/// With bands, a search aims this share of the way from a schedule that it meets to the ceiling, and at first twice as
/// far from the last bound. A higher aim would split more bands in one search, and take longer over it.
constexpr double share_aimed_at = 0.4;
/// A search is idle if it closes less than this share of the gap.
constexpr double gain_of_an_idle_search = 0.01;
constexpr int idle_searches_to_stall = 6;

constexpr Features anchored_features{
    Feature::several_machines, Feature::releases,    Feature::arcs,        Feature::tariff,       Feature::latest_end,
    Feature::unlike_machines,  Feature::closed_time, Feature::setups,      Feature::setup_energy, Feature::standby,
    Feature::start_step,       Feature::wide_jobs,   Feature::power_shape, Feature::site,         Feature::curves,
    Feature::speed_changes};

/// Its price jumps as it passes a tariff step, so the least cost need not be reached at all.
bool draws_in_no_time(const Instance& instance) {
    const auto is_instant = [](const auto& draw) { return draw.duration == 0 && draw.energy > 0; };
    for (int group = 0; group < instance.groups(); ++group) {
        if (is_instant(instance.plant().group(group).warm_up) || is_instant(instance.plant().group(group).cool_down))
            return true;
        for (int job = 0; job < instance.size(); ++job) {
            if (std::ranges::any_of(instance.paces(job, group), is_instant)) return true;
        }
    }
    return std::ranges::any_of(instance.problem().setups, is_instant);
}

/// Two jobs of no length at one instant go in the problem's order. The other order may need a cheaper set-up, and is
/// reached only by starts that are next to each other but not the same.
bool has_instants_to_order(const Instance& instance) {
    int instants = 0;
    for (int job = 0; job < instance.size(); ++job) instants += instance.shortest(job) == 0 ? 1 : 0;
    return instants > 1 && instance.has(Feature::setups);
}

/// As a cost of 0 or less. There is no standby on a site.
double most_earned_between_jobs(const Instance& instance) {
    const Tariff& tariff = instance.tariff();
    const double lowest_price = lowest_price_from(instance, 0);
    double earned = 0;
    if (lowest_price >= 0) return earned;
    double idle_power = 0;
    for (const Group& group : instance.plant().groups()) idle_power += group.count * group.idle_power;
    const double until = standby_horizon(instance);
    for (double from = 0, to = 0; idle_power > 0 && from < until; from = to) {
        to = std::min(until, tariff.next_change(from));
        earned += idle_power * std::min(0.0, tariff.integral(from, to));
    }
    for (int job = 0; job < instance.size(); ++job) {
        double most = 0;
        for (int group = 0; group < instance.groups(); ++group) {
            for (const Pace& pace : instance.paces(job, group))
                most = std::min(most, grid::changeover_rebate(instance, group, pace.machines, lowest_price));
        }
        earned += most;
    }
    return earned;
}

}  // namespace

bool AnchorSearch::applies(const Instance& instance) {
    if (instance.size() > most_jobs_to_anchor || !instance.features().within(anchored_features) ||
        instance.horizon() == infinity || !Bands::apply(instance))
        return false;
    const Tariff& tariff = instance.tariff();
    if (tariff.times().size() > 1 && draws_in_no_time(instance)) return false;
    if (has_instants_to_order(instance)) return false;
    if (instance.start_step() > 0 && instance.horizon() / instance.start_step() > most_changes_to_anchor_to)
        return false;
    // A board switches machines by the tariff alone, and a pause that earns would make costs jump.
    if (instance.has(Feature::standby) &&
        (instance.has(Feature::site) || (instance.has(Feature::closed_time) && tariff.lowest() < 0)))
        return false;
    for (int group = 0; group < instance.groups(); ++group) {
        if (changes_between(instance, group, 0, instance.horizon(), most_changes_to_anchor_to).size() >=
            most_changes_to_anchor_to)
            return false;
        if (instance.plant().group(group).switched &&
            static_cast<std::size_t>(tariff.step_at(standby_horizon(instance))) > most_changes_to_switch_by)
            return false;
        for (int job = 0; job < instance.size(); ++job) {
            if (instance.paces(job, group).size() > most_ways_to_anchor && !instance.speed_changes()) return false;
        }
    }
    return true;
}

AnchorSearch::AnchorSearch(const Instance& instance)
    : instance_(&instance),
      bands_(instance),
      board_(instance, search::Scales(instance)),
      rebate_(most_earned_between_jobs(instance)),
      allowance_(first_anchor_allowance) {
    list_choices();
}

void AnchorSearch::list_choices() {
    choices_.clear();
    for (int job = 0; job < instance_->size(); ++job) {
        std::vector<Choice>& choices = choices_.emplace_back();
        for (const grid::GridWay& way : bands_.of(job))
            choices.push_back(
                {&way, way.timing, AnchoredStarts(*instance_, way.timing), way.loose_cost - bands_.idling(way)});
    }
}

/// The prices were found for other bands, so with these a job's cheapest run may cost less.
void AnchorSearch::price_choices() {
    const grid::GridModel& model = *duals_->model;
    priced_bound_ = duals_->bound;
    cheapest_.clear();
    for (int job = 0; job < instance_->size(); ++job) {
        const double priced = duals_->cheapest[model.jobs().class_of[job]];
        double least = priced;
        for (const Choice& choice : choices_[job]) {
            if (!bands_.any() && !model.jobs().has_bands) break;
            const double idling = bands_.idling(*choice.way);
            least = std::min(least, model.tail_cost({{job}, {*choice.way}}) - idling);
            model.for_each_start(*choice.way, [&](double start) {
                least = std::min(least, model.priced_cost(*choice.way, start, duals_->nodes) - idling);
                return true;
            });
        }
        cheapest_.push_back(least);
        if (least < priced) priced_bound_ -= priced - least;
    }
}

bool AnchorSearch::stalled() const {
    return done_ || allowance_ > patience_for_anchors || idle_searches_ >= idle_searches_to_stall;
}

std::optional<AnchorSearch::Candidate> AnchorSearch::candidate(const Choice& choice, double start, int since) const {
    const grid::GridModel& model = *duals_->model;
    const int job = choice.timing.job();
    Candidate found{&choice, start, 0, 0, 0, since};
    bool fits = true;
    found.end = choice.timing.for_each_load(start, [&](const Draw& draw) {
        found.own += draw.cost(instance_->tariff()) - lone_saving(*instance_, draw);
        fits = fits && fits_alone(instance_->plant().supply(), draw);
    });
    found.own += instance_->delay(job).cost(found.end) + choice.surcharge;
    if (start <= model.slots().end())
        found.excess =
            model.priced_cost(*choice.way, start, duals_->nodes) - bands_.idling(*choice.way) - cheapest_[job];
    return fits && priced_bound_ + found.excess < ceiling_ ? std::optional(found) : std::nullopt;
}

void AnchorSearch::step(const grid::Duals& duals, double ceiling, const Budget& budget) {
    duals_ = &duals;
    budget_ = &budget;
    aim_ = ceiling;
    if (bands_.any() && ceiling < infinity)
        ceiling = std::lerp(std::max(bound_, duals.bound), ceiling, 2 * share_aimed_at);
    least_ = ceiling_ = ceiling;
    work_left_ = allowance_;
    price_choices();
    marks_.clear();
    for (const auto& choices : choices_) marks_.emplace_back(choices.size());
    std::vector<std::vector<Candidate>> open(instance_->size());
    least_own_.assign(open.size(), infinity);
    for (std::size_t job = 0; job < open.size(); ++job) {
        for (const Choice& choice : choices_[job]) {
            for (const double start : choice.starts.fixed()) {
                // A job's own cost is least at a fixed anchor, even if the prices rule that start out.
                ceiling_ = infinity;
                const auto found = candidate(choice, start, 0);
                ceiling_ = ceiling;
                if (found) least_own_[job] = std::min(least_own_[job], found->own);
                if (found && priced_bound_ + found->excess < ceiling) open[job].push_back(*found);
            }
        }
    }
    const double own = std::reduce(least_own_.begin(), least_own_.end(), rebate_);
    if (own < infinity) search(open, 0, own);
    if (work_left_ <= 0 || budget.expired()) {
        allowance_ *= 2;
        return;
    }
    const double before = std::exchange(bound_, std::max(bound_, least_));
    idle_searches_ = bound_ - before < gain_of_an_idle_search * (aim_ - bound_) ? idle_searches_ + 1 : 0;
    done_ = !bands_.any() || bound_ >= aim_;
    if (!done_) split_bands(ceiling);
}

void AnchorSearch::split_bands(double ceiling) {
    bool is_finer = false;
    for (int job = 0; job < instance_->size(); ++job) is_finer = bands_.split(job, marks_[job]) || is_finer;
    // With nothing below this search's ceiling, the next can aim higher.
    done_ = !is_finer && least_ < ceiling;
    list_choices();
}

/// A schedule may be built in many orders. Only the one that always takes the first job that is anchored is tried.
bool AnchorSearch::is_in_turn(const Candidate& candidate) const {
    return std::ranges::all_of(std::span(placed_).subspan(candidate.since), [&](const Candidate& earlier) {
        return earlier.choice->timing.job() < candidate.choice->timing.job();
    });
}

bool AnchorSearch::fits(const Candidate& candidate) const {
    const RunTiming& timing = candidate.choice->timing;
    const double slack = 2 * time_slack(candidate.end);
    const auto machines_at = [&](double time) {
        int machines = timing.way().machines;
        for (const Candidate& other : placed_) {
            const Way& way = other.choice->timing.way();
            if (way.group == timing.way().group && other.start <= time + slack && time + slack < other.end)
                machines += way.machines;
        }
        return machines;
    };
    for (const Candidate& other : placed_) {
        const int job = other.choice->timing.job();
        if (other.end > candidate.start + slack &&
            std::ranges::count(instance_->precedence().predecessors(timing.job()), job) > 0)
            return false;
        if (candidate.end > other.start + slack &&
            std::ranges::count(instance_->precedence().successors(timing.job()), job) > 0)
            return false;
        const double meet = std::max(other.start, candidate.start);
        if (meet + slack < candidate.end && machines_at(meet) > timing.group().count) return false;
    }
    return true;
}

double AnchorSearch::site_cost() const {
    if (!instance_->has(Feature::site)) return 0;
    std::vector<Draw> draws;
    double credited = 0;
    for (const Candidate& placed : placed_) {
        placed.choice->timing.for_each_load(placed.start, [&](const Draw& draw) {
            draws.push_back(draw);
            credited += lone_saving(*instance_, draw);
        });
    }
    const SiteBill bill = site_bill(*instance_, draws);
    return bill.overload > 0 ? infinity : credited - bill.saved + instance_->plant().supply().peak_cost(bill.peak);
}

/// The starts that are left to the other jobs once the last of `placed_` is in, with those that it anchors.
std::vector<std::vector<AnchorSearch::Candidate>> AnchorSearch::after_placing(
    const std::vector<std::vector<Candidate>>& open, double excess) const {
    const Candidate& last = placed_.back();
    const auto may_stay = [&](const Candidate& any) {
        return priced_bound_ + excess + any.excess < ceiling_ && fits(any);
    };
    std::vector<std::vector<Candidate>> left(open.size());
    std::vector<double> starts;
    for (int job = 0; job < std::ssize(open); ++job) {
        if (std::ranges::any_of(placed_, [&](const Candidate& placed) { return placed.choice->timing.job() == job; }))
            continue;
        std::ranges::copy_if(open[job], std::back_inserter(left[job]), may_stay);
        for (const Choice& choice : choices_[job]) {
            starts.clear();
            choice.starts.add_beside(last.choice->starts, last.start, starts);
            for (const double start : starts) {
                const auto is_same = [&](const Candidate& any) {
                    return any.choice == &choice && std::abs(any.start - start) <= time_slack(start);
                };
                if (std::ranges::any_of(left[job], is_same)) continue;
                if (const auto found = candidate(choice, start, static_cast<int>(placed_.size()));
                    found && may_stay(*found))
                    left[job].push_back(*found);
            }
        }
    }
    return left;
}

void AnchorSearch::search(const std::vector<std::vector<Candidate>>& open, double excess, double own) {
    constexpr std::int64_t work_of_a_node = 20;
    if (placed_.size() == open.size()) {
        std::vector<search::Booking> bookings;
        bookings.reserve(placed_.size());
        for (const Candidate& placed : placed_) bookings.push_back({placed.choice->timing, placed.start, placed.end});
        return seat_from(0, bookings);
    }
    if (budget_->expired()) work_left_ = 0;
    for (std::size_t job = 0; job < open.size(); ++job) {
        for (const Candidate& next : open[job]) {
            if (--work_left_ <= 0) return;
            const double own_then = own + next.own - least_own_[job];
            if (priced_bound_ + excess + next.excess >= ceiling_ || own_then >= ceiling_ || !is_in_turn(next)) continue;
            work_left_ -= work_of_a_node;
            placed_.push_back(next);
            if (own_then + site_cost() < ceiling_)
                search(after_placing(open, excess + next.excess), excess + next.excess, own_then);
            placed_.pop_back();
        }
    }
}

void AnchorSearch::seat_from(std::size_t place, std::vector<search::Booking>& bookings) {
    if (place == bookings.size()) return judge(bookings);
    const Way& way = bookings[place].timing.way();
    if (board_.is_pool(way.group)) return seat_from(place + 1, bookings);
    seat_on(place, 0, way.machines, bookings);
}

/// Tries each set of machines for one booking. Of the machines that have no job yet, only the first is tried.
void AnchorSearch::seat_on(std::size_t place, int first_machine, int wanted, std::vector<search::Booking>& bookings) {
    if (wanted == 0) return seat_from(place + 1, bookings);
    search::Booking& booking = bookings[place];
    const double slack = 2 * time_slack(booking.end);
    for (int machine = first_machine;
         machine < std::ssize(board_.queues(booking.timing.way().group)) && --work_left_ > 0; ++machine) {
        bool is_used = false;
        bool is_free = true;
        for (const search::Booking& other : std::span(bookings).first(place)) {
            if (other.timing.way().group != booking.timing.way().group ||
                (other.machine != machine && std::ranges::count(other.further, machine) == 0))
                continue;
            is_used = true;
            is_free = is_free && (other.end <= booking.start + slack || booking.end <= other.start + slack);
        }
        if (!is_free) continue;
        if (wanted > 1) booking.further.push_back(machine);
        if (wanted == 1) booking.machine = machine;
        seat_on(place, machine + 1, wanted - 1, bookings);
        if (wanted > 1) booking.further.pop_back();
        if (!is_used) return;
    }
}

/// The schedule on the board costs `floor` in bands. With each job's true run of that length, it may be a good one.
void AnchorSearch::note_bands(double floor) {
    for (const Candidate& placed : placed_) {
        const int job = placed.choice->timing.job();
        marks_[job][placed.choice - choices_[job].data()] = true;
    }
    if (floor >= least_) return;
    ceiling_ = std::min(ceiling_, aim_ < infinity ? std::lerp(floor, aim_, share_aimed_at) : floor);
    solution_ = board_.solution();
    for (const Candidate& placed : placed_) {
        const RunTiming& timing = placed.choice->timing;
        if (placed.choice->way->widest > 0)
            solution_->timetable[timing.job()].run =
                search::way_lasting(*instance_, timing.job(), timing.way().group, timing.duration()).run;
    }
}

void AnchorSearch::judge(const std::vector<search::Booking>& bookings) {
    constexpr std::int64_t work_of_a_leaf = 60;
    work_left_ -= work_of_a_leaf;
    for (const search::Booking& booking : bookings) board_.place(booking);
    if (board_.violation() == 0) {
        const double cost = board_.cost();
        double floor = cost;
        for (const Candidate& placed : placed_) floor += placed.choice->surcharge;
        for (int group = 0; group < instance_->groups(); ++group) {
            for (const search::Board::Queue& queue : board_.queues(group)) {
                for (std::size_t place = 0; place < queue.size(); ++place)
                    floor -= queue[place].changeover_cost -
                             board_.changeover(group, queue, place).least_cost(instance_->tariff());
            }
        }
        if (bands_.any()) {
            if (floor < ceiling_) note_bands(floor);
        } else if (cost < ceiling_) {
            solution_ = board_.solution();
            ceiling_ = cost - tolerance::rounding * std::abs(cost);
        }
        least_ = std::min({least_, floor, ceiling_});
    }
    board_.undo();
}

}  // namespace wattpace::anchors
