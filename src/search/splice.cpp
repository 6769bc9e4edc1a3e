#include "search/splice.hpp"

#include <algorithm>

namespace wattpace::search {
namespace {

/// Pieces this short are costed exactly from the first.
constexpr int short_piece = 2;

}  // namespace

void Splice::clear() {
    pieces_.clear();
    rewritten_ = 0;
    repaced_ = 0;
}

void Splice::rewrite(Lane& lane, int first) {
    Rewrite& rewrite = rewrites_[rewritten_++];
    rewrite.lane = &lane;
    rewrite.first = first;
    rewrite.first_piece = static_cast<int>(pieces_.size());
}

void Splice::add(const Slot& slot, const Run& run, double ready) {
    Slot& repaced = repaced_slots_[repaced_++] = slot;
    repaced.run = run;
    add(&repaced, 1, ready);
}

void Splice::finish(const Lane& source, int first, double ready) {
    Rewrite& rewrite = rewrites_[rewritten_ - 1];
    rewrite.tail_piece = static_cast<int>(pieces_.size());
    rewrite.kept_from = &source == rewrite.lane ? first : static_cast<int>(rewrite.lane->slots.size());
    add(&source.slots[first], static_cast<int>(source.slots.size()) - first, ready);
}

void Splice::trade_tails(Lane& lane, int place, Lane& other, int there) {
    rewrite(lane, place);
    finish(other, there);
    rewrite(other, there);
    finish(lane, place);
}

double Splice::estimate(const Piece& piece, double& now) const {
    const Slot* slots = piece.slots;
    now = std::max(now, piece.ready);
    if (piece.count <= short_piece) {
        double change = 0;
        for (int k = 0; k < piece.count; ++k) {
            if (k > 0) now = std::max(now, slots[k].ready);
            change += slots[k].cost_at(*meter_, now) - slots[k].cost;
            now += slots[k].run.duration;
        }
        return change;
    }
    const Slot& last = slots[piece.count - 1];
    const double shift = now - slots->start;
    const double idle = slots->idle - last.idle;
    now = last.end() + (idle == 0 ? shift : std::max(0.0, shift - idle));
    return shift * (slots->price - (idle == 0 ? last.passed_price(slots[piece.count]) : 0));
}

double Splice::estimate() {
    estimate_ = 0;
    for (const Rewrite& rewrite : std::span(rewrites_).first(rewritten_)) {
        double now = rewrite.lane->free_at(rewrite.first);
        for (int k = rewrite.first_piece; k < rewrite.tail_piece; ++k) {
            estimate_ += pieces_[k].estimate = estimate(pieces_[k], now);
        }
        Piece& tail = pieces_[rewrite.tail_piece];
        estimate_ += tail.estimate = (std::max(now, tail.ready) - tail.slots->start) * tail.slots->price;
    }
    work_ += 3 * std::ssize(pieces_);
    return estimate_;
}

double Splice::change(const Piece& piece, bool is_tail, double& now, double allowance) {
    if (!is_tail && piece.count <= short_piece) return estimate(piece, now);
    const Slot* const last = piece.slots + piece.count - 1;
    now = std::max(now, piece.ready);
    // The part of each price that belongs to slots past the piece. Leaving it in is safe only for a pull.
    const bool pushed = now > piece.slots->start;
    const double beyond = !is_tail && (pushed || piece.slots->idle == last->idle) ? last->passed_price(last[1]) : 0;
    double change = 0;
    for (const Slot* slot = piece.slots;; now = std::max(now, (++slot)->ready)) {
        ++work_;
        if (same_time(now, slot->start)) {
            now = last->end();
            return change;
        }
        if (change + (now - slot->start) * (slot->price - beyond) > allowance) return infinity;
        change += slot->cost_at(*meter_, now) - slot->cost;
        now += slot->run.duration;
        if (slot == last) return change;
    }
}

double Splice::change(double allowance) {
    double total = 0;
    double ahead = estimate_;
    for (const Rewrite& rewrite : std::span(rewrites_).first(rewritten_)) {
        double now = rewrite.lane->free_at(rewrite.first);
        for (int k = rewrite.first_piece; k <= rewrite.tail_piece; ++k) {
            ahead -= pieces_[k].estimate;
            total += change(pieces_[k], k == rewrite.tail_piece, now, allowance - total - ahead);
            if (total == infinity) return total;
        }
    }
    return total;
}

void Splice::gather(Rewrite& rewrite) const {
    rewrite.slots.clear();
    const bool keeps_tail = rewrite.kept_from < std::ssize(rewrite.lane->slots);
    for (int k = rewrite.first_piece; k < rewrite.tail_piece + (keeps_tail ? 0 : 1); ++k) {
        const Piece& piece = pieces_[k];
        rewrite.slots.insert(rewrite.slots.end(), piece.slots, piece.slots + piece.count)->ready = piece.ready;
    }
}

void Splice::apply(Ties& ties) {
    const auto rewrites = std::span(rewrites_).first(rewritten_);
    for (Rewrite& rewrite : rewrites) gather(rewrite);
    for (const Rewrite& rewrite : rewrites) {
        std::vector<Slot>& slots = rewrite.lane->slots;
        const int last = rewrite.first + static_cast<int>(rewrite.slots.size());
        if (rewrite.kept_from < std::ssize(slots)) slots[rewrite.kept_from].ready = pieces_[rewrite.tail_piece].ready;
        if (last > rewrite.kept_from) {
            slots.insert(slots.begin() + rewrite.kept_from, last - rewrite.kept_from, Slot{});
        } else {
            slots.erase(slots.begin() + last, slots.begin() + rewrite.kept_from);
        }
        std::ranges::copy(rewrite.slots, slots.begin() + rewrite.first);
        ties.update(*rewrite.lane, {rewrite.first, last});
        work_ += 10 + 2 * std::ssize(rewrite.slots) + rewrite.lane->retime(*meter_, rewrite.first, last);
    }
}

}  // namespace wattpace::search
