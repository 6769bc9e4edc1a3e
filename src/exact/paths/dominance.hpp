#pragma once

#include <span>

#include "exact/paths/path_problem.hpp"

namespace wattpace::paths {

/// Narrows the ends of a plain list's items, by which of two must come first. `length` is that of them all.
///
/// The rules are Emmons's, with weights as in Rinnooy Kan, Lageweg and Lenstra (1975). Each breach can be mended at no
/// cost by a move whose lowest-numbered job goes earlier, as can a tie under PathProblem::may_follow. So one best
/// schedule keeps to them all: the one that has job 0 earliest, then job 1, and so on.
void narrow_by_dominance(std::span<Item> items, int length);

}  // namespace wattpace::paths
