#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "bound/grid/suppliers.hpp"

namespace wattpace::grid {

/// A run that a class of jobs may choose.
struct GridRun {
    static constexpr int tail = -1;  ///< In place of a way: any start after the last slot.

    int way;
    double start;
    double share = 0;  ///< Of the class's soft choice.
};

/// The bound as a smooth function of the prices: each class chooses softly (log-sum-exp) among a few of its runs. This
/// only guides the prices. A bound always comes from gather(), in a pass that prices every run.
class GridMaster {
public:
    /// The model must outlive it.
    explicit GridMaster(const GridModel& model);

    /// The sum of the jobs' temperatures: the softness of their choices, in units of cost.
    void set_heat(double heat) { heat_ = heat; }
    [[nodiscard]] Suppliers& suppliers() { return suppliers_; }

    /// Call it before a pass of gather() over the classes, in order.
    /// A partial one tries only some of each class's ways, so its costs give no bound.
    void begin_pass(std::span<const double> prices, bool is_partial);
    /// Chooses the class's runs anew, and returns the cost of its cheapest of all. Adds the runs priced to `work`.
    double gather(int number, std::size_t& work);
    /// By how much the runs known before the pass were dearer than the cheapest, so far.
    [[nodiscard]] double missed() const { return missed_; }
    /// How many jobs would rather start after the last slot, so far.
    [[nodiscard]] double overflow() const { return overflow_; }
    [[nodiscard]] std::span<const double> nodes() const { return nodes_; }

    /// The value at these prices, and the gradient if there is room for it. A pass must have ended.
    double evaluate(std::span<const double> prices, std::span<double> gradient);
    /// An estimate of the Hessian's diagonal at the prices last given, all above 0.
    [[nodiscard]] std::vector<double> curvature();
    /// With their shares as of the last evaluation.
    [[nodiscard]] std::span<const GridRun> runs(int number) const { return choices_[number].runs; }

private:
    struct Term {
        int node;
        float weight;  ///< These only steer, so single precision will do. It is the same wherever the run is costed.
    };
    struct Choice {
        std::vector<GridRun> runs;
        std::vector<double> costs;
        std::vector<int> term_ends;
        std::vector<Term> terms;
        double warmth = 0;  ///< One job's share of the heat.
    };
    struct Offer {
        double rank;
        int way;
        double start;
    };

    void choose_ways(const JobClass& same, const Choice& choice);
    double sweep(const JobClass& same, double temperature, double known, std::size_t& work);
    [[nodiscard]] double floor_of(const GridWay& way) const;
    void write_terms(const JobClass& same, Choice& choice) const;
    /// Writes the runs' priced costs into values_, and returns the least.
    double cost_all(const Choice& choice);
    double choose(Choice& choice, double temperature);

    const GridModel* model_;
    Suppliers suppliers_;
    std::vector<Choice> choices_;
    std::size_t runs_kept_;
    double heat_ = 1;
    bool is_partial_ = false;
    std::vector<int> ways_to_try_;
    double missed_ = 0;
    double overflow_ = 0;
    double highest_price_ = 0;
    std::vector<double> nodes_;
    std::vector<double> values_;
    std::vector<Offer> offers_;
    RandomNumberGenerator rng_{0};
};

}  // namespace wattpace::grid
