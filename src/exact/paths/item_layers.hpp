#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "exact/paths/block_relaxation.hpp"
#include "exact/paths/path_relaxation.hpp"

namespace wattpace::paths {

/// The first relaxation where there are modes or releases: any item may follow any other, except one of its own job. A
/// pass takes time in proportion to the pairs of an item and an end that are still alive.
class ItemLayers final : public PathRelaxation {
public:
    /// An end takes 3 bytes, and a nanosecond in each of some hundred passes.
    [[nodiscard]] static bool fits(double ends, const Budget& budget) {
        return ends <= 1e8 && ends * seconds_for_an_end < budget.remaining();
    }

    /// `items` are the problem's, with the ends that are left. The problem must outlive the layers.
    ItemLayers(const PathProblem& problem, std::span<const Item> items);

    [[nodiscard]] Path cheapest(std::span<const double> prices) override;
    void prune(std::span<const double> prices, double ceiling) override;
    [[nodiscard]] std::size_t size() const override { return alive_.size(); }
    [[nodiscard]] std::span<const std::uint16_t> ending_at(int time) const {
        return {alive_.data() + begins_[time], alive_.data() + begins_[time + 1]};
    }
    /// As of the last prune(): the cheapest way to reach this time, and to go on from it, beside the given job.
    [[nodiscard]] double before(int time, int job) const { return forward_.without(time, job); }
    [[nodiscard]] double after(int time, int job) const { return backward_[time].without(job); }

private:
    void list_blocks();
    void relax_short_items(std::span<const double> prices, int time);
    [[nodiscard]] double value_of(int item, int end, std::span<const double> prices) const;

    const PathProblem* problem_;
    std::vector<std::uint16_t> alive_;  ///< By end. Items shorter than a block come first.
    std::vector<int> begins_;
    std::vector<BlockItem> block_items_;  ///< The others, by block.
    std::vector<int> block_begins_;
    Reached forward_;
    std::vector<BestTwo> backward_;
};

}  // namespace wattpace::paths
