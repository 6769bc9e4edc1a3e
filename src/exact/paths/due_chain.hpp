#pragma once

#include <cstdint>
#include <vector>

#include "exact/paths/chain_link.hpp"
#include "exact/paths/path_relaxation.hpp"

namespace wattpace::paths {

/// The first relaxation of a plain list: a chain of knapsack steps in order of due date. It needs a bit for each pair
/// of an item and an end, and no arcs.
///
/// In some best schedule the jobs that are on time come in the jobs' order, and none is due after the end of a late
/// job that follows it: either breach is mended by moving the first job to just after the second. So each job has one
/// link for being on time, and between two of those come the late jobs that end between the two due dates. All but
/// the first of them start after their own due dates, and so come in Smith's order.
class DueChain final : public PathRelaxation {
public:
    /// An end takes under half a byte, and the first pruning leaves few of them.
    [[nodiscard]] static bool fits(double ends, const Budget& budget) {
        return ends <= 4e8 && ends * seconds_for_an_end < budget.remaining();
    }

    /// `rents` are the integrals of a price of time, by step. Any will do, but good ones prune more. The problem must
    /// outlive the chain.
    DueChain(const PathProblem& problem, std::vector<double> rents);

    [[nodiscard]] Path cheapest(std::span<const double> prices) override;
    void prune(std::span<const double> prices, double ceiling) override;
    [[nodiscard]] std::size_t size() const override { return ends_; }

    /// The problem's items, with the first and last ends that are left.
    [[nodiscard]] std::vector<Item> items() const;

private:
    struct Link {
        int item;
        int first_end;
        int last_end;
        bool is_late;

        [[nodiscard]] int groups_of(int ends) const { return (last_end - first_end) / ends + 1; }
    };

    void add_link(int item, int first_end, int last_end, bool is_late);
    void tidy_links();
    [[nodiscard]] PricedLink priced(const Link& link, std::span<const double> prices) const;
    /// Makes every time unreached but this one.
    [[nodiscard]] double* values_from(int time);
    [[nodiscard]] std::vector<double> least_before(std::span<const double> prices);

    const PathProblem* problem_;
    std::vector<double> rents_;
    std::vector<Link> links_;
    std::size_t ends_ = 0;
    std::vector<double> values_;
    std::vector<std::uint8_t> taken_;
};

}  // namespace wattpace::paths
