#include "search/tailored/memetic_walker.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

#include "search/speeds/pacing.hpp"

namespace wattpace::search {
namespace {

/// A small population converges soon, and a large one on better orders. So each is larger than the last.
constexpr int first_population = 16;
constexpr int largest_population = 144;
constexpr int population_growth = 3;
/// A population has converged after so many children for each member with no new best.
constexpr int patience_of_a_member = 25;
/// Two orders that differ in fewer than one in so many joints are rivals for one place, which keeps the rest diverse.
constexpr int jobs_for_a_differing_joint = 6;
/// One child in so many has a few jobs in a row reversed, which brings in joints that no member has.
constexpr int children_for_a_mutation = 5;
constexpr int longest_reversal = 10;
/// So many members may have the same late jobs. The best set of them is seldom the one that is easiest to order.
constexpr int members_of_a_niche = 3;
/// After so many children for each member with no new best, a HeadSearch gets this share of the work, in short runs.
constexpr int children_before_heads = 2;
constexpr double share_of_heads = 0.4;
constexpr Work work_of_a_head = 300'000;

}  // namespace

bool MemeticWalker::supports(const Instance& instance) {
    // A descent takes time cubic in the jobs, and with more of them too few children are bred in seconds.
    constexpr int most_jobs = 120;
    constexpr Features supported{Feature::setups, Feature::speed_changes};
    return instance.features().within(supported) && instance.has(Feature::setups) && instance.size() > 1 &&
           instance.size() <= most_jobs && !has_choices(instance);
}

MemeticWalker::MemeticWalker(const Instance& instance, RandomNumberGenerator& rng, const Timetable& start)
    : instance_(&instance),
      rng_(&rng),
      order_(instance),
      head_search_(order_, rng),
      first_order_{0},
      population_size_(first_population) {
    MemeticWalker::adopt(start);
    for (const int job : order_of(instance, start)) first_order_.push_back(job + 1);
}

void MemeticWalker::adopt(const Timetable& timetable) {
    best_ = {timetable, score_of(*instance_, timetable)};
    best_delay_cost_ = costs_of(*instance_, timetable).delay_cost;
}

void MemeticWalker::draw_order() {
    std::vector<int> jobs = std::exchange(first_order_, {});
    if (jobs.empty()) {
        jobs.resize(instance_->size() + 1);
        std::iota(jobs.begin(), jobs.end(), 0);
        for (int place = 2; place <= instance_->size(); ++place) std::swap(jobs[place], jobs[1 + rng_->below(place)]);
    }
    order_.assign(jobs);
    order_.wake_all();
}

/// Linear order crossover: some of the mother's jobs in a row keep their places, and the rest keep the father's order.
void MemeticWalker::cross(const Member& mother, const Member& father) {
    const int size = instance_->size();
    const int one = 1 + rng_->below(size);
    const int other = 1 + rng_->below(size);
    const auto kept = std::span(mother.jobs).subspan(std::min(one, other), std::abs(one - other) + 1);
    std::vector<bool> is_kept(size + 1);
    for (const int job : kept) is_kept[job] = true;
    std::vector<int> jobs = father.jobs;
    std::erase_if(jobs, [&](int job) { return is_kept[job]; });
    jobs.insert(jobs.begin() + std::min(one, other), kept.begin(), kept.end());
    if (rng_->one_in(children_for_a_mutation)) {
        const int length = 2 + rng_->below(std::min(size, longest_reversal) - 1);
        std::ranges::reverse(std::span(jobs).subspan(1 + rng_->below(size - length + 1), length));
    }
    order_.assign(jobs);
    for (int cut = 0; cut < size; ++cut) {
        if (mother.successors[jobs[cut]] != jobs[cut + 1] && father.successors[jobs[cut]] != jobs[cut + 1])
            order_.wake(cut);
    }
}

/// The order takes the place of its rival if it has one, and else of the worst of its crowded niche or of all, if it is
/// better than that.
void MemeticWalker::admit() {
    const auto jobs = order_.jobs();
    Member child{{jobs.begin(), jobs.end()}, std::vector<int>(jobs.size()), order_.cost()};
    while (child.head < instance_->size() && !order_.costs_something(child.head + 1)) ++child.head;
    for (int place = 1; place <= instance_->size(); ++place) {
        if (order_.costs_something(place))
            child.niche += RandomNumberGenerator(jobs[place]).below(std::numeric_limits<int>::max());
    }
    for (std::size_t cut = 0; cut + 1 < jobs.size(); ++cut) child.successors[jobs[cut]] = jobs[cut + 1];
    const auto distance = [&](const Member& member) {
        if (member.cost == child.cost) return 0;
        return std::inner_product(child.successors.begin(), child.successors.end(), member.successors.begin(), 0,
                                  std::plus<>(), std::not_equal_to<>());
    };
    work_ += std::ssize(jobs) * (4 + std::ssize(population_) / 4);
    auto rival = std::ranges::min_element(population_, {}, distance);
    if (rival == population_.end() || distance(*rival) > instance_->size() / jobs_for_a_differing_joint) {
        const auto is_kin = [&](const Member& member) { return member.niche == child.niche; };
        const bool is_crowded =
            has_long_head(child) && std::ranges::count_if(population_, is_kin) >= members_of_a_niche;
        if (std::ssize(population_) < population_size_) {
            population_.push_back(std::move(child));
            return;
        }
        rival = std::ranges::max_element(population_, {}, [&](const Member& member) {
            return std::pair(is_crowded && is_kin(member), member.cost);
        });
    }
    if (child.cost <= rival->cost) *rival = std::move(child);
}

void MemeticWalker::note_record() {
    fruitless_children_ = order_.cost() < population_best_ ? 0 : fruitless_children_ + 1;
    population_best_ = std::min(population_best_, order_.cost());
    if (order_.cost() >= best_delay_cost_) return;
    best_delay_cost_ = order_.cost();
    std::vector<int> order;
    std::vector<Run> runs;
    for (int job = 0; job < instance_->size(); ++job) {
        order.push_back(order_.jobs()[job + 1] - 1);
        runs.push_back(run_at(instance_->paces(job), 0));
    }
    best_.consider(*instance_, list_schedule(*instance_, order, runs));
}

bool MemeticWalker::is_time_for_a_head(const Member& member) const {
    return has_long_head(member) && member.head < instance_->size() &&
           fruitless_children_ > children_before_heads * population_size_ &&
           static_cast<double>(work_on_heads_) < share_of_heads * static_cast<double>(work());
}

/// Keeps the member's jobs from its first late one on, and looks for an order of the others that makes it the best.
bool MemeticWalker::shorten_head(const Member& member) {
    const Work before = work();
    const int front = member.head + 1;
    order_.assign(member.jobs);
    std::vector<int> jobs = member.jobs;
    const bool fits = head_search_.fit(std::span(jobs).first(front + 1), order_.start_to_beat(front, best_delay_cost_),
                                       work_of_a_head);
    work_on_heads_ += work() - before;
    if (!fits) return false;
    order_.assign(jobs);
    order_.wake_all();

    return true;
}

void MemeticWalker::descend(Work until, const Budget& budget) {
    while (work() < until && !budget.expired()) {
        if (std::ssize(population_) < population_size_) {
            draw_order();
        } else if (const int mother = rng_->below(population_size_); is_time_for_a_head(population_[mother])) {
            if (!shorten_head(population_[mother])) continue;
        } else {
            cross(population_[mother],
                  population_[(mother + 1 + rng_->below(population_size_ - 1)) % population_size_]);
        }
        order_.descend();
        note_record();
        admit();
        if (fruitless_children_ < patience_of_a_member * population_size_) continue;
        population_.clear();
        population_best_ = infinity;
        population_size_ = std::min(largest_population, population_size_ * population_growth);
    }
}

}  // namespace wattpace::search
