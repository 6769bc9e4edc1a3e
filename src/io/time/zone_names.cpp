#include "io/time/zone_names.hpp"

#include <algorithm>
#include <array>

#include "io/text/words.hpp"
#include "io/time/zone.hpp"

namespace wattpace::io {
namespace {

constexpr auto zone_abbreviations = std::to_array<ZoneAbbreviation>({
    {"wet", 0, "Europe/Lisbon"},
    {"west", 1, "Europe/Lisbon", true},
    {"bst", 1, "Europe/London", true},
    {"cet|mez", 1, "Europe/Berlin"},
    {"cest|mesz", 2, "Europe/Berlin", true},
    {"eet", 2, "Europe/Helsinki"},
    {"eest", 3, "Europe/Helsinki", true},
    {"msk", 3, "Europe/Moscow"},
    {"sast", 2, "Africa/Johannesburg"},
    {"sgt", 8, "Asia/Singapore"},
    {"hkt", 8, "Asia/Hong_Kong"},
    {"jst", 9, "Asia/Tokyo"},
    {"kst", 9, "Asia/Seoul"},
    {"aest", 10, "Australia/Sydney"},
    {"aedt", 11, "Australia/Sydney", true},
    {"nzst", 12, "Pacific/Auckland"},
    {"nzdt", 13, "Pacific/Auckland", true},
    {"est", -5, "America/New_York"},
    {"edt", -4, "America/New_York", true},
    {"et|ept", {}, "America/New_York"},
    {"cdt", -5, "America/Chicago", true},
    {"cpt", {}, "America/Chicago"},
    {"mpt", {}, "America/Denver"},
    {"mst", -7, "America/Denver"},
    {"mdt", -6, "America/Denver", true},
    {"pst", -8, "America/Los_Angeles"},
    {"pdt", -7, "America/Los_Angeles", true},
    {"pt|ppt", {}, "America/Los_Angeles"},
});

constexpr std::string_view zone_areas =
    "africa|america|antarctica|arctic|asia|atlantic|australia|europe|indian|pacific|etc|us|canada|brazil|mexico";

std::optional<NamedZone> zone_of_word(std::string_view word) {
    const std::string_view head = word.substr(0, word.find('/'));
    if (head != word && is_among(lower(head), zone_areas)) return NamedZone{std::string(word)};
    if (const auto offset = word == "z" ? std::nullopt : parse_offset(word)) return NamedZone{format_offset(*offset)};
    // In small letters, "est" is an estimate and "wet" is wet.
    const bool is_word = head.size() > 1 && head[1] >= 'a' && is_among(lower(head), "est|wet|west|et|pt");
    const ZoneAbbreviation* known = is_word ? nullptr : find_zone_abbreviation(head);
    if (known == nullptr) return {};
    if (head != word) {
        if (find_zone_abbreviation(word.substr(head.size() + 1)) == nullptr) return {};
        return NamedZone{std::string(known->zone)};
    }
    if (!known->hours) return NamedZone{std::string(known->zone)};
    const int offset = *known->hours * 3600;
    return known->is_summer ? NamedZone{format_offset(offset)} : NamedZone{std::string(known->zone), offset};
}

}  // namespace

const ZoneAbbreviation* find_zone_abbreviation(std::string_view word) {
    const std::string lowered = lower(word);
    const auto* found = std::ranges::find_if(
        zone_abbreviations, [&](const ZoneAbbreviation& known) { return is_among(lowered, known.names); });
    return found == zone_abbreviations.end() ? nullptr : found;
}

std::optional<NamedZone> zone_named_in(std::string_view text) {
    // The last is the most exact: "UTC +1", "CET, UTC+1".
    std::optional<NamedZone> zone;
    for (const std::string_view word : split(text, " ,;")) {
        auto named = zone_of_word(word);
        // A signed number alone, as in "due (+2 days)", is no offset.
        const bool is_signed_number = !is_letter(word[0]) && !contains(word, ":");
        if (named && (zone || !is_signed_number)) zone = std::move(named);
    }
    return zone;
}

}  // namespace wattpace::io
