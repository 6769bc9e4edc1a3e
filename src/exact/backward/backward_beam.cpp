#include "exact/backward/backward_beam.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace wattpace::backward {

BackwardBeam::BackwardBeam(const Instance& instance, double step, const Lookahead& lookahead, std::size_t width)
    : instance_(&instance),
      model_(instance, step, lookahead),
      width_(width),
      slots_(std::bit_ceil(4 * width + 2), -1),
      sums_(model_.horizon() + 1) {}

double BackwardBeam::floors_by(const JobSet& left, int end) {
    FloorSum& cached = sums_[end];
    if (cached.stamp == stamp_) return cached.sum;
    const double* const floors = model_.floors_by(end);
    double sum = 0;
    left.for_each([&](int item) { sum += floors[item]; });
    work_ += 8;
    cached = {sum, stamp_};
    return sum;
}

double BackwardBeam::rent_of(const Ends& ends) const {
    double rent = 0;
    for (const int end : ends) rent += model_.rent_until(end);
    return rent;
}

/// Only a strict gain counts, so no best schedule is lost, whichever of two equal states was kept.
bool BackwardBeam::is_better_swapped(int item, int next, int joint) const {
    if (next == no_item) return false;
    const auto& first = model_.items()[item];
    const auto& second = model_.items()[next];
    const int end = joint + second.length;
    return (first.delay.cost(end) + second.delay.cost(end - first.length)) * (1 + tolerance::rounding) <
           first.delay.cost(joint) + second.delay.cost(end);
}

void BackwardBeam::begin() {
    JobSet all;
    for (unsigned item = 0; item < model_.items().size(); ++item) all.flip(item);
    for (const Ends& ends : model_.all_ends()) {
        const double bound = model_.energy_cost() + floors_by(all, ends[0]) - rent_of(ends) - model_.noise();
        keep({all, ends, model_.energy_cost(), std::max(bound, model_.energy_cost())});
    }
}

void BackwardBeam::place(const State& state, int item, int machine) {
    const auto& [job, length, delay] = model_.items()[item];
    const int end = state.ends[machine];
    if (end < length) return;
    const double cost = state.cost + delay.cost(end);
    // The parent's floors are no higher than the child's, and reject most children at once.
    const double rent = rent_of(state.ends) - model_.rent_until(end) + model_.rent_until(end - length) + model_.noise();
    const auto bound_by = [&](int last) {
        return cost + std::max(0.0, floors_by(state.left, last) - model_.floors_by(last)[item] - rent);
    };
    ++work_;
    if (const double rough = bound_by(state.ends[0]); rough >= std::min(ceiling_, layer_ceiling_)) return let_go(rough);
    if (is_better_swapped(item, state.next[machine], end)) return;
    State child = state;
    child.left.flip(item);
    child.cost = cost;
    child.choice = {next_, static_cast<std::uint16_t>(end - length), static_cast<std::uint8_t>(item)};
    for (; machine + 1 < most_machines && child.ends[machine + 1] > child.choice.start; ++machine) {
        child.ends[machine] = child.ends[machine + 1];
        child.next[machine] = child.next[machine + 1];
    }
    child.ends[machine] = child.choice.start;
    child.next[machine] = child.choice.item;
    child.bound = bound_by(child.ends[0]);
    keep(child);
}

void BackwardBeam::expand(const State& state) {
    ++stamp_;
    const int on_time = state.left.first_in(model_.on_time_at(state.ends[0]));
    if (on_time < 0) return state.left.for_each([&](int item) { place(state, item, 0); });
    for (int machine = 0; machine < instance_->machines(); ++machine) {
        if (machine == 0 || state.ends[machine] < state.ends[machine - 1]) place(state, on_time, machine);
    }
}

int& BackwardBeam::slot_of(const State& state) {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15U;
    std::uint64_t hash = std::bit_cast<std::uint64_t>(state.ends);
    for (const std::uint64_t word : state.left.words) hash = (std::rotl(hash * odd, 31) ^ word) * odd;
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t slot = hash >> static_cast<unsigned>(std::countl_zero(mask));; slot = (slot + 1) & mask) {
        const int other = slots_[slot];
        if (other < 0 || (children_[other].ends == state.ends && children_[other].left == state.left))
            return slots_[slot];
    }
}

void BackwardBeam::keep(const State& child) {
    work_ += 4;
    if (child.bound >= ceiling_ || child.bound > layer_ceiling_) return let_go(child.bound);
    if (int& slot = slot_of(child); slot < 0) {
        slot = static_cast<int>(children_.size());
        children_.push_back(child);
    } else if (child.cost < children_[slot].cost) {
        children_[slot] = child;
    }
    if (children_.size() < 2 * width_) return;
    thin();
    for (int index = 0; index < std::ssize(children_); ++index) slot_of(children_[index]) = index;
}

/// Leaves the hash table empty. Among equal bounds, machines that are level are likeliest to be filled exactly.
void BackwardBeam::thin() {
    std::ranges::fill(slots_, -1);
    work_ += slots_.size() / 16;
    if (children_.size() <= width_) return;
    const auto kept_end = children_.begin() + static_cast<std::ptrdiff_t>(width_);
    const int last = instance_->machines() - 1;
    std::ranges::nth_element(children_, kept_end, {}, [&](const State& state) {
        return std::pair(state.bound, state.ends[0] - state.ends[last]);
    });
    layer_ceiling_ = kept_end->bound;
    overflow(layer_ceiling_);
    children_.erase(kept_end, children_.end());
    work_ += 8 * width_;
}

void BackwardBeam::close_layer() {
    thin();
    layer_.swap(children_);
    children_.clear();
    next_ = 0;
    layer_ceiling_ = infinity;
    std::ranges::transform(layer_, std::back_inserter(choices_.emplace_back()), &State::choice);
    if (!layer_.empty() && choices_.size() <= model_.items().size()) return;
    for (const State& whole : layer_) let_go(whole.cost);
    finish();
}

std::size_t BackwardBeam::advance(double ceiling, const Budget& /*budget*/) {
    ceiling_ = ceiling;
    work_ = 1;
    if (choices_.empty()) begin();
    if (next_ < std::ssize(layer_)) {
        expand(layer_[next_]);
        ++next_;
    } else {
        close_layer();
    }
    return work_;
}

std::optional<Timetable> BackwardBeam::timetable() const {
    if (layer_.empty()) return std::nullopt;
    std::vector<std::pair<int, int>> starts;
    for (int index = 0, layer = static_cast<int>(choices_.size()) - 1; layer > 0; --layer) {
        const Choice& choice = choices_[layer][index];
        starts.emplace_back(choice.start, model_.items()[choice.item].job);
        index = choice.parent;
    }
    std::ranges::sort(starts);
    std::vector<int> order;
    std::ranges::transform(starts, std::back_inserter(order), &std::pair<int, int>::second);
    order.insert(order.end(), model_.set_aside().begin(), model_.set_aside().end());
    std::vector<Run> runs(order.size());
    for (const int job : order) runs[job] = run_at(instance_->paces(job), 0);
    return list_schedule(*instance_, order, runs);
}

}  // namespace wattpace::backward
