#include "io/json/json_writer.hpp"

#include "io/jobs/mode_names.hpp"
#include "io/json/json_text.hpp"
#include "io/json/plant_writer.hpp"
#include "io/json/problem_json.hpp"
#include "io/time/calendar_clock.hpp"

namespace wattpace::io {
namespace {

void add_settings(JsonObject& object, const Problem& problem) {
    const Problem defaults;
    object.add("format", format_version);
    object.add_if_any("name", problem.name);
    object.add_if_any("note", problem.note);
    if (problem.objective) object.add("objective", to_string(*problem.objective));
    if (const auto* list = std::get_if<std::vector<double>>(&problem.speeds)) object.add("speeds", *list);
    if (const auto* range = std::get_if<SpeedRange>(&problem.speeds)) {
        JsonObject ends(object.field("speeds"));
        ends.add_if_set("min", range->min);
        ends.add_if_set("max", range->max);
        ends.close();
    }
    if (problem.beta != defaults.beta) object.add("beta", problem.beta);
    object.add_if_any("power", problem.power);
    if (problem.energy_price != defaults.energy_price) object.add("energy_price", problem.energy_price);
    if (problem.speed_changes) object.field("speed_changes") += "true";
    if (problem.groups.empty()) object.add_unless("machines", problem.machines, defaults.machines);
    object.add_if_set("calendar", problem.calendar);
    object.add_if_any("tariff", problem.tariff);
    object.add_if_set("tariff_known_until", problem.tariff_known_until);
    object.add_if_set("tariff_period", problem.tariff_period);
    add_plant(object, problem);
}

void append_job(std::string& out, const Job& job) {
    JsonObject object(out);
    object.add_if_any("id", job.id);
    object.add_if_any("name", job.name);
    object.add_if_set("work", job.work);
    if (job.weight != 1) object.add("weight", job.weight);
    if (job.release != 0) object.add("release", job.release);
    object.add_if_set("due", job.due);
    object.add_if_any("after", job.after);
    object.add_if_set("energy_coefficient", job.energy_coefficient);
    object.add_if_any("energy_table", job.energy_table);
    object.add_if_any("modes", job.modes);
    object.add_if_set("latest_end", job.latest_end);
    object.add_if_any("on", job.on);
    object.add_if_any("family", job.family);
    if (job.when_closed) object.add("when_closed", to_string(*job.when_closed));
    object.add_unless("machine_count", job.machine_count, 1);
    object.add_if_any("power_shape", job.power_shape);
    object.add_if_any("command", job.command);
    object.add_if_any("note", job.note);
    object.close();
}

void add_figures(JsonObject& object, const Result& result) {
    object.add("status", to_string(result.status));
    object.add("stop_reason", to_string(result.stop_reason));
    object.add("cost", result.cost);
    object.add("energy", result.energy);
    object.add("energy_cost", result.energy_cost);
    object.add("delay_cost", result.delay_cost);
    object.add_if_set("peak", result.peak);
    if (result.peak) object.add("peak_cost", result.peak_cost);
    object.add("lower_bound", result.lower_bound);
    object.add("gap", result.gap);
    object.add("guarantee", result.guarantee);
    object.add_if_any("guarantee_note", result.guarantee_note);
    if (result.lp) {
        JsonObject lp(object.field("lp"));
        lp.add("value", result.lp->value);
        lp.add("epsilon", result.lp->epsilon);
        lp.add("intervals", result.lp->intervals);
        lp.add("seconds", result.lp->seconds);
        lp.close();
    }
    object.add("plain_cost", result.plain_cost);
    object.add("plain_energy_cost", result.plain_energy_cost);
    if (!result.plain_feasible) object.field("plain_feasible") += "false";
    object.add_if_set("normal_cost", result.normal_cost);
    object.add_if_set("timing_saving", result.timing_saving);
    object.add_if_set("speed_saving", result.speed_saving);
    object.add_if_set("keep_until", result.keep_until);
    object.add_if_set("initial_cost", result.initial_cost);
    object.add_if_set("moved", result.moved);
    object.add("seconds", result.seconds);
    object.add("warnings", result.warnings);
    if (is_feasible(result.status)) return;
    object.add("conflict", result.conflict);
    object.add_if_any("conflict_note", result.conflict_note);
    object.add("violations", result.violations);
}

void append_entry(std::string& out, const Problem& problem, const ScheduledJob& entry, std::string_view mode_name,
                  const std::optional<CalendarClock>& timeline) {
    JsonObject object(out);
    object.add("id", entry.id);
    object.add("machine", entry.machine);
    if (!problem.groups.empty()) object.add_if_any("machine_name", machine_name(problem, entry.machine));
    object.add_if_any("machines", entry.machines);
    object.add_unless("setup", entry.setup, 0);
    object.add("start", entry.start);
    object.add("end", entry.end);
    object.add("energy", entry.energy);
    object.add_if_set("mode", entry.mode);
    object.add_if_any("mode_name", mode_name);
    object.add_if_set("speed", entry.speed);
    object.add_if_any("parts", entry.parts);
    if (timeline) {
        object.add_if_any("start_date", timeline->format(entry.start, DateStyle::iso));
        object.add_if_any("end_date", timeline->format(entry.end, DateStyle::iso));
    }
    object.close();
}

void append_grid(std::string& out, const GridPrices& grid) {
    JsonObject object(out);
    object.add("from", grid.from);
    object.add("step", grid.step);
    object.add("substeps", grid.substeps);
    object.add_lines("machines", grid.machines, [&](const MachinePrices& prices) { append_json(out, prices); });
    object.add_if_any("power", grid.power);
    object.add_if_any("peak", grid.peak);
    object.close();
}

void append_certificate(std::string& out, const Certificate& certificate) {
    JsonObject object(out);
    object.add("bound", certificate.bound);
    object.add("times", certificate.times);
    object.add("prices", certificate.prices);
    object.add("arc_times", certificate.arc_times);
    object.add_lines("arcs", certificate.arcs, [&](const ArcPrice& arc) {
        JsonObject line(out);
        line.add("before", arc.before);
        line.add("after", arc.after);
        line.add("slopes", arc.slopes);
        line.close();
    });
    object.add_if_any("groups", certificate.groups);
    if (certificate.grid) append_grid(object.field("grid"), *certificate.grid);
    object.close();
}

}  // namespace

std::string problem_json(const Problem& problem) {
    std::string out;
    JsonObject object(out, true);
    add_settings(object, problem);
    object.add_lines("jobs", problem.jobs, [&](const Job& job) { append_job(out, job); });
    object.close();
    return out;
}

std::string settings_json(const Problem& problem) {
    std::string out;
    JsonObject object(out);
    add_settings(object, problem);
    object.close();
    return out;
}

std::string result_json(const Problem& problem, const Result& result) {
    std::string out;
    // Growing a long text would copy it, and hold it twice. Pages that are never written take no memory.
    constexpr std::size_t bytes_of_an_entry = 256;
    out.reserve(bytes_of_an_entry * result.schedule.size());
    JsonObject object(out, true);
    object.add("format", format_version);
    add_figures(object, result);
    object.add_if_set("calendar", problem.calendar);
    if (problem.units != Units{}) object.add("units", problem.units);
    const ModeNames mode_names(problem);
    const std::optional<CalendarClock> timeline(problem.calendar);
    object.add_lines("schedule", result.schedule, [&](const ScheduledJob& entry) {
        append_entry(out, problem, entry, mode_names.of(entry), timeline);
    });
    object.add_if_any("powered", result.powered);
    if (result.certificate) append_certificate(object.field("certificate"), *result.certificate);
    object.close();
    return out;
}

}  // namespace wattpace::io
