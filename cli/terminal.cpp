#include "terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <ctime>

#include "report/words.hpp"
#include "wattpace/error.hpp"

namespace wattpace::cli {
namespace {

constexpr const char* wipe_line = "\r\x1b[K";
constexpr double redraw_seconds = 0.1;

std::atomic<bool> interrupted = false;
std::atomic<std::int64_t> interrupted_at_ms = 0;

// Tools such as timeout(1) send the signal twice at once, to the process and to its group. That is one request.
extern "C" void on_interrupt(int signal) {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
    if (!interrupted) {
        interrupted_at_ms = now_ms;
        interrupted = true;
    } else if (now_ms - interrupted_at_ms >= 1000) {
        _exit(128 + signal);
    }
}

}  // namespace

void print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw IoError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
    }
}

void tell(std::string_view kind, std::string_view message) {
    std::fputs(fmt::format("wattpace: {}: {}\n", kind, report::printable(message)).c_str(), stderr);
}

bool output_is_terminal() { return isatty(STDOUT_FILENO) != 0; }

const std::atomic<bool>& catch_interrupts() {
    struct sigaction action{};
    action.sa_handler = on_interrupt;
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    return interrupted;
}

ProgressLine::~ProgressLine() {
    if (shown_at_) std::fputs(wipe_line, stderr);
}

bool ProgressLine::possible() { return isatty(STDERR_FILENO) != 0; }

void ProgressLine::show(const Progress& progress) {
    if (shown_at_ && progress.seconds - *shown_at_ < redraw_seconds) return;
    shown_at_ = progress.seconds;
    const std::string line =
        fmt::format("{}{:.1f} s  cost {}  bound {}  gap {}  (Ctrl-C stops)", wipe_line, progress.seconds,
                    report::figure(progress.cost), report::figure(progress.lower_bound), report::percent(progress.gap));
    std::fputs(line.c_str(), stderr);
}

}  // namespace wattpace::cli
