#pragma once

#include <optional>
#include <vector>

#include "wattpace/frontier.hpp"

namespace wattpace {

/// The points found so far that no other dominates, and the limit that is to pick one of them.
class FrontierCurve {
public:
    explicit FrontierCurve(const FrontierOptions& limits) : limits_(limits) {}

    void add(FrontierPoint point);
    /// By rising delay cost and falling measure.
    [[nodiscard]] const std::vector<FrontierPoint>& points() const { return points_; }
    [[nodiscard]] const FrontierPoint& best_at(double energy_price) const;

    /// Segment k joins points k and k + 1. At this price they cost the same, so a cheaper schedule lies between them.
    [[nodiscard]] double tie_price(std::size_t segment) const;
    /// Of the box that the two points span: how much of the curve is still unknown there.
    [[nodiscard]] double area(std::size_t segment) const;

    [[nodiscard]] bool fits(double measure, double delay_cost) const;
    /// Of the points that fit the limit, the best in the other respect.
    [[nodiscard]] std::optional<std::size_t> chosen() const;
    /// The segment that crosses the limit.
    [[nodiscard]] std::optional<std::size_t> crossing() const;

    [[nodiscard]] Frontier finish(const Problem& problem, Measure measure) &&;

private:
    [[nodiscard]] std::string note(const Problem& problem, Measure measure) const;

    FrontierOptions limits_;
    std::vector<FrontierPoint> points_;
};

}  // namespace wattpace
