#pragma once

#include "search/hopper.hpp"
#include "search/moves.hpp"
#include "search/plan.hpp"
#include "search/walker.hpp"

namespace wattpace::search {

/// Walks on each machine's own sequence. It serves wherever no arc joins two machines.
class LaneWalker final : public Walker {
public:
    LaneWalker(const Meter& meter, Dice& dice, const Timetable& start);

    void adopt(const Timetable& timetable) override;
    [[nodiscard]] double cost() const override { return plan_.cost(); }
    [[nodiscard]] Timetable timetable() const override { return plan_.timetable(); }
    [[nodiscard]] Work work() const override { return work_ + plan_.work() + moves_.work() + hopper_.work(); }
    [[nodiscard]] int largest_part() const override { return 16'384; }

    void open(int jobs) override;
    double sample() override;
    void walk(double temperature, Work until) override;
    [[nodiscard]] double hop_share() const override { return hop_share_; }
    void hop(Work until, const Budget& budget) override;
    double close(Work work, const Budget& budget) override;

private:
    void attempt(double allowance);
    void go_to_record();

    const Meter* meter_;
    Dice* dice_;
    Plan plan_;
    Moves moves_;
    Hopper hopper_;
    bool hopping_ = false;
    double hop_share_;
    Window window_;
    int jobs_ = 0;
    double opening_cost_ = 0;
    double change_ = 0;         ///< Since the window was opened.
    std::vector<Lane> record_;  ///< The best lanes that the walk has left behind, if any beat the opening ones.
    double record_change_ = 0;
    Work record_work_ = 0;
    Work work_ = 0;
};

}  // namespace wattpace::search
