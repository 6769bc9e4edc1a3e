#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"

namespace wattpace {

/// A curve for each job that has work under the power law; an empty one for the rest. Where the user's range has no
/// end, each job gets one that some optimal schedule keeps to. Throws JobError for a job that has no best speed.
[[nodiscard]] std::vector<Curve> derive_curves(const Problem& problem, const SpeedRange& range,
                                               std::span<const Delay> delays, const Precedence& precedence,
                                               const Tariff& tariff);

}  // namespace wattpace
