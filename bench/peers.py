#!/usr/bin/env python3
"""Race against what an expert would write: peers.py WATTPACE [options]. Prints a Markdown table, and draws a chart.

A peer is told a horizon that holds our best plan. Its time to start Python, to build its model and, where it rounded
time, to choose its speeds anew is free. `wattpace check` costs each plan. Our time is the whole command's.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from check import require
from generate import generate
from model import Json
from peers_chart import Curve, draw
from score import run_case

FAMILIES = [
    ("completion+release", 40),
    ("tardiness+prec", 40),
    ("tardiness", 100),
    ("completion+release", 1000),
    ("week", 60),
    ("shop", 40),
    ("cluster", 30),
    ("site", 40),
]
OURS = "Wattpace"
PEERS = {
    "MIP": ["peers_mip.py"],
    "MIP on a core": ["peers_mip.py", "core"],
    "CP-SAT": ["peers_cpsat.py"],
    "Heuristic": ["peers_heuristic.py"],
}
# With more, the slots of a MIP that HiGHS can take are longer than the jobs.
MOST_JOBS_OF_A_MIP = 100
MARGINS = (0.01, 0.001)
SHORTEST_LIMIT = 0.005


@dataclass
class Case:
    """Each solver's costs over time, as shares above the best that any found."""

    name: str
    curves: dict[str, Curve]

    def seconds(self, solver: str, margin: float) -> float:
        return min((seconds for seconds, excess in self.curves[solver] if excess <= margin), default=math.inf)

    def lead(self, margin: float, limit: float) -> float:
        """How many times sooner than the best peer we are. One that never gets there counts as the limit."""
        return min(limit, *(self.seconds(peer, margin) for peer in PEERS)) / min(limit, self.seconds(OURS, margin))


def checked_cost(binary: str, problem: Path, plan: Json) -> float:
    command = [binary, "check", str(problem), "-", "--json"]
    done = subprocess.run(command, input=json.dumps(plan), capture_output=True, text=True, check=False)
    require(done.returncode == 0, f"a peer's plan fails the check: {done.stdout[:600]}{done.stderr}")
    return float(json.loads(done.stdout)["cost"])


def run_peer(peer: list[str], problem: Path, horizon: int, given: argparse.Namespace) -> Curve:
    """In a process of its own, as ortools and highspy carry clashing copies of HiGHS."""
    arguments = map(str, [Path(__file__).with_name(peer[0]), problem, horizon, given.seconds, given.threads, *peer[1:]])
    plans = json.loads(subprocess.run([sys.executable, *arguments], stdout=subprocess.PIPE, check=True).stdout)
    return [(seconds, checked_cost(given.binary, problem, plan)) for seconds, plan in plans if seconds <= given.seconds]


def race(family: str, jobs: int, seed: int, given: argparse.Namespace) -> Case:
    problem = generate(family, jobs, seed)

    def solve(limit: float) -> Json:
        return run_case(
            given.binary, {"problem": problem}, ["--threads", str(given.threads), "--time-limit", str(limit)]
        )

    final = solve(given.seconds)
    horizon = math.ceil(1.05 * max(entry["end"] for entry in final["result"]["schedule"])) + 2
    curves: dict[str, Curve] = {OURS: [(final["seconds"], final["cost"])]}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.json")
        path.write_text(json.dumps(problem), encoding="utf-8")
        for name, peer in PEERS.items():
            is_too_large = name.startswith("MIP") and jobs > MOST_JOBS_OF_A_MIP
            curves[name] = [] if is_too_large else run_peer(peer, path, horizon, given)
    best = min(cost for curve in curves.values() for _, cost in curve)
    limit, cost = SHORTEST_LIMIT, math.inf
    while limit < min(given.seconds, final["seconds"]) and cost > best + min(MARGINS) * abs(best):
        run = solve(limit)
        cost, limit = run.get("cost", math.inf), math.sqrt(2) * limit
        curves[OURS].append((run["seconds"], cost))
    best = min(best, cost)
    shares = {name: sorted((at, (cost - best) / abs(best)) for at, cost in curve) for name, curve in curves.items()}
    return Case(f"{family}, {jobs:,} jobs, seed {seed}", shares)


def shown(seconds: float) -> str:
    return "–" if seconds == math.inf else f"{seconds:.2g}"


def row_of(family: str, jobs: int, cases: list[Case], limit: float) -> list[str]:
    """Medians of the times, and geometric means of the leads."""
    times = [
        " / ".join(shown(statistics.median(case.seconds(solver, margin) for case in cases)) for margin in MARGINS)
        for solver in (OURS, *PEERS)
    ]
    leads = (statistics.geometric_mean(case.lead(margin, limit) for case in cases) for margin in MARGINS)
    return [family, f"{jobs:,}", *times, " / ".join(f"{lead:.3g}" for lead in leads)]


def report_losses(cases: list[Case], limit: float) -> None:
    for case in cases:
        for margin in MARGINS:
            peer = min(PEERS, key=lambda name: case.seconds(name, margin))
            ours, theirs = case.seconds(OURS, margin), case.seconds(peer, margin)
            if theirs < ours:
                print(f"Loss: {case.name}, within {margin:.1%}: {peer} {shown(theirs)} s, ours {shown(ours)} s")
        if (excess := min(excess for _, excess in case.curves[OURS])) > 1e-4:
            print(f"Loss: {case.name}: we end {excess:.2%} above a peer after {limit:g} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", metavar="WATTPACE")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", default="", help='a part of a family\'s name, such as "shop/40"')
    parser.add_argument("--chart", type=Path, default=Path("build/peers.svg"))
    given = parser.parse_args()
    headers = ["Family", "Jobs", OURS, *PEERS, "Times sooner"]
    print(f"| {' | '.join(headers)} |\n|---|{'--:|' * (len(headers) - 1)}")
    everything: list[Case] = []
    for family, jobs in FAMILIES:
        if given.only in f"{family}/{jobs}/":
            cases = [race(family, jobs, seed, given) for seed in range(1, given.seeds + 1)]
            print(f"| {' | '.join(row_of(family, jobs, cases, given.seconds))} |", flush=True)
            everything += cases
    print("\nSeconds to come within 1% / 0.1% of the best known.")
    for margin in MARGINS:
        lead = statistics.geometric_mean(case.lead(margin, given.seconds) for case in everything)
        print(f"Within {margin:.1%}: {lead:.3g} times sooner than the best peer of each case, in geometric mean.")
    report_losses(everything, given.seconds)
    draw(
        {solver: [case.curves[solver] for case in everything] for solver in (OURS, *PEERS)}, given.seconds, given.chart
    )


if __name__ == "__main__":
    main()
