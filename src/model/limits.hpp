#pragma once

#include <cstddef>

/// Past these sizes a problem is refused. docs/limits.md lists them for users.
namespace wattpace::limit {

inline constexpr std::size_t jobs = 5'000'000;
inline constexpr std::size_t arcs = 50'000'000;
inline constexpr std::size_t modes_of_a_job = 10'000;
inline constexpr std::size_t modes = 100'000'000;
inline constexpr int machines = 1'000'000;
inline constexpr std::size_t tariff_steps = 5'000'000;
/// Costs are products of several inputs and the solver squares some of them, so inputs stay far from overflow.
inline constexpr double magnitude = 1e30;

}  // namespace wattpace::limit
