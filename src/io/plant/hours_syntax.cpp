#include "io/plant/hours_syntax.hpp"

#include <fmt/core.h>

#include <array>
#include <optional>

#include "io/text/scanner.hpp"
#include "io/time/weekdays.hpp"

namespace wattpace::io {
namespace {

constexpr int half_a_day = minutes_per_day / 2;

/// Opening hours are also written "M-F".
std::optional<int> weekday_or_initial(std::string_view word) {
    const std::size_t day = word.size() == 1 ? std::string_view("m w f").find(word) : std::string_view::npos;
    return day == std::string_view::npos ? weekday_called(word) : static_cast<int>(day);
}

/// Takes one of the phrases in a list such as "to|until", unless a letter or a digit of the same word follows it.
bool skip_phrase(Scanner& in, std::string_view phrases) {
    for (const std::string_view phrase : split(phrases, "|")) {
        Scanner ahead = in;
        if (!ahead.skip(phrase)) continue;
        const char next = ahead.done() ? ' ' : ahead.rest()[0];
        if ((is_letter(phrase.back()) && is_letter(next)) || (is_digit(phrase.back()) && is_digit(next))) continue;
        in = ahead;
        return true;
    }
    return false;
}

bool skip_until(Scanner& in) {
    Scanner ahead = in;
    ahead.skip_spaces();
    if (!skip_phrase(ahead, "--|-|\u2010|\u2011|\u2013|\u2014|\u2212|~|..|to|until|till|through|thru|bis"))
        return false;
    ahead.skip_spaces();
    in = ahead;
    return true;
}

std::optional<int> take_weekday(Scanner& in) {
    Scanner ahead = in;
    const auto day = weekday_or_initial(ahead.letters());
    if (!day) return {};
    if (!ahead.rest().starts_with("..")) ahead.skip(".");
    in = ahead;
    return day;
}

struct ClockReading {
    int minutes = 0;
    bool has_half = false;  ///< It says am or pm.
    bool is_sure = true;    ///< It cannot be a time after noon that lacks its pm.
};

/// "6", "06:30", "6.30", "6h30", "0630" or "06:30:00".
std::optional<ClockReading> take_clock_digits(Scanner& in) {
    const std::size_t digits = Scanner(in).digits().size();
    if (digits == 0 || digits > 4) return {};
    const bool is_padded = in.rest().starts_with('0') || digits > 2;
    const int hour = in.whole(1, digits > 2 ? digits - 2 : 2).value_or(0);
    int minute = 0;
    if (Scanner ahead = in; digits > 2 || (ahead.skip_one_of(":.h") != '\0' && Scanner(ahead).digits().size() == 2)) {
        in = ahead;
        minute = in.whole(2, 2).value_or(0);
        if (!in.skip(":00") && hour == 23 && minute == 59) in.skip(":59");
    }
    if (minute >= 60 || hour * 60 + minute > minutes_per_day) return {};
    return ClockReading{.minutes = hour * 60 + minute, .is_sure = is_padded || hour > 12};
}

std::optional<ClockReading> take_clock(Scanner& in) {
    if (skip_phrase(in, "noon|midday|12 noon")) return ClockReading{half_a_day};
    if (skip_phrase(in, "midnight|12 midnight")) return ClockReading{0};
    Scanner ahead = in;
    auto clock = take_clock_digits(ahead);
    if (!clock) return {};
    in = ahead;
    ahead.skip_spaces();
    const bool is_pm = skip_phrase(ahead, "pm|p.m.|p.m|p");
    if (is_pm || skip_phrase(ahead, "am|a.m.|a.m|a")) {
        if (clock->minutes >= half_a_day + 60) return {};
        clock = ClockReading{.minutes = clock->minutes % half_a_day + (is_pm ? half_a_day : 0), .has_half = true};
    } else if (!skip_phrase(ahead, "h|hr|hrs|uhr")) {
        return clock;
    }
    in = ahead;
    return clock;
}

/// Above 0 and at most `round`: how far a dial of that size turns between two readings.
int turn_between(int from, int to, int round) { return ((to - from - 1) % round + round) % round + 1; }

/// Those who cannot write 24:00 write 23:59.
int closing_minute(const ClockReading& clock) {
    return clock.minutes == minutes_per_day - 1 ? minutes_per_day : clock.minutes;
}

Shift shift_between(const ClockReading& from, const ClockReading& to, std::string_view text) {
    const int end = closing_minute(to);
    if (to.has_half && !from.is_sure) {
        const int length = turn_between(from.minutes, end, half_a_day);
        const int begin = (end - length + minutes_per_day) % minutes_per_day;
        return {begin, begin + length};
    }
    // "9-5" and "08:00-4:30" would run to the next morning, and "1-5" would begin before any early shift does.
    constexpr int earliest_shift = 5 * 60;
    const bool wraps = end <= from.minutes && from.minutes < half_a_day + 60;
    if (!from.has_half && !to.is_sure && (wraps || (!from.is_sure && from.minutes < earliest_shift))) {
        throw BadValue(quote(trim(text)) + " is ambiguous; add am and pm, or write it as 09:00-17:00 or 22:00-06:00");
    }
    const int begin = from.minutes % minutes_per_day;
    return {begin, begin + turn_between(begin, end, from.has_half && !to.is_sure ? half_a_day : minutes_per_day)};
}

std::optional<Shift> take_shift(Scanner& in) {
    Scanner ahead = in;
    const auto from = take_clock(ahead);
    const auto to = from && skip_until(ahead) ? take_clock(ahead) : std::nullopt;
    if (!to) {
        const bool all_day = skip_phrase(in, "24h|24 h|24hr|24hrs|24 hrs|24 hours|all day|around the clock|ganztags");
        return all_day ? std::optional(Shift{0, minutes_per_day}) : std::nullopt;
    }
    const std::string_view text = in.rest().substr(0, in.rest().size() - ahead.rest().size());
    in = ahead;
    return shift_between(*from, *to, text);
}

std::optional<Shift> take_stretch(Scanner& in) {
    for (const int days : {5, 6, 7}) {
        if (skip_phrase(in, fmt::format("24/{0}|24x{0}|24 x {0}|24 / {0}|24×{0}", days)))
            return Shift{0, days * minutes_per_day};
    }
    if (skip_phrase(in, "always|continuous|nonstop|non-stop|immer")) return Shift{0, minutes_per_week};
    Scanner ahead = in;
    const auto take_moment = [&]() -> std::optional<int> {
        const auto day = take_weekday(ahead);
        ahead.skip_spaces();
        const auto clock = day ? take_clock(ahead) : std::nullopt;
        return clock ? std::optional(*day * minutes_per_day + closing_minute(*clock)) : std::nullopt;
    };
    const auto from = take_moment();
    const auto to = from && skip_until(ahead) ? take_moment() : std::nullopt;
    if (!to) return {};
    if (contains(in.rest().substr(0, in.rest().size() - ahead.rest().size()), "midnight"))
        throw BadValue("a day's midnight may begin or end it; write 00:00 or 24:00");
    in = ahead;
    return Shift{*from, *from + turn_between(*from, *to, minutes_per_week)};
}

std::optional<Weekdays> take_weekdays(Scanner& in) {
    if (skip_phrase(in, "daily|every day|everyday|all week|7 days a week|7 days|täglich")) return 0b1111111;
    if (skip_phrase(in, "weekdays|weekday|workdays|working days")) return 0b0011111;
    if (skip_phrase(in, "weekends|weekend|wochenende")) return 0b1100000;
    const auto first = take_weekday(in);
    if (!first) return {};
    Scanner ahead = in;
    const auto last = skip_until(ahead) ? take_weekday(ahead) : std::nullopt;
    if (last) in = ahead;
    // As in "Sat - closed".
    if (Scanner dash = in; dash.skip_spaces() && skip_phrase(dash, "-|\u2013")) in = dash;
    Weekdays days;
    for (int day = *first; !days[last.value_or(*first)]; day = (day + 1) % 7) days.set(day);
    return days;
}

std::optional<HoursTerm> take_hours_term(Scanner& in) {
    using Kind = HoursTerm::Kind;
    if (in.skip_one_of(";|\n\r") != '\0') return HoursTerm{Kind::end};
    if (skip_phrase(in, "closed|off|never|geschlossen")) return HoursTerm{Kind::closed};
    if (skip_phrase(in, "except|but not|not|außer")) return HoursTerm{Kind::except};
    if (const auto stretch = take_stretch(in)) return HoursTerm{.kind = Kind::stretch, .shifts = {*stretch}};
    if (const auto days = take_weekdays(in)) return HoursTerm{Kind::days, *days};
    if (const auto shift = take_shift(in)) return HoursTerm{.kind = Kind::shifts, .shifts = {*shift}};
    return {};
}

/// One space, sign or word that adds nothing.
bool skip_filler(Scanner& in) {
    if (const std::size_t space = leading_space(in.rest())) return in.skip(in.rest().substr(0, space));
    return in.skip_one_of(",&+/:.()") != '\0' || skip_phrase(in, "and|und|from|von|on|open|only|a day");
}

}  // namespace

bool is_weekday(std::string_view word) { return word.size() > 1 && weekday_called(word); }

std::vector<HoursTerm> hours_terms(std::string_view text) {
    using Kind = HoursTerm::Kind;
    constexpr std::size_t longest = 2000;
    if (text.size() > longest) throw BadValue(fmt::format("it is too long; the limit is {} characters", longest));
    const std::string lowered = lower(narrowed(trim(text)));
    Scanner in(lowered == "24-7" ? "24/7" : std::string_view(lowered));
    std::vector<HoursTerm> terms;
    while (!in.done()) {
        const auto term = take_hours_term(in);
        if (!term) {
            if (skip_filler(in)) continue;
            throw BadValue(quote(in.rest()) + " does not start with a day or a span of time");
        }
        if (!terms.empty() && terms.back().kind == term->kind && term->kind != Kind::stretch) {
            terms.back().days |= term->days;
            terms.back().shifts.insert(terms.back().shifts.end(), term->shifts.begin(), term->shifts.end());
        } else {
            terms.push_back(*term);
        }
    }
    terms.push_back({Kind::end});
    return terms;
}

}  // namespace wattpace::io
