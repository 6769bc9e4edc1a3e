#include "bound/dual/whole_pass.hpp"

#include <algorithm>
#include <cmath>

#include "bound/dual/knots.hpp"

namespace wattpace {
namespace {

/// As a multiple of a job's temperature. Dearer runs would hardly move its mean.
constexpr double window_of_means = 3;

/// Writes each job's bound. Returns how many it priced before the budget expired.
int price_batch(const PriceSheet& sheet, std::span<const double> shares, double heat, const Budget& budget, int first,
                std::span<double> bounds, RelaxedRuns& runs) {
    Pricer pricer(sheet, budget);
    MeanRun mean(sheet.prices->groups);
    Offers offers;
    for (int k = 0; k < std::ssize(bounds); ++k) {
        const double temperature = heat * shares[first + k];
        offers.window = runs.starts.empty() ? 0 : window_of_means * temperature;
        offers.cheapest = infinity;
        offers.runs.clear();
        bounds[k] = pricer.price(first + k, pricing_slack * temperature, offers) - pricer.priced().rounding_error();
        if (pricer.priced().interrupted()) return k;
        if (runs.starts.empty()) continue;
        for (const Offer& offer : offers.runs) {
            if (offer.value > offers.ceiling()) continue;
            const float share = std::exp(static_cast<float>((offers.cheapest - offer.value) / temperature));
            mean.add(offer.group, share, offer.start, offer.duration);
        }
        mean.finish(first + k, runs);
    }
    return static_cast<int>(bounds.size());
}

}  // namespace

double rent_of(const Instance& instance, const Prices& prices) {
    double rent = 0;
    for (int group = 0; group < prices.groups; ++group) rent += machines_in_use(instance, group) * prices.total(group);
    return rent;
}

void note_time_prices(const Prices& prices, RelaxedRuns& runs) {
    if (prices.groups == 1) return;
    for (const double start : runs.starts) {
        for (int group = 0; group < prices.groups; ++group) runs.time_prices.push_back(prices.at(group, start));
    }
}

void advance_whole_pass(const PriceSheet& sheet, std::span<const double> shares, double heat, const Budget& budget,
                        Workers* workers, PassTotal& pass, RelaxedRuns& runs) {
    // A job takes a few microseconds under 100 segments, and more about as their root.
    constexpr double jobs_at_one_segment = 40'000;
    const int batch = 1 + static_cast<int>(jobs_at_one_segment / sheet.prices->groups /
                                           std::sqrt(sheet.groups[0].segments.last() + 1));
    const int count = std::min(sheet.instance->size() - pass.next, batch * (workers != nullptr ? workers->size() : 1));
    std::vector<double> bounds(count);
    std::vector<int> priced((count + batch - 1) / batch);
    const auto task = [&](int k) {
        const auto part = std::span(bounds).subspan(k * batch, std::min(batch, count - k * batch));
        priced[k] = price_batch(sheet, shares, heat, budget, pass.next + k * batch, part, runs);
    };
    if (workers != nullptr) {
        workers->for_each(static_cast<int>(priced.size()), task);
    } else {
        task(0);
    }
    for (int k = 0; k < count && k % batch < priced[k / batch]; ++k) {
        pass.total += bounds[k];
        ++pass.next;
    }
}

}  // namespace wattpace
