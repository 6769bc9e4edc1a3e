#pragma once

#include "model/timetable.hpp"
#include "wattpace/schedule.hpp"

namespace wattpace {

/// The timetable in the user's terms: ids, and modes and speeds as the problem lists them.
[[nodiscard]] Schedule to_schedule(const Instance& instance, const Timetable& timetable);

}  // namespace wattpace
