#pragma once

#include <span>
#include <vector>

#include "bound/pricing/prices.hpp"
#include "model/precedence.hpp"

namespace wattpace {

/// A sum of arc prices over one span: its value where the span starts, and its slope.
struct Ramp {
    double value = 0;
    double slope = 0;

    [[nodiscard]] double at(double offset) const { return value + slope * offset; }
};

/// The arcs that carry prices, and which of them meet each job. Of a vast graph, none does.
class PricedArcs {
public:
    /// `unhurried` is by job, or empty. An arc into such a job is left out, as its best price is 0.
    PricedArcs(const Precedence& precedence, int jobs, const std::vector<bool>& unhurried = {});

    [[nodiscard]] int size() const { return static_cast<int>(arcs_.size()); }
    [[nodiscard]] const Arc& operator[](int arc) const { return arcs_[arc]; }
    [[nodiscard]] std::span<const int> leaving(int job) const { return of(2 * job); }
    [[nodiscard]] std::span<const int> entering(int job) const { return of(2 * job + 1); }
    [[nodiscard]] bool touch(int job) const { return !arcs_.empty() && begins_[2 * job] != begins_[2 * job + 2]; }

private:
    [[nodiscard]] std::span<const int> of(int list) const {
        if (arcs_.empty()) return {};
        return {members_.data() + begins_[list], members_.data() + begins_[list + 1]};
    }

    std::vector<Arc> arcs_;
    std::vector<int> begins_;
    std::vector<int> members_;
};

/// Sums the prices of some arcs: one ramp for each span, and a level one for the time after.
void sum_arc_prices(const Prices& prices, std::span<const int> arcs, std::span<Ramp> ramps);

}  // namespace wattpace
