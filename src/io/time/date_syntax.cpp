#include <algorithm>
#include <array>

#include "io/text/scanner.hpp"
#include "io/text/units.hpp"
#include "io/time/dates.hpp"
#include "io/time/weekdays.hpp"
#include "io/time/zone_names.hpp"

namespace wattpace::io {
namespace {

constexpr std::array<std::string_view, 12> month_names{"jan|january|januar",
                                                       "feb|february|februar",
                                                       "mar|march|mrz",
                                                       "apr|april",
                                                       "may|mai",
                                                       "jun|june|juni",
                                                       "jul|july|juli",
                                                       "aug|august",
                                                       "sep|sept|september",
                                                       "oct|october|okt|oktober",
                                                       "nov|november",
                                                       "dec|december|dez|dezember"};

/// From 1; 0 if the word names no month.
int month_named(std::string_view word) {
    const std::string lowered = lower(word);
    const auto* month = std::ranges::find_if(month_names, [&](auto names) { return is_among(lowered, names); });
    return month == month_names.end() ? 0 : static_cast<int>(month - month_names.begin()) + 1;
}

void skip_date_separator(Scanner& in) {
    in.skip_one_of("-/.,");
    in.skip_spaces();
}

std::optional<int> take_day(Scanner& in) {
    const auto day = in.whole(1, 2);
    if (Scanner ahead = in; is_among(ahead.letters(), "st|nd|rd|th")) in = ahead;
    return day;
}

/// Two digits mean 1970 to 2069.
bool take_year(Scanner& in, WrittenDate& date) {
    const std::string_view digits = in.digits();
    if ((digits.size() != 2 && digits.size() != 4) || in.rest().starts_with(':')) return false;
    date.year = Scanner(digits).whole(2, 4).value_or(0);
    if (digits.size() == 2) date.year += date.year < 70 ? 2000 : 1900;
    return true;
}

/// 2026-03-04, 2026/3/4, 2026 March 04 or 20260304T….
bool take_year_first(Scanner& in, WrittenDate& date) {
    date.year = in.whole(4, 4).value_or(0);
    const char separator = in.skip_one_of("-/.");
    Scanner named = in;
    named.skip_spaces();
    if (const std::string_view month = named.letters(); !month.empty()) {
        date.month = month_named(month);
        skip_date_separator(named);
        in = named;
        date.day = take_day(in).value_or(0);
        return date.month > 0 && date.day > 0;
    }
    const std::size_t least = separator == '\0' ? 2 : 1;
    date.month = in.whole(least, 2).value_or(0);
    if (in.skip_one_of("-/.") != separator) return false;
    const auto day = in.whole(least, 2);
    date.day = day.value_or(0);
    return day && (separator != '\0' || in.rest().starts_with('T'));
}

/// March 4, 2026.
bool take_named_month_first(Scanner& in, WrittenDate& date) {
    date.month = month_named(in.letters());
    skip_date_separator(in);
    date.day = take_day(in).value_or(0);
    skip_date_separator(in);
    return date.month > 0 && take_year(in, date);
}

/// 4 March 2026, 04-Mar-26, 04/03/2026 or 04.03.2026.
bool take_number_first(Scanner& in, WrittenDate& date) {
    const auto day = take_day(in);
    if (!day) return false;
    date.day = *day;
    const char separator = in.skip_one_of("-/.");
    in.skip_spaces();
    if (const auto month = in.whole(1, 2)) {
        if (separator == '\0' || in.skip_one_of("-/.") != separator) return false;
        in.skip_spaces();
        date.month = *month;
        date.order_is_open = true;
        date.dotted = separator == '.';
        return take_year(in, date);
    }
    date.month = month_named(in.letters());
    skip_date_separator(in);
    return date.month > 0 && take_year(in, date);
}

/// The hours that "AM" or "PM" adds to a twelve-hour clock.
std::optional<int> take_half_day(Scanner& in) {
    Scanner ahead = in;
    ahead.skip_spaces();
    if (ahead.done()) return {};
    const std::string word = lower(ahead.take_while([](char c) { return is_letter(c) || c == '.'; }));
    if (!is_among(word, "am|pm|a.m.|p.m.")) return {};
    in = ahead;
    return word[0] == 'p' ? 12 : 0;
}

/// `compact` allows 0830 and 083000, as ISO 8601 does after its T.
std::optional<double> take_time_of_day(Scanner& in, bool compact) {
    auto hours = in.whole(1, 2);
    if (!hours) return {};
    const auto next = [&] { return in.skip(":") || (compact && !in.done() && is_digit(in.rest()[0])); };
    const bool has_minutes = next();
    const auto minutes = has_minutes ? in.whole(2, 2) : 0;
    const bool has_seconds = next();
    const auto seconds = has_seconds ? in.whole(2, 2) : 0;
    const double fraction = has_seconds ? in.fraction() : 0;
    if (const auto half_day = take_half_day(in)) {
        if (*hours < 1 || *hours > 12) return {};
        hours = *hours % 12 + *half_day;
    } else if (!has_minutes && !compact) {
        return {};
    }
    if (!minutes || !seconds || *minutes >= 60 || *seconds >= 60) return {};
    const double time = *hours * seconds_per_hour + *minutes * seconds_per_minute + *seconds + fraction;
    return time <= seconds_per_day ? std::optional(time) : std::nullopt;
}

/// +01:00, CET, (CET), Europe/Berlin or +01:00[Europe/Berlin].
bool read_zone_suffix(std::string_view text, WrittenDate& date) {
    if (text.empty()) return true;
    for (const std::string_view word : split(text, " ()[]")) {
        auto offset = parse_offset(word);
        const ZoneAbbreviation* known = offset ? nullptr : find_zone_abbreviation(word);
        if (known != nullptr && known->hours) offset = *known->hours * 3600;
        if (known != nullptr && date.zone.empty()) date.zone = known->zone;
        if (offset && date.offset && offset != date.offset) return false;
        if (offset) {
            date.offset = offset;
        } else if (contains(word, "/") && is_letter(word[0])) {
            date.zone = word;
        } else if (known == nullptr && lower(word) != "uhr") {
            return false;
        }
    }
    return true;
}

}  // namespace

std::optional<WrittenDate> parse_date(std::string_view text) {
    constexpr std::size_t shortest = 6;
    constexpr std::size_t longest = 100;
    if (text.size() < shortest || text.size() > longest) return {};
    Scanner in(text);
    if (Scanner ahead = in; is_letter(text[0]) && weekday_called(lower(ahead.letters()))) {
        skip_date_separator(ahead);
        in = ahead;
    }
    WrittenDate date;
    const std::size_t digits = Scanner(in).digits().size();
    const auto take_date = digits >= 4 ? take_year_first : take_number_first;
    if (!(digits == 0 ? take_named_month_first(in, date) : take_date(in, date))) return {};
    if (in.done()) return date;

    const bool compact = in.skip_one_of("Tt") != '\0';
    in.skip(",");
    if (!in.skip_spaces() && !compact) return {};
    in.skip("at ");
    date.time_of_day = take_time_of_day(in, compact);
    if (!date.time_of_day || !read_zone_suffix(in.rest(), date)) return {};
    return date;
}

std::optional<double> parse_time_of_day(std::string_view text) {
    Scanner in(text);
    const auto time = take_time_of_day(in, false);
    return in.done() ? time : std::nullopt;
}

}  // namespace wattpace::io
