#include "exact/backward/backward_model.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>

#include "base/intervals.hpp"

namespace wattpace::backward {

std::optional<double> BackwardModel::step_for(const Instance& instance) {
    constexpr int most_jobs = 128;
    constexpr double most_steps = 30'000;
    constexpr double most_ends = 400'000;
    const int machines = instance.machines();
    if (!instance.features().within({Feature::several_machines}) || machines < 2 || machines > most_machines ||
        instance.size() > most_jobs)
        return std::nullopt;
    double work = 0;
    double longest = 0;
    for (int job = 0; job < instance.size(); ++job) {
        if (instance.paces(job).size() > 1 || instance.shortest(job) == 0) return std::nullopt;
        work += instance.shortest(job);
        longest = std::max(longest, instance.shortest(job));
    }
    const double least = std::max((work / machines + longest) / most_steps,
                                  longest / std::pow(most_ends * std::tgamma(machines), 1.0 / (machines - 1)));
    double step = 0;
    for (int job = 0; job < instance.size(); ++job) {
        step = common_divisor(step, instance.shortest(job), least);
        if (step == 0) return std::nullopt;
    }
    return step;
}

BackwardModel::BackwardModel(const Instance& instance, double step, const Lookahead& lookahead)
    : machines_(instance.machines()) {
    for (int job = 0; job < instance.size(); ++job) {
        const Delay& delay = instance.delay(job);
        items_.push_back({job,
                          static_cast<int>(std::lround(instance.shortest(job) / step)),
                          {delay.weight * step, delay.due / step}});
        work_ += items_.back().length;
        energy_cost_ += instance.tariff().lowest() * instance.paces(job)[0].energy;
    }
    // Elmaghraby's rule: after all the others, some machine is free by their mean end.
    const auto can_go_last = [&](const Item& item) {
        const int latest_end = (work_ - item.length) / machines_ + item.length;
        return item.delay.cost(latest_end) == 0;
    };
    for (auto last = items_.end();
         items_.size() > 1 && (last = std::ranges::find_if(items_, can_go_last)) != items_.end();) {
        set_aside_.insert(set_aside_.begin(), last->job);
        work_ -= last->length;
        items_.erase(last);
    }
    std::ranges::stable_sort(items_, std::greater<>(), &Item::length);

    // An item that cannot have ended yet is dear, not infinite, so that it can be taken out of a sum again.
    const int horizon = work_ / machines_ + items_[0].length + 1;
    double barred = machines_ * lookahead.unsold(0) + 1;
    for (const Item& item : items_) barred += 2 * item.delay.cost(horizon);
    noise_ = tolerance::few_ulps * static_cast<double>(items_.size()) * barred;
    on_time_.resize(horizon + 1);
    for (int end = 0; end <= horizon; ++end) {
        rents_.push_back(lookahead.unsold(0) - lookahead.unsold(end * step));
        for (unsigned number = 0; number < items_.size(); ++number) {
            const Item& item = items_[number];
            const double cost = item.delay.cost(end);
            if (cost == 0) on_time_[end].flip(number);
            floors_.push_back(end < item.length ? barred
                                                : std::min(floors_by(end - 1)[number],
                                                           cost + rents_[end] - rents_[end - item.length]));
        }
    }
}

std::vector<Ends> BackwardModel::all_ends() const {
    std::vector<Ends> all;
    Ends ends{};
    const auto fill = [&](const auto& self, int machine, int work) -> void {
        if (machine == machines_) return all.push_back(ends);
        const int others = machines_ - 1 - machine;
        for (int end = (work + others) / (others + 1); end <= (machine == 0 ? work : ends[machine - 1]); ++end) {
            ends[machine] = static_cast<std::uint16_t>(end);
            const int least = std::max(0, ends[0] - items_[0].length);
            if (work - end < others * least) return;
            if (end >= least) self(self, machine + 1, work - end);
        }
    };
    fill(fill, 0, work_);
    return all;
}

}  // namespace wattpace::backward
