"""The problem as a CP-SAT model: an interval and a choice of mode for each job, with a full hint from a dispatch rule.

Time is in hundredths. Under a tariff, a job pays the price at its midpoint, which keeps the model linear.
"""

import math
from typing import Any

from ortools.sat.python import cp_model
from peers_model import Answer, Model, serve

TICKS = 100
MILLS = 1000


def ticks(time: float) -> int:
    return round(time * TICKS)


class Formulation:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.cp = cp_model.CpModel()
        self.lengths = [[ticks(duration) for duration, _ in runs] for runs in model.runs]
        idle = max(*model.releases, model.step_starts[-1])
        self.horizon = ticks(idle) + sum(map(max, self.lengths))
        self.starts: list[Any] = []
        self.ends: list[Any] = []
        self.choices: list[list[Any]] = []
        self.intervals: list[Any] = []
        self.costs: list[Any] = []

        first = model.dispatch()
        assert first.starts is not None and first.modes is not None
        begins, mode = first.starts, first.modes[0]
        durations = [lengths[mode] for lengths in self.lengths]
        placed = model.schedule(lambda job: (begins[job],), durations, list(map(ticks, model.releases)))
        for job, _, start in sorted(placed):
            self.add_job(job, mode, int(start))
        for before, after in model.arcs:
            self.cp.add(self.starts[after] >= self.ends[before])
        if model.machines == 1:
            self.cp.add_no_overlap(self.intervals)
        else:
            self.cp.add_cumulative(self.intervals, [1] * len(self.intervals), model.machines)
        self.cp.minimize(sum(self.costs))

    def integer(self, low: int, high: int, hint: int) -> Any:
        variable = self.cp.new_int_var(low, high, "")
        self.cp.add_hint(variable, hint)
        return variable

    def one_of(self, count: int, hint: int) -> list[Any]:
        choice = [self.integer(0, 1, int(k == hint)) for k in range(count)]
        self.cp.add_exactly_one(choice)
        return choice

    def add_job(self, job: int, mode: int, at: int) -> None:
        lengths, due = self.lengths[job], ticks(self.model.dues[job])
        choice = self.one_of(len(lengths), mode)
        start = self.integer(ticks(self.model.releases[job]), self.horizon, at)
        length = self.integer(min(lengths), max(lengths), lengths[mode])
        end = self.integer(0, self.horizon, at + lengths[mode])
        late = self.integer(0, self.horizon, max(0, at + lengths[mode] - due))
        self.cp.add(length == cp_model.LinearExpr.weighted_sum(choice, lengths))
        self.cp.add(late >= end - due)
        self.intervals.append(self.cp.new_interval_var(start, length, end, ""))
        self.starts.append(start)
        self.ends.append(end)
        self.choices.append(choice)
        self.costs.append(self.model.weights[job] / TICKS * late)
        if self.model.has_tariff:
            self.costs.append(self.bill(job, mode, 2 * at + lengths[mode]) * (1 / MILLS))
        else:
            self.costs.append(cp_model.LinearExpr.weighted_sum(choice, [energy for _, energy in self.model.runs[job]]))

    def bill(self, job: int, mode: int, twice_middle: int) -> Any:
        """In thousandths."""
        edges = [2 * ticks(time) for time in self.model.step_starts] + [2 * self.horizon + 1]
        hinted = sum(edge <= twice_middle for edge in edges) - 1
        step = self.one_of(len(self.model.prices), hinted)
        weighted = cp_model.LinearExpr.weighted_sum
        self.cp.add(self.starts[job] + self.ends[job] >= weighted(step, edges[:-1]))
        self.cp.add(self.starts[job] + self.ends[job] < weighted(step, edges[1:]))
        prices = [round(price * MILLS) for price in self.model.prices]
        energies = [round(energy) for _, energy in self.model.runs[job]]
        price = self.integer(min(prices), max(prices), prices[hinted])
        energy = self.integer(min(energies), max(energies), energies[mode])
        bill = self.integer(0, max(prices) * max(energies), prices[hinted] * energies[mode])
        self.cp.add(price == weighted(step, prices))
        self.cp.add(energy == weighted(self.choices[job], energies))
        self.cp.add_multiplication_equality(bill, [price, energy])
        return bill


def solve(model: Model, seconds: float, threads: int) -> Answer:
    form = Formulation(model)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    # On large models the default presolve can take the whole time limit.
    solver.parameters.cp_model_probing_level = 0 if len(model.jobs) > 100 else 2
    status = solver.solve(form.cp)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, None, -math.inf)
    modes = [[solver.value(chosen) for chosen in choice].index(1) for choice in form.choices]
    return Answer([solver.value(start) / TICKS for start in form.starts], modes, solver.best_objective_bound)


if __name__ == "__main__":
    serve(solve)
