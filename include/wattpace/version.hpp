#pragma once

#include <string_view>

namespace wattpace {

/// The one place that holds it: CMake and the Python package read this line.
inline constexpr std::string_view version = "0.1.0";

}  // namespace wattpace
