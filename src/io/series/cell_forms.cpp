#include "io/series/cell_forms.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "io/table/spelling.hpp"
#include "io/text/scanner.hpp"
#include "io/text/units.hpp"
#include "io/time/weekdays.hpp"

namespace wattpace::io::series {
namespace {

struct NamedSet {
    std::string_view names;
    std::uint16_t bits;
};

constexpr auto named_days = std::to_array<NamedSet>({

    {"weekday|weekdays|workday|workdays|wochentags", 31},
    {"weekend|weekends|wochenende", 96},
    {"daily|everyday|every|all", every_day},
});

constexpr auto named_months = std::to_array<NamedSet>({
    {"jan|january", 1},
    {"feb|february", 2},
    {"mar|march", 4},
    {"apr|april", 8},
    {"may|mai", 16},
    {"jun|june", 32},
    {"jul|july", 64},
    {"aug|august", 128},
    {"sep|sept|september", 256},
    {"oct|october|okt", 512},
    {"nov|november", 1024},
    {"dec|december|dez", 2048},
    {"all", every_month},
});

/// 0 if the next word is none of them.
std::uint16_t take_name(Scanner& in, std::span<const NamedSet> known) {
    Scanner ahead = in;
    ahead.skip_spaces();
    const std::string word = lower(ahead.letters());
    const auto found = std::ranges::find_if(known, [&](const NamedSet& set) { return is_among(word, set.names); });
    const auto day = known.data() == named_days.data() ? weekday_called(word) : std::nullopt;
    if (!day && found == known.end()) return 0;
    ahead.skip(".");
    ahead.skip_spaces();
    if (Scanner noun = ahead; is_among(lower(noun.letters()), "day|days|week|year")) ahead = noun;
    in = ahead;
    return day ? 1U << static_cast<unsigned>(*day) : found->bits;
}

/// Names and ranges of names. A range may run round the end of the week or the year, which is the last of `known`.
std::uint16_t take_names(Scanner& in, std::span<const NamedSet> known) {
    const unsigned all = known.back().bits;
    unsigned set = take_name(in, known);
    for (unsigned last = set; last != 0;) {
        Scanner ahead = in;
        const bool is_range = ahead.skip("-") || ahead.skip("\u2013") || ahead.skip("to ") || ahead.skip("bis ");
        if (!is_range && !ahead.skip("and ")) ahead.skip_one_of(",;&+/");
        const unsigned next = take_name(ahead, known);
        if (next == 0) break;
        for (; is_range && (last & next) == 0; set |= last) last = ((last << 1U) | (last > all / 2 ? 1U : 0U)) & all;
        last = next;
        set |= next;
        in = ahead;
    }
    return static_cast<std::uint16_t>(set);
}

}  // namespace

bool says_utc(std::string_view header) {
    const std::string text = lower(header);
    return (contains(text, "utc") && !contains(text, "dutch") && !contains(text, "outc")) ||
           (contains(text, "gmt") && !contains(text, "mgmt"));
}

Amount split_amount(std::string_view cell) {
    constexpr std::string_view digits = "0123456789";
    // The 2 of gCO2/kWh or W/m2 is no part of the number.
    const std::size_t in_unit = std::min({cell.find("CO2"), cell.find("co2"), cell.find("/m2")});
    const std::size_t end = cell.substr(0, in_unit).find_last_of(digits) + 1;
    Scanner in(cell.substr(0, end));
    const std::string_view code = in.letters();
    if (code.size() == 3 && end == cell.size() && in.skip_spaces() && contains(in.rest(), "."))
        return {in.rest(), code};
    return {cell.substr(0, end), trim(cell.substr(end))};
}

bool is_figure(std::string_view cell) {
    if (parse_plain_number(cell)) return true;
    const std::string_view number = split_amount(cell).number;
    return parse_number(number, mark_in(number)) && !is_date_cell(cell) && !parse_time_of_day(cell);
}

std::optional<WrittenDate> date_starting(std::string_view cell) { return parse_date(split_range(cell).first); }

std::optional<HourRange> parse_hour_range(std::string_view text) {
    auto [from, to] = split_range(text);
    if (const std::size_t dash = text.find('-'); to.empty() && dash != std::string_view::npos) {
        from = trim(text.substr(0, dash));
        to = trim(text.substr(dash + 1));
    }
    if (to.empty()) {
        const auto time = parse_time_of_day(text);
        return time ? std::optional(HourRange{*time, {}}) : std::nullopt;
    }
    const auto seconds_at = [](std::string_view end) -> std::optional<double> {
        Scanner in(end);
        const auto hours = in.whole(1, 2);
        in.skip("h");
        return hours && in.done() && *hours <= 24 ? *hours * seconds_per_hour : parse_time_of_day(end);
    };
    const auto first = seconds_at(from);
    const auto last = seconds_at(to);
    if (!first || !last) return {};
    return HourRange{*first, *last < *first ? *last + seconds_per_day : *last};
}

std::optional<Count> parse_count(std::string_view text) {
    // A day of 25 hours has this many periods of five minutes.
    constexpr int most_periods = 300;
    Scanner in(text);
    const std::string word = lower(in.letters());
    if (!word.empty() && word != "h" && !is_among(word, hour_words) && !is_among(word, period_words)) return {};
    in.skip("_");
    in.skip_spaces();
    const auto number = in.whole(1, 3);
    if (!number || *number > most_periods) return {};
    const int quarter = in.skip_one_of("Qq") == '\0' ? 0 : in.whole(1, 1).value_or(5);
    // A letter marks the hour that comes twice when the clocks go back.
    if (!in.skip(".0")) in.skip_one_of("ABXabx");
    return in.done() && quarter <= 4 ? std::optional(Count{*number, quarter}) : std::nullopt;
}

std::optional<DaysAndRest> parse_leading_days(std::string_view text) {
    Scanner in(text);
    constexpr DaySet monday_to_friday = 31;
    const DaySet days = in.skip("M-F") ? monday_to_friday : take_names(in, named_days);
    in.skip_one_of(",:");
    return days == 0 ? std::nullopt : std::optional(DaysAndRest{days, trim(in.rest())});
}

bool is_days_cell(std::string_view cell) {
    const auto found = parse_leading_days(cell);
    return found && (found->rest.empty() || parse_hour_range(found->rest));
}

std::optional<MonthSet> parse_months(std::string_view text) {
    Scanner in(text);
    const MonthSet months = take_names(in, named_months);
    return months != 0 && in.done() ? std::optional(months) : std::nullopt;
}

}  // namespace wattpace::io::series
