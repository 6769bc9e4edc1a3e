#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace wattpace {

/// What a job's delay is: its end, its end less its release, or how far its end is past its due date.
enum class Objective : std::uint8_t { completion, flow, tardiness };

/// One measured way to run a whole job.
struct Mode {
    double duration = 0;
    double energy = 0;
    std::string name{};
    std::string note{};
};

/// Any speed between the ends. A missing end is derived so that the range holds an optimal schedule.
struct SpeedRange {
    std::optional<double> min{};
    std::optional<double> max{};
};

/// Not given (one speed, 1, and no energy unless a job asks for it), a list in any order, or a range.
using Speeds = std::variant<std::monostate, std::vector<double>, SpeedRange>;

/// From this time until the next step, energy costs `price` times Problem::energy_price.
struct TariffStep {
    double from = 0;
    double price = 1;
};

/// Ties the problem's numbers to dates. Only readers and writers use it.
struct Calendar {
    double start = 0;  ///< Time 0, in seconds since 1970-01-01 00:00 UTC.
    double seconds_per_unit = 3600;
    std::string time_zone{};  ///< An IANA name or an offset. Empty: clock times with no zone.
};

/// Give `work` or `modes`. With `work`, give at most one of the coefficient, the table and the function.
struct Job {
    std::string id{};              ///< Unique. Empty means the job's position, from 1.
    std::optional<double> work{};  ///< Duration at speed 1.
    double weight = 1;
    double release = 0;
    std::optional<double> due{};
    std::vector<std::string> after{};  ///< Ids of the jobs that must end first.

    /// Energy is coefficient × power × duration. The default is 1 if the problem gives speeds, else 0.
    std::optional<double> energy_coefficient{};
    /// The whole job's energy at each listed speed. An empty entry forbids that speed.
    std::vector<std::optional<double>> energy_table{};
    /// The whole job's energy at a speed. It is called on the caller's thread only. Over a range of speeds, which
    /// then needs both ends, it is sampled on a grid; see `energy_rises_with_speed`.
    std::function<double(double)> energy_function{};
    /// A promise that `energy_function` never falls as speed rises. Samples say nothing of a function between them,
    /// so without the promise the lower bound over a range counts this job's energy as 0.
    bool energy_rises_with_speed = false;
    std::vector<Mode> modes{};

    std::string name{};
    std::string note{};
};

/// Minimise energy_price × energy + Σ weight × delay. Numbers are in the caller's own units.
struct Problem {
    std::optional<Objective> objective{};  ///< The default is tardiness if a job has a due date, else completion.
    Speeds speeds{};
    double beta = 3;              ///< Power at speed s is s^beta.
    std::vector<double> power{};  ///< Measured power at each listed speed, in place of s^beta.
    double energy_price = 1;
    bool speed_changes = false;  ///< A job may split its work among its modes.
    int machines = 1;
    std::vector<TariffStep> tariff{};  ///< By rising time; the first starts at or before 0.
    /// Where the price data ended. The solver warns if a job runs later.
    std::optional<double> tariff_known_until{};
    std::vector<Job> jobs{};

    std::optional<Calendar> calendar{};
    std::string name{};
    std::string note{};
};

/// The objective in force, with the default applied.
[[nodiscard]] Objective objective_of(const Problem& problem);

/// The id of `problem.jobs[position]`, with the default applied.
[[nodiscard]] std::string id_of(const Problem& problem, std::size_t position);

/// Throws InputError at the first rule that the problem breaks.
void validate(const Problem& problem);

}  // namespace wattpace
