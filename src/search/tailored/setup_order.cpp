#include "search/tailored/setup_order.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace wattpace::search {
namespace {

/// Each of the three new joints of an exchange may add this share of the mean set-up. A move of several jobs that adds
/// more seldom gains, and leaving these out makes a descent about twice as fast.
constexpr double tolerated_share_of_a_setup = 0.08;
/// It bounds a scan where many set-ups are the same.
constexpr int most_successors = 20;

}  // namespace

SetupOrder::SetupOrder(const Instance& instance)
    : size_(instance.size()),
      listed_(std::min(size_, most_successors)),
      delays_{{0, 0}},
      durations_{0},
      jobs_(size_ + 2),
      cuts_before_(size_ + 1, size_),
      awake_(size_ + 1),
      starts_(size_ + 2),
      ends_(size_ + 1),
      lateness_(size_ + 1),
      weights_(size_ + 1),
      most_lateness_(size_ + 1, -infinity),
      costs_(size_ + 1),
      late_weights_(size_ + 1) {
    const Setups& setups = instance.plant().setups();
    const auto family = [&](int job) { return job == 0 ? 0 : setups.family(job - 1); };
    double weight = 0;
    double span = 0;
    for (int job = 0; job < size_; ++job) {
        weight += delays_.emplace_back(instance.delay(job)).weight;
        span += durations_.emplace_back(instance.shortest(job)) + setups.longest().duration;
        least_gain_ += instance.delay(job).cost(0);
    }
    least_gain_ = tolerance::rounding * (least_gain_ + weight * span);
    for (int before = 0; before <= size_; ++before) {
        std::vector<Successor> all;
        for (int after = 0; after <= size_; ++after) {
            setups_.push_back(setups.between(0, family(before), family(after)).duration);
            tolerated_setup_ += tolerated_share_of_a_setup * setups_.back() / size_ / (size_ + 1);
            has_whole_times_ = has_whole_times_ && setups_.back() == std::floor(setups_.back()) &&
                               durations_[after] == std::floor(durations_[after]);
            if (after != before) all.push_back({setups_.back(), after});
        }
        std::ranges::stable_sort(all, {}, &Successor::setup);
        successors_.insert(successors_.end(), all.begin(), all.begin() + listed_);
    }
}

void SetupOrder::assign(std::span<const int> jobs) {
    std::ranges::copy(jobs, jobs_.begin());
    retime(1);
}

void SetupOrder::retime(int first) {
    for (int place = first; place <= size_; ++place) {
        const int job = jobs_[place];
        const Delay& delay = delays_[job];
        cuts_before_[job] = place - 1;
        starts_[place] = start_after(place - 1, place - 1);
        ends_[place] = starts_[place] + durations_[job];
        lateness_[place] = ends_[place] - delay.due;
        weights_[place] = delay.weight;
        most_lateness_[place] = std::max(most_lateness_[place - 1], delay.weight > 0 ? lateness_[place] : -infinity);
        costs_[place] = costs_[place - 1] + delay.cost(ends_[place]);
        late_weights_[place] = late_weights_[place - 1] + (lateness_[place] > 0 ? delay.weight : 0);
    }
    starts_[size_ + 1] = ends_[size_];
    work_ += size_ - first;
}

void SetupOrder::wake(int cut) { awake_[jobs_[cut]] = awake_[jobs_[cut + 1]] = 1; }

void SetupOrder::wake_all() { std::ranges::fill(awake_, 1); }

double SetupOrder::change(int from, int to, double shift) {
    double cost = 0;
    // The jobs at the front are on time, and stay so.
    const double harmless = -std::max(0.0, shift);
    int place = to;
    for (; place > from && most_lateness_[place] > harmless; --place) {
        const double lateness = lateness_[place] + shift;
        cost += weights_[place] * (lateness + std::abs(lateness)) / 2;
    }
    work_ += (to - place) / 4;
    return cost - (costs_[to] - costs_[from]);
}

double SetupOrder::start_to_beat(int place, double cost) {
    constexpr int halvings = 40;
    double early = -starts_[place];
    double late = ends_[size_];
    for (int round = 0; round < halvings; ++round) {
        const double shift = (early + late) / 2;
        (costs_[size_] - costs_[place - 1] + change(place - 1, size_, shift) < cost - size_ * least_gain_ ? early
                                                                                                          : late) =
            shift;
    }
    return has_whole_times_ ? std::floor(starts_[place] + early) : starts_[place] + early;
}

