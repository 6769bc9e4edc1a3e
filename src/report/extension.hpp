#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace wattpace::report {

inline constexpr std::string_view result_extensions = ".json .csv .xlsx .html .svg";
inline constexpr std::string_view frontier_extensions = ".json .csv .html .svg";

/// The path's extension in lower case. Throws InputError unless it is one of `known`, which spaces part.
std::string require_extension(const std::filesystem::path& path, std::string_view known);

}  // namespace wattpace::report
