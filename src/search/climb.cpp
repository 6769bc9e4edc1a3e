#include "search/climb.hpp"

#include <algorithm>

#include "search/lane_walker.hpp"
#include "search/list_walker.hpp"

namespace wattpace::search {
namespace {

std::unique_ptr<Walker> walker_for(const Meter& meter, Dice& dice, const Timetable& start) {
    const Instance& instance = meter.instance();
    if (instance.machines() > 1 && !instance.precedence().empty())
        return std::make_unique<ListWalker>(meter, dice, start);
    return std::make_unique<LaneWalker>(meter, dice, start);
}

}  // namespace

Climb::Climb(const Meter& meter, Dice& dice, const Timetable& start)
    : instance_(&meter.instance()),
      dice_(&dice),
      walker_(walker_for(meter, dice, start)),
      tactics_(instance_->size(), *walker_) {}

bool Climb::advance(Work until, const Budget& budget) {
    if (!episode_) episode_.emplace(*walker_, tactics_.next(), *dice_);
    while (!episode_->advance(until, budget)) {
        if (work() >= until || budget.expired()) return false;
    }
    const double gain = -episode_->close(budget);
    tactics_.report(std::max(0.0, gain), episode_->work());
    episode_.reset();
    if (gain > precision_of(*instance_, cost())) gained_at_ = work();
    return true;
}

void Climb::restart(const Timetable& start) {
    episode_.reset();
    walker_->adopt(start);
    began_at_ = gained_at_ = work();
}

}  // namespace wattpace::search
