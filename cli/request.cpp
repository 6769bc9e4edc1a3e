#include "request.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <sstream>

#include "solve/option.hpp"
#include "terminal.hpp"
#include "wattpace/error.hpp"
#include "wattpace/version.hpp"

namespace wattpace::cli {
namespace {

constexpr const char* examples = R"(Examples:
  wattpace solve jobs.csv --speeds 1,1.5,2           a schedule, its cost and a proved bound
  wattpace solve jobs.xlsx --machines 4 --tariff prices.csv -o plan.html
  wattpace solve problem.json --algorithm saias --json
  wattpace solve monday.json tuesday.json            one line of JSON for each
  wattpace check problem.json plan.csv               is my plan feasible, and what does it cost?
  wattpace template shop.xlsx                        a workbook for machines, shifts and set-ups
  wattpace convert jobs.xlsx -o problem.json
  wattpace frontier problem.json --max-slowdown 5%   the least energy for 5% more delay

`wattpace COMMAND --help` lists a command's flags. "-" is standard input.
Exit status: 0 done, 1 a plan breaks a rule or no schedule meets the limits, 2 bad input or usage,
3 an internal or I/O failure.)";

constexpr const char* problem_help = "JSON, a job table (CSV, TSV, xlsx), an SWF log or a WfFormat workflow";

template <class Settings>
void add_setting(CLI::App& command, const Option<Settings>& option, Settings& settings, const std::string& group) {
    std::string flag = fmt::format("--{}", option.name);
    std::ranges::replace(flag, '_', '-');
    std::string help(option.help);
    if (option.value_name.empty()) {
        const auto set = [&](std::int64_t count) { option.set(settings, count > 0 ? "true" : "false"); };
        command.add_flag_function(flag, set, help)->group(group);
        return;
    }
    if (const std::string fallback = option.get(Settings{}); !fallback.empty()) help += " [" + fallback + "]";
    const auto set = [&](const CLI::results_t& values) {
        for (const std::string& value : values) option.set(settings, value);
        return true;
    };
    command.add_option(flag, set, help)->type_name(std::string(option.value_name))->take_all()->group(group);
}

template <class Settings>
void add_settings(CLI::App& command, std::span<const Option<Settings>> table, Settings& settings, const char* group) {
    for (const Option<Settings>& option : table) add_setting(command, option, settings, group);
}

class Grammar {
public:
    /// Setting up the other commands would take a good part of a short solve, so a solve leaves them out.
    Grammar(Request& request, std::string_view first_word) : request_(request) {
        app_.set_version_flag("--version", fmt::format("wattpace {}", version));
        app_.require_subcommand(0, 1)->footer(examples)->get_formatter()->column_width(32);
        add_solve();
        if (first_word == "solve") return;
        add_check();
        add_convert();
        add_frontier();
        add_template();
    }

    [[nodiscard]] CLI::App& app() { return app_; }

private:
    CLI::App& add_command(Command kind, const char* name, const char* help) {
        CLI::App& command = *app_.add_subcommand(name, help);
        command.callback([this, kind] { request_.command = kind; });
        add_path(command, "PROBLEM", problem_help, [this](const std::string& path) {
            request_.problems.push_back(path);
        })->required();
        command.add_flag("-q,--quiet", request_.quiet, "No progress, and no notes on how files were read");
        add_settings(command, read_options(), request_.reading, "Reading and overriding the problem");
        return command;
    }

    static CLI::Option* add_path(CLI::App& command, const char* name, const char* help,
                                 const std::function<void(const std::string&)>& take) {
        const auto take_each = [take](const CLI::results_t& paths) {
            std::ranges::for_each(paths, take);
            return true;
        };
        return command.add_option(name, take_each, help)->type_name("FILE");
    }

    void add_output(CLI::App& command, const char* help) {
        add_path(command, "-o,--output", help, [this](const std::string& path) {
            if (path == "-") {
                request_.json = true;
            } else {
                request_.outputs.emplace_back(path);
            }
        })->take_all();
    }

