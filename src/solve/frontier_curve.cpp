#include "solve/frontier_curve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/tolerances.hpp"

namespace wattpace {
namespace {

bool dominates(const FrontierPoint& a, const FrontierPoint& b) {
    return relative_gap(a.measure, b.measure) <= tolerance::optimal &&
           relative_gap(a.result.delay_cost, b.result.delay_cost) <= tolerance::optimal;
}

std::string suffix_of(const std::string& unit) { return unit.empty() ? "" : ' ' + unit; }

}  // namespace

void FrontierCurve::add(FrontierPoint point) {
    if (std::ranges::any_of(points_, [&](const FrontierPoint& old) { return dominates(old, point); })) return;
    std::erase_if(points_, [&](const FrontierPoint& old) { return dominates(point, old); });
    const auto place =
        std::ranges::find_if(points_, [&](const FrontierPoint& old) { return old.measure < point.measure; });
    points_.insert(place, std::move(point));
}

const FrontierPoint& FrontierCurve::best_at(double energy_price) const {
    return *std::ranges::min_element(points_, {}, [&](const FrontierPoint& point) {
        return energy_price * point.measure + point.result.delay_cost;
    });
}

double FrontierCurve::tie_price(std::size_t segment) const {
    const FrontierPoint& fast = points_[segment];
    const FrontierPoint& slow = points_[segment + 1];
    return (slow.result.delay_cost - fast.result.delay_cost) / (fast.measure - slow.measure);
}

double FrontierCurve::area(std::size_t segment) const {
    const double width = points_[segment].measure - points_[segment + 1].measure;
    return width * width * tie_price(segment);
}

bool FrontierCurve::fits(double measure, double delay_cost) const {
    if (limits_.energy_budget) return relative_gap(measure, *limits_.energy_budget) <= tolerance::rounding;
    if (!limits_.max_slowdown) return false;
    const double most = (1 + *limits_.max_slowdown) * points_.front().result.delay_cost;
    return relative_gap(delay_cost, most) <= tolerance::rounding;
}

std::optional<std::size_t> FrontierCurve::chosen() const {
    const std::size_t fitting = std::ranges::count_if(
        points_, [&](const FrontierPoint& point) { return fits(point.measure, point.result.delay_cost); });
    if (fitting == 0) return {};
    return limits_.energy_budget ? points_.size() - fitting : fitting - 1;
}

std::optional<std::size_t> FrontierCurve::crossing() const {
    const std::optional<std::size_t> pick = chosen();
    if (!pick || *pick == (limits_.energy_budget ? 0 : points_.size() - 1)) return {};
    return limits_.energy_budget ? *pick - 1 : *pick;
}

std::string FrontierCurve::note(const Problem& problem, Measure measure) const {
    const std::string_view what = measure == Measure::bill ? "bill" : "energy";
    const std::string money = suffix_of(problem.units.currency);
    // The bill leaves the energy price out.
    const std::string bill_unit = problem.energy_price == 1 ? money : "";
    const std::string unit = measure == Measure::bill ? bill_unit : suffix_of(problem.units.energy);
    const std::optional<std::size_t> pick = chosen();
    if (limits_.energy_budget && !pick) {
        return fmt::format("No schedule found fits the budget of {}{}: the least {} found is {:.9g}{}.",
                           *limits_.energy_budget, unit, what, points_.back().measure, unit);
    }
    if (!pick) return "";
    const FrontierPoint& point = points_[*pick];
    const std::string choice = fmt::format("Chosen: {} {:.7g}{}", what, point.measure, unit);
    const std::string delay = fmt::format("for a delay cost of {:.7g}{}", point.result.delay_cost, money);
    if (limits_.energy_budget)
        return fmt::format("{}, within the budget of {}{}, {}.", choice, *limits_.energy_budget, unit, delay);
    return fmt::format("{}, {}, within {:g}% of the least found, {:.7g}{}.", choice, delay, 100 * *limits_.max_slowdown,
                       points_.front().result.delay_cost, money);
}

Frontier FrontierCurve::finish(const Problem& problem, Measure measure) && {
    Frontier frontier{.measure = measure, .chosen = chosen(), .note = note(problem, measure)};
    frontier.points = std::move(points_);
    return frontier;
}

}  // namespace wattpace
