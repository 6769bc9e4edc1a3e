"""CP-SAT, with a hint from the heuristics, whose time counts.

PyJobShop states the jobs, modes, machines, arcs and power limit. The cost of energy is added to its model. It cannot
state solar power, a peak charge or switching, so there CP-SAT gets the time-indexed model of optimum.py.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyjobshop
from model import Json
from optimum import Mip
from ortools.sat.python import cp_model
from peers_heuristic import by_rules
from peers_insertion import Plant, improve
from peers_model import OneMachine, Race, predecessors_of, serve
from pyjobshop.solvers.ortools.CPModel import CPModel

TICKS = 100
MILLS = 1000
SECONDS_FOR_A_HINT = 0.1


def solve(race: Race, model: Any, watched: list[Any], plan: Callable[[list[int]], Json]) -> None:
    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            values = self.response_proto.solution
            race.note(plan, [values[variable.index] for variable in watched])

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = race.left()
    solver.parameters.num_workers = race.threads
    # On these models the default presolve can take the whole time limit.
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.max_presolve_iterations = 1
    solver.solve(model, Listener())


def hint(shop: CPModel, data: Any, runs: list[tuple[int, int]]) -> None:
    """From each task's mode, among all, and start."""
    tasks = [
        pyjobshop.ScheduledTask(k, data.modes[k].resources, start, start + data.modes[k].duration) for k, start in runs
    ]
    shop.variables.warmstart(pyjobshop.Solution(data, tasks))


def add_arcs(model: Any, problem: Json) -> None:
    for job, waited_for in enumerate(predecessors_of(problem)):
        for before in waited_for:
            model.add_end_before_start(model.tasks[before], model.tasks[job])


def one_machine(race: Race) -> None:
    paper, model = OneMachine(race.problem), pyjobshop.Model()
    machine, (size, speeds) = model.add_machine(), paper.durations.shape
    lengths, releases, dues = (
        np.rint(TICKS * times).astype(int) for times in (paper.durations, paper.releases, paper.dues)
    )
    horizon = 2 * TICKS * race.horizon
    for job in range(size):
        task = model.add_task(model.add_job(due_date=int(dues[job])), int(releases[job]), latest_end=horizon)
        for length in lengths[job].tolist():
            model.add_mode(task, machine, length)
    add_arcs(model, race.problem)
    model.set_objective(weight_total_tardiness=1)
    data = model.data()
    shop = CPModel(data)
    choices, starts = shop.variables.mode_vars, [task.start for task in shop.variables.task_vars]
    energy = cp_model.LinearExpr.weighted_sum(choices, np.rint(TICKS * paper.energies).astype(int).ravel().tolist())
    shop.model.minimize(
        energy + cp_model.LinearExpr.weighted_sum(shop.variables.tardiness_vars, paper.weights.astype(int).tolist())
    )

    race.start()
    _, order, modes = min(by_rules(paper), key=lambda found: found[0])
    race.note(paper.plan, np.argsort(order), modes)
    spent, now, runs = race.elapsed(), 0, {}
    for job in order:
        now = max(now, int(releases[job]))
        runs[job] = (int(job * speeds + modes[job]), now)
        now += int(lengths[job, modes[job]])
    hint(shop, data, [runs[job] for job in range(size)])
    race.start(spent)
    solve(
        race,
        shop.model,
        [*starts, *choices],
        lambda values: paper.plan(values[:size], np.reshape(values[size:], (size, speeds)).argmax(axis=1)),
    )


