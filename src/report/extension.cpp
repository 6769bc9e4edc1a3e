#include "report/extension.hpp"

#include <fmt/core.h>

#include <cctype>

#include "wattpace/error.hpp"
#include "wattpace/io.hpp"
#include "wattpace/report.hpp"

namespace wattpace {

std::string report::require_extension(const std::filesystem::path& path, std::string_view known) {
    std::string extension = path.extension().string();
    for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    if (fmt::format(" {} ", known).find(fmt::format(" {} ", extension)) == std::string::npos) {
        throw InputError(
            fmt::format("{}: the extension chooses the format, and must be one of {}", path.string(), known));
    }
    return extension;
}

std::string render(const Problem& problem, const Result& result, const std::filesystem::path& path) {
    const std::string extension = report::require_extension(path, report::result_extensions);
    if (extension == ".html") return to_html(problem, result);
    if (extension == ".svg") return to_svg(problem, result);
    return serialize(problem, result, *format_of(path));
}

std::string render(const Problem& problem, const Frontier& frontier, const std::filesystem::path& path) {
    const std::string extension = report::require_extension(path, report::frontier_extensions);
    if (extension == ".html") return to_html(problem, frontier);
    if (extension == ".svg") return to_svg(frontier);
    return extension == ".csv" ? to_csv(frontier) : to_json(problem, frontier);
}

}  // namespace wattpace
