#include "bound/dual/certificate.hpp"

#include <algorithm>

#include "bound/lone_bound.hpp"

namespace wattpace {

Certificate certificate_of(const Instance& instance, const LagrangianBound* prices) {
    if (prices == nullptr) return {lone_bound(instance)};
    return certificate_of(instance, prices->arcs(), prices->best_prices(), prices->priced_bound());
}

Certificate certificate_of(const Instance& instance, const PricedArcs& arcs, const Prices& best, double bound) {
    Certificate certificate{lone_bound(instance)};
    if (bound < certificate.bound) return certificate;
    certificate.bound = bound;
    certificate.times = best.knots;
    for (int group = 0; group < best.groups; ++group) {
        const auto values = best.time_prices(group);
        if (best.groups == 1) {
            certificate.prices.assign(values.begin(), values.end());
        } else {
            certificate.groups.push_back(
                {.machine = instance.problem().groups[group].id, .prices = {values.begin(), values.end()}});
        }
    }
    for (int arc = 0; arc < arcs.size(); ++arc) {
        const auto slopes = best.slopes(arc);
        if (std::ranges::max(slopes) == 0) continue;
        const auto [before, after] = arcs[arc];
        certificate.arcs.push_back(
            {id_of(instance.problem(), before), id_of(instance.problem(), after), {slopes.begin(), slopes.end()}});
    }
    if (!certificate.arcs.empty()) certificate.arc_times = best.arc_knots;
    return certificate;
}

}  // namespace wattpace
