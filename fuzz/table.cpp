// Delimited text in every role, with the gzip, encodings, numbers, durations and dates under it.
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace wattpace::fuzzing;
    const std::string bytes = bytes_of(data, size);
    if (bytes.starts_with('{') || bytes.starts_with("PK")) return rejected;
    read_as_problem(bytes);
    read_as_plan(bytes);
    read_as_prices(bytes);
    read_as_profiles(bytes);
    return 0;
}
