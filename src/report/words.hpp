#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "wattpace/problem.hpp"
#include "wattpace/result.hpp"

/// Figures and findings in words, the same on the terminal and on the page.
namespace wattpace::report {

/// Six significant digits, or all of the whole ones, with no trailing zeros.
[[nodiscard]] std::string figure(double value);
[[nodiscard]] std::string percent(double share);
/// "1 job", "2 jobs".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
/// A date if the problem has a calendar, else a figure.
[[nodiscard]] std::string moment(const Problem& problem, double time);
/// The text with control characters spelled out, so that it cannot steer a terminal or break XML.
[[nodiscard]] std::string printable(std::string_view text);
/// Of UTF-8 text.
[[nodiscard]] std::size_t letters_in(std::string_view text);

struct Finding {
    std::string label;
    std::string value;
    std::string detail;
};

[[nodiscard]] Finding cost_finding(double energy_cost, double delay_cost);
/// Cost, saving, energy, gap and why the solver stopped.
[[nodiscard]] std::vector<Finding> findings(const Problem& problem, const Result& result);
/// The theorem's ratio and the LP's value, for those who know the paper.
[[nodiscard]] std::vector<Finding> paper_findings(const Result& result);
/// "40 jobs on 4 machines, weighted tardiness".
[[nodiscard]] std::string describe(const Problem& problem);

}  // namespace wattpace::report
