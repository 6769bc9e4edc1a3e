#pragma once

#include <cstdint>
#include <vector>

#include "exact/backward/backward_model.hpp"
#include "exact/beam.hpp"

namespace wattpace::backward {

/// Fills a few identical machines from their ends back to time 0. A state is the set of jobs that are left and the time
/// that each machine has for them. If one of them would be on time at the end of any machine, it is the last on its
/// own, so only that machine is chosen: the many orders of jobs that are on time never come up. Otherwise the machine
/// that ends last takes a late job.
class BackwardBeam : public Beam {
public:
    /// `step` is from BackwardModel::step_for. The instance must outlive the beam.
    BackwardBeam(const Instance& instance, double step, const Lookahead& lookahead, std::size_t width);

    std::size_t advance(double ceiling, const Budget& budget) override;
    [[nodiscard]] std::optional<Timetable> timetable() const override;

private:
    static constexpr std::uint8_t no_item = 255;

    struct Choice {
        int parent = 0;
        std::uint16_t start = 0;
        std::uint8_t item = no_item;
    };

    struct State {
        JobSet left;
        Ends ends;
        double cost;
        double bound;
        Choice choice{};
        std::array<std::uint8_t, most_machines> next{no_item, no_item, no_item, no_item};  ///< By machine.
    };

    /// The sum of the floors of the items that are left, kept while `stamp` is that of the state at hand.
    struct FloorSum {
        double sum = 0;
        std::size_t stamp = 0;
    };

    [[nodiscard]] double floors_by(const JobSet& left, int end);
    [[nodiscard]] double rent_of(const Ends& ends) const;
    [[nodiscard]] bool is_better_swapped(int item, int next, int joint) const;
    void begin();
    void expand(const State& state);
    void place(const State& state, int item, int machine);
    void keep(const State& child);
    [[nodiscard]] int& slot_of(const State& state);
    void thin();
    void close_layer();

    const Instance* instance_;
    BackwardModel model_;
    std::size_t width_;
    std::vector<std::vector<Choice>> choices_;  ///< By layer. The first has the machines' ends.
    std::vector<State> layer_;
    std::vector<State> children_;
    std::vector<int> slots_;  ///< A hash table of the children.
    int next_ = 0;
    double ceiling_ = infinity;
    double layer_ceiling_ = infinity;
    std::vector<FloorSum> sums_;
    std::size_t stamp_ = 1;
    std::size_t work_ = 0;
};

}  // namespace wattpace::backward
