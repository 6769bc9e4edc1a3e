#pragma once

#include <nanobind/nanobind.h>

#include "wattpace/result.hpp"

namespace wattpace::python {

/// From the dict form of a result's JSON, all that the reports show: so a result can be drawn after pickling.
[[nodiscard]] Result result_of(const nanobind::dict& fields);

}  // namespace wattpace::python
