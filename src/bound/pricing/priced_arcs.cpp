#include "bound/pricing/priced_arcs.hpp"

#include <algorithm>
#include <numeric>

namespace wattpace {

PricedArcs::PricedArcs(const Precedence& precedence, int jobs, const std::vector<bool>& unhurried) {
    // The master would need gigabytes, and minutes for a round. Without arcs it can work on a sample.
    constexpr int most_jobs = 1'500'000;
    constexpr std::size_t most_arcs = 5'000'000;
    if (precedence.empty() || jobs > most_jobs || precedence.arcs().size() > most_arcs) return;
    const Precedence reduced = precedence.reduced();
    arcs_.assign(reduced.arcs().begin(), reduced.arcs().end());
    if (!unhurried.empty()) std::erase_if(arcs_, [&](const Arc& arc) { return unhurried[arc.after]; });
    begins_.resize(2 * std::size_t{1} * jobs + 1);
    members_.resize(2 * arcs_.size());
    for (const Arc& arc : arcs_) {
        ++begins_[2 * arc.before];
        ++begins_[2 * arc.after + 1];
    }
    std::partial_sum(begins_.begin(), begins_.end(), begins_.begin());
    for (int arc = size() - 1; arc >= 0; --arc) {
        members_[--begins_[2 * arcs_[arc].before]] = arc;
        members_[--begins_[2 * arcs_[arc].after + 1]] = arc;
    }
}

void sum_arc_prices(const Prices& prices, std::span<const int> arcs, std::span<Ramp> ramps) {
    std::ranges::fill(ramps, Ramp{});
    if (arcs.empty()) return;
    const int spans = prices.spans();
    for (const int arc : arcs) {
        const auto slopes = prices.slopes(arc);
        for (int span = 0; span < spans; ++span) ramps[span].slope += slopes[span];
    }
    double value = 0;
    for (int span = 0; span < spans; ++span) {
        value += ramps[span].slope * (prices.arc_knots[span + 1] - prices.arc_knots[span]);
        ramps[span + 1].value = value;
    }
}

}  // namespace wattpace
