#pragma once

#include <vector>

#include "exact/columns/node.hpp"

namespace wattpace::columns {

/// Sets the node to fill the first group from this one on that has set-ups or standby, and a job that may go there.
void begin_filling(const Instance& instance, int group, Node& node);

/// A child for each thing that the machine that is being filled may do next: take a job, be switched off and on and
/// then take it, or take no more.
[[nodiscard]] std::vector<Node> fill_further(const Instance& instance, const Node& node);

/// The most that the changeovers which the node does not have yet can earn under negative prices, as a cost of 0 or
/// less.
[[nodiscard]] double most_earned_by_filling(const Instance& instance, const Node& node);

}  // namespace wattpace::columns
