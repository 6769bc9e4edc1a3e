#pragma once

#include <cstdint>
#include <exception>
#include <string>

#include "request.hpp"

namespace wattpace::cli {

enum class Exit : std::uint8_t { done = 0, violation = 1, bad_input = 2, failure = 3 };

[[nodiscard]] Exit run(const Request& request);

struct Failure {
    Exit status;
    std::string message;
};

[[nodiscard]] Failure failure_of(const std::exception& error);

}  // namespace wattpace::cli
