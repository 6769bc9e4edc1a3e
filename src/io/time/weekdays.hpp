#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "io/text/words.hpp"

namespace wattpace::io {

/// From 0 for Monday. The word is in lower case, in English or German, and may be short.
[[nodiscard]] inline std::optional<int> weekday_called(std::string_view word) {
    constexpr auto spellings = std::to_array<std::string_view>({
        "mo|mon|monday|mondays|montag",
        "tu|tue|tues|tuesday|tuesdays|di|dienstag",
        "we|wed|weds|wednesday|wednesdays|mi|mittwoch",
        "th|thu|thur|thurs|thursday|thursdays|do|donnerstag",
        "fr|fri|friday|fridays|freitag",
        "sa|sat|saturday|saturdays|samstag",
        "su|sun|sunday|sundays|so|sonntag",
    });
    for (int day = 0; day < std::ssize(spellings); ++day) {
        if (is_among(word, spellings.at(day))) return day;
    }
    return {};
}

}  // namespace wattpace::io
