#!/usr/bin/env python3
"""Measure cost and gap on every set, as rows of a Markdown table: quality.py WATTPACE [PART_OF_A_NAME ...].

The public sets are read from the folder that WATTPACE_SETS names, by default ../shared/cases. Absent ones are skipped.
All rows take about an hour and a half. Exits 1 if a result is wrong.
"""

import contextlib
import gzip
import itertools
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from generate import generate
from model import Json
from score import score

HERE = Path(__file__).resolve().parent
FOLDERS = [HERE / "cases", Path(os.environ.get("WATTPACE_SETS", HERE.parent.parent / "shared/cases"))]
PROOF = ("--gap", "0")
SETS = [
    *((name, 10, PROOF) for name in ("small", "server-days-13")),
    *((name, 2, PROOF) for name in ("edges", "plant-edges", "server-days-35", "server-days-109", "server-days-485")),
    *((name, 5, PROOF) for name in ("orlib-40", "orlib-100", "parallel-40", "parallel-100")),
    ("orlib-large", 30, PROOF),
    ("geiger-1000", 30, ()),
    ("gpu-queues", 10, ()),
    ("workflows", 10, ()),
    *((name, 2, PROOF) for name in ("tiny-shop", "tiny-site")),
    *((name, 10, PROOF) for name in ("week", "shop", "cluster", "site", "setups")),
    *((name, 5, PROOF) for name in ("unrelated", "time-of-use", "switching", "carbon")),
]


class Row(NamedTuple):
    name: str
    seconds: float
    flags: tuple[str, ...]
    cases: list[Json]


def set_rows() -> Iterator[Row]:
    for name, seconds, flags in SETS:
        path = next((path for folder in FOLDERS for path in folder.glob(f"{name}.jsonl*")), None)
        data = path.read_bytes() if path else b""
        lines = (gzip.decompress(data) if path and path.suffix == ".gz" else data).splitlines()
        yield Row(name, seconds, flags, [json.loads(line) for line in lines])


def generated(family: str, jobs: int, seconds: float = 10) -> Row:
    name = f"{family}, {jobs:,} jobs" + (" in a hurry" if seconds < 10 else "")
    return Row(name, seconds, (), [{"name": name, "generate": [family, jobs, 1]}])


def generated_rows() -> Iterator[Row]:
    objectives = ("completion", "tardiness")
    for jobs, objective in itertools.product((100, 1000, 10_000), objectives):
        for traits in ("", "+release", "+prec", "+release+prec", "+table", "+range", "+release+prec+range"):
            yield generated(objective + traits, jobs)
    for jobs, objective in itertools.product((100, 1000), objectives):
        for plant, traits in itertools.product(("+machines", "+tariff", "+machines+tariff"), ("", "+release", "+prec")):
            yield generated(objective + plant + traits, jobs)
    yield generated("completion+release", 1_000_000)
    yield generated("tardiness", 1_000_000)
    yield generated("tardiness+prec", 100_000)
    yield generated("tardiness+machines+tariff+prec+release", 10_000, 1)
    yield generated("tardiness+prec", 1000, 0.1)


def plant_rows() -> Iterator[Row]:
    traits = ("+latest_end", "+unlike", "+latest_end+unlike", "+setups")
    for jobs, objective, trait in itertools.product((100, 1000, 10_000), ("completion", "tardiness"), traits):
        yield generated(objective + trait, jobs)
    yield generated("week+real", 300)
    for family, jobs in (("shop+real", 2000), ("cluster+real", 5000), ("site+real", 2000)):
        yield generated(family, jobs, 30)


def hundred_machine_rows() -> Iterator[Row]:
    """The four-machine families, with times and energy scaled to load 100 machines alike."""
    for objective in ("completion", "tardiness"):
        problem = generate(f"{objective}+machines+tariff", 3000)
        shrink = problem["machines"] / 100
        problem["machines"] = 100
        for item, field in itertools.product(
            problem["jobs"] + problem["tariff"], ("due", "energy_coefficient", "from")
        ):
            if field in item:
                item[field] *= shrink
        name = f"{objective}+tariff, 3,000 jobs on 100 machines"
        yield Row(name, 10, (), [{"name": name, "problem": problem}])


def shift_rows() -> Iterator[Row]:
    """A four-machine family whose machines are closed for a fifth of the time."""
    for jobs, when_closed in itertools.product((200, 3000), ("pause", "avoid")):
        problem = generate("tardiness+machines+tariff", jobs)
        problem["machines"] = [{"id": "line", "count": 4, "closed": [{"from": 100, "to": 140, "every": 200}]}]
        problem["when_closed"] = when_closed
        name = f"tardiness+tariff, {jobs:,} jobs in shifts, {when_closed}"
        yield Row(name, 10, (), [{"name": name, "problem": problem}])


def line_of(row: Row, found: Json) -> str:
    def percent(field: str) -> str:
        return f"{found[field]:.3%}" if field in found else ""

    counts = [str(found.get(field, "")) for field in ("cases", "wrong", "optimal", "at_best", "bound_as_good")]
    shares = [percent(field) for field in ("mean_excess", "mean_gap", "max_gap")]
    cells = [
        row.name,
        " ".join([f"{row.seconds} s", *row.flags]),
        *counts,
        *shares,
        f"{found.get('mean_seconds', 0):.2f}",
    ]
    return "| " + " | ".join(cells) + " |"


def main(binary: str, parts: list[str]) -> int:
    counts = ["Set", "Limit", "Cases", "Wrong", "Proved", "At best known", "Bound as good"]
    columns = [*counts, "Mean excess", "Mean gap", "Worst gap", "Mean s"]
    print("| " + " | ".join(columns) + " |")
    print("|---" * len(columns) + "|")
    wrong = 0
    for row in itertools.chain(set_rows(), generated_rows(), hundred_machine_rows(), plant_rows(), shift_rows()):
        if parts and not any(part in row.name for part in parts):
            continue
        if not row.cases:
            print(f"{row.name}: skipped, as the set is absent", file=sys.stderr)
            continue
        with contextlib.redirect_stdout(sys.stderr):
            found = score(binary, row.cases, ["--threads", "2", "--time-limit", str(row.seconds), *row.flags])
        wrong += found["wrong"]
        print(line_of(row, found), flush=True)
    return 1 if wrong else 0


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], sys.argv[2:]))
