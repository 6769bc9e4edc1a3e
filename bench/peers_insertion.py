"""A heuristic in Python for a plant with whole times: take a few jobs out, and put each back where it is cheapest."""

import math
import random
from dataclasses import dataclass

import numpy as np
from model import Json, closed_spans, setup_of, site_series
from optimum import Mip, Run
from peers_model import Array, Race, predecessors_of, successors_of

Seat = tuple[int, int]  # A run's column in the MIP, and its machine within the group; -1 in a pool.


@dataclass
class Runs:
    """All of one job's, as arrays."""

    columns: Array
    groups: Array
    starts: Array
    ends: Array
    counts: Array
    costs: Array
    powers: Array  # By run and hour.


class Plant:
    def __init__(self, mip: Mip) -> None:
        problem, hours = mip.problem, range(mip.horizon)
        self.mip, self.site = mip, problem.get("site")
        self.predecessors = predecessors_of(problem)
        self.successors = successors_of(self.predecessors)
        self.families = [job.get("family") for job in problem["jobs"]]
        self.setups = {(s.get("machine"), s.get("from"), s["to"]): s for s in problem.get("setups", [])}
        self.prices = np.array([mip.tariff.at(hour) for hour in hours])
        self.spent: Array = np.append(0, np.cumsum(self.prices))
        self.limit, self.net = (np.array([series.at(hour) for hour in hours]) for series in site_series(problem))
        spans = [closed_spans(group, mip.horizon) for group in mip.groups]
        self.closed = [np.cumsum([0, *(any(a <= hour < b for a, b in own) for hour in hours)]) for own in spans]
        self.powers = {column: np.zeros(mip.horizon) for column in mip.runs}
        for hour, row in mip.power.items() if self.site else ():
            for column, power in row.items():
                self.powers[column][hour] = power
        self.runs = [self.runs_of(job) for job in range(len(self.families))]

    def own_cost(self, column: int) -> float:
        """The MIP takes idling off a run's cost."""
        run = self.mip.runs[column]
        idle = self.mip.groups[run.group].get("idle_power", 0)
        return float(self.mip.columns[column][0] + idle * (self.spent[run.end] - self.spent[run.start]))

    def runs_of(self, job: int) -> Runs:
        rows = [
            (column, run.group, run.start, run.end, run.count, self.own_cost(column), self.powers[column])
            for column, run in self.mip.runs.items()
            if run.job == job
        ]
        return Runs(*map(np.array, zip(*rows, strict=True)))

    def passed_on(self, job: int, ends: Array) -> Array:
        """The delay of the jobs that wait for this one, if they follow at once and at top speed."""
        cost = 0
        for after in self.successors[job]:
            given, soonest = (
                self.mip.problem["jobs"][after],
                ends + (self.runs[after].ends - self.runs[after].starts).min(),
            )
            cost += given.get("weight", 1) * np.maximum(0, soonest - given.get("due", np.inf)) + self.passed_on(
                after, soonest
            )
        return cost

    def with_followers(self, job: int) -> list[int]:
        return [job, *(later for after in self.successors[job] for later in self.with_followers(after))]

    def site_cost(self, powers: Array) -> Array:
        if not self.site:
            return 0
        saved = np.minimum(powers, np.maximum(0, -self.net)) @ np.maximum(
            0, self.prices - self.site.get("export_price", 0)
        )
        cost = self.site.get("peak_price", 0) * np.maximum(0, (powers + self.net).max(axis=-1) - self.net.max()) - saved
        return np.where((powers + self.net <= self.limit + 1e-9).all(axis=-1), cost, np.inf)

    def changeover(self, group: int, before: int | None, free: Array, job: int, start: Array) -> Array:
        """From a job that ends at `free`, or from none, to one that starts at `start`."""
        own = self.mip.groups[group]
        length, energy = setup_of(
            self.setups, own, None if before is None else self.families[before], self.families[job]
        )
        begin = np.maximum(0, start - length)
        cost = energy * self.prices[begin]
        if "warm_up" in own:
            switch = own["warm_up"]["energy"] * self.prices[np.maximum(0, begin - 1)]
            idle = np.inf if before is None else own["idle_power"] * (self.spent[begin] - self.spent[free])
            cycle = own["warm_up"]["duration"] + (0 if before is None else own["cool_down"]["duration"])
            cost = cost + np.where(begin - free >= cycle, np.minimum(idle, switch), idle)
        return np.where(
            (start - length >= free) & (self.closed[group][start] == self.closed[group][begin]), cost, np.inf
        )

    def queue(self, seats: dict[int, Seat], group: int, machine: int) -> list[Run]:
        runs = (self.mip.runs[column] for column, its in seats.values() if its == machine)
        return sorted((run for run in runs if run.group == group), key=lambda run: run.start)

    def cost(self, seats: dict[int, Seat]) -> float:
        cost = sum(self.own_cost(column) for column, _ in seats.values())
        for group, machine in {(self.mip.runs[column].group, its) for column, its in seats.values() if its >= 0}:
            before, free = None, 0
            for run in self.queue(seats, group, machine):
                cost += self.changeover(group, before, free, run.job, run.start)
                before, free = run.job, run.end
        return float(cost + self.site_cost(sum(self.powers[column] for column, _ in seats.values())))

    def queue_costs(self, seats: dict[int, Seat], job: int, group: int, machine: int) -> Array:
        runs, costs = self.runs[job], np.inf
        before, free = None, 0
        for after in [*self.queue(seats, group, machine), None]:
            cost = self.changeover(group, before, free, job, runs.starts)
            if after:
                old = min(self.changeover(group, before, free, after.job, after.start), 1e9)
                cost = cost + self.changeover(group, job, runs.ends, after.job, after.start) - old
                before, free = after.job, after.end
            costs = np.minimum(costs, cost)
        return costs

    def pool_costs(self, seats: dict[int, Seat], job: int, group: int) -> Array:
        runs, free = self.runs[job], np.full(self.mip.horizon, self.mip.groups[group].get("count", 1))
        for column, _ in seats.values():
            if (run := self.mip.runs[column]).group == group:
                free[run.start : run.end] -= run.count
        full: Array = np.append(0, np.cumsum(free < runs.counts[0]))
        return np.where(full[runs.ends] == full[runs.starts], 0, np.inf)

    def insert(self, seats: dict[int, Seat], job: int, haste: float) -> bool:
        """A job whose successors are yet to come pays `haste` for each hour."""
        runs, placed = self.runs[job], {other: self.mip.runs[column] for other, (column, _) in seats.items()}
        ready = max((placed[before].end for before in self.predecessors[job]), default=0)
        needed = min((placed[after].start for after in self.successors[job] if after in placed), default=math.inf)
        costs = np.where((runs.starts >= ready) & (runs.ends <= needed), runs.costs, np.inf)
        if any(after not in placed for after in self.successors[job]):
            costs += haste * runs.ends + self.passed_on(job, runs.ends)
        if self.site:
            costs += self.site_cost(runs.powers + sum(self.powers[column] for column, _ in seats.values()))
        options = []
        for group in set(runs.groups.tolist()):
            own = self.mip.groups[group]
            for machine in range(own.get("count", 1)) if self.setups or "warm_up" in own else [-1]:
                extra = (
                    self.queue_costs(seats, job, group, machine) if machine >= 0 else self.pool_costs(seats, job, group)
                )
                total = np.where(runs.groups == group, costs + extra, np.inf)
                options.append((total.min(), int(runs.columns[total.argmin()]), machine))
        least, *seat = min(options)
        seats[job] = (seat[0], seat[1])
        return bool(least < math.inf)

    def plan(self, seats: dict[int, Seat]) -> Json:
        """A machine that warms up is switched off wherever that was reckoned cheaper."""
        if all(machine < 0 for _, machine in seats.values()):
            chosen = {column for column, _ in seats.values()}
            return self.mip.plan([column in chosen for column in range(len(self.mip.columns))])
        schedule, powered, first = [], [], 0
        for group, own in enumerate(self.mip.groups):
            for machine in range(own.get("count", 1)):
                free = None
                for run in self.queue(seats, group, machine):
                    name = self.mip.problem["jobs"][run.job]["id"]
                    schedule.append({"id": name, "machine": first + machine, "start": run.start, "mode": run.mode})
                    if "warm_up" not in own:
                        continue
                    warms_at, off_at = run.start - own["warm_up"]["duration"], run.end + own["cool_down"]["duration"]
                    idle = math.inf if free is None else own["idle_power"] * (self.spent[run.start] - self.spent[free])
                    if idle > own["warm_up"]["energy"] * self.prices[run.start - 1] and (
                        free is None or warms_at >= powered[-1]["to"]
                    ):
                        powered.append({"machine": first + machine, "from": warms_at})
                    powered[-1]["to"], free = off_at, run.end
            first += own.get("count", 1)
        return {"schedule": schedule, "powered": powered}


