#pragma once

#include <optional>

#include "model/timetable.hpp"

namespace wattpace {

/// The optimum by Smith's rule, least duration per weight first, where that is proved: one machine at one price, no
/// arcs, one useful mode a job, and every job released at the same time and late from then on.
[[nodiscard]] std::optional<Timetable> smith_optimum(const Instance& instance);

}  // namespace wattpace
