#include "search/search.hpp"

#include <algorithm>
#include <optional>

#include "search/cheapest.hpp"
#include "search/lane_walker.hpp"
#include "search/list_walker.hpp"

namespace wattpace {
namespace {
using search::Work;

constexpr Work step_work = 1'200'000;

std::unique_ptr<search::Walker> walker_for(const search::Meter& meter, search::Dice& dice, const Timetable& start) {
    const Instance& instance = meter.instance();
    if (instance.machines() > 1 && !instance.precedence().empty()) {
        return std::make_unique<search::ListWalker>(meter, dice, start);
    }
    return std::make_unique<search::LaneWalker>(meter, dice, start);
}

struct Scale {
    int jobs;
    double effort;
    double spent = 0;
    int episodes = 0;
};

struct Episode {
    std::size_t scale;
    Work opened;
    Work began;
    Work length;
    double hot;
    double cold;
    int stage = 0;
    double heat = 0;
};

}  // namespace

class Search::State {
public:
    State(const Instance& instance, const Timetable& start, std::uint64_t seed)
        : meter_(instance), dice_(seed), walker_(walker_for(meter_, dice_, start)) {
        for (int jobs = std::min(instance.size(), walker_->largest_part()); jobs > 0; jobs /= 4) {
            if (!scales_.empty() && jobs < 20) break;
            scales_.push_back({jobs, 500});
        }
    }

    void step(const Budget& budget) {
        const Work until = walker_->work() + step_work;
        while (!scales_.empty() && walker_->work() < until && !budget.expired()) {
            if (!episode_) begin();
            Episode& episode = *episode_;
            constexpr int stages = 32;
            const Work stage_end = episode.began + episode.length * (episode.stage + 1) / stages;
            const double temperature =
                episode.stage >= stages - 2 || episode.hot == 0
                    ? 0
                    : episode.hot * std::pow(episode.cold / episode.hot, episode.stage / (stages - 3.0));
            walker_->walk(temperature, std::min(stage_end, until));
            if (walker_->work() >= stage_end && ++episode.stage == stages) end(budget);
        }
    }

    void begin() {
        const std::size_t index = std::ranges::min_element(scales_, {}, &Scale::spent) - scales_.begin();
        Scale& scale = scales_[index];
        const Work opened = walker_->work();
        walker_->open(scale.jobs);
        std::vector<double> rises;
        const double noise = 1e-12 * std::abs(walker_->cost());
        for (int k = 0; k < std::min(400.0, scale.effort * scale.jobs / 200 + 30); ++k) {
            const double change = std::abs(walker_->sample());
            if (change > noise && change < infinity) rises.push_back(change);
        }
        std::ranges::sort(rises);
        const auto quantile = [&](double q) {
            return rises.empty() ? 0 : rises[static_cast<std::size_t>(q * (rises.size() - 1))];
        };
        const double heat = dice_.unit();
        double cold = quantile(0.05) * 0.1;
        double hot = cold > 0 ? cold * std::pow(quantile(0.5) * 1 / cold, std::pow(heat, 0.7)) : 0;
        if (scale.episodes == 0) hot = 0;
        episode_ =
            Episode{index, opened, walker_->work(), static_cast<Work>(scale.effort * scale.jobs), hot, cold, 0, heat};
    }

    void end(const Budget& budget) {
        const Episode episode = *episode_;
        episode_.reset();
        Scale& scale = scales_[episode.scale];
        const double change = walker_->close(episode.length / 8, budget);
        scale.spent +=
            static_cast<double>(walker_->work() - episode.opened) * (episode.scale == 0 ? 1 : 1 * (scales_.size() - 1));
        ++scale.episodes;
        const double covered = static_cast<double>(scale.jobs) / meter_.instance().size();
        scale.effort = std::min(scale.effort * std::pow(1.3, covered), 1000.0 * scale.jobs + 2000);
        if (change < -search::precision_of(meter_.instance(), walker_->cost())) improved_at_ = walker_->work();
        if (offered_.cost < walker_->cost()) walker_->adopt(offered_.timetable);
        offered_ = {};
    }

    void offer(const Timetable& timetable) {
        const double cost = costs_of(meter_.instance(), timetable).total();
        if (cost >= best_cost() - tolerance::rounding * std::abs(cost)) return;
        improved_at_ = walker_->work();
        if (episode_ && scales_[episode_->scale].jobs == meter_.instance().size() &&
            relative_gap(walker_->cost(), cost) < 0.01) {
            offered_ = {timetable, cost};
            return;
        }
        episode_.reset();
        offered_ = {};
        walker_->adopt(timetable);
    }

    [[nodiscard]] double best_cost() const { return std::min(offered_.cost, walker_->cost()); }
    [[nodiscard]] Timetable best() const {
        return offered_.cost < walker_->cost() ? offered_.timetable : walker_->timetable();
    }
    [[nodiscard]] bool stalled() const {
        const double jobs = meter_.instance().size();
        return scales_.empty() ||
               static_cast<double>(walker_->work() - improved_at_) > 2.0 * improved_at_ + 2e4 * jobs * jobs;
    }

private:
    search::Meter meter_;
    search::Dice dice_;
    std::unique_ptr<search::Walker> walker_;
    std::vector<Scale> scales_;
    std::optional<Episode> episode_;
    search::Cheapest offered_;
    Work improved_at_ = 0;
};

Search::Search(const Instance& instance, const Timetable& start, std::uint64_t seed)
    : state_(std::make_unique<State>(instance, start, seed)) {}
Search::Search(Search&& other) noexcept = default;
Search& Search::operator=(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::step(const Budget& budget) { state_->step(budget); }
void Search::offer(const Timetable& timetable) { state_->offer(timetable); }
double Search::best_cost() const { return state_->best_cost(); }
Timetable Search::best() const { return state_->best(); }
bool Search::stalled() const { return state_->stalled(); }

}  // namespace wattpace
