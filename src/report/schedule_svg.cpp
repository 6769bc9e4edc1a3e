#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "report/chart.hpp"
#include "report/drawing.hpp"
#include "report/words.hpp"
#include "wattpace/report.hpp"

namespace wattpace {
namespace report {
namespace {

constexpr double gantt_width = 1000;
constexpr double gantt_left = 86;
constexpr double gantt_right = gantt_width - 36;
constexpr double gantt_top = 86;
constexpr double panel_height = 64;
constexpr double panel_gap = 26;
/// Past this many jobs, bars have no hints, and one that adds less than a pixel is left out.
constexpr std::size_t detailed_jobs = 2000;
constexpr int most_rows = 100;

std::string release_mark(double x, double y) { return fmt::format("M{:.1f} {:.1f}l-3.5 -6h7z", x, y); }
std::string due_mark(double x, double y) { return fmt::format("M{:.1f} {:.1f}l-3.5 6h7z", x, y); }

class Gantt {
public:
    Gantt(const Problem& problem, const Result& result)
        : problem_(problem), result_(result), chart_(problem, result.schedule) {}

    std::string draw() {
        const double lanes_end = gantt_top + rows_ * row_height_;
        const double bottom = lanes_end + 2 * (panel_gap + panel_height);
        draw_heading();
        for (const Tick& tick : ticks_of(time_, 9, problem_.calendar)) {
            drawing_.path(fmt::format("M{:.1f} {}V{:.1f}", time_(tick.value), gantt_top, bottom), "grid");
            drawing_.text(time_(tick.value), bottom + 18, tick.label, "middle");
        }
        draw_bars();
        draw_marks();
        draw_panel(chart_.power, "Power", "power", lanes_end + panel_gap);
        draw_panel(chart_.price, "Price of energy", "price", bottom - panel_height);
        return drawing_.finish(gantt_width, bottom + 32, describe(problem_));
    }

private:
    [[nodiscard]] int row_of(const Entry& entry) const { return entry.run->machine * rows_ / chart_.lanes; }
    [[nodiscard]] double bar_top(int row) const { return gantt_top + row * row_height_ + margin_; }
    [[nodiscard]] double bar_height() const { return row_height_ - 2 * margin_; }

    void draw_heading() {
        const std::vector<Finding> found = findings(problem_, result_);
        drawing_.text(16, 28, problem_.name.empty() ? describe(problem_) : problem_.name, "heading");
        drawing_.text(16, 48,
                      fmt::format("Cost {}. Saving {} against the plain plan. Proved within {} of the best.",
                                  found[0].value, found[1].value, percent(result_.gap)));
        constexpr double y = 72;
        const std::size_t shades = figure(chart_.slowest) == figure(chart_.fastest) ? 1 : speed_colours.size();
        constexpr double x = 560;
        drawing_.text(x - 6, y, "speed " + figure(chart_.slowest), "end");
        for (std::size_t k = 0; k < shades; ++k) drawing_.box(x + 12.0 * k, y - 10, 12, 12, speed_colours.at(k));
        if (shades > 1) drawing_.text(x + 12.0 * shades + 6, y, figure(chart_.fastest));
        drawing_.path(release_mark(750, y - 1), "release");
        drawing_.text(760, y, "release");
        drawing_.path(due_mark(832, y - 7), "due");
        drawing_.text(842, y, "due");
        drawing_.path(fmt::format("M890 {}h18v4h-18z", y - 6), "late");
        drawing_.text(914, y, "late");
    }

