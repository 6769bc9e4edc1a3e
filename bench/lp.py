#!/usr/bin/env python3
"""Time the LP engine beside HiGHS and Clp on its MPS export, and against itself at a tenth of the jobs.

Prints Markdown tables. Exits 1 if a peer finds another optimum, or if a target is missed at the default size.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import highspy
from generate import generate

FAMILIES = ("completion", "completion+release+prec", "tardiness", "tardiness+prec")
SCALED = {
    "completion": 100,
    "completion+release+prec": 10,
}  # The larger size of each, as a multiple of --jobs.
JOBS = 1000
TOLERANCE = 1e-6
LEAST_MEAN_RATIO, LEAST_RATIO, MOST_GROWTH, MOST_MEGABYTES = 100, 40, 25, 1000


@dataclass(frozen=True)
class Run:
    seconds: float
    value: float | None  # None if the time limit stopped it.
    megabytes: float = 0

    def __str__(self) -> str:
        return f"{'over ' if self.value is None else ''}{self.seconds:.3g}"


def write_problem(folder: Path, family: str, jobs: int) -> Path:
    path = folder / f"{family}-{jobs}.json"
    path.write_text(json.dumps(generate(family, jobs)), encoding="utf-8")
    return path


def run_engine_once(binary: str, problem: Path) -> Run:
    command = [
        binary,
        "solve",
        str(problem),
        "--json",
        "--algorithm",
        "saias",
        "--threads",
        "1",
    ]
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(command, stdout=output) as process,
    ):
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{' '.join(command)} failed")
        output.seek(0)
        lp = json.load(output)["lp"]
    return Run(lp["seconds"], lp["value"], usage.ru_maxrss / 1024)


def run_engine(binary: str, problem: Path) -> Run:
    """The median of three runs."""
    return sorted(
        (run_engine_once(binary, problem) for _ in range(3)),
        key=lambda run: run.seconds,
    )[1]


def run_highs(method: str, mps: Path, limit: float) -> Run:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("solver", method)
    highs.setOptionValue("run_crossover", "off")
    highs.setOptionValue("ipm_optimality_tolerance", TOLERANCE)
    highs.readModel(str(mps))
    highs.setOptionValue("time_limit", limit)
    began = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - began
    if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
        return Run(limit, None)
    return Run(seconds, highs.getObjectiveValue())


def run_clp(mps: Path, limit: float) -> Run:
    command = ["clp", str(mps), "-seconds", str(limit), "-solve"]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    if found := re.search(r"^Optimal objective (\S+) - \d+ iterations time ([\d.]+)", output, re.MULTILINE):
        return Run(float(found[2]), float(found[1]))
    if "Stopped" not in output:
        sys.exit(f"clp failed on {mps.name}:\n{output[-500:]}")
    return Run(limit, None)


PEERS: dict[str, Callable[[Path, float], Run]] = {
    "Clp": run_clp,
    "HiGHS interior point": partial(run_highs, "ipm"),
    "HiGHS simplex": partial(run_highs, "simplex"),
}


def run_peers(mps: Path, limit: float) -> list[Run]:
    """Only the fastest peer counts, so each is stopped at the best time so far."""
    runs: list[Run] = []
    for peer in PEERS.values():
        runs.append(peer(mps, min([limit, *(run.seconds for run in runs)])))
    return runs


def compare_with_peers(binary: str, folder: Path, jobs: int, limit: float) -> bool:
    print(f"Seconds to solve the LP of {jobs:,} jobs on one thread, reading excluded.")
    print(f'"Over" is a time limit: {limit:g} s, or the best time of the peers to its left.\n')
    print(f"| Family | Wattpace | {' | '.join(PEERS)} | Fastest peer / Wattpace |")
    print("|---" * (len(PEERS) + 3) + "|")
    ratios = []
    for family in FAMILIES:
        problem = write_problem(folder, family, jobs)
        mps = problem.with_suffix(".mps")
        subprocess.run(
            [binary, "convert", str(problem), "-o", str(mps)],
            check=True,
            capture_output=True,
        )
        ours, peers = run_engine(binary, problem), run_peers(mps, limit)
        values = [run.value for run in (ours, *peers) if run.value is not None]
        if max(values) - min(values) > 5 * TOLERANCE * max(values):
            sys.exit(f"{family}: the optima differ: {values}")
        fastest = min(peers, key=lambda run: (run.seconds, run.value is None))
        ratios.append(fastest.seconds / ours.seconds)
        ratio = f"{'over ' if fastest.value is None else ''}{ratios[-1]:.0f}"
        print(
            f"| {family} | {ours} | {' | '.join(map(str, peers))} | {ratio} |",
            flush=True,
        )
    mean = statistics.geometric_mean(ratios)
    print(f"\nGeometric mean {mean:.0f} (target {LEAST_MEAN_RATIO}); least {min(ratios):.0f} (target {LEAST_RATIO}).\n")
    return mean >= LEAST_MEAN_RATIO and min(ratios) >= LEAST_RATIO


def compare_with_a_tenth(binary: str, folder: Path, jobs: int) -> bool:
    print(
        f"| Family | Jobs | Seconds | With a tenth of the jobs | Ratio (target {MOST_GROWTH}) "
        f"| Peak MB of the whole command (target {MOST_MEGABYTES}) |"
    )
    print("|---" * 6 + "|")
    met = True
    for family, multiple in SCALED.items():
        size = jobs * multiple
        small, large = (run_engine(binary, write_problem(folder, family, count)) for count in (size // 10, size))
        growth = large.seconds / small.seconds
        print(
            f"| {family} | {size:,} | {large} | {small} | {growth:.1f} | {large.megabytes:.0f} |",
            flush=True,
        )
        met &= growth <= MOST_GROWTH and large.megabytes <= MOST_MEGABYTES
    print()
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wattpace", help="the command to time")
    parser.add_argument("--jobs", type=int, default=JOBS, help="the size at which the peers run")
    parser.add_argument("--peer-limit", type=float, default=45, help="seconds that a peer may take")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # A child's peak memory is no less than this process's when it started, so this goes before HiGHS.
        scales = compare_with_a_tenth(arguments.wattpace, Path(folder), arguments.jobs)
        fast = compare_with_peers(arguments.wattpace, Path(folder), arguments.jobs, arguments.peer_limit)
    return 0 if (fast and scales) or arguments.jobs != JOBS else 1


if __name__ == "__main__":
    sys.exit(main())
