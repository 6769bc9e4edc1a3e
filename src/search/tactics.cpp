#include "search/tactics.hpp"

#include <algorithm>
#include <cmath>

namespace wattpace::search {

Tactics::Tactics(int jobs, const Walker& walker) : jobs_(jobs), shortest_(walker.overhead()) {
    const int smallest = 12;
    std::vector<int> sizes{std::min(jobs, walker.largest_part())};
    while (sizes.back() / 3 >= smallest) sizes.push_back(sizes.back() / 3);
    for (const int size : sizes) {
        const double share = size == jobs ? 1.0 * (1.0 + static_cast<double>(sizes.size())) : 1;
        if (walker.hop_share() > 0)
            records_.push_back({size, true, share * walker.hop_share() * 1.0, 1000.0 + 10 * size});
        records_.push_back({size, false, share, 500});
    }
}

Tactic Tactics::next() {
    current_ = &*std::ranges::min_element(records_, {}, [](const Record& record) {
        return record.turn + record.effort * record.jobs / record.share / 3;
    });
    return {current_->jobs, current_->hops, std::max(shortest_, static_cast<Work>(current_->effort * current_->jobs))};
}

void Tactics::report(double gain, Work work) {
    Record& record = *current_;
    const double covered = static_cast<double>(record.jobs) / jobs_;
    const double longest =
        (record.hops ? std::clamp(3e7 / record.jobs / record.jobs, 30.0, 300.0) : 1000) * (10.0 + record.jobs);
    record.effort = std::min(record.effort * std::pow(1.6, covered), longest);

    const double kept = std::pow(0.7, std::sqrt(covered));
    record.recent_gain = kept * record.recent_gain + gain;
    record.recent_work = kept * record.recent_work + static_cast<double>(work);
    const auto rate = [](const Record& any) { return any.recent_gain / std::max(1.0, any.recent_work); };
    const double best_rate = rate(std::ranges::max(records_, {}, rate));
    const double favour = 1 + (best_rate > 0 ? 4 * rate(record) / best_rate : 0);
    record.turn += static_cast<double>(work) / (record.share * favour);
}

}  // namespace wattpace::search
