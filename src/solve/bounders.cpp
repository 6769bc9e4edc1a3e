

#include <algorithm>
#include <utility>

#include "bound/grid/rebates.hpp"
#include "exact/anchors/anchor_search.hpp"
#include "exact/grid/grid_prover.hpp"
#include "exact/order_branching.hpp"
#include "exact/paths/path_prover.hpp"
#include "search/control/search.hpp"
#include "solve/bounding.hpp"
#include "solve/methods.hpp"

namespace wattpace {
namespace {

void keep_better(Certificate certificate, Result& result) {
    if (!result.certificate || certificate.bound > result.certificate->bound)
        result.certificate = std::move(certificate);
}

/// Prices in continuous time, the paper's LP and the beam.
class SequenceBounder final : public Bounder {
public:
    SequenceBounder(const Instance& instance, const Options& options, bool with_beam)
        : options_(&options), bounding_(instance, options, with_beam) {}

    void step(const Incumbent& incumbent, const Budget& budget) override { bounding_.step(incumbent, budget); }
    [[nodiscard]] bool can_use_all_threads() const override { return bounding_.can_use_all_threads(); }
    void step_on_all(const Incumbent& incumbent, const Budget& budget, Workers& workers) override {
        bounding_.step_prices(incumbent, budget, &workers);
    }
    void settle(const Incumbent& incumbent, const Budget& budget) override { bounding_.settle(incumbent, budget); }
    [[nodiscard]] bool stalled() const override { return bounding_.stalled(); }
    [[nodiscard]] bool spent() const override { return bounding_.stalled() && !bounding_.can_prove(); }

    [[nodiscard]] Findings take_findings() override {
        Bounding::Harvest harvest = bounding_.harvest();
        Findings findings{.bound = harvest.bound,
                          .relaxed = std::move(harvest.relaxed),
                          .time_prices = std::move(harvest.time_prices)};
        for (Timetable& timetable : harvest.timetables) findings.solutions.push_back({std::move(timetable)});
        return findings;
    }

    void write_to(const Incumbent& /*incumbent*/, Result& result) const override {
        result.lp = bounding_.lp();
        if (options_->certificate) keep_better(bounding_.certificate(), result);
    }

private:
    const Options* options_;
    Bounding bounding_;
};

/// Prices on slots and an exact method: branch and bound where the slots are exact, and else anchors.
class GridBounder final : public Bounder {
public:
    GridBounder(const Instance& instance, const Options& options) : instance_(&instance), options_(&options) {
        for (int job = 0; job < instance.size(); ++job) {
            for (int group = 0; group < instance.groups(); ++group) {
                const bool has_bands = instance.speed_changes() || instance.curve(job, group) != nullptr;
                ways_ += has_bands ? usual_bands
                                   : std::min(usual_bands, static_cast<double>(instance.paces(job, group).size()));
            }
        }
    }

    void step(const Incumbent& incumbent, const Budget& budget) override {
        is_too_large_ = !prices_ && (ways_ > most_ways_on_a_grid || ways_ * seconds_to_list_a_way > budget.remaining());
        if (is_too_large_) return;
        // The prover needs cold prices to choose its core by. From then on they get one step in a few until they stall.
        constexpr int steps_for_the_prices = 3;
        if (can_prove() && (prices_->stalled() || (prices_->is_cold() && ++steps_ % steps_for_the_prices == 0))) {
            prover_.step(*prices_->duals(), incumbent.ceiling(), budget);
            findings_.bound = std::max(findings_.bound, prover_.bound());

            if (auto solution = prover_.take_solution()) findings_.solutions.push_back(std::move(*solution));
        } else if (can_anchor() && (prices_->stalled() || ++steps_ % steps_for_the_prices == 0)) {
            anchors_->step(*prices_->duals(), incumbent.ceiling(), budget);
            findings_.bound = std::max(findings_.bound, anchors_->bound());
            if (auto solution = anchors_->take_solution()) findings_.solutions.push_back(std::move(*solution));
        } else {
            step_prices(incumbent, budget);
        }
    }

    void settle(const Incumbent& incumbent, const Budget& budget) override {
        const auto is_enough = [&] {
            return prices_ && (prices_->stalled() || prices_->bound() == infinity ||
                               (prices_->duals() && relative_gap(incumbent.cost(), prices_->bound()) <=
                                                        std::max(options_->gap, tolerance::lp)));
        };
        while (options_->certificate && incumbent.is_feasible() && !is_too_large_ && !is_enough() && !budget.expired())
            step_prices(incumbent, budget);
    }

