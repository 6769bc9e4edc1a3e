#include "io/series/stated_zone.hpp"

#include <algorithm>

#include "io/text/scanner.hpp"
#include "io/time/zone_names.hpp"
#include "io/time/zone_rules.hpp"

namespace wattpace::io::series {
namespace {

/// Markets write CET for the clocks of Central Europe all year round, but EST only for standard time.
std::optional<Zone> zone_abbreviated_in(const Heading& heading) {
    // In a price file these are areas.
    constexpr std::string_view areas = "pt|et|west";
    const std::string text = lower(heading.text);
    std::optional<Zone> standard_time;
    for (Scanner in(text); !in.done();) {
        const std::string_view word = in.letters();
        if (word.empty()) in.skip(in.rest().substr(0, 1));
        const ZoneAbbreviation* known = is_among(word, areas) ? nullptr : find_zone_abbreviation(word);
        if (known == nullptr || !heading.has_word(word)) continue;
        if (!known->hours || known->is_summer || known->zone.starts_with("Europe") || known->zone.starts_with("Asia"))
            return Zone(known->zone);
        standard_time = Zone(format_offset(*known->hours * 3600));
    }
    return standard_time;
}

std::optional<Zone> zone_named_in(std::string_view text) {
    const std::vector<std::string_view> words = split(text, " ()[],;");
    for (const std::string_view word : words) {
        if (contains(word, "/") && find_zone_rules(word) != nullptr) return Zone(word);
        const std::string lowered = lower(word);
        const std::size_t base = std::min(lowered.find("utc"), lowered.find("gmt"));
        const std::string_view offset = base == std::string::npos ? word : word.substr(base);
        if (offset.find_first_of("+-") != std::string_view::npos && parse_offset(offset)) return Zone(offset);
    }
    const Heading heading(text);
    if (heading.has_word("bst")) return Zone("Europe/London");
    if (says_utc(text)) return Zone("UTC");
    return zone_abbreviated_in(heading);
}

/// A title's "UTC" may be of the time when the file was made, so its line must speak of times or zones.
std::optional<Zone> zone_in_title(std::string_view title) {
    for (const std::string_view line : split(title, "\n")) {
        const Heading heading(line);
        auto zone = heading.has_word("zone|timezone|times|zeitzone") ? zone_named_in(line) : std::nullopt;
        if (zone) return zone;
        if (heading.has_word("cet|cest|mez|mesz|eet|eest|wet")) return zone_abbreviated_in(heading);
    }
    return {};
}

}  // namespace

std::optional<Zone> stated_zone(const Table& table, const SeriesLayout& layout) {
    for (const auto& column : {std::optional(layout.time), layout.hour, layout.end}) {
        auto zone = column ? zone_named_in(layout.columns[*column].heading.text) : std::nullopt;
        if (zone) return zone;
    }
    if (!layout.source.zone.empty()) return {};
    for (const std::size_t label : layout.labels) {
        const Heading& heading = layout.columns[label].heading;
        if (!heading.full_name.ends_with("timezone") && heading.full_name != "tz") continue;
        const std::string_view name = table.text(layout.rows.front(), label);
        const bool is_constant =
            std::ranges::all_of(layout.rows, [&](std::size_t row) { return table.text(row, label) == name; });
        auto zone = is_constant ? zone_named_in(name) : std::nullopt;
        if (zone) return zone;
    }
    return zone_in_title(layout.title);
}

}  // namespace wattpace::io::series
