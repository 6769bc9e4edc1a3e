#include "exact/columns/task_pricer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace wattpace::columns {
namespace {

/// The cost is level at its minimum, so a duration to nine digits gives it to eighteen.
constexpr int halvings_of_a_duration = 34;
/// A range of speeds gains about two bits of cost a trial. Listed speeds are exact long before.
constexpr int most_worths_in_a_cell = 60;
constexpr std::int64_t work_between_polls = 50'000;

}  // namespace

TaskPricer::Point TaskPricer::Point::towards(const Point& other, double share) const {
    Point point;
    for (const auto member : {&Point::start, &Point::end, &Point::duration, &Point::priced, &Point::paused,
                              &Point::charges, &Point::energy_cost, &Point::work})
        point.*member = std::lerp(this->*member, other.*member, share);
    return point;
}

TaskPricer::TaskPricer(const Instance& instance) : instance_(&instance) {
    for (int job = 0; job < instance.size(); ++job) {
        for (int group = 0; group < instance.groups(); ++group) {
            std::optional<EnergyShape>& shape = shapes_.emplace_back();
            if (instance.speed_changes() && is_flexible(instance, job, group)) shape.emplace(instance, job, group);
        }
    }
}

double TaskPricer::price(const Task& task, int number, int group, std::span<const Ramp> ramps, double cutoff,
                         std::vector<Column>& found, const Budget& budget) {
    const Timeline timeline(*instance_, task, number, group, ramps);
    work_ += std::ssize(timeline.knots) * (10 + std::ssize(ramps) / 4);
    const bool is_job = task.kind == Task::Kind::job;
    const Transition transition = transition_of(task, instance_->plant().group(group));
    const std::array own{Pace{transition.duration, transition.energy, 0}};
    task_ = &task;
    timeline_ = &timeline;
    paces_ = is_job ? instance_->paces(number, group) : own;
    curve_ = is_job ? instance_->curve(number, group) : nullptr;
    const auto* shape = is_job ? &shapes_[std::size_t{1} * number * instance_->groups() + group] : nullptr;
    shape_ = shape != nullptr && *shape ? &**shape : nullptr;
    durations_ = {std::max(task.durations.low, paces_.front().duration),
                  std::min(task.durations.high, paces_.back().duration)};
    column_ = {number, group};
    found_ = &found;
    floor_ = best_ = cutoff;
    const auto& knots = timeline.knots;
    const auto worked_by = [&](const Timeline::Stretch& stretch) { return knots[stretch.last].worked; };
    std::int64_t next_poll = work_ + work_between_polls;
    for (const Timeline::Stretch& start : timeline.starts) {
        const double first_end = knots[start.first].worked + durations_.low - timeline.slack;
        const double last_end = worked_by(start) + durations_.high + timeline.slack;
        for (auto end = std::ranges::lower_bound(timeline.ends, first_end, {}, worked_by);
             end != timeline.ends.end() && knots[end->first].worked <= last_end &&
             knots[end->last].barriers <= knots[start.first].barriers;
             ++end) {
            if (shape_ == nullptr) {
                price_at_one_speed(start, *end);
            } else {
                price_with_changes(start, *end);
            }
        }
        if (work_ < next_poll) continue;
        if (budget.expired()) return -infinity;
        next_poll = work_ + work_between_polls;
    }
    return floor_;
}

TaskPricer::Point TaskPricer::corner(const Timeline::Stretch& start, int first, int last) const {
    const Timeline::Knot& from = timeline_->knots[first];
    const Timeline::Knot& to = timeline_->knots[last];
    return {from.time,
            to.time,
            to.worked - from.worked,
            to.priced - from.priced,
            to.paused - from.paused,
            from.at_start + start.instant_cost + to.at_end};
}

void TaskPricer::offer(const Point& point, int pace) {
    floor_ = std::min(floor_, point.value());
    if (point.value() >= best_) return;
    best_ = point.value();
    const double delay = task_->kind == Task::Kind::job ? instance_->delay(column_.task).cost(point.end) : 0;
    found_->push_back({column_.task, column_.group, pace, point.start, point.end, point.duration,
                       point.energy_cost + point.paused + delay});
}

// With the duration fixed, the cost is linear in the start until one of the two ends meets a knot.
void TaskPricer::price_at_one_speed(const Timeline::Stretch& start, const Timeline::Stretch& end) {
    const Point shortest = corner(start, start.last, end.first);
    const Point longest = corner(start, start.first, end.last);
    for (const Point& between : {corner(start, start.first, end.first), corner(start, start.last, end.last)}) {
        price_edge(shortest, between);
        price_edge(between, longest);
    }
}

/// The runs between two that differ at one end only.
void TaskPricer::price_edge(const Point& shortest, const Point& longest) {
    ++work_;
    const double low = std::max(durations_.low, shortest.duration - timeline_->slack);
    const double high = std::min(durations_.high, longest.duration + timeline_->slack);
    if (low > high) return;
    // The slack only lets a run in. It must not lengthen one, which might then pause.
    if (curve_ != nullptr)
        return price_curve(shortest, longest, std::clamp(shortest.duration, low, high),
                           std::clamp(longest.duration, low, high));
    const double reach = longest.duration - shortest.duration;
    for (auto pace = std::ranges::lower_bound(paces_, low, {}, &Pace::duration);
         pace != paces_.end() && pace->duration <= high; ++pace) {
        Point point = shortest.towards(
            longest, reach > 0 ? std::clamp((pace->duration - shortest.duration) / reach, 0.0, 1.0) : 0);
        point.duration = pace->duration;
        point.energy_cost = pace->duration > 0 ? pace->energy * point.priced / pace->duration : 0;
        offer(point, static_cast<int>(pace - paces_.begin()));
        work_ += 3;
    }
}

