#include "search/dispatch.hpp"

namespace wattpace {

Timetable dispatch(const Instance& instance, const Budget& /*budget*/) { return plain_timetable(instance); }

}  // namespace wattpace
