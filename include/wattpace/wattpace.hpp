#pragma once

// The whole public API.
#include "wattpace/check.hpp"
#include "wattpace/error.hpp"
#include "wattpace/frontier.hpp"
#include "wattpace/io.hpp"
#include "wattpace/mps.hpp"
#include "wattpace/report.hpp"
#include "wattpace/solve.hpp"
#include "wattpace/version.hpp"