    [[nodiscard]] Findings take_findings() override { return std::exchange(findings_, {}); }
    [[nodiscard]] bool stalled() const override {
        if (is_too_large_) return true;
        return prices_ && prices_->stalled() && (!can_prove() || prover_.stalled()) &&
               (!can_anchor() || anchors_->stalled());
    }
    [[nodiscard]] bool spent() const override { return stalled() && !can_prove() && !can_anchor(); }

    void write_to(const Incumbent& incumbent, Result& result) const override {
        if (!options_->certificate || !incumbent.is_feasible()) return;
        keep_better(
            grid::certificate_of(prices_ ? prices_->duals().get() : nullptr, grid::lone_plant_bound(*instance_)),
            result);
    }

private:
    /// Listing the jobs' ways cannot be cut short, and each takes some hundred bytes.
    static constexpr double most_ways_on_a_grid = 2e6;
    static constexpr double seconds_to_list_a_way = 2e-6;
    static constexpr double usual_bands = 16;

    [[nodiscard]] bool can_prove() const {
        return prices_ && prices_->duals() && is_provable_ && !prover_.exhausted(*prices_->duals());
    }

    [[nodiscard]] bool can_anchor() const {
        return anchors_ && !anchors_->done() && !can_prove() && prices_->is_cold();
    }

    /// The slots reach somewhat past the schedule, and further under a tariff, where waiting may pay.
    [[nodiscard]] double first_horizon(const Timetable& timetable) const {
        constexpr double margin = 1.25;
        constexpr double margin_for_prices = 2;
        double begin = infinity;
        double end = 0;
        for (int job = 0; job < instance_->size(); ++job) {
            begin = std::min(begin, instance_->release(job));
            end = std::max(end, RunTiming(*instance_, job, timetable[job]).end(timetable[job].start));
        }
        return begin + std::clamp(instance_->tariff().settles_at() - begin, margin * (end - begin),
                                  margin_for_prices * (end - begin));
    }

    void step_prices(const Incumbent& incumbent, const Budget& budget) {
        if (!prices_) prices_.emplace(*instance_, first_horizon(incumbent.best()));
        prices_->step(incumbent.cost(), budget);
        findings_.bound = std::max(findings_.bound, prices_->bound());
        if (auto guide = prices_->take_guide()) {
            findings_.guide = std::move(guide);
            if (is_provable_ && prices_->is_cold() && prices_->duals()->model == judged_)
                findings_.exact_duals = prices_->duals();
        }
        if (!prices_->duals() || prices_->duals()->model == judged_) return;
        judged_ = prices_->duals()->model;
        is_provable_ =
            instance_->features().within(grid::GridProver::supported) && grid::TimeIndexed::applies(*judged_);
        if (!anchors_ && anchors::AnchorSearch::applies(*instance_)) anchors_.emplace(*instance_);
    }

    const Instance* instance_;
    const Options* options_;
    std::optional<grid::GridBound> prices_;
    grid::GridProver prover_;
    std::optional<anchors::AnchorSearch> anchors_;
    std::shared_ptr<const grid::GridModel> judged_;  ///< The model that `is_provable_` is about.
    bool is_provable_ = false;
    double ways_ = 0;  ///< About how many ways all jobs have.
    bool is_too_large_ = false;
    std::int64_t steps_ = 0;
    Findings findings_;
};

/// Branching on the order of a few jobs.
class OrderBounder final : public Bounder {
public:
    explicit OrderBounder(const Instance& instance) : branching_(instance) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        branching_.step(incumbent.best(), incumbent.cost(), incumbent.ceiling(), budget);
        is_done_ = branching_.done(incumbent.ceiling());
    }

    /// Prices alone close most gaps, so they have their first stages to themselves.
    void hear(const Findings& findings, const Incumbent& /*incumbent*/) override {
        stages_left_ -= findings.relaxed ? 1 : 0;
    }
    [[nodiscard]] bool is_ready() const override { return stages_left_ <= 0 && !is_done_; }

    void settle(const Incumbent& /*incumbent*/, const Budget& /*budget*/) override {}
    void write_to(const Incumbent& /*incumbent*/, Result& /*result*/) const override {}
    [[nodiscard]] bool stalled() const override { return is_done_ || branching_.stalled(); }
    [[nodiscard]] bool spent() const override { return is_done_; }
    [[nodiscard]] double share() const override { return share_of_branching; }
    [[nodiscard]] Findings take_findings() override { return {branching_.bound()}; }

private:
    static constexpr double share_of_branching = 8;

    OrderBranching branching_;
    int stages_left_ = 6;
    bool is_done_ = false;
};

/// Paths through time, for tardiness on one machine.
class PathBounder final : public Bounder {
public:
    PathBounder(const Instance& instance, double step) : instance_(&instance), step_(step) {}

