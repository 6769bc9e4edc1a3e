#include "exact/polygons.hpp"

#include <algorithm>
#include <cmath>

#include "base/tolerances.hpp"
#include "model/energy_shape.hpp"

namespace wattpace {

bool has_flexible_job(const Instance& instance) {
    for (int job = 0; job < instance.size(); ++job) {
        if (is_flexible(instance, job)) return true;
    }
    return false;
}

Polygons::Polygons(const Instance& instance)
    : instance_(&instance), corners_(instance.size()), tangents_(instance.size()) {
    for (int job = 0; job < instance.size(); ++job) {
        if (const Curve* curve = instance.curve(job)) {
            constexpr int first_tangents = 8;
            tangents_[job] = {curve->shortest, curve->longest};
            for (int k = 1; k < first_tangents; ++k)
                touch(job, curve->shortest * std::pow(curve->longest / curve->shortest, 1.0 * k / first_tangents));
            join_tangents(job);
        } else if (is_flexible(instance, job)) {
            const auto paces = instance.paces(job);
            for (const int pace : lower_envelope(paces))
                corners_[job].push_back({paces[pace].duration, paces[pace].energy, pace});
        }
    }
}

Run Polygons::run(int job, double duration) const {
    if (const Curve* curve = instance_->curve(job))
        return run_on(*curve, std::clamp(duration, curve->shortest, curve->longest));
    const auto& corners = corners_[job];
    const auto slow = std::ranges::lower_bound(corners.begin() + 1, corners.end() - 1, duration, {}, &Pace::duration);
    const auto fast = slow - 1;
    const double share = (slow->duration - duration) / (slow->duration - fast->duration);
    const bool whole = std::abs(share - std::round(share)) < tolerance::rounding * 100;
    return run_split(instance_->paces(job), fast->listed, slow->listed, whole ? std::round(share) : share);
}

bool Polygons::tighten(const Timetable& timetable) {
    bool changed = false;
    for (int job = 0; job < instance_->size(); ++job) {
        if (instance_->curve(job) == nullptr || !touch(job, timetable[job].run.duration)) continue;
        join_tangents(job);
        changed = true;
    }
    return changed;
}

// Tangents this close leave an error of about 1e-11, and closer ones would meet at an ill-defined point.
bool Polygons::touch(int job, double duration) {
    constexpr double apart = 1e-6;
    auto& tangents = tangents_[job];
    const auto next = std::ranges::lower_bound(tangents, duration);
    if (next == tangents.begin() || next == tangents.end()) return false;
    if (*next < duration * (1 + apart) || next[-1] > duration * (1 - apart)) return false;
    tangents.insert(next, duration);
    return true;
}

void Polygons::join_tangents(int job) {
    const EnergyShape shape(*instance_, job);
    const auto& tangents = tangents_[job];
    EnergyLine left = shape.below(tangents.front());
    corners_[job] = {{left.duration, left.energy, 0}};
    for (std::size_t k = 1; k < tangents.size(); ++k) {
        const EnergyLine right = shape.below(tangents[k]);
        const double lead =
            right.slope > left.slope ? (left.energy - right.at(left.duration)) / (right.slope - left.slope) : 0;
        const double meet = std::clamp(left.duration + lead, left.duration, right.duration);
        corners_[job].push_back({meet, std::min(left.at(meet), right.at(meet)), 0});
        left = right;
    }
    corners_[job].push_back({left.duration, left.energy, 0});
}

}  // namespace wattpace
