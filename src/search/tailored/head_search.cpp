#include "search/tailored/head_search.hpp"

#include <algorithm>
#include <utility>

namespace wattpace::search {

/// Gives a successor to a job that has none, by a shortest augmenting path among the jobs up to the place `front`.
/// False if that takes more than the slack.
bool HeadSearch::augment(Assignment& assignment, int job, int front) {
    open_.assign(jobs_.begin() + 1, jobs_.begin() + front + 1);
    for (const int next : open_) distances_[next] = infinity;
    int count = front;
    int last = 0;
    double length = 0;
    for (int from = job; from >= 0; from = assignment.before[last]) {
        int nearest = 0;
        double least = infinity;
        for (int k = 0; k < count; ++k) {
            const int next = open_[k];
            const double distance = length + reduced(assignment, from, next);
            reached_from_[next] = distance < distances_[next] ? from : reached_from_[next];
            distances_[next] = std::min(distances_[next], distance);
            nearest = distances_[next] < least ? k : nearest;
            least = std::min(least, distances_[next]);
        }
        work_ += 2 + count;
        if (least > assignment.slack) return false;
        length = least;
        last = open_[nearest];
        std::swap(open_[nearest], open_[--count]);
    }
    assignment.slack -= length;
    assignment.leaving[job] += length;
    for (const int next : std::span(open_).subspan(count + 1)) {
        assignment.entering[next] -= length - distances_[next];
        assignment.leaving[assignment.before[next]] += length - distances_[next];
    }
    for (int from = -1; from != job;) {
        from = assignment.before[last] = reached_from_[last];
        last = std::exchange(assignment.after[from], last);
    }
    return true;
}

/// The job at the place `front` starts at `time`, and those before it are yet to be ordered.
bool HeadSearch::place_before(int front, double time) {
    const Assignment& assignment = assignments_[front];
    const int next = jobs_[front];
    if (front == 1) return true;
    // Of the slack. It settles ties anew in each search, as one that is cut short sees only its first choices.
    constexpr double share_of_chance = 0.1;
    std::vector<std::pair<double, int>> choices;
    for (const int job : jobs_.subspan(1, front - 1)) {
        const double loss = reduced(assignment, job, next);
        if (loss <= assignment.slack && order_->delay(job).cost(time - order_->setup(job, next)) == 0)
            choices.emplace_back(loss + assignment.slack * rng_->unit() * share_of_chance, job);
    }
    work_ += front;
    std::ranges::sort(choices);
    for (const auto& [rank, job] : choices) {
        if (work_ > until_) return false;
        std::swap(*std::ranges::find(jobs_, job), jobs_[front - 1]);
        Assignment& rest = assignments_[front - 1] = assignment;
        work_ += 10 + front / 2;
        rest.slack -= reduced(assignment, job, next);
        if (const int bereft = assignment.before[next]; bereft != job) {
            rest.before[assignment.after[job]] = -1;
            if (!augment(rest, bereft, front - 1)) continue;
        }
        if (place_before(front - 1, time - order_->setup(job, next) - order_->duration(job))) return true;
    }
    return false;
}

bool HeadSearch::fit(std::span<int> jobs, double time, Work work) {
    const std::size_t size = order_->jobs().size();
    const int front = static_cast<int>(jobs.size()) - 1;
    jobs_ = jobs;
    until_ = work_ + work;
    distances_.resize(size);
    reached_from_.resize(size);
    assignments_.resize(size);
    Assignment& all = assignments_[front] = {std::vector(size, -1), std::vector(size, -1), std::vector<double>(size),
                                             std::vector<double>(size), time};
    for (const int job : jobs.first(front)) all.slack -= order_->duration(job);
    return std::ranges::all_of(jobs.first(front), [&](int job) { return augment(all, job, front); }) &&
           place_before(front, time);
}

}  // namespace wattpace::search
