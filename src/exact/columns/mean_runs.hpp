#pragma once

#include <optional>
#include <vector>

#include "exact/columns/node_lp.hpp"
#include "model/solution.hpp"

namespace wattpace::columns {

/// A task's mix of runs, as one run.
struct MeanRun {
    Column run{};  ///< Its group and pace are those of the largest share. Its cost is the mix's, with changeovers.
    Range starts{infinity, -infinity};
    Range ends{infinity, -infinity};
    Range durations{infinity, -infinity};
    bool mixes_groups = false;
};

[[nodiscard]] std::vector<MeanRun> mean_runs(const std::vector<std::vector<Share>>& solution);

/// The schedule of these runs, each put off until its machine is free and its links allow. The node must have no
/// filling. Empty if a job can then never start.
[[nodiscard]] std::optional<Solution> schedule_near(const Instance& instance, const Node& node,
                                                    const std::vector<MeanRun>& means);

}  // namespace wattpace::columns
