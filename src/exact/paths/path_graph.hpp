#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "exact/paths/item_layers.hpp"

namespace wattpace::paths {

/// The second relaxation: a node is an item at an end, and an arc joins two that may be neighbours. A path does not
/// come back to a job after only one other. Nodes can be split so that every path takes some jobs exactly once.
class PathGraph final : public PathRelaxation {
public:
    /// From the layers as they were just pruned at these prices and this ceiling. Empty if it would have more than
    /// `most_arcs`, or if the budget expires.
    [[nodiscard]] static std::optional<PathGraph> from(const PathProblem& problem, const ItemLayers& layers,
                                                       std::span<const double> prices, double ceiling,
                                                       std::size_t most_arcs, const Budget& budget);

    [[nodiscard]] Path cheapest(std::span<const double> prices) override;
    void prune(std::span<const double> prices, double ceiling) override;

    /// Makes every path take each of these few jobs exactly once. It must just have been pruned at these prices.
    /// False, with no change, if it would have more than `most_arcs` or if the budget expires.
    bool require_once(std::span<const int> jobs, std::span<const double> prices, double ceiling, std::size_t most_arcs,
                      const Budget& budget);

    [[nodiscard]] std::size_t size() const override { return nodes_.size() + tails_.size(); }
    /// By job.
    [[nodiscard]] std::vector<int> node_counts() const;

private:
    struct Node {
        double cost;
        int item;
        int job;
        int arcs_end;  ///< Its arcs come in from the nodes in `tails_` before this place.
        bool is_last;  ///< A path may end here.
    };

    explicit PathGraph(const PathProblem& problem);
    [[nodiscard]] std::span<const int> tails_of(std::size_t node) const {
        return {tails_.data() + nodes_[node - 1].arcs_end, tails_.data() + nodes_[node].arcs_end};
    }
    [[nodiscard]] double own(const Node& node, std::span<const double> prices) const {
        return node.cost - price_of(prices, node.job);
    }

    const PathProblem* problem_;
    std::vector<Node> nodes_;  ///< By time. The first is where every path begins.
    std::vector<int> tails_;
    std::vector<BestTwo> forward_;   ///< By node, with its own cost, by the job before it.
    std::vector<BestTwo> backward_;  ///< Without its own cost, by the job after it.
};

}  // namespace wattpace::paths