    void step(const Incumbent& incumbent, const Budget& budget) override {
        if (!prover_) prover_.emplace(*instance_, step_);
        const bool has_time =
            static_cast<double>(prover_->size()) * paths::PathRelaxation::seconds_for_an_end < budget.remaining();
        if (const auto prices = std::exchange(time_prices_, nullptr); prices && has_time)
            prover_->offer(*prices, incumbent.ceiling(), budget);
        if (has_time && !prover_->done(incumbent.ceiling()))
            prover_->step(incumbent.cost(), incumbent.ceiling(), budget);
        is_done_ = !has_time || prover_->done(incumbent.ceiling());
        is_far_ = instance_->size() * relative_gap(incumbent.cost(), prover_->bound()) > far_gap_of_all_jobs;
    }

    /// The master raises prices on time much faster than paths raise those on jobs, so paths begin where it slows down.
    void hear(const Findings& findings, const Incumbent& incumbent) override {
        if (!findings.time_prices) return;
        time_prices_ = findings.time_prices;
        is_ready_ = is_ready_ || findings.bound - std::exchange(priced_bound_, findings.bound) <=
                                     jobs_for_a_whole_gap / instance_->size() * (incumbent.cost() - findings.bound);
    }
    [[nodiscard]] bool is_ready() const override { return is_ready_; }

    void settle(const Incumbent& /*incumbent*/, const Budget& /*budget*/) override {}
    void write_to(const Incumbent& /*incumbent*/, Result& /*result*/) const override {}
    [[nodiscard]] bool stalled() const override { return is_done_; }
    /// Its bound is the one that ends in a proof. While that is far off, better prices on time may bring it nearer.
    [[nodiscard]] double share() const override { return is_done_ || is_far_ ? share_while_far : share_of_paths; }

    [[nodiscard]] Findings take_findings() override {
        if (!prover_) return {};
        Findings findings{prover_->bound()};
        if (auto optimum = prover_->optimum()) findings.solutions.push_back({std::move(*optimum)});
        return findings;
    }

private:
    static constexpr double share_of_paths = 80;
    static constexpr double share_while_far = 3;
    /// The relative gap times the jobs.
    static constexpr double far_gap_of_all_jobs = 5;
    /// Paths begin once a stage gains less than the gap times this, over the jobs. Their passes slow down more with
    /// size.
    static constexpr double jobs_for_a_whole_gap = 100;

    const Instance* instance_;
    double step_;
    std::optional<paths::PathProver> prover_;
    std::shared_ptr<const Prices> time_prices_;
    double priced_bound_ = -infinity;

    bool is_ready_ = false;
    bool is_far_ = false;
    bool is_done_ = false;
};

}  // namespace

bool suits_a_grid(const Instance& instance) {
    // Slots must be short beside a run, and each way of each job is priced in each slot.
    constexpr int most_jobs_of_a_machine = 40;
    constexpr int most_jobs = 20'000;
    constexpr double most_ways_of_a_job = 8;
    constexpr int few_jobs = 12;
    const bool is_basic = instance.features().within(basic_features);
    if (instance.size() == 0 || instance.size() > most_jobs || (is_basic && instance.tariff().flat())) return false;
    if (!is_basic && instance.size() <= few_jobs) return true;
    if (instance.has(Feature::curves) || instance.speed_changes() ||
        instance.size() > most_jobs_of_a_machine * instance.machines())
        return false;
    double ways = 0;
    for (int job = 0; job < instance.size(); ++job) {
        std::size_t most = 0;
        for (int group = 0; group < instance.groups(); ++group)
            most = std::max(most, instance.paces(job, group).size());
        ways += static_cast<double>(most);
    }
    return ways <= most_ways_of_a_job * instance.size();
}

std::vector<std::unique_ptr<Bounder>> bounders_for(const Instance& instance, const Options& options) {
    std::vector<std::unique_ptr<Bounder>> bounders;
    const bool has_sequences = LagrangianBound::supports(instance);
    if (instance.size() > 0 && instance.features().within(grid::GridBound::supported) &&
        (!has_sequences || !Search::supports(instance) || suits_a_grid(instance)))
        bounders.push_back(std::make_unique<GridBounder>(instance, options));

    // With no due dates to speak of, the beam's own rules do as well.
    const auto step =
        instance.objective() == Objective::tardiness ? paths::PathProver::step_for(instance) : std::nullopt;
    // On more jobs, a beam would only take the time of the paths.
    constexpr int most_jobs_for_both = 100;
    if (has_sequences || bounders.empty())
        bounders.push_back(
            std::make_unique<SequenceBounder>(instance, options, !step || instance.size() <= most_jobs_for_both));
    if (step) bounders.push_back(std::make_unique<PathBounder>(instance, *step));
    if (OrderBranching::applies(instance)) bounders.push_back(std::make_unique<OrderBounder>(instance));
    return bounders;
}

}  // namespace wattpace
