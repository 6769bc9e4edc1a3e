#include <csignal>

#include "commands.hpp"
#include "terminal.hpp"

int main(int argc, char** argv) {
    using namespace wattpace::cli;
    // Past a limit on file size, a write should fail and be cleaned up, not kill the process.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const auto request = parse_request(argc, argv);
        return static_cast<int>(request ? run(*request) : Exit::done);
    } catch (const std::exception& error) {
        const Failure failure = failure_of(error);
        tell("error", failure.message);
        return static_cast<int>(failure.status);
    }
}
