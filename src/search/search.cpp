#include "search/search.hpp"

namespace wattpace {

class Search::State {
public:
    const Instance* instance;
    Timetable best;
};

Search::Search(const Instance& instance, const Timetable& start, std::uint64_t /*seed*/)
    : state_(std::make_unique<State>(State{&instance, start})) {}
Search::Search(Search&& other) noexcept = default;
Search& Search::operator=(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::step(const Budget& /*budget*/) {}
void Search::offer(const Timetable& timetable) {
    if (costs_of(*state_->instance, timetable).total() < best_cost()) state_->best = timetable;
}
double Search::best_cost() const { return costs_of(*state_->instance, state_->best).total(); }
Timetable Search::best() const { return state_->best; }
bool Search::stalled() const { return true; }

}  // namespace wattpace
