#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

namespace wattpace {

/// The caller's problem, plan, file or option breaks a rule. The message names the place, the value and the rule.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An InputError about one field of one job, in parts, so that a reader can point to the cell it came from.
class JobError : public InputError {
public:
    JobError(std::size_t position, const std::string& id, std::string field, std::string cause)
        : InputError("job \"" + id + "\", \"" + field + "\": " + cause),
          position_(position),
          field_(std::move(field)),
          cause_(std::move(cause)) {}

    /// Index into Problem::jobs.
    [[nodiscard]] std::size_t position() const { return position_; }
    [[nodiscard]] const std::string& field() const { return field_; }
    [[nodiscard]] const std::string& cause() const { return cause_; }

private:
    std::size_t position_;
    std::string field_;
    std::string cause_;
};

/// The system failed to read or write a file.
class IoError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace wattpace
