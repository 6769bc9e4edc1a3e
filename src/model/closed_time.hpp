#pragma once

#include <span>
#include <vector>

#include "base/intervals.hpp"
#include "base/tolerances.hpp"
#include "wattpace/problem.hpp"

namespace wattpace {

/// When a group's machines are closed: some spans, and from some time on a cycle of them that repeats for ever.
class ClosedTime {
public:
    struct Span {
        double from = infinity;
        double to = infinity;
    };

    ClosedTime() = default;
    /// Throws InputError, without the place, if the spans leave no open time in the long run or are too many.
    explicit ClosedTime(std::span<const ClosedSpan> spans);

    [[nodiscard]] bool empty() const { return spans_.empty(); }
    /// From then on the spans repeat with cycle(). If that is 0, there are none.
    [[nodiscard]] double settles_at() const { return settles_at_; }
    [[nodiscard]] double cycle() const { return cycle_; }
    /// The share of a cycle that is open.
    [[nodiscard]] double open_share() const { return open_share_; }

    /// The first span that ends after `time`, beyond rounding. Both its ends are infinite if there is none.
    [[nodiscard]] Span next(double time) const;
    /// The last span that begins before `time`, beyond rounding. Both its ends are −infinity if there is none.
    [[nodiscard]] Span previous(double time) const;
    [[nodiscard]] bool is_open(double from, double to) const {
        return empty() || next(from).from >= to - time_slack(to);
    }

private:
    /// The whole cycles to take off a time so that it falls among the spans that are written out.
    [[nodiscard]] double fold(double time) const;

    std::vector<Span> spans_;
    std::vector<double> reopenings_{0};  ///< 0, and then the end of each span.
    IntervalIndex index_;
    double settles_at_ = 0;
    double cycle_ = 0;
    double open_share_ = 1;
};

}  // namespace wattpace
