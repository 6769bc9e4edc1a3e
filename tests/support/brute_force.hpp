#pragma once

#include "wattpace/problem.hpp"

namespace wattpace::testing {

/// The least cost over every order, machine and mode, with none of the solver's code. For up to about 6 jobs.
///
/// It is the optimum for listed speeds and modes with no speed changes; under a tariff, when all times are whole
/// numbers too (keep to 4 jobs). A range is tried at five speeds and a job never changes speed, so for those it is
/// the cost of some schedule: no valid bound is above it, and no optimum either.
double brute_force(const Problem& problem);

}  // namespace wattpace::testing
