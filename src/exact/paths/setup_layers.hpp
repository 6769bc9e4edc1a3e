#pragma once

#include <vector>

#include "exact/paths/path_relaxation.hpp"

namespace wattpace::paths {

/// The relaxation where there are set-ups: a path through time and families, in which a job that is alone in its family
/// does not follow itself. It is not pruned.
class SetupLayers final : public PathRelaxation {
public:
    [[nodiscard]] static bool fits(const PathProblem& problem, const Budget& budget);

    /// The problem must outlive it.
    explicit SetupLayers(const PathProblem& problem);

    [[nodiscard]] Path cheapest(std::span<const double> prices) override;
    void prune(std::span<const double> /*prices*/, double /*ceiling*/) override {}
    [[nodiscard]] std::size_t size() const override { return size_of(*problem_); }

private:
    [[nodiscard]] static std::size_t size_of(const PathProblem& problem);
    /// By time: the least value with which a job of the family ends, and with which a set-up for it ends.
    [[nodiscard]] double* ended(int family) { return &ended_[family * times_]; }
    [[nodiscard]] double* set_up(int family) { return &set_up_[family * times_]; }
    void relax_times(std::span<const double> prices, int from, int until);
    [[nodiscard]] std::vector<int> trace(std::span<const double> prices, int family, int end);

    const PathProblem* problem_;
    std::size_t times_;
    int shortest_item_;
    std::vector<double> ended_;
    std::vector<double> set_up_;
};

}  // namespace wattpace::paths
