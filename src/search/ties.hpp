#pragma once

#include <span>
#include <utility>
#include <vector>

#include "search/lane.hpp"

namespace wattpace::search {

/// The places from `first` up to `second`.
using Stretch = std::pair<int, int>;

/// Which moves precedence allows in one lane. With no arcs it allows all, in any lane.
class Ties {
public:
    explicit Ties(const Instance& instance);

    [[nodiscard]] bool empty() const { return places_.empty(); }
    /// Turns to a lane with other jobs.
    void attach(const Lane& lane);
    /// Call after the jobs at these places have changed.
    void update(const Lane& lane, Stretch changed);

    /// The first and the last place to which the job at `place` may go on its own.
    [[nodiscard]] std::pair<int, int> room(const Lane& lane, int place);
    [[nodiscard]] bool can_swap(const Lane& lane, int early, int late);
    /// `moved` holds one block. Adds the jobs that it must take along to get past `target`, and sorts them all.
    /// False if that makes more than `most`, or leaves nothing to get past.
    bool carry(const Lane& lane, std::vector<Stretch>& moved, int target, std::size_t most);

    [[nodiscard]] Work work() const { return work_; }

private:
    const Precedence* precedence_;
    std::vector<int> places_;  ///< By job; −1 for one outside the lane.
    std::vector<int> attached_;
    std::vector<char> carried_;
    Work work_ = 0;
};

}  // namespace wattpace::search