def improve(plant: Plant, race: Race, seconds: float) -> dict[int, Seat]:
    """The best seats within the time, or the first after it. No job may have two predecessors."""
    rng, jobs = random.Random(1), plant.mip.problem["jobs"]
    firsts = [job for job, before in enumerate(plant.predecessors) if not before]
    hour = float(np.mean([runs.costs.min() / (runs.ends - runs.starts).mean() for runs in plant.runs]))
    best: dict[int, Seat] = {}
    seats, cost, least, moves = best, math.inf, math.inf, 0
    while race.elapsed() < seconds or (not best and race.left()):
        moves += 1
        if seats:
            times = [plant.mip.runs[seats[rng.randrange(len(jobs))][0]].start for _ in range(2)]
            near = sorted(
                seats, key=lambda j: min(abs(plant.mip.runs[seats[j][0]].start - t) for t in times) + 8 * rng.random()
            )
            out = near[: rng.randint(1, 8)]
            rng.shuffle(out)
        else:
            out = sorted(
                firsts, key=lambda j: jobs[j].get("latest_end", 1e3 + jobs[j].get("release", 0)) + 8 * rng.random()
            )
        # The jobs that wait for one come out with it, and go back straight after it.
        order = list(dict.fromkeys(later for job in out for later in reversed(plant.with_followers(job))))
        order = [
            later
            for job in order
            if not set(plant.predecessors[job]) & set(order)
            for later in plant.with_followers(job)
        ]
        tried = {job: seat for job, seat in seats.items() if job not in order}
        if not all(plant.insert(tried, job, abs(hour) * rng.random() ** 2) for job in order):
            continue
        heat = 0.1 * abs(hour) * (1 - moves % 1000 / 1000) ** 2
        if (its_cost := plant.cost(tried)) < cost + heat * rng.expovariate(1):
            seats, cost = tried, its_cost
        if cost < least:
            best, least = seats, cost
            race.note(plant.plan, best)
    return best


def ruin_and_recreate(race: Race) -> None:
    plant = Plant(Mip(race.problem, race.horizon))
    race.start()
    improve(plant, race, race.seconds)
