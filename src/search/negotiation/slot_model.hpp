#pragma once

#include <vector>

#include "bound/grid/slots.hpp"
#include "model/solution.hpp"

namespace wattpace::search {

/// A plant of pools and a site, on slots. A run holds its machines and its highest power in each slot that it touches,
/// so what fits here fits in continuous time.
class SlotModel {
public:
    /// One way to run a job, with a start in each slot from `first` on.
    struct SlotWay {
        Way way;
        double power;
        bool pauses;  ///< It draws nothing while its group is closed.
        int first;
        std::vector<float>
            costs{};  ///< Of energy at the tariff and of delay, above the job's least. Infinite for no start.
        std::vector<int> ends{};  ///< The first slot after it. They never fall.
    };
    /// The site in one slot, at its worst.
    struct SiteSlot {
        double room;
        double headroom;  ///< Below the peak that is paid for already.
        double surplus;
        double saving;  ///< Of a unit of the surplus, over the slot.
    };
    struct Choice {
        int way = 0;
        int slot = 0;
    };

    /// Its slots reach a little past `until`. The instance must outlive it.
    SlotModel(const Instance& instance, double until);

    /// About how many runs there will be.
    [[nodiscard]] double runs() const;
    /// Lists one more job's ways. False if it has no run in the slots.
    bool add_job();
    [[nodiscard]] bool is_whole() const { return std::ssize(ways_) == instance_->size(); }

    [[nodiscard]] int slots() const { return slots_.count; }
    [[nodiscard]] const std::vector<SlotWay>& ways(int job) const { return ways_[job]; }
    /// Empty if there is no site.
    [[nodiscard]] const std::vector<SiteSlot>& site() const { return site_; }
    /// By slot: 1 if the way draws power there while under way, and else 0.
    [[nodiscard]] const std::vector<float>& draws(const SlotWay& way) const {
        return way.pauses ? open_[way.way.group] : open_.back();
    }
    /// What all jobs cost if each takes its cheapest run: at the tariff, and with the solar power to itself.
    [[nodiscard]] double least_cost() const { return least_cost_; }
    [[nodiscard]] double least_cost_in_the_sun() const { return least_cost_in_the_sun_; }

    /// The choices, by job, must fit. Empty if the machines cannot be named all the same.
    [[nodiscard]] std::optional<Solution> solution(const std::vector<Choice>& choices) const;

private:
    [[nodiscard]] double start_in(const RunTiming& timing, int slot) const;
    void add_site_slot(double from, double to);

    const Instance* instance_;
    grid::GridJobs jobs_;
    grid::Slots slots_;
    std::vector<std::vector<SlotWay>> ways_;
    std::vector<SiteSlot> site_;
    std::vector<std::vector<float>> open_;  ///< By group, and last for one that never closes.
    double least_cost_ = 0;
    double least_cost_in_the_sun_ = 0;
};

}  // namespace wattpace::search
