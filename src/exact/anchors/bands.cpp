#include "exact/anchors/bands.hpp"

#include <algorithm>

#include "search/resources/ways.hpp"

namespace wattpace::anchors {
namespace {

/// The first search is over few bands, and so is quick. Past the most, a search would seldom end.
constexpr int first_bands = 3;
constexpr std::size_t most_bands_of_a_job = 600;

}  // namespace

bool Bands::apply(const Instance& instance) {
    for (int job = 0; job < instance.size(); ++job) {
        for (int group = 0; group < instance.groups(); ++group) {
            if (!search::is_elastic_on(instance, job, group)) continue;
            const auto paces = instance.paces(job, group);
            if (paces[0].duration == 0 ||
                std::ranges::count(paces, paces[0].machines, &Pace::machines) < std::ssize(paces))
                return false;
        }
    }
    return true;
}

Bands::Bands(const Instance& instance) : instance_(&instance), ways_(instance.size()) {
    for (int job = 0; job < instance.size(); ++job) {
        for (int group = 0; group < instance.groups(); ++group) {
            const auto paces = instance.paces(job, group);
            if (paces.size() > 1 && search::is_elastic_on(instance, job, group)) {
                grid::add_bands(instance, job, group, {paces.front().duration, paces.back().duration}, first_bands,
                                ways_[job]);
                any_ = true;
                continue;
            }
            for (int pace = 0; pace < std::ssize(paces); ++pace)
                ways_[job].push_back({RunTiming(instance, job, search::way_at(instance, job, group, pace))});
        }
    }
}

double Bands::idling(const grid::GridWay& way) const {
    return way.spread * way.most_machines() * way.timing.group().idle_power *
           std::max(0.0, instance_->tariff().highest());
}

bool Bands::split(int job, const std::vector<bool>& marks) {
    std::vector<grid::GridWay> finer;
    for (std::size_t number = 0; number < marks.size(); ++number) {
        const grid::GridWay& way = ways_[job][number];
        const double shortest = way.timing.duration();
        if (marks[number] && way.spread > tolerance::lp * shortest && marks.size() < most_bands_of_a_job) {
            grid::add_bands(*instance_, job, way.timing.way().group, {shortest, shortest + way.spread}, 2, finer);
        } else {
            finer.push_back(way);
        }
    }
    ways_[job] = std::move(finer);
    return ways_[job].size() > marks.size();
}

}  // namespace wattpace::anchors