bool SetupOrder::try_exactly(const Exchange& exchange) {
    const auto [first, middle, last, pull, push, rest] = exchange;
    double pulled = least_change(middle, last, pull);
    double pushed = least_change(first, middle, push);
    double after = least_change(last, size_, rest);
    const auto gains = [&] { return pulled + pushed + after < -least_gain_; };
    const bool few_pushed = middle - first < last - middle;
    for (const bool pushing : {few_pushed, !few_pushed}) {
        (pushing ? pushed : pulled) = pushing ? change(first, middle, push) : change(middle, last, pull);
        if (!gains()) return false;
    }
    after = change(last, size_, rest);
    if (!gains()) return false;

    [[maybe_unused]] const double predicted = cost() + pulled + pushed + after;
    for (const int cut : {first, middle, last}) wake(cut);
    std::rotate(jobs_.begin() + first + 1, jobs_.begin() + middle + 1, jobs_.begin() + last + 1);
    retime(first + 1);
    assert(std::abs(cost() - predicted) <= size_ * least_gain_);
    return true;
}

/// The jobs just after these cuts trade places. Some job must lie between them.
bool SetupOrder::try_swap(int early, int late) {
    work_ += 3;
    const double pull = shift_after(early, 0, late);
    const double between = shift_after(late + 1, pull, early + 1);
    const double push = shift_after(late, between, early);
    const double rest = shift_after(early + 1, push, late + 1);
    const double own = change(late, late + 1, pull) + change(early, early + 1, push);
    const double after = least_change(late + 1, size_, rest);
    if (own + least_change(early + 1, late, between) + after >= -least_gain_) return false;
    const double near = own + change(early + 1, late, between);
    if (near + after >= -least_gain_) return false;
    const double whole = near + change(late + 1, size_, rest);
    if (whole >= -least_gain_) return false;

    [[maybe_unused]] const double predicted = cost() + whole;
    for (const int cut : {early, early + 1, late, late + 1}) wake(cut);
    std::swap(jobs_[early + 1], jobs_[late + 1]);
    retime(early + 1);
    assert(std::abs(cost() - predicted) <= size_ * least_gain_);
    return true;
}

/// Lin and Kernighan's rule: if an exchange adds little set-up time in all, then from one of its three cuts each joint
/// in turn keeps the sum small. So only the first few successors need be tried.
bool SetupOrder::try_cheap_setups(int cut) {
    const double saved = setup(jobs_[cut], jobs_[cut + 1]);
    for (const Successor& next : successors(jobs_[cut])) {
        if (next.setup - saved > tolerated_setup_) break;
        const int second = cuts_before_[next.job];
        if (second == cut) continue;
        const double added = next.setup - saved - setup(jobs_[second], next.job);
        for (const Successor& then : successors(jobs_[second])) {
            if (added + then.setup > 2 * tolerated_setup_) break;
            const int third = cuts_before_[then.job];
            // Only cuts that follow each other round the ring leave it in one piece.
            const int rises =
                static_cast<int>(cut < second) + static_cast<int>(second < third) + static_cast<int>(third < cut);
            ++work_;
            if (rises != 2) continue;
            const int first = std::min({cut, second, third});
            const int last = std::max({cut, second, third});
            if (try_exchange(first, cut + second + third - first - last, last)) return true;
        }
        const auto [early, late] = std::minmax(cut, second);
        if (early + 1 < late && late < size_ && try_swap(early, late)) return true;
    }
    return false;
}

/// The job after the cut goes anywhere later, or if it is late anywhere earlier, whatever the set-ups.
bool SetupOrder::try_one_job(int cut) {
    if (cut == size_) return false;
    const double pull = shift_after(cut, 0, cut + 1);
    for (int last = cut + 2; last <= size_; ++last) {
        const double push = shift_after(last, pull, cut);
        const Exchange exchange{cut, cut + 1, last, pull, push, shift_after(cut + 1, push, last)};
        const double own = delays_[jobs_[cut + 1]].cost(ends_[cut + 1] + push) - (costs_[cut + 1] - costs_[cut]);
        work_ += 2;
        if (own + least_change(cut + 1, last, pull) + least_change(last, size_, exchange.rest) < -least_gain_ &&
            try_exactly(exchange))
            return true;
        // A later place would seldom make up for what the job itself loses here.
        if (own + least_change(cut + 1, size_, std::min(0.0, pull)) > 0) break;
    }
    if (lateness_[cut + 1] <= 0) return false;
    for (int first = cut - 1; first >= 0; --first) {
        if (try_exchange(first, cut, cut + 1) || (first + 1 < cut && try_swap(first, cut))) return true;
    }
    return false;
}

bool SetupOrder::descend() {
    bool moved = false;
    for (int cut = 0, passed = 0; passed <= size_;) {
        if (awake_[jobs_[cut]] != 0 && (try_cheap_setups(cut) || try_one_job(cut))) {
            moved = true;
            passed = 0;
        } else {
            awake_[jobs_[cut]] = 0;
            ++passed;
            cut = cut == size_ ? 0 : cut + 1;
        }
    }
    return moved;
}

}  // namespace wattpace::search
