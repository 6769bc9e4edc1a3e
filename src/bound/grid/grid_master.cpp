#include "bound/grid/grid_master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "bound/grid/rebates.hpp"

namespace wattpace::grid {
namespace {

/// The runs of all classes that the master holds. More make its steps longer, and each slower.
constexpr std::size_t runs_in_all = 150'000;
constexpr std::size_t fewest_runs = 12;
constexpr std::size_t most_runs_of_a_class = 100;
/// In temperatures. Noise spreads the runs kept, so that the master sees where a job goes if prices move.
constexpr double rank_noise = 2;
constexpr double widest_noise = 6;
constexpr double negligible_excess = 25;
/// A run with this share of a choice is kept whatever it costs now, or the prices would swing back and forth.
constexpr double share_worth_keeping = 0.02;
/// A job's temperature grows with the machine time that it takes, to this power.
constexpr double warmth_exponent = 0.6;
/// A machine's temperature beside a mean job's. It chooses many times, so it needs less.
constexpr double machine_warmth = 0.5;

}  // namespace

GridMaster::GridMaster(const GridModel& model)
    : model_(&model),
      suppliers_(model),
      choices_(model.jobs().classes.size()),
      runs_kept_(std::clamp(runs_in_all / choices_.size(), fewest_runs, most_runs_of_a_class)) {
    double sum = 0;
    for (std::size_t number = 0; number < choices_.size(); ++number) {
        const JobClass& same = model.jobs().classes[number];
        const Way& way = same.ways[0].timing.way();
        const double size =
            model.jobs().mean_duration > 0 ? way.machines * way.run.duration / model.jobs().mean_duration : 1;
        choices_[number].warmth = std::pow(size + 0.1, warmth_exponent);
        sum += same.count() * choices_[number].warmth;
    }
    for (Choice& choice : choices_) choice.warmth /= sum;
}

void GridMaster::begin_pass(std::span<const double> prices, bool is_partial) {
    is_partial_ = is_partial;
    model_->integrate(prices, nodes_);
    missed_ = overflow_ = 0;
    const std::vector<double> power = model_->power_prices(prices);
    highest_price_ = std::max(
        0.0, model_->instance().tariff().highest() + (power.empty() ? 0 : std::max(0.0, std::ranges::max(power))));
}

/// No run of the way costs less, apart from its delay and the arcs that leave it.
double GridMaster::floor_of(const GridWay& way) const {
    const RunTiming& timing = way.timing;
    double floor = way.loose_cost + model_->lowest_price() * timing.way().run.energy -
                   highest_price_ * model_->idle_repaid(timing) * timing.duration();
    floor += changeover_rebate(model_->instance(), timing.way().group, way.most_machines(), model_->lowest_price());
    for (const int arc : model_->arcs().entering(timing.job())) floor -= model_->arc_track(arc).at(nodes_, infinity);
    return floor;
}

/// In a partial pass: the likeliest way and some near it, and a few that are spread over all.
void GridMaster::choose_ways(const JobClass& same, const Choice& choice) {
    constexpr int spread_ways = 4;
    constexpr int least_stride = 6;
    const int count = static_cast<int>(same.ways.size());
    const int stride = is_partial_ ? std::max(least_stride, count / spread_ways) : 1;
    const auto likeliest = std::ranges::max_element(choice.runs, {}, &GridRun::share);
    const int centre = likeliest == choice.runs.end() || likeliest->way == GridRun::tail ? count / 2 : likeliest->way;
    const int offset = is_partial_ ? rng_.below(stride) : 0;
    const int leap = is_partial_ ? rng_.reach(stride / 2) : 0;
    ways_to_try_.clear();
    for (int way = 0; way < count; ++way) {
        const int apart = std::abs(way - centre);
        if (way % stride == offset || apart <= 1 || apart == leap) ways_to_try_.push_back(way);
    }
}

/// Fills offers_, with the cheapest run first, and returns its cost. The runs ranked above `known` may be left out.
double GridMaster::sweep(const JobClass& same, double temperature, double known, std::size_t& work) {
    const int job = same.job();
    const Delay& delay = model_->instance().delay(job);
    const double noise = rank_noise * temperature;
    double least = model_->tail_cost(same);
    model_->for_each_arc_term(job, infinity, infinity,
                              [&](int node, double weight) { least += weight * nodes_[node]; });
    Offer best{-infinity, GridRun::tail, model_->slots().end()};
    offers_.clear();
    if (least < infinity) offers_.push_back({least, best.way, best.start});
    double threshold = known;
    const auto thin = [&] {
        std::ranges::nth_element(offers_, offers_.begin() + static_cast<std::ptrdiff_t>(runs_kept_), {}, &Offer::rank);
        threshold = std::min(threshold, offers_[runs_kept_].rank);
        offers_.resize(runs_kept_);
    };
    for (const int index : ways_to_try_) {
        const GridWay& way = same.ways[index];
        const double floor = floor_of(way);
        model_->for_each_start(way, [&](double start) {
            const double cost = model_->priced_cost(way, start, nodes_);
            work += way.timing.parts();
            if (cost < least) std::tie(least, best.way, best.start) = std::tuple(cost, index, start);
            if (cost < threshold + widest_noise * noise) {
                const double rank = cost - noise * std::min(widest_noise, rng_.exponential());
                if (rank < threshold) offers_.push_back({rank, index, start});
                if (offers_.size() > 3 * runs_kept_) thin();
                return true;
            }
            double from_here = floor + delay.cost(start + way.timing.duration());
            for (const int arc : model_->arcs().leaving(job)) from_here += model_->arc_track(arc).at(nodes_, start);
            return from_here <= std::max(least, threshold);
        });
    }
    if (offers_.size() > runs_kept_) thin();
    offers_.insert(offers_.begin(), best);
    return least;
}

double GridMaster::gather(int number, std::size_t& work) {
    const JobClass& same = model_->jobs().classes[number];
    Choice& choice = choices_[number];
    const double temperature = heat_ * choice.warmth;
    const double known = cost_all(choice);
    const double dearest_kept = values_.size() >= runs_kept_ ? std::ranges::max(values_) : infinity;
    choose_ways(same, choice);
    double least = sweep(same, temperature, dearest_kept, work);
    if (least == infinity && is_partial_) {
        ways_to_try_.resize(same.ways.size());
        std::iota(ways_to_try_.begin(), ways_to_try_.end(), 0);
        least = sweep(same, temperature, dearest_kept, work);
    }
    if (least == infinity) return least;
    missed_ += same.count() * std::max(0.0, known - least);
    // A job that others wait for may go there only because its arcs' prices are still too low.
    if (offers_[0].way == GridRun::tail && model_->arcs().leaving(same.job()).empty()) overflow_ += same.count();
    std::erase_if(choice.runs, [&](const GridRun& run) { return run.share < share_worth_keeping / same.count(); });
    for (GridRun& run : choice.runs) run.share /= 2;
    for (const Offer& offer : offers_) choice.runs.push_back({offer.way, offer.start});
    std::ranges::sort(choice.runs, {}, [](const GridRun& run) { return std::tuple(run.way, run.start, -run.share); });
    const auto same_run = [](const GridRun& a, const GridRun& b) {
        return a.way == b.way && b.start - a.start <= time_slack(b.start);
    };
    choice.runs.erase(std::unique(choice.runs.begin(), choice.runs.end(), same_run), choice.runs.end());
    write_terms(same, choice);
    work += 4 * choice.runs.size();
    return least;
}

void GridMaster::write_terms(const JobClass& same, Choice& choice) const {
    choice.costs.clear();
    choice.term_ends.clear();
    choice.terms.clear();
    for (const GridRun& run : choice.runs) {
        double rounding = 0;  // Goes into the cost, so that the run's value is exact at the present prices.
        const auto add = [&](int node, double weight) {
            choice.terms.push_back({node, static_cast<float>(weight)});
            rounding += (weight - choice.terms.back().weight) * nodes_[node];
        };
        if (run.way == GridRun::tail) {
            model_->for_each_arc_term(same.job(), infinity, infinity, add);
            choice.costs.push_back(model_->tail_cost(same));
        } else {
            const GridWay& way = same.ways[run.way];
            const double end = way.timing.end(run.start);
            model_->for_each_resource_term(way.timing, run.start, end, add);
            model_->for_each_arc_term(same.job(), run.start, end, add);
            choice.costs.push_back(model_->own_cost(way, run.start) + rounding);
        }
        choice.term_ends.push_back(static_cast<int>(choice.terms.size()));
    }
}

double GridMaster::cost_all(const Choice& choice) {
    values_.resize(choice.runs.size());
    double least = infinity;
    const Term* term = choice.terms.data();
    const double* const nodes = nodes_.data();
    for (std::size_t run = 0; run < values_.size(); ++run) {
        double value = choice.costs[run];
        for (const Term* const end = choice.terms.data() + choice.term_ends[run]; term != end; ++term)
            value += term->weight * nodes[term->node];
        values_[run] = value;
        least = std::min(least, value);
    }
    return least;
}

/// Leaves each run's share in values_, and returns the soft minimum.
double GridMaster::choose(Choice& choice, double temperature) {
    const double least = cost_all(choice);
    const double coldness = 1 / temperature;
    double sum = 0;
    for (double& value : values_) {
        const double excess = (value - least) * coldness;
        sum += value = excess < negligible_excess ? std::exp(-excess) : 0;
    }
    const double scale = 1 / sum;
    for (double& value : values_) value *= scale;
    return least - temperature * std::log(sum);
}

double GridMaster::evaluate(std::span<const double> prices, std::span<double> gradient) {
    model_->integrate(prices, nodes_);
    std::ranges::fill(gradient, 0);
    double total = 0;
    for (std::size_t number = 0; number < choices_.size(); ++number) {
        Choice& choice = choices_[number];
        const double count = model_->jobs().classes[number].count();
        total += count * choose(choice, heat_ * choice.warmth);
        for (std::size_t run = 0; run < values_.size(); ++run) {
            if (gradient.empty()) choice.runs[run].share = values_[run];
            if (gradient.empty() || values_[run] == 0) continue;
            const double mass = count * values_[run];
            for (int term = run == 0 ? 0 : choice.term_ends[run - 1]; term < choice.term_ends[run]; ++term)
                gradient[choice.terms[term].node] += mass * choice.terms[term].weight;
        }
    }
    // A price counts in every node after it.
    for (const Track& track : gradient.empty() ? std::span<const Track>() : model_->tracks()) {
        double later = 0;
        for (int node = track.first + track.spans; node >= track.first; --node)
            later += std::exchange(gradient[node], later * track.length);
    }
    return total + suppliers_.soft_value(prices, machine_warmth * heat_ / model_->instance().size(), gradient);
}

std::vector<double> GridMaster::curvature() {
    // A warmer choice takes in the runs that a step is likely to reach; the floors, those that it does not show.
    constexpr double warmer = 4;
    constexpr double least_variance = 0.03;
    constexpr double idle_variance = 0.02;
    std::vector<double> diagonal(model_->size());
    std::vector<double> means(model_->size());
    std::vector<Term> touched;
    const auto tracks = model_->tracks();
    std::vector<double> typical(tracks.size(), 0);
    for (std::size_t number = 0; number < choices_.size(); ++number) {
        Choice& choice = choices_[number];
        const double coldness = model_->jobs().classes[number].count() / (heat_ * choice.warmth);
        choose(choice, warmer * heat_ * choice.warmth);
        touched.clear();
        for (std::size_t run = 0; run < values_.size(); ++run) {
            for (int term = run == 0 ? 0 : choice.term_ends[run - 1];
                 term < choice.term_ends[run] && values_[run] > 1e-4; ++term) {
                means[choice.terms[term].node] += values_[run] * choice.terms[term].weight;
                touched.push_back(choice.terms[term]);
            }
        }
        std::ranges::sort(touched, std::greater<>(), &Term::node);
        for (auto first = touched.begin(), last = first; first != touched.end(); first = last) {
            const auto track = std::ranges::upper_bound(tracks, first->node, {}, &Track::first) - 1;
            double size = 0;
            for (; last != touched.end() && last->node >= track->first; ++last)
                size = std::max<double>(size, std::abs(last->weight));
            const double scale = coldness * track->length * track->length;
            double later = 0;
            for (int node = first->node; node >= last[-1].node; --node) {
                const double mean = std::min(size, std::abs(later));
                diagonal[node] += scale * mean * (size - (1 - least_variance) * mean);
                later += std::exchange(means[node], 0);
            }
            double& most = typical[track - tracks.begin()];
            most = std::max(most, scale * size * size);
        }
    }
    for (std::size_t k = 0; k < tracks.size(); ++k) {
        const double floor =
            idle_variance *
            (typical[k] > 0 ? typical[k] : tracks[k].length * tracks[k].length * model_->instance().size() / heat_);
        for (int span = 0; span <= tracks[k].spans; ++span) diagonal[tracks[k].first + span] += floor;
    }
    if (!model_->site().empty()) {
        const Track& solar = model_->site_track(GridModel::SiteTrack::solar);
        for (int copy = 1; copy <= 2; ++copy)
            std::copy_n(&diagonal[solar.first], solar.spans + 1, &diagonal[solar.first + copy * (solar.spans + 1)]);
    }
    suppliers_.add_curvature(machine_warmth * heat_ / model_->instance().size(), diagonal);
    return diagonal;
}

}  // namespace wattpace::grid