    CLI::Option* add_plan(CLI::App& command, const char* name, const char* help) {
        return add_path(command, name, help, [this](const std::string& path) { request_.plan = path; });
    }

    void add_json(CLI::App& command) { command.add_flag("--json", request_.json, "Print JSON in place of text"); }

    void add_solving(CLI::App& command) {
        add_json(command);
        add_plan(command, "--initial", "Start from this plan, and report the saving against it");
        add_settings(command, solve_options(), request_.solving, "Solving");
        add_settings(command, write_options(), request_.writing, "Carrying the plan out");
    }

    void add_solve() {
        CLI::App& command = add_command(Command::solve, "solve", "Find a schedule, with a proved bound on the best");
        command.get_option("PROBLEM")->expected(1, -1)->allow_extra_args();
        add_output(command,
                   "Write .json, .csv, .xlsx, .html, .svg, .sh or .ics; for several problems, .jsonl. Repeatable");
        add_solving(command);
    }

    void add_check() {
        CLI::App& command = add_command(Command::check, "check", "Say if a plan is feasible, and what it costs");
        add_plan(command, "PLAN", "A saved result, or a table with as little as an order")->required();
        add_json(command);
    }

    void add_convert() {
        CLI::App& command = add_command(Command::convert, "convert", "Write a problem in another format");
        add_output(command, "Write .json, .csv, .xlsx, or .mps for the paper's LP. The default is to print JSON");
        for (const Option<Options>& option : solve_options()) {
            if (option.name == "epsilon" || option.name == "delta")
                add_setting(command, option, request_.solving, "LP");
        }
    }

    void add_frontier() {
        CLI::App& command = add_command(Command::frontier, "frontier", "Trace the trade-off between energy and delay");
        add_output(command, "Write the curve as .json, .csv, .html or .svg. Repeatable");
        add_path(command, "--plan", "Write the schedule that a limit picks, as solve -o does. Repeatable",
                 [this](const std::string& path) { request_.plan_outputs.emplace_back(path); })
            ->take_all();
        add_settings(command, frontier_options(), request_.tracing, "The curve");
        add_solving(command);
    }

    void add_template() {
        CLI::App& command =
            *app_.add_subcommand("template", "Write a workbook to fill in, with a small shop as an example");
        command.callback([this] { request_.command = Command::write_template; });
        add_path(command, "FILE,-o,--output", "The .xlsx to write; the default is shop.xlsx",
                 [this](const std::string& path) { request_.outputs.emplace_back(path); });
        command.add_flag("-q,--quiet", request_.quiet, "No note on what was written");
    }

    Request& request_;
    CLI::App app_{"Wattpace chooses the order and the speed of jobs so that energy and delay cost least.", "wattpace"};
};

}  // namespace

std::vector<std::filesystem::path> Request::inputs() const {
    std::vector<std::filesystem::path> paths(problems.begin(), problems.end());
    if (plan) paths.emplace_back(*plan);
    for (const auto* table :
         {&reading.profiles, &reading.tariff, &reading.machine_table, &reading.setups, &reading.holidays}) {
        if (*table) paths.emplace_back((*table)->name);
    }
    for (const PowerInput* power : {&reading.power_limit, &reading.base_load, &reading.solar}) {
        if (const auto* file = std::get_if<Source>(power)) paths.emplace_back(file->name);
    }
    return paths;
}

std::optional<Request> parse_request(int argc, const char* const* argv) {
    Request request;
    Grammar grammar(request, argc > 1 ? argv[1] : "");
    try {
        grammar.app().parse(argc, argv);
    } catch (const CLI::Success& wish) {
        std::ostringstream text;
        grammar.app().exit(wish, text);
        print(text.str());
        return {};
    } catch (const CLI::ParseError& error) {
        throw InputError(fmt::format("{}; see wattpace --help", error.what()));
    }
    if (request.problems.empty() && request.command != Command::write_template)
        throw InputError("give a command: solve, check, convert, frontier or template; see wattpace --help");
    if (std::ranges::count(request.inputs(), "-") > 1) throw InputError("only one file can be standard input");
    validate(request.tracing);
    return request;
}

}  // namespace wattpace::cli