// At duration d the cost is c d + (a + p d) × k / d^β and a constant. Its second derivative changes sign at most once.
void TaskPricer::price_curve(const Point& shortest, const Point& longest, double low, double high) {
    const double reach = longest.duration - shortest.duration;
    const auto offer_at = [&](double duration) {
        Point point =
            shortest.towards(longest, reach > 0 ? std::clamp((duration - shortest.duration) / reach, 0.0, 1.0) : 0);
        point.duration = duration;
        point.energy_cost = curve_->energy(duration) * point.priced / duration;
        offer(point);
    };
    offer_at(low);
    offer_at(high);
    work_ += 12;
    if (reach <= timeline_->slack) return;
    const double beta = curve_->beta;
    const double charge = (longest.charges - shortest.charges) / reach;
    const double price = (longest.priced - shortest.priced) / reach;
    const double rest = shortest.priced - price * shortest.duration;
    const auto falls_at = [&](double duration) {
        return charge + curve_->energy(duration) / duration * ((1 - beta) * price - beta * rest / duration) < 0;
    };
    const double turn = -(beta + 1) * rest / ((beta - 1) * price);
    const double middle = turn > low && turn < high ? turn : high;
    for (auto [from, to] : {std::pair(low, middle), {middle, high}}) {
        if (from == to || !falls_at(from) || falls_at(to)) continue;
        for (int halving = 0; halving < halvings_of_a_duration; ++halving) {
            const double between = std::sqrt(from * to);
            (falls_at(between) ? from : to) = between;
        }
        offer_at(from);
        work_ += 2 * halvings_of_a_duration;
    }
}

/// The one with the least cost − worth × work, where each gap between knots takes its best speed.
TaskPricer::Point TaskPricer::best_corner(const Timeline::Stretch& start, const Timeline::Stretch& end, double worth) {
    const auto draw_in = [&](int first, int last) {
        EnergyShape::Draw sum{0, 0};
        for (int k = first; k < last; ++k) {
            const Timeline::Knot& knot = timeline_->knots[k];
            const EnergyShape::Draw draw = shape_->best_draw(knot.price, worth);
            sum = {sum.work + draw.work * knot.length, sum.cost + draw.cost * knot.length};
        }
        work_ += 2 * (last - first);
        return sum;
    };
    const bool is_one_gap = start.last > end.first;
    const EnergyShape::Draw head = draw_in(start.first, start.last);
    const EnergyShape::Draw body = draw_in(start.last, end.first);
    const EnergyShape::Draw tail = draw_in(end.first, is_one_gap ? end.first : end.last);
    Point best{.charges = infinity};
    for (const int first : {start.first, start.last}) {
        for (const int last : {end.first, end.last}) {
            if (last < first) continue;
            Point point = corner(start, first, last);
            const double with_head = first < start.last && first < last ? 1 : 0;
            const double with_tail = last > end.first ? 1 : 0;
            point.work = with_head * head.work + body.work + with_tail * tail.work;
            point.energy_cost = with_head * head.cost + body.cost + with_tail * tail.cost;
            if (point.value() - worth * point.work < best.value() - worth * best.work) best = point;
        }
    }
    return best;
}

// Between two stretches the cost is convex in the work done, and a worth is a slope of it. Each worth gives a floor,
// and the chord between a point with too little work and one with too much gives the next.
void TaskPricer::price_with_changes(const Timeline::Stretch& start, const Timeline::Stretch& end) {
    const auto at_pace = [&](int first, int last, const Pace& pace) {
        Point point = corner(start, first, last);
        point.work = point.duration / pace.duration;
        point.energy_cost = pace.energy * point.priced / pace.duration;
        return point;
    };
    Point slow = at_pace(std::min(start.last, end.first), end.first, paces_.back());
    Point fast = at_pace(start.first, end.last, paces_.front());
    const double near = timeline_->slack / paces_.front().duration;
    double worth = worth_;
    double floor = -infinity;
    Point blend;
    for (int trials = 0; trials < most_worths_in_a_cell; ++trials) {
        const Point trial = best_corner(start, end, worth);
        const double noise = tolerance::few_ulps * std::abs(worth) * (1 + trial.work);
        floor = std::max(floor, trial.value() - worth * (trial.work - 1) - noise);
        if (floor >= best_) return;
        blend = trial;
        if (std::abs(trial.work - 1) <= near) break;
        (trial.work < 1 ? slow : fast) = trial;
        if (fast.work - slow.work <= near) break;
        blend = slow.towards(fast, std::clamp((1 - slow.work) / (fast.work - slow.work), 0.0, 1.0));
        if (blend.value() - floor <=
            tolerance::rounding * (std::abs(blend.charges) + std::abs(blend.energy_cost)) + 2 * noise)
            break;
        worth = (fast.value() - slow.value()) / (fast.work - slow.work);
    }
    worth_ = worth;
    floor_ = std::min(floor_, floor);
    offer(blend);
}

}  // namespace wattpace::columns
