#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "bound/pricing/lookahead.hpp"

namespace wattpace::backward {

/// Each further machine multiplies the ways in which the machines can end by the longest job's steps.
inline constexpr int most_machines = 4;
/// Steps, the latest first.
using Ends = std::array<std::uint16_t, most_machines>;

/// A set of up to 128 jobs.
struct JobSet {
    std::array<std::uint64_t, 2> words{};

    bool operator==(const JobSet&) const = default;
    void flip(unsigned job) { words[job / 64] ^= std::uint64_t{1} << (job % 64); }
    /// The least job that is in both, or −1.
    [[nodiscard]] int first_in(const JobSet& other) const {
        for (int word = 0; word < 2; ++word) {
            if (const auto both = words[word] & other.words[word]; both != 0) return 64 * word + std::countr_zero(both);
        }
        return -1;
    }
    template <class Visit>
    void for_each(Visit visit) const {
        for (int word = 0; word < 2; ++word) {
            for (auto rest = words[word]; rest != 0; rest &= rest - 1) visit(64 * word + std::countr_zero(rest));
        }
    }
};

/// Identical machines that never idle, with times in steps of a grid, and the time prices as tables.
class BackwardModel {
public:
    struct Item {
        int job;
        int length;
        Delay delay;  ///< In steps.
    };

    /// The length of a step, if the jobs have one mode each, no release or arc, and few enough steps.
    [[nodiscard]] static std::optional<double> step_for(const Instance& instance);

    BackwardModel(const Instance& instance, double step, const Lookahead& lookahead);

    /// Longest first.
    [[nodiscard]] const std::vector<Item>& items() const { return items_; }
    /// Jobs that are on time even after all others, in that order.
    [[nodiscard]] const std::vector<int>& set_aside() const { return set_aside_; }
    [[nodiscard]] double energy_cost() const { return energy_cost_; }
    /// Of some best schedule, in which no machine ends more than the longest job after another.
    [[nodiscard]] std::vector<Ends> all_ends() const;

    [[nodiscard]] int horizon() const { return static_cast<int>(rents_.size()) - 1; }
    /// What rounding may add to a sum of floors and rents.
    [[nodiscard]] double noise() const { return noise_; }
    [[nodiscard]] const JobSet& on_time_at(int end) const { return on_time_[end]; }
    /// By item: the least delay cost and rent of a run that has ended by then.
    [[nodiscard]] const double* floors_by(int end) const { return &floors_[end * items_.size()]; }
    [[nodiscard]] double rent_until(int time) const { return rents_[time]; }

private:
    int machines_;
    int work_ = 0;
    double energy_cost_ = 0;
    double noise_ = 0;
    std::vector<Item> items_;
    std::vector<int> set_aside_;
    std::vector<JobSet> on_time_;
    std::vector<double> floors_;
    std::vector<double> rents_;
};

}  // namespace wattpace::backward