    void draw_bars() {
        const int label_stride = static_cast<int>(std::ceil(14 / row_height_));
        for (int row = 0; row < rows_; row += label_stride) {
            const int machine = (row * chart_.lanes + rows_ - 1) / rows_;
            drawing_.text(gantt_left - 8, bar_top(row) + bar_height() / 2 + 4,
                          fmt::format("{}{}", machine < 10 ? "machine " : "", machine), "end");
        }
        const bool detailed = chart_.entries.size() <= detailed_jobs;
        std::vector<double> drawn_to(rows_, 0);
        for (const Entry& entry : chart_.entries) {
            const int row = row_of(entry);
            const double left = time_(entry.run->start);
            const double right = time_(entry.run->end);
            if (!detailed && right < drawn_to[row] + 1) continue;
            drawn_to[row] = right;
            const double width = right - left > 4 ? right - left - 1 : std::max(right - left, 1.5);
            drawing_.box(left, bar_top(row), width, bar_height(), speed_colours.at(chart_.shade(entry)),
                         detailed ? hint(entry) : "");
            if (bar_height() >= 14 && width > 6.0 * letters_in(printable(entry.run->id)) + 2) {
                drawing_.text(left + width / 2, bar_top(row) + bar_height() / 2 + 4, entry.run->id, "job");
            }
        }
    }

    [[nodiscard]] std::string hint(const Entry& entry) const {
        return fmt::format("{}: {} to {}, at {}{}", entry.run->id, moment(problem_, entry.run->start),
                           moment(problem_, entry.run->end), entry.how(problem_),
                           entry.lateness() > 0 ? ", late by " + figure(entry.lateness()) : "");
    }

    void draw_marks() {
        std::string releases;
        std::string dues;
        std::string lates;
        std::set<std::tuple<const std::string*, int, long>> taken;
        const auto is_free = [&](const std::string& kind, int row, double time) {
            return time >= chart_.begin && time <= chart_.end &&
                   taken.emplace(&kind, row, std::lround(time_(time))).second;
        };
        for (const Entry& entry : chart_.entries) {
            const int row = row_of(entry);
            const double foot = bar_top(row) + bar_height();
            if (entry.lateness() > 0 && is_free(lates, row, entry.run->end)) {
                const double width = std::max(1.0, time_(entry.run->end) - time_(entry.run->start) - 1);
                lates += fmt::format("M{0:.1f} {1:.1f}h{2:.1f}v-{3:.1f}h-{2:.1f}z", time_(entry.run->start), foot,
                                     width, std::min(4.0, bar_height() / 2));
            }
            if (row_height_ < 24) continue;
            const Job& job = *entry.job;
            if (job.release > 0 && is_free(releases, row, job.release))
                releases += release_mark(time_(job.release), bar_top(row));
            if (job.due && is_free(dues, row, *job.due)) dues += due_mark(time_(*job.due), foot);
        }
        drawing_.path(releases, "release");
        drawing_.path(dues, "due");
        drawing_.path(lates, "late");
    }

    void draw_panel(const Steps& steps, std::string_view title, std::string_view style, double top) {
        const std::vector<double> means =
            steps.means(chart_.begin, chart_.end, static_cast<int>(gantt_right - gantt_left));
        const double low = std::min(0.0, std::ranges::min(means));
        const double high = std::max(0.0, std::ranges::max(means));
        const Scale height{low, high > low ? high : 1, top + panel_height, top};
        drawing_.text(gantt_left, top - 7, title);
        for (const Tick& tick : ticks_of(height, 3))
            drawing_.text(gantt_left - 8, height(tick.value) + 4, tick.label, "end");
        std::string outline = fmt::format("M{} {:.1f}", gantt_left, height(0));
        for (std::size_t k = 0; k < means.size(); ++k) {
            if (k > 0 && std::abs(height(means[k]) - height(means[k - 1])) < 1e-6) continue;
            outline += fmt::format("H{}V{:.1f}", gantt_left + k, height(means[k]));
        }
        drawing_.path(outline + fmt::format("H{}V{:.1f}z", gantt_right, height(0)), style);
    }

    const Problem& problem_;
    const Result& result_;
    Chart chart_;
    Scale time_{chart_.begin, chart_.end, gantt_left, gantt_right};
    int rows_ = std::min(chart_.lanes, most_rows);
    double row_height_ = std::clamp(400.0 / rows_, 4.0, 48.0);
    double margin_ = row_height_ >= 24 ? 7 : 0.5;
    Drawing drawing_;
};

}  // namespace
}  // namespace report

std::string to_svg(const Problem& problem, const Result& result) { return report::Gantt(problem, result).draw(); }

}  // namespace wattpace
