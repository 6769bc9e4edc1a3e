#include "bound/pricing/prices.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wattpace {

double Prices::at(int group, double time) const {
    const std::size_t k = interval_at(knots, time);
    const auto prices = time_prices(group);
    if (k + 1 == knots.size()) return prices[k];
    return std::lerp(prices[k], prices[k + 1], (time - knots[k]) / (knots[k + 1] - knots[k]));
}

double Prices::total(int group) const {
    const auto prices = time_prices(group);
    double sum = 0;
    for (std::size_t k = 1; k < knots.size(); ++k) sum += (prices[k - 1] + prices[k]) / 2 * (knots[k] - knots[k - 1]);
    return sum;
}

Prices Prices::refined(std::vector<double> finer_knots, std::vector<double> finer_arc_knots, int arcs) const {
    Prices finer{std::move(finer_knots), std::move(finer_arc_knots), {}, groups};
    for (int group = 0; group < groups; ++group) {
        const auto prices = time_prices(group);
        std::size_t next = 0;
        for (const double time : finer.knots) {
            if (next < knots.size() && time == knots[next]) {
                finer.values.push_back(prices[next++]);
            } else if (time == knots[next - 1]) {
                finer.values.push_back(prices[next - 1]);
            } else {
                const double share = (time - knots[next - 1]) / (knots[next] - knots[next - 1]);
                finer.values.push_back(std::lerp(prices[next - 1], prices[next], share));
            }
        }
    }
    std::vector<int> coarse_spans(finer.spans());
    for (int span = 0; span < finer.spans(); ++span) coarse_spans[span] = interval_at(arc_knots, finer.arc_knots[span]);
    for (int arc = 0; arc < arcs; ++arc) {
        for (const int span : coarse_spans) finer.values.push_back(slopes(arc)[span]);
    }
    return finer;
}

void Prices::extend(double until) {
    for (int group = groups; group > 0; --group) values.insert(values.begin() + group * std::ssize(knots), 2, 0.0);
    knots.insert(knots.end(), {knots.back(), until});
    arc_knots.back() = until;
}

}  // namespace wattpace
