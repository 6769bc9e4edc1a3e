"""The chart of cost against time for peers.py."""

import json
import math
import statistics
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

Curve = list[tuple[float, float]]  # Seconds, and a cost.
FIRST_SECONDS = 0.002
LEAST_EXCESS = 1e-4


def draw(curves: dict[str, list[Curve]], limit: float, path: Path) -> None:
    """Each solver's median excess over the cases. The curves go beside the chart, as JSON."""
    path.with_suffix(".json").write_text(json.dumps(curves), encoding="utf-8")
    times = [FIRST_SECONDS * (limit / FIRST_SECONDS) ** (k / 100) for k in range(101)]
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    for place, (solver, cases) in enumerate(curves.items()):
        medians = [
            statistics.median(min((excess for at, excess in case if at <= time), default=math.inf) for case in cases)
            for time in times
        ]
        shown = [max(LEAST_EXCESS, median) for median in medians]
        axes.step(times, shown, where="post", label=solver, linewidth=2.5 if place == 0 else 1.3)
    axes.set(
        xscale="log",
        yscale="log",
        xlim=(FIRST_SECONDS, limit),
        xlabel="Seconds",
        ylabel="Median cost above the best known",
    )
    axes.xaxis.set_major_formatter(lambda seconds, _: f"{seconds:g}")
    axes.yaxis.set_major_formatter(lambda share, _: f"{'≤ ' if share <= LEAST_EXCESS else ''}{100 * share:g}%")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=len(curves), frameon=False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "peers"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