def pools(race: Race, plant: Plant) -> None:
    """A job's cost is looked up by its mode and its start."""
    mip, model = plant.mip, pyjobshop.Model()
    groups = [model.add_renewable(group.get("count", 1)) for group in mip.groups]
    feed = [model.add_renewable(round(MILLS * plant.limit[0]))] if plant.site else []
    numbers: dict[tuple[int, int], int] = {}
    for job, runs in enumerate(plant.runs):
        task = model.add_task(earliest_start=int(runs.starts.min()), latest_end=int(runs.ends.max()))
        for column in runs.columns:
            if (job, (run := mip.runs[column]).mode) not in numbers:
                numbers[job, run.mode] = len(numbers)
                demands = [run.count] + [round(MILLS * plant.powers[column].max())] * len(feed)
                model.add_mode(task, [groups[run.group], *feed], run.end - run.start, demands)
    add_arcs(model, race.problem)
    data = model.data()
    shop = CPModel(data)
    cp, places, costs, tables = shop.model, [], [], []
    for job, runs in enumerate(plant.runs):
        table = {mip.runs[column].mode * mip.horizon + mip.runs[column].start: int(column) for column in runs.columns}
        place = cp.new_int_var_from_domain(cp_model.Domain.from_values(list(table)), "")
        modes = [mode * mip.horizon * shop.variables.mode_vars[k] for (own, mode), k in numbers.items() if own == job]
        cp.add(place == shop.variables.task_vars[job].start + sum(modes))
        entries = [round(MILLS * mip.columns[table.get(k, runs.columns[0])][0]) for k in range(max(table) + 1)]
        costs.append(cp.new_int_var(min(entries), max(entries), ""))
        cp.add_element(place, entries, costs[-1])
        places.append(place)
        tables.append(table)
    cp.minimize(sum(costs))

    race.start()
    if seats := improve(plant, race, SECONDS_FOR_A_HINT):
        spent, chosen = race.elapsed(), [mip.runs[seats[job][0]] for job in range(len(places))]
        hint(shop, data, [(numbers[run.job, run.mode], run.start) for run in chosen])
        for run in chosen:
            cp.add_hint(places[run.job], run.mode * mip.horizon + run.start)
            cp.add_hint(costs[run.job], round(MILLS * mip.columns[seats[run.job][0]][0]))
        race.start(spent)
    solve(race, cp, places, lambda values: plant.plan({job: (tables[job][k], -1) for job, k in enumerate(values)}))


def time_indexed(race: Race, plant: Plant) -> None:
    """Powers count in thousandths."""
    mip, cp = plant.mip, cp_model.CpModel()
    most = MILLS * sum(runs.powers.max() for runs in plant.runs)
    scales = [1 if is_whole or not plant.site else MILLS for _, _, is_whole in mip.columns]
    variables = [
        cp.new_int_var(0, round(min(upper * scale, most + 100)), "")
        for (_, upper, _), scale in zip(mip.columns, scales, strict=True)
    ]
    for row, low, high in mip.rows:
        limits = [
            round(MILLS * side) if math.isfinite(side) else int(math.copysign(2**50, side)) for side in (low, high)
        ]
        weights = [round(MILLS * value / scales[column]) for column, value in row.items()]
        cp.add_linear_constraint(
            cp_model.LinearExpr.weighted_sum([variables[column] for column in row], weights), *limits
        )
    cp.minimize(
        cp_model.LinearExpr.weighted_sum(
            variables, [cost / scale for (cost, _, _), scale in zip(mip.columns, scales, strict=True)]
        )
    )

    race.start()
    chosen = {column for column, _ in improve(plant, race, SECONDS_FOR_A_HINT).values()}
    spent = race.elapsed()
    for column in mip.runs if chosen else ():
        cp.add_hint(variables[column], column in chosen)
    race.start(spent)
    solve(
        race,
        cp,
        variables,
        lambda values: mip.plan([value / scale for value, scale in zip(values, scales, strict=True)]),
    )


def run(race: Race) -> None:
    if race.is_paper:
        one_machine(race)
        return
    plant = Plant(Mip(race.problem, race.horizon))
    is_beyond = plant.setups or set(plant.site or ()) - {"power_limit"}
    (time_indexed if is_beyond else pools)(race, plant)


if __name__ == "__main__":
    serve(run)
