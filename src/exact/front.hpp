#pragma once

#include <cmath>
#include <vector>

namespace wattpace {

/// One end of a Piece: the last job runs from `start` to `end`, and all the jobs so far cost `cost`.
struct Corner {
    double end;
    double cost;
    double start;
};

[[nodiscard]] inline Corner between(const Corner& a, const Corner& b, double end) {
    if (end <= a.end) return a;
    if (end >= b.end) return b;
    const double share = (end - a.end) / (b.end - a.end);
    return {end, a.cost + share * (b.cost - a.cost), a.start + share * (b.start - a.start)};
}

/// Partial schedules with the same order, along a line on which a later end costs less. Often just one point.
struct Piece {
    Corner early;
    Corner late;
    int job;
    int pace;    ///< Unused for a flexible job.
    int parent;  ///< The piece that this one extends, in the layer before.
    int machine;

    /// The cheapest that ends by this time, which must not be before the early end.
    [[nodiscard]] Corner by(double time) const { return between(early, late, time); }
};

/// Cuts from pieces of the same jobs what another does as soon and as cheaply. They must come by rising early end.
void keep_undominated(std::vector<Piece>& pieces);

/// What time is worth to the jobs that remain, on one machine at one price.
struct Outlook {
    double weight = 0;        ///< Starting them one unit later costs at most this.
    double settled_from = 0;  ///< From then on all are released and late, so it costs exactly that.
};

/// Drops the pieces whose lead in time cannot pay for their cost, and those whose lead in cost cannot pay for their
/// time. They must come by rising early end.
void keep_worthwhile(std::vector<Piece>& pieces, const Outlook& outlook);

}  // namespace wattpace
