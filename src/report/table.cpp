#include "report/table.hpp"

#include <algorithm>
#include <cmath>

#include "report/words.hpp"

namespace wattpace::report {
namespace {

std::string change_from(double base, double value) {
    if (value == base || base == 0) return "";
    return (value > base ? "+" : "") + percent((value - base) / std::abs(base));
}

}  // namespace

Rows rows_of(const Frontier& frontier) {
    Rows rows{
        {std::string(name_of(frontier.measure)), "change", "delay cost", "change", "at energy price", "cost", ""}};
    for (std::size_t k = 0; k < frontier.points.size(); ++k) {
        const FrontierPoint& fastest = frontier.points.front();
        const FrontierPoint& point = frontier.points[k];
        rows.push_back({figure(point.measure), change_from(fastest.measure, point.measure),
                        figure(point.result.delay_cost),
                        change_from(fastest.result.delay_cost, point.result.delay_cost),
                        point.energy_price ? figure(*point.energy_price) : "a blend", figure(point.result.cost),
                        k == frontier.chosen ? "chosen" : ""});
    }
    return rows;
}

std::string align(Rows rows, std::string_view sides) {
    std::vector<std::size_t> widths(sides.size());
    for (auto& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            row[column] = printable(row[column]);
            widths[column] = std::max(widths[column], letters_in(row[column]));
        }
    }
    std::string text;
    for (const auto& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            if (widths[column] == 0) continue;
            const std::string padding(widths[column] - letters_in(row[column]), ' ');
            text += sides[column] == '<' ? row[column] + padding : padding + row[column];
            text += "  ";
        }
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text;
}

std::string_view name_of(Measure measure) { return measure == Measure::bill ? "bill" : "energy"; }

}  // namespace wattpace::report
