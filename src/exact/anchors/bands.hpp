#pragma once

#include <vector>

#include "bound/grid/grid_jobs.hpp"

namespace wattpace::anchors {

/// Each job's ways. One that may take any duration in a range has bands, which are split where they matter.
///
/// Any schedule stays feasible with each run cut down to its band's way. With the surcharges, it then costs no more.
class Bands {
public:
    /// Every job's runs can be cut down so.
    [[nodiscard]] static bool apply(const Instance& instance);

    /// The instance must outlive it.
    explicit Bands(const Instance& instance);

    [[nodiscard]] const std::vector<grid::GridWay>& of(int job) const { return ways_[job]; }
    /// Some way is a band, so it is no run that a schedule could have.
    [[nodiscard]] bool any() const { return any_; }
    /// The most that it costs the machines to idle from the end of the band's way to the end of its longest run.
    [[nodiscard]] double idling(const grid::GridWay& way) const;

    /// Halves the ways of this job that are marked. False if none was worth it.
    bool split(int job, const std::vector<bool>& marks);

private:
    const Instance* instance_;
    std::vector<std::vector<grid::GridWay>> ways_;
    bool any_ = false;
};

}  // namespace wattpace::anchors
