#include "model/energy_shape.hpp"

#include <algorithm>
#include <cmath>

#include "base/tolerances.hpp"

namespace wattpace {
namespace {

std::vector<EnergyLine> corners_of(std::span<const Pace> paces, std::span<const int> hull) {
    std::vector<EnergyLine> corners;
    corners.reserve(hull.size());
    double slope = 0;
    for (std::size_t k = 0; k < hull.size(); ++k) {
        const Pace& from = paces[hull[k]];
        if (k + 1 < hull.size())
            slope = (paces[hull[k + 1]].energy - from.energy) / (paces[hull[k + 1]].duration - from.duration);
        corners.push_back({from.duration, from.energy, slope});
    }
    return corners;
}

std::vector<EnergyLine> upper_corners(std::span<const Pace> paces) {
    std::vector<Pace> flipped(paces.begin(), paces.end());
    for (Pace& pace : flipped) pace.energy = -pace.energy;
    return corners_of(paces, lower_envelope(flipped));
}

const EnergyLine& edge_at(std::span<const EnergyLine> corners, double duration) {
    return *(std::ranges::upper_bound(corners.begin() + 1, corners.end(), duration, {}, &EnergyLine::duration) - 1);
}

}  // namespace

// Of two paces of one duration, the wasteful one is the better while the price is below 0 and the other afterwards.
bool is_flexible(const Instance& instance, int job, int group) {
    if (instance.curve(job, group) != nullptr) return true;
    const auto paces = instance.paces(job, group);
    if (!instance.speed_changes() || paces.size() < 2 || paces.back().duration == 0) return false;
    return paces.front().duration < paces.back().duration || instance.tariff().lowest() < 0;
}

bool is_flexible(const Instance& instance, int job) {
    for (int group = 0; group < instance.groups(); ++group) {
        if (is_flexible(instance, job, group)) return true;
    }
    return false;
}

EnergyShape::EnergyShape(const Instance& instance, int job, int group)
    : curve_(instance.curve(job, group)), mixes_(instance.speed_changes()) {
    const auto paces = instance.paces(job, group);
    for (const Pace& pace : paces) {
        if (mixes_ && pace.duration > 0) lowest_power_ = std::min(lowest_power_, pace.energy / pace.duration);
        least_ = std::min(least_, pace.energy);
        most_ = std::max(most_, pace.energy);
    }
    if (instance.tariff().lowest() < 0) upper_ = upper_corners(paces);
    if (curve_ == nullptr) {
        lower_ = corners_of(paces, lower_envelope(paces));
        return;
    }
    const auto& range = std::get<SpeedRange>(instance.problem().speeds);
    lowest_speed_ = range.min.value_or(0);
    top_speed_ = range.max.value_or(infinity);
    if (mixes_ && lowest_speed_ == 0) {
        lowest_power_ = 0;
        upper_ = {{0, most_, 0}};
    }
}

EnergyLine EnergyShape::below(double duration) const {
    if (curve_ == nullptr) return edge_at(lower_, duration);
    const double energy = curve_->energy(duration);
    return {duration, energy, (1 - curve_->beta) * energy / duration};
}

EnergyLine EnergyShape::above(double shortest, double longest) const {
    if (mixes_ || curve_ == nullptr) return edge_at(upper_, (shortest + longest) / 2);
    const double energy = curve_->energy(shortest);
    return {shortest, energy, longest > shortest ? (curve_->energy(longest) - energy) / (longest - shortest) : 0};
}

double EnergyShape::best_duration(double energy_price, double time_price) const {
    if (curve_ != nullptr) return curve_->best_duration(std::max(0.0, energy_price), time_price);
    const auto worth_it = [&](const EnergyLine& edge) { return energy_price * edge.slope + time_price < 0; };
    const auto& corners = energy_price < 0 ? upper_ : lower_;
    return std::ranges::partition_point(corners.begin(), corners.end() - 1, worth_it)->duration;
}

EnergyShape::Draw EnergyShape::best_draw(double price, double worth) const {
    if (curve_ == nullptr) {
        // The two ends of an edge tie where the worth is the price of the edge's energy at no duration.
        const auto slower_wins = [&](const EnergyLine& edge) { return worth <= price * edge.at(0); };
        const auto& corners = price < 0 ? upper_ : lower_;
        const EnergyLine& best = *std::ranges::partition_point(corners.begin(), corners.end() - 1, slower_wins);
        return {1 / best.duration, price * best.energy / best.duration};
    }
    const double beta = curve_->beta;
    const double scale = price * curve_->coefficient;
    const auto at = [&](double speed) {
        return Draw{speed / curve_->work, scale * (beta == 3 ? speed * speed * speed : std::pow(speed, beta))};
    };
    if (scale > 0) {
        const double ratio = std::max(0.0, worth) / (beta * scale * curve_->work);
        return at(
            std::clamp(beta == 3 ? std::sqrt(ratio) : std::pow(ratio, 1 / (beta - 1)), lowest_speed_, top_speed_));
    }
    const Draw slow = at(lowest_speed_);
    const Draw fast = at(top_speed_);
    return slow.cost - worth * slow.work <= fast.cost - worth * fast.work ? slow : fast;
}

}  // namespace wattpace
