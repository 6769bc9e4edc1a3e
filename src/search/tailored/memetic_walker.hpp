#pragma once

#include <vector>

#include "base/random.hpp"
#include "search/sequence/walker.hpp"
#include "search/tailored/head_search.hpp"

namespace wattpace::search {

/// A memetic algorithm for one machine with set-ups, where only the order is to be chosen. Good orders there share runs
/// of short set-ups but differ in which jobs are late, so crossing two gets much further than walking from one.
class MemeticWalker final : public Walker {
public:
    [[nodiscard]] static bool supports(const Instance& instance);

    MemeticWalker(const Instance& instance, RandomNumberGenerator& rng, const Timetable& start);

    /// The population stays as it is: good orders from elsewhere would soon take it over.
    void adopt(const Timetable& timetable) override;
    [[nodiscard]] Score score() const override { return best_.score; }
    [[nodiscard]] Timetable timetable() const override { return best_.timetable; }
    [[nodiscard]] Work work() const override { return work_ + order_.work() + head_search_.work(); }
    [[nodiscard]] int smallest_part() const override { return instance_->size(); }
    [[nodiscard]] int largest_part() const override { return instance_->size(); }

    void open(int /*jobs*/) override {}
    [[nodiscard]] double annealing_share() const override { return 0; }
    double sample() override { return 0; }
    void anneal(double /*temperature*/, Work /*until*/) override {}
    [[nodiscard]] double descent_share() const override { return 1; }
    void descend(Work until, const Budget& budget) override;
    void close(Work /*work*/, const Budget& /*budget*/) override {}

private:
    /// An order as SetupOrder has it.
    struct Member {
        std::vector<int> jobs;
        std::vector<int> successors;  ///< By job.
        double cost;
        int head = 0;            ///< The jobs before its first late one.
        std::int64_t niche = 0;  ///< A hash of the set of its late jobs.
    };

    void draw_order();
    void cross(const Member& mother, const Member& father);
    void admit();
    void note_record();
    [[nodiscard]] bool has_long_head(const Member& member) const { return 2 * member.head > instance_->size(); }
    [[nodiscard]] bool is_time_for_a_head(const Member& member) const;
    bool shorten_head(const Member& member);

    const Instance* instance_;
    RandomNumberGenerator* rng_;
    SetupOrder order_;
    HeadSearch head_search_;
    Best best_;
    double best_delay_cost_ = infinity;
    std::vector<int> first_order_;  ///< The start's, until it has joined the population.
    std::vector<Member> population_;
    int population_size_;
    double population_best_ = infinity;
    int fruitless_children_ = 0;
    Work work_ = 0;
    Work work_on_heads_ = 0;
};

}  // namespace wattpace::search
