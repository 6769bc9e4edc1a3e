#include "model/closed_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/limits.hpp"
#include "wattpace/error.hpp"

namespace wattpace {
namespace {

/// A time is folded into the second cycle, so that the spans on both sides of it are written out and joined.
constexpr int cycles_written = 4;

[[noreturn]] void refuse_closed_spans() {
    throw InputError(fmt::format(
        "more than {} spans until those that repeat have come round together; that is the limit", limit::closed_spans));
}

double cycle_of(std::span<const ClosedSpan> spans) {
    double cycle = 0;
    for (const ClosedSpan& span : spans) {
        if (!span.every) continue;
        const auto shared = cycle == 0 ? span.every : common_multiple(cycle, *span.every, limit::closed_spans);
        if (!shared) refuse_closed_spans();
        cycle = *shared;
    }
    return cycle;
}

}  // namespace

ClosedTime::ClosedTime(std::span<const ClosedSpan> spans) : cycle_(cycle_of(spans)) {
    for (const ClosedSpan& span : spans) settles_at_ = std::max(settles_at_, span.to);
    const double until = settles_at_ + cycles_written * cycle_;
    std::vector<Span> all;
    for (const ClosedSpan& span : spans) {
        const double every = span.every.value_or(0);
        const double first = every > 0 ? std::max(0.0, std::floor(-span.to / every)) : 0;
        const double copies = every > 0 ? std::floor((until - span.from) / every) + 1 - first : 1;
        if (static_cast<double>(all.size()) + copies > cycles_written * limit::closed_spans) refuse_closed_spans();
        for (int copy = 0; copy < copies; ++copy)
            all.push_back({span.from + (first + copy) * every, span.to + (first + copy) * every});
    }
    std::ranges::sort(all, {}, &Span::from);
    for (const Span& span : all) {
        if (spans_.empty() || span.from > spans_.back().to + time_slack(span.from)) spans_.push_back(span);
        spans_.back().to = std::max(spans_.back().to, span.to);
    }
    for (const Span& span : spans_) reopenings_.push_back(span.to);
    index_ = IntervalIndex(reopenings_);
    if (cycle_ == 0) return;
    for (const Span& span : spans_) {
        const double from = settles_at_ + cycle_;
        open_share_ -= std::max(0.0, std::min(span.to, from + cycle_) - std::max(span.from, from)) / cycle_;
    }
    if (open_share_ <= tolerance::time) throw InputError("the spans that repeat leave it never open");
}

double ClosedTime::fold(double time) const {
    return cycle_ > 0 && time >= settles_at_ + 2 * cycle_ ? (std::floor((time - settles_at_) / cycle_) - 1) * cycle_
                                                          : 0;
}

ClosedTime::Span ClosedTime::next(double time) const {
    const double shift = fold(time);
    const double from = time - shift + time_slack(time);
    if (spans_.empty() || spans_.back().to <= from) return {};
    const Span& found = spans_[index_.at(reopenings_, from)];
    return {found.from + shift, found.to + shift};
}

ClosedTime::Span ClosedTime::previous(double time) const {
    const double shift = fold(time);
    const auto found = std::ranges::lower_bound(spans_, time - shift - time_slack(time), {}, &Span::from);
    return found == spans_.begin() ? Span{-infinity, -infinity} : Span{found[-1].from + shift, found[-1].to + shift};
}

}  // namespace wattpace
