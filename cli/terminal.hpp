#pragma once

#include <atomic>
#include <string_view>

#include "wattpace/options.hpp"

namespace wattpace::cli {

/// To standard output. Throws IoError.
void print(std::string_view text);

/// One line to standard error, such as "wattpace: warning: …".
void tell(std::string_view kind, std::string_view message);

[[nodiscard]] bool output_is_terminal();

/// From now on Ctrl-C sets the returned flag. A second one, a second or more later, ends the process.
const std::atomic<bool>& catch_interrupts();

/// A line on standard error that is rewritten as the solve goes on, and wiped at the end. Only on a terminal.
class ProgressLine {
public:
    ProgressLine() = default;
    ~ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    [[nodiscard]] static bool possible();
    void show(const Progress& progress);

private:
    std::optional<double> shown_at_;
};

}  // namespace wattpace::cli
