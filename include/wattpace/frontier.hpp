#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "wattpace/options.hpp"
#include "wattpace/problem.hpp"
#include "wattpace/result.hpp"

namespace wattpace {

/// What is traded against the delay cost.
enum class Measure : std::uint8_t {
    energy,  ///< The energy used, whenever it is drawn.
    bill,    ///< The energy used, weighted by the tariff.
};

/// Give at most one of `max_slowdown` and `energy_budget`.
struct FrontierOptions {
    int points = 12;  ///< The most prices to solve at.
    /// The default is the bill if the problem has a tariff and there is no `energy_budget`, else energy.
    std::optional<Measure> measure{};
    /// Pick the least measure with a delay cost at most this share above the least found: 0.05 is 5%.
    std::optional<double> max_slowdown{};
    /// Pick the least delay cost with at most this much of the measure.
    std::optional<double> energy_budget{};
};

struct FrontierPoint {
    double measure = 0;
    /// The energy price at which the schedule was found. Empty for a blend of two schedules, made to fit a limit.
    std::optional<double> energy_price{};
    /// The schedule, with its costs, bound and gap at the problem's own energy price.
    Result result{};
};

struct Frontier {
    Measure measure = Measure::energy;
    /// The delay cost strictly rises along the list and the measure strictly falls, so no point is dominated.
    std::vector<FrontierPoint> points{};
    std::optional<std::size_t> chosen{};  ///< The point that a limit picked, if one fits.
    std::string note{};                   ///< With a limit: what was picked, or why nothing fits.
};

/// Traces the trade-off between energy and delay. The time limit of `options` covers all the solves, and
/// `iterations` applies to each. Throws InputError.
[[nodiscard]] Frontier frontier(const Problem& problem, const Options& options = {},
                                const FrontierOptions& frontier_options = {});

/// Throws InputError with the name, the value and the rule of the first option that is out of range.
void validate(const FrontierOptions& options);

}  // namespace wattpace
