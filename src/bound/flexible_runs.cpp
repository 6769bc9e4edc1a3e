#include "bound/flexible_runs.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "bound/energy_shape.hpp"

namespace wattpace {
namespace {

/// The runs that start at `start` + x and end at `end` + y, for x and y up to the two lengths. No knot, tariff step
/// or due date is inside either range, so the cost is a parabola in x, plus one in y, plus energy.
struct Cell {
    double start;
    double start_length;
    double end;
    double end_length;
    Parabola head;
    Parabola tail;
    double first_price;     ///< Of energy, where the run starts.
    double last_price;      ///< Of energy, where it ends.
    double lowest_price;    ///< Of energy, anywhere in the run.
    double price_integral;  ///< From `start` to `end`.
    bool one_price;
    double latest_start;  ///< Of the runs that the cell stands for. In the last segment, later is only dearer.

    [[nodiscard]] double integral(double x, double y) const {
        return price_integral - first_price * x + last_price * y;
    }
    [[nodiscard]] double duration(double x, double y) const { return end - start + y - x; }
};

struct Spot {
    double x = 0;
    double y = 0;
    double value = infinity;
};

/// The least of head(x) + tail(y) where y − x is from `low` to `high`. It is on one of those two edges, or else each
/// term is at a local minimum of its own.
Spot lowest_in_band(const Cell& cell, const Parabola& head, const Parabola& tail, double low, double high) {
    Spot best;
    const auto consider = [&](double x, double y) {
        if (const double value = head.at(x) + tail.at(y); value < best.value) best = {x, y, value};
    };
    for (const double lag : {low, high}) {
        const double from = std::max(0.0, -lag);
        const double length = std::max(0.0, std::min(cell.start_length, cell.end_length - lag) - from);
        const Parabola edge{0, head.slope + 2 * head.curvature * from + tail.slope + 2 * tail.curvature * (from + lag),
                            head.curvature + tail.curvature};
        const double x = from + edge.lowest(length);
        consider(x, x + lag);
    }
    const auto minima = [](const Parabola& side, double length) {
        return side.curvature < 0 ? std::array{0.0, length} : std::array{side.lowest(length), -1.0};
    };
    for (const double x : minima(head, cell.start_length)) {
        for (const double y : minima(tail, cell.end_length)) {
            if (x >= 0 && y >= 0 && low < y - x && y - x < high) consider(x, y);
        }
    }
    return best;
}

class FlexibleSearch {
public:
    FlexibleSearch(const PricedJob& priced, double slack, Offers& offers)
        : priced_(&priced),
          instance_(&priced.instance()),
          shape_(*instance_, priced.job()),
          shortest_(instance_->shortest(priced.job())),
          longest_(instance_->longest(priced.job())),
          slack_(slack),
          offers_(&offers) {}

    double run() {
        const Timeline& timeline = priced_->timeline();
        const double earliest = instance_->earliest_start(priced_->job());
        for (int first = timeline.segment_at(earliest); first <= timeline.last(); ++first) {
            const Segment& segment = timeline[first];
            const double start = std::max(earliest, segment.from);
            const double least_energy = shape_.least_cost(instance_->tariff().lowest_from(segment.step));
            if (priced_->floor_from(segment, start) + least_energy > offers_->ceiling()) break;
            search_row(first, start, least_energy);
        }
        return std::min(bound_, offers_->cheapest);
    }

private:
    void search_row(int first, double start, double least_energy) {
        const Timeline& timeline = priced_->timeline();
        const Tariff& tariff = instance_->tariff();
        const double due = instance_->delay(priced_->job()).due;
        const int first_step = timeline[first].step;
        Cell cell{};
        cell.start = start;
        cell.latest_start = timeline[first + 1].from;
        cell.start_length = first == timeline.last() ? 0 : cell.latest_start - start;
        cell.head = priced_->at_start(timeline[first], start);
        cell.first_price = cell.lowest_price = tariff.prices()[first_step];
        const double least_head = cell.head.at(cell.head.lowest(cell.start_length));
        const double latest_end = start + cell.start_length + longest_;
        int last = first;
        for (double end = start + shortest_, until = -infinity; until < latest_end; end = until) {
            while (timeline[last + 1].from <= end) {
                cell.lowest_price = std::min(cell.lowest_price, tariff.prices()[timeline[++last].step]);
            }
            const int last_step = timeline[last].step;
            const bool late = end >= due;
            until = std::min({timeline[last + 1].from, latest_end, late ? infinity : due});
            cell.end = end;
            cell.end_length = until - end;
            cell.tail = priced_->at_end(timeline[last], end, late);
            if (least_head + cell.tail.value + least_energy > offers_->ceiling()) return;
            cell.last_price = tariff.prices()[last_step];
            cell.one_price = first_step == last_step;
            cell.price_integral = cell.one_price ? cell.first_price * (end - start)
                                                 : tariff.mean_price(start, end - start) * (end - start);
            search_cell(cell);
        }
    }

