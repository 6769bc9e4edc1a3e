#include "wattpace/result.hpp"

#include <array>

namespace wattpace {

std::string_view to_string(Status status) { return status == Status::optimal ? "optimal" : "feasible"; }

std::string_view to_string(StopReason reason) {
    constexpr std::array names{"finished", "gap", "time_limit", "iteration_limit", "interrupted"};
    return names.at(static_cast<std::size_t>(reason));
}

}  // namespace wattpace
