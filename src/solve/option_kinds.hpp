#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "solve/option.hpp"
#include "wattpace/error.hpp"

/// Each function here makes an Option of one kind for a field.
namespace wattpace::option {

template <class Field>
struct ValueOf : std::type_identity<Field> {};
template <class Value>
struct ValueOf<std::optional<Value>> : std::type_identity<Value> {};

/// Both ends are included unless `open`. The rule says the same in words.
struct Range {
    double low;
    double high;
    std::string_view rule;
    bool open = false;

    [[nodiscard]] bool holds(double value) const {
        return open ? low < value && value < high : low <= value && value <= high;
    }
};

[[noreturn]] inline void refuse(std::string_view name, std::string_view text, std::string_view rule) {
    throw InputError(fmt::format(R"(option "{}": "{}" is not {})", name, text, rule));
}

inline std::vector<std::string_view> split_words(std::string_view words) {
    std::vector<std::string_view> list;
    for (std::size_t begin = 0; begin < words.size(); begin += list.back().size() + 1) {
        list.push_back(words.substr(begin, words.find('|', begin) - begin));
    }
    return list;
}

/// A share may be given as "5%". Above 1 it must be, as a bare 5 more often means 5% than 500%.
template <class Value>
std::optional<Value> parse(std::string_view text, bool is_share) {
    const bool percent = is_share && text.ends_with('%');
    if (percent) text.remove_suffix(1);
    Value value{};
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || stop != text.data() + text.size() || (is_share && !percent && value > 1)) return {};
    return percent ? value / 100 : value;
}

template <class Settings, class Field>
Option<Settings> number(std::string_view name, std::string_view value_name, Field Settings::* field, Range range,
                        std::string_view help) {
    using Value = ValueOf<Field>::type;
    const bool is_share = value_name == "SHARE";
    const auto set = [=](Settings& settings, std::string_view text) {
        const std::optional<Value> value = parse<Value>(text, is_share);
        if (!value || !range.holds(static_cast<double>(*value))) refuse(name, text, range.rule);
        settings.*field = *value;  // NOLINT(bugprone-optional-value-conversion): only some fields are optional
    };
    const auto get = [=](const Settings& settings) {
        const std::optional<Value> value = settings.*field;
        if (value && is_share && *value > 1) return fmt::format("{}%", 100 * *value);
        return value ? fmt::format("{}", *value) : "";
    };
    return {name, value_name, help, set, get};
}

/// `words` holds the names of the enumerators, or of false and true, in order and parted by "|".
template <class Settings, class Field>
Option<Settings> choice(std::string_view name, std::string_view words, Field Settings::* field, std::string_view help) {
    using Value = ValueOf<Field>::type;
    const std::vector<std::string_view> names = split_words(words);
    const auto set = [=](Settings& settings, std::string_view text) {
        const auto found = std::ranges::find(names, text);
        if (found == names.end()) refuse(name, text, fmt::format("one of {}", words));
        settings.*field = static_cast<Value>(found - names.begin());
    };
    const auto get = [=](const Settings& settings) {
        const std::optional<Value> value = settings.*field;
        return std::string(value ? names.at(static_cast<std::size_t>(*value)) : "");
    };
    return {name, std::is_same_v<Value, bool> ? "" : words, help, set, get};
}

template <class Settings, class Field>
Option<Settings> toggle(std::string_view name, Field Settings::* field, std::string_view help) {
    return choice(name, "false|true", field, help);
}

/// A field that `read` makes from the text, and checks unless the reader does.
template <class Settings, class Field, class Read>
Option<Settings> text(std::string_view name, std::string_view value_name, Field Settings::* field, Read read,
                      std::string_view help) {
    return {name, value_name, help, [=](Settings& settings, std::string_view text) { settings.*field = read(text); },
            [](const Settings&) { return std::string(); }};
}

}  // namespace wattpace::option
