"""What the peers share: their command line, and the paper's one-machine model with its choice of speeds."""

import json
import sys
import time
from collections.abc import Callable
from graphlib import TopologicalSorter
from typing import Any

import numpy as np
from model import Json, groups_of, run_of

Array = Any  # Of numpy, by job unless it says otherwise.


class Race:
    """One peer on one problem. The clock starts once its model is built, and each plan is noted with its time."""

    def __init__(self, problem: Json, horizon: int, seconds: float, threads: int) -> None:
        self.problem, self.horizon, self.seconds, self.threads = problem, horizon, seconds, threads
        self.is_paper = "speeds" in problem
        self.began = time.perf_counter()
        self.notes: list[tuple[float, Callable[[], Json]]] = []

    def start(self, spent: float = 0) -> None:
        self.began = time.perf_counter() - spent

    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    def left(self) -> float:
        return max(0.0, self.seconds - self.elapsed())

    def note(self, plan: Callable[..., Json], *arguments: Any) -> None:
        """The plan is worked out after the race. One that is bettered within a tenth more time is dropped."""
        now = self.elapsed()
        if len(self.notes) > 1 and now < 1.1 * self.notes[-2][0]:
            self.notes.pop()
        self.notes.append((now, lambda: plan(*arguments)))


def serve(run: Callable[[Race], None]) -> None:
    """Be a peer's command, PROBLEM HORIZON SECONDS THREADS, which prints its plans and their times as JSON."""
    with open(sys.argv[1], encoding="utf-8") as file:
        race = Race(json.load(file), int(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4]))
    run(race)
    json.dump([(seconds, plan()) for seconds, plan in race.notes], sys.stdout)


def predecessors_of(problem: Json) -> list[list[int]]:
    position = {job["id"]: k for k, job in enumerate(problem["jobs"])}
    return [[position[before] for before in job.get("after", [])] for job in problem["jobs"]]


def successors_of(predecessors: list[list[int]]) -> list[list[int]]:
    successors: list[list[int]] = [[] for _ in predecessors]
    for job, waited_for in enumerate(predecessors):
        for before in waited_for:
            successors[before].append(job)
    return successors


class OneMachine:
    """A problem from generate.py with listed speeds, one machine and one price."""

    def __init__(self, problem: Json) -> None:
        jobs = problem["jobs"]
        [group] = groups_of(problem)
        runs = np.array(
            [[run_of(problem, job, group, {"mode": k}) for k in range(len(problem["speeds"]))] for job in jobs]
        )
        self.ids = [job["id"] for job in jobs]
        self.durations, self.energies = runs[:, :, 0], runs[:, :, 1]
        self.weights, self.releases, self.dues = (
            np.array([job.get(field, 0) for job in jobs], dtype=float) for field in ("weight", "release", "due")
        )
        self.predecessors = predecessors_of(problem)
        self.successors = successors_of(self.predecessors)
        self.topological = list(TopologicalSorter(dict(enumerate(self.predecessors))).static_order())

    def ends(self, order: Array, modes: Array) -> Array:
        """By place in the order."""
        lengths = self.durations[order, modes[order]]
        busy = np.cumsum(lengths)
        return busy + np.maximum.accumulate(self.releases[order] - busy + lengths)

    def cost(self, order: Array, modes: Array) -> float:
        lateness = np.maximum(0, self.ends(order, modes) - self.dues[order])
        return float(self.weights[order] @ lateness + self.energies[order, modes[order]].sum())

    def priced_modes(self, order: Array, modes: Array, rounds: int = 8) -> Array:
        """Each job takes the speed that suits the weight of the late jobs that it holds up, averaged over rounds."""
        tries, prices = [modes], np.zeros(len(order))
        for done in range(rounds):
            ends = self.ends(order, tries[-1])
            behind: Array = np.append(np.cumsum((self.weights[order] * (ends > self.dues[order]))[::-1])[::-1], 0)
            pauses: Array = np.append(np.flatnonzero(self.releases[order][1:] > ends[:-1]) + 1, len(order))
            held_up = behind[:-1] - behind[pauses[np.searchsorted(pauses, np.arange(len(order)), side="right")]]
            prices[order] += (held_up - prices[order]) / (done + 1)
            tries.append(np.argmin(self.energies + prices[:, None] * self.durations, axis=1))
        return min(tries, key=lambda tried: self.cost(order, tried))

    def plan(self, starts: Array, modes: Array) -> Json:
        """The order of these starts in exact time, with its speeds chosen anew and then improved one at a time."""
        keys = np.array(starts, dtype=float)
        for job in self.topological:
            keys[job] = max([keys[job], *(keys[before] + 1e-6 for before in self.predecessors[job])])
        order = np.argsort(keys, kind="stable")
        modes = self.priced_modes(order, np.array(modes)).copy()
        least, before = self.cost(order, modes), np.inf
        while least < before * (1 - 1e-6):
            before = least
            for job in order:
                for mode in {max(0, modes[job] - 1), min(self.durations.shape[1] - 1, modes[job] + 1)}:
                    old, modes[job] = modes[job], mode
                    cost = self.cost(order, modes)
                    least, modes[job] = min((cost, mode), (least, old))
        return {"schedule": [{"id": self.ids[job], "mode": int(modes[job])} for job in order]}