    void search_cell(const Cell& cell) {
        const double shortest = std::max(shortest_, cell.duration(cell.start_length, 0));
        const double longest = std::max(shortest, std::min(longest_, cell.duration(0, cell.end_length)));
        const double time_price = cell.tail.slope + cell.tail.curvature * cell.end_length;
        const double guess = std::clamp(shape_.best_duration(cell.last_price, time_price), shortest, longest);
        found_ = {0, 0, infinity, infinity, cell.latest_start};
        branch(cell, shortest, longest, guess, 0);
        bound_ = std::min(bound_, found_.floor);
        if (found_.floor <= offers_->ceiling()) offers_->runs.push_back(found_);
    }

    void branch(const Cell& cell, double shortest, double longest, double guess,
                int depth) {  // NOLINT(misc-no-recursion)
        constexpr int deepest = 24;
        const Spot spot = relax(cell, shortest, longest, guess);
        if (spot.value > offers_->ceiling()) return;
        const double duration = std::clamp(cell.duration(spot.x, spot.y), shortest, longest);
        const double value = cell.head.at(spot.x) + cell.tail.at(spot.y) + energy_cost(cell, spot, duration);
        if (value < found_.value) found_ = {cell.start + spot.x, duration, value, found_.floor, found_.until};
        offers_->cheapest = std::min(offers_->cheapest, value);
        // Far from the cheapest run, a rough offer will do.
        const double allowed = std::max(slack_, (found_.value - offers_->cheapest) / 2);
        if (spot.value >= found_.value - allowed || depth == deepest) {
            found_.floor = std::min(found_.floor, spot.value);
            return;
        }
        const double middle =
            longest > 4 * shortest && shortest > 0 ? std::sqrt(shortest * longest) : (shortest + longest) / 2;
        branch(cell, shortest, middle, (shortest + middle) / 2, depth + 1);
        branch(cell, middle, longest, (middle + longest) / 2, depth + 1);
    }

    /// A job that changes speed is charged the prices it meets for its lowest power, and the lowest for the rest.
    [[nodiscard]] double energy_cost(const Cell& cell, const Spot& spot, double duration) const {
        if (!instance_->speed_changes()) {
            return shape_.below(duration).energy *
                   (cell.one_price ? cell.first_price : cell.integral(spot.x, spot.y) / duration);
        }
        const EnergyLine line = cell.lowest_price < 0 ? shape_.above(duration, duration) : shape_.below(duration);
        return shape_.lowest_power() * cell.integral(spot.x, spot.y) +
               cell.lowest_price * (line.at(duration) - shape_.lowest_power() * duration);
    }

    /// The lowest and the highest price that the energy above a base power may be charged at.
    [[nodiscard]] std::array<double, 2> price_range(const Cell& cell) const {
        if (cell.one_price || instance_->speed_changes()) return {cell.lowest_price, cell.lowest_price};
        // The mean price is a ratio of linear functions, so it is extreme at corners of the cell.
        std::array range{infinity, -infinity};
        for (const double x : {0.0, cell.start_length}) {
            for (const double y : {0.0, cell.end_length}) {
                const double duration = cell.duration(x, y);
                const bool sound = duration > tolerance::time * cell.end;
                for (const double end_price : {cell.first_price, cell.last_price}) {
                    const double price = sound ? cell.integral(x, y) / duration : end_price;
                    range = {std::min(range[0], price), std::max(range[1], price)};
                }
            }
        }
        return range;
    }

    /// The least cost in a band of durations, with energy cost replaced by a linear function that is nowhere above it.
    /// Energy cost is power × ∫price + mean price × (energy − power × duration), for any base power. The second term
    /// is at least the least of four lines, and so at least the chord of that.
    [[nodiscard]] Spot relax(const Cell& cell, double shortest, double longest, double guess) const {
        const EnergyLine below = shape_.below(guess);
        const std::array prices = price_range(cell);
        const EnergyLine above = prices[0] < 0 ? shape_.above(shortest, longest) : below;
        double power = 0;
        if (!cell.one_price) power = instance_->speed_changes() ? shape_.lowest_power() : below.energy / guess;
        const auto rest = [&](double duration) {
            const auto at = [&](double price) {
                return price * ((price < 0 ? above : below).at(duration) - power * duration);
            };
            return std::min(at(prices[0]), at(prices[1]));
        };
        const double at_shortest = rest(shortest);
        const double slope = longest > shortest ? (rest(longest) - at_shortest) / (longest - shortest) : 0;
        const double low = shortest - cell.duration(0, 0);
        Parabola head = cell.head;
        Parabola tail = cell.tail;
        head.value += at_shortest - slope * low + power * cell.price_integral;
        head.slope -= slope + power * cell.first_price;
        tail.slope += slope + power * cell.last_price;
        return lowest_in_band(cell, head, tail, low, longest - cell.duration(0, 0));
    }

    const PricedJob* priced_;
    const Instance* instance_;
    EnergyShape shape_;
    double shortest_;
    double longest_;
    double slack_;
    Offers* offers_;
    Offer found_{};
    double bound_ = infinity;
};

}  // namespace

double price_flexible_runs(const PricedJob& priced, double slack, Offers& offers) {
    return FlexibleSearch(priced, slack, offers).run();
}

}  // namespace wattpace
