#pragma once

#include <cmath>
#include <utility>
#include <vector>

namespace wattpace::grid {

/// What a value has above a whole number; 0 if it is one within an LP's tolerance.
[[nodiscard]] inline double fraction_of(double value) {
    constexpr double margin = 1e-6;
    const double rest = value - std::floor(value);
    return rest < margin || rest > 1 - margin ? 0 : rest;
}

/// A mixed-integer program in which every column has finite limits, so that any duals give a bound.
struct Program {
    struct Column {
        double cost = 0;
        double upper = 1;  ///< The lower limit is 0.
        bool is_integer = false;
        double least_peak = 0;  ///< If it is above 0, so is the peak's column, by at least this much.
        bool is_load = false;   ///< Or the peak. It need not be whole where the integer columns are.
        std::vector<std::pair<int, double>> entries{};
    };

    /// Columns of which exactly one is 1: the runs of a job. They come by way, and within a way by start.
    struct Choice {
        int first;
        int last;
    };

    /// What a column of a Choice stands for. Times are in mean durations.
    struct Run {
        int way = 0;
        double start = 0;
        double duration = 0;
        double width = 1;  ///< Its machines.
    };

    int add_row(double lower, double upper) {
        row_lowers.push_back(lower);
        row_uppers.push_back(upper);
        return static_cast<int>(row_lowers.size()) - 1;
    }

    int add_column(double cost, double upper, bool is_integer) {
        columns.push_back({cost, upper, is_integer});
        return static_cast<int>(columns.size()) - 1;
    }

    /// Adds to the entry, if there is one. A row of −1 stands for none.
    void add_entry(int column, int row, double value) {
        if (row < 0 || value == 0) return;
        auto& entries = columns[column].entries;
        for (auto& [other, sum] : entries) {
            if (other != row) continue;
            sum += value;
            return;
        }
        entries.emplace_back(row, value);
    }

    std::vector<Column> columns;
    std::vector<double> row_lowers;
    std::vector<double> row_uppers;
    std::vector<Choice> choices;
    int peak = -1;  ///< The column of the peak above what is paid for already, if there is one.
    /// With the other columns fixed at whole values, the least cost of the load's and the peak's is a sum of whole
    /// multiples of these.
    std::vector<double> cost_steps;
    std::vector<Run> runs;  ///< For the first columns.
};

}  // namespace wattpace::grid
