#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "report/entry.hpp"

namespace wattpace::report {

/// From slow to fast. All are light enough for dark labels, and none is the red that marks a late job.
inline constexpr std::array<std::string_view, 8> speed_colours{"#8894f2", "#5fadee", "#3cc2d6", "#42cda6",
                                                               "#82d46c", "#bdd64a", "#f0cb3a", "#fba53a"};

/// A function of time that is `values[k]` from `times[k]` on, and 0 before the first.
struct Steps {
    std::vector<double> times;
    std::vector<double> values;

    void set(double time, double value);
    /// The mean over each of `count` equal spans of [begin, end].
    [[nodiscard]] std::vector<double> means(double begin, double end, int count) const;
};

/// What the page and the SVG both draw. The problem and the schedule must outlive it.
struct Chart {
    Chart(const Problem& problem, const Schedule& schedule);

    /// Index into `speed_colours`.
    [[nodiscard]] int shade(const Entry& entry) const;

    std::vector<Entry> entries;
    int lanes = 1;
    double begin = 0;
    double end = 0;
    double slowest = 0;
    double fastest = 0;
    Steps power;
    Steps price;
};

}  // namespace wattpace::report
