#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "solve/option.hpp"
#include "wattpace/io.hpp"

/// Python's arguments, and what they are to the library. None of this needs the GIL.
namespace wattpace::python {

namespace nb = nanobind;

/// A name, and the content unless it is to be read from the file of that name.
using Input = std::pair<std::string, std::optional<nb::bytes>>;
/// The name and the text of each option.
using Settings = std::vector<std::pair<std::string, std::string>>;
/// A job's position, its energy function, and whether that rises with speed.
using EnergyFunction = std::tuple<std::size_t, std::function<double(double)>, bool>;
using ProblemText = std::pair<std::string, std::vector<EnergyFunction>>;
/// Is told a reader's notes and warnings.
using Listener = std::function<void(std::vector<std::string>, std::vector<std::string>)>;

inline Source source_of(const Input& input) {
    const auto& [name, bytes] = input;
    return {name, bytes ? std::optional(std::string(bytes->c_str(), bytes->size())) : std::nullopt};
}

inline Problem problem_of(const ProblemText& text) {
    Problem problem = read_problem({"problem", text.first});
    for (const auto& [position, function, rises] : text.second) {
        Job& job = problem.jobs.at(position);
        job.energy_function = function;
        job.energy_rises_with_speed = rises;
    }
    return problem;
}

/// Applies the settings that the table knows.
template <class Fields>
Fields settle(std::span<const Option<Fields>> table, const Settings& settings) {
    Fields fields;
    for (const auto& [name, text] : settings) {
        for (const Option<Fields>& option : table) {
            if (option.name == name) option.set(fields, text);
        }
    }
    return fields;
}

template <class Fields>
std::vector<std::string_view> names_of(std::span<const Option<Fields>> table) {
    std::vector<std::string_view> names;
    names.reserve(table.size());
    for (const Option<Fields>& option : table) names.push_back(option.name);
    return names;
}

template <class Read>
auto heed(const Listener& listener, const Read& read) {
    Remarks remarks;
    auto value = read(remarks);
    listener(remarks.notes, remarks.warnings);
    return value;
}

}  // namespace wattpace::python
