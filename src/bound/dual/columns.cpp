#include "bound/dual/columns.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/dual/soft_minimum.hpp"

namespace wattpace {
namespace {

/// A column that is too dear for more rounds than this is dropped. Sooner, and the prices would swing back to it.
constexpr int most_idle_rounds = 4;
/// It is too dear once it is this far up the window of offers.
constexpr double dear_share_of_window = 0.8;
/// More new columns in a round would save a few rounds, and slow each.
constexpr std::size_t most_new_columns = 6;
constexpr std::size_t offers_tried_for_each = 3;
/// An offer adds nothing if a column near it lasts as long, to this share,
constexpr double same_duration = 0.02;
/// and is dearer by less than this many temperatures. The cheapest offer has the stricter rule.
constexpr double same_cost = 0.5;
constexpr double same_cost_as_cheapest = 0.02;

}  // namespace

ColumnPrices::ColumnPrices(const PricedArcs& arcs, Prices prices)
    : arcs_(&arcs), prices_(std::move(prices)), charged_(prices_.arc_knots.size()), paid_(charged_) {
    for (int group = 0; group < prices_.groups; ++group) {
        for (const double knot : prices_.knots) {
            const int span = interval_at(prices_.arc_knots, knot);
            segments_.push_back({knot, 0, 0, 0, knot - prices_.arc_knots[span], span, 0});
        }
    }
    set_values(std::vector(prices_.values));
}

void ColumnPrices::set_values(std::span<const double> values) {
    std::ranges::copy(values, prices_.values.begin());
    for (std::size_t k = 0; k + 1 < segments_.size(); ++k) {
        const double length = segments_[k + 1].from - segments_[k].from;
        if (length < 0) continue;  // The next knot is another group's.
        segments_[k].time_price = values[k];
        segments_[k].half_slope = length > 0 ? (values[k + 1] - values[k]) / (2 * length) : 0;
        segments_[k + 1].time_integral = segments_[k].integral_at(length);
    }
}

void ColumnPrices::locate(Column& column, int group) const {
    const int before = group * static_cast<int>(prices_.knots.size());
    column.first = before + interval_at(prices_.knots, column.start);
    column.last = before + interval_at(prices_.knots, column.end);
}

double ColumnPrices::cost_all(int job, std::span<const Column> columns, std::vector<double>& values) {
    const bool has_arcs = arcs_->touch(job);
    if (has_arcs) {
        sum_arc_prices(prices_, arcs_->leaving(job), charged_);
        sum_arc_prices(prices_, arcs_->entering(job), paid_);
    }
    values.resize(columns.size());
    double least = infinity;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        const Segment& first = segments_[columns[k].first];
        const Segment& last = segments_[columns[k].last];
        const double x = columns[k].start - first.from;
        const double y = columns[k].end - last.from;
        double value = columns[k].cost + (last.integral_at(y) - first.integral_at(x));
        if (has_arcs)
            value += charged_[last.span].at(last.into_span + y) -
                     paid_[first.span].at(first.into_span + x + columns[k].setup);
        values[k] = value;
        least = std::min(least, value);
    }
    return least;
}

double ColumnPrices::choose(int job, std::span<const Column> columns, double temperature, std::vector<double>& shares) {
    const double least = cost_all(job, columns, shares);
    return soft_minimum(shares, least, temperature);
}

void Gatherer::drop_dear(double ceiling, std::vector<Column>& columns) {
    double crowded_from = infinity;
    if (columns.size() > most_) {
        scratch_ = values_;
        std::ranges::nth_element(scratch_, scratch_.begin() + static_cast<std::ptrdiff_t>(most_));
        crowded_from = scratch_[most_];
    }
    std::size_t kept = 0;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        columns[k].idle_rounds = values_[k] > ceiling ? columns[k].idle_rounds + 1 : 0;
        if (columns[k].idle_rounds > most_idle_rounds || values_[k] > crowded_from) continue;
        values_[kept] = values_[k];
        columns[kept++] = columns[k];
    }
    columns.resize(kept);
    values_.resize(kept);
}

void Gatherer::gather(ColumnPrices& prices, int job, double temperature, Offers& offers, std::vector<Column>& columns) {
    drop_dear(prices.cost_all(job, columns, values_) + dear_share_of_window * offers.window, columns);

    // Noise spreads the new columns over the window, so that the master sees where the job goes if prices move.
    ranked_.clear();
    const double noise = offers.window / std::minstd_rand::max();
    for (const Offer& offer : offers.runs) {
        if (offer.value > offers.ceiling()) continue;
        ranked_.emplace_back(
            offer.value == offers.cheapest ? -infinity : offer.value + noise * static_cast<double>(random_()), &offer);
    }
    const std::size_t wanted = std::min<std::size_t>(most_new_columns, most_ - 1);
    const auto tried = std::span(ranked_).first(std::min(ranked_.size(), offers_tried_for_each * wanted));
    const auto rank_of = [](const auto& entry) { return entry.first; };
    std::ranges::nth_element(ranked_, ranked_.begin() + std::ssize(tried), {}, rank_of);
    std::ranges::sort(tried, {}, rank_of);

    const auto segments = prices.segments();
    const auto knots = static_cast<int>(prices.prices().knots.size());
    const auto length = [&](int knot) {
        return (knot + 1) % knots != 0 ? segments[knot + 1].from - segments[knot].from : infinity;
    };
    const std::size_t old = columns.size();
    for (const auto& [rank, offer] : tried) {
        const double setup = setups_->into(job, offer->group).duration;
        Column column{0, offer->start - setup, offer->start + offer->duration, 0, 0, static_cast<float>(setup), 0};
        prices.locate(column, offer->group);
        const double reach = std::min(length(column.first), length(column.last)) / 2;
        const double no_dearer = offer->value + (rank == -infinity ? same_cost_as_cheapest : same_cost) * temperature;
        bool covered = false;
        for (std::size_t k = 0; k < columns.size() && !covered; ++k) {
            covered = values_[k] <= no_dearer && std::abs(columns[k].start - column.start) <= reach &&
                      std::abs(columns[k].end - columns[k].start - setup - offer->duration) <=
                          same_duration * offer->duration &&
                      prices.group_of(columns[k]) == offer->group;
        }
        if (covered) continue;
        columns.push_back(column);
        values_.push_back(offer->value);
        if (columns.size() == old + wanted) break;
    }
    // An offer's value, less what the prices charge for it, is its own cost.
    prices.cost_all(job, std::span(columns).subspan(old), scratch_);
    for (std::size_t k = old; k < columns.size(); ++k) columns[k].cost = values_[k] - scratch_[k - old];
}

}  // namespace wattpace
