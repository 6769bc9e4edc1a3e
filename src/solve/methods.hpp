#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bound/dual/lagrangian_bound.hpp"
#include "bound/grid/grid_bound.hpp"
#include "solve/incumbent.hpp"

namespace wattpace {

/// What a bounder has for the incumbent and the searches.
struct Findings {
    double bound = -infinity;
    std::vector<Solution> solutions{};
    std::optional<RelaxedRuns> relaxed{};
    std::shared_ptr<const grid::Guide> guide{};
    /// At the end of a stage, where there is one group and they are not too many.
    std::shared_ptr<const Prices> time_prices{};

    std::shared_ptr<const grid::Duals> exact_duals{};  ///< Cold, and on slots for which there is an integer program.
    bool lacks_exact_slots = false;                    ///< There is no such program.
};

/// A way to raise the bound. It only reads the incumbent, so searches may run meanwhile.
class Bounder {
public:
    Bounder() = default;
    Bounder(const Bounder&) = delete;
    Bounder& operator=(const Bounder&) = delete;
    virtual ~Bounder() = default;

    /// A few milliseconds of counted work.
    virtual void step(const Incumbent& incumbent, const Budget& budget) = 0;
    /// The next step is one of many that several threads could share. If so, step_on_all() may take it instead.
    [[nodiscard]] virtual bool can_use_all_threads() const { return false; }
    virtual void step_on_all(const Incumbent& incumbent, const Budget& budget, Workers& /*workers*/) {
        step(incumbent, budget);
    }
    /// What is still owed once the gap is small enough, such as prices for a certificate.
    virtual void settle(const Incumbent& /*incumbent*/, const Budget& /*budget*/) {}
    /// What has come of the steps since the last call.
    [[nodiscard]] virtual Findings take_findings() = 0;
    /// Takes note of another bounder's findings, or its own.
    virtual void hear(const Findings& /*findings*/, const Incumbent& /*incumbent*/) {}
    /// It has what it needs for a step. At least one bounder always has.
    [[nodiscard]] virtual bool is_ready() const { return true; }
    /// The last steps gained little. step() keeps trying all the same.
    [[nodiscard]] virtual bool stalled() const = 0;
    /// It has stalled, and has no exact method left that more time could finish.
    [[nodiscard]] virtual bool spent() const { return stalled(); }
    /// Of its thread's time, beside the other bounders' 1.
    [[nodiscard]] virtual double share() const { return 1; }
    /// Adds what it has for the result: the LP's summary, and a certificate if that is wanted and is the best so far.
    virtual void write_to(const Incumbent& /*incumbent*/, Result& /*result*/) const {}

protected:
    /// For one that has yet to catch up with the best bound. Without this the best bounder would starve it.
    static constexpr double share_of_a_late_starter = 8;

    static void keep_better(Certificate certificate, Result& result) {
        if (!result.certificate || certificate.bound > result.certificate->bound)
            result.certificate = std::move(certificate);
    }
};

/// A way to find schedules. Searchers share nothing, so each thread has its own.
class Searcher {
public:
    Searcher() = default;
    Searcher(const Searcher&) = delete;
    Searcher& operator=(const Searcher&) = delete;
    virtual ~Searcher() = default;

    /// A few milliseconds of counted work. It only reads the incumbent.
    virtual void step(const Incumbent& incumbent, const Budget& budget) = 0;
    /// These two only take note, and leave the work to the next step. `is_lead`: no other thread gets this searcher's
    /// share of the starts.
    virtual void hear(const Findings& findings, bool is_lead) = 0;
    virtual void catch_up() = 0;
    /// Its best, if that is new and may beat the incumbent.
    [[nodiscard]] virtual std::optional<Solution> take_best(const Incumbent& incumbent) = 0;
    /// It has what it needs for a step.
    [[nodiscard]] virtual bool is_ready(const Incumbent& /*incumbent*/) const { return true; }
    [[nodiscard]] static double share() { return 1; }
    [[nodiscard]] virtual bool stalled() const = 0;
};

/// Those that support the instance's features and suit its shape; at least one of each. The arguments must outlive
/// them. `is_timed`: the outcome may depend on the clock.
[[nodiscard]] std::vector<std::unique_ptr<Bounder>> bounders_for(const Instance& instance, const Options& options);
[[nodiscard]] std::vector<std::unique_ptr<Searcher>> searchers_for(const Instance& instance, std::uint64_t seed,
                                                                   bool is_timed);

/// Whether prices on slots, and the search that follows them, are worth their time beside the methods for sequences.
[[nodiscard]] bool suits_a_grid(const Instance& instance);

}  // namespace wattpace
