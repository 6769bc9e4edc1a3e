#pragma once

#include <span>
#include <vector>

#include "bound/blocking/blocking_prices.hpp"

namespace wattpace::blocking {

/// The bound as a smooth function of BlockingPrices, for an Ascent. Each job chooses softly among the runs gathered so
/// far.
class BlockingMaster {
public:
    /// `shares` is each job's share of the heat. The instance must outlive it.
    BlockingMaster(const Instance& instance, std::vector<double> knots, std::vector<double> shares);

    [[nodiscard]] const BlockingPrices& prices() const { return prices_; }
    void set_heat(double heat) { heat_ = heat; }

    /// The bound that these prices prove. Each job gathers its cheapest runs under them.
    double price(std::span<const double> values);
    /// The value, and the gradient if there is room for it. price() must have been called.
    double evaluate(std::span<const double> values, std::span<double> gradient);
    /// An estimate of the Hessian's diagonal at the last values, all above 0.
    [[nodiscard]] std::vector<double> curvature();

private:
    /// Leaves the share of each of the job's runs in `choice_`, and returns its soft minimum.
    double choose(int job, double temperature);
    [[nodiscard]] double temperature_of(int job) const { return heat_ * shares_[job]; }
    void gather(int job, std::span<const KnottedRun> offers);

    const Instance* instance_;
    BlockingPrices prices_;
    std::vector<double> shares_;
    double heat_ = 0;

    std::vector<std::vector<KnottedRun>> runs_;  ///< By job.
    std::vector<double> choice_;
};

}  // namespace wattpace::blocking
