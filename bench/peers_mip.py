"""The time-indexed MIP of optimum.py on HiGHS: whole, or with `core` last on the command line, on a core of runs."""

import sys
from collections import defaultdict
from collections.abc import Callable

import highspy
import numpy as np
from model import Json
from optimum import Mip
from peers_model import Array, OneMachine, Race, serve

# The paper's times are not whole, so they are rounded to slots: as many as HiGHS can take in seconds.
JOB_SLOTS = 8000
FEWEST_SLOTS = 100
FIRST_RUNS_OF_A_JOB = 20


def on_slots(race: Race) -> tuple[Mip, Callable[[Array], Json]]:
    """The rounded problem's MIP, and the way back to a plan. Of speeds that round alike, the nearest stays."""
    model = OneMachine(race.problem)
    slots = max(FEWEST_SLOTS, JOB_SLOTS // len(model.ids))
    unit = race.horizon / slots
    jobs, kept = [], []
    for j, job in enumerate(race.problem["jobs"]):
        lengths = model.durations[j] / unit
        nearest = {max(1, round(lengths[k])): k for k in np.argsort(-abs(lengths - np.maximum(1, lengths.round())))}
        kept.append(list(nearest.values()))
        modes = [{"duration": length, "energy": model.energies[j, k]} for length, k in nearest.items()]
        dates = {"release": round(model.releases[j] / unit), "due": model.dues[j] / unit}
        jobs.append(
            {"id": job["id"], "weight": job["weight"] * unit, "modes": modes, "after": job.get("after", []), **dates}
        )
    mip = Mip({"objective": "tardiness", "jobs": jobs}, slots + len(jobs) // 3)

    def plan(values: Array) -> Json:
        runs = sorted((run for column, run in mip.runs.items() if values[column] > 0.5), key=lambda run: run.job)
        return model.plan([run.start for run in runs], [kept[run.job][run.mode] for run in runs])

    return mip, plan


def loaded(mip: Mip, threads: int) -> highspy.Highs:
    """As an LP."""
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(mip.columns), len(mip.rows)
    lp.col_cost_, lp.col_upper_, _ = map(np.array, zip(*mip.columns, strict=True))
    lp.col_lower_ = np.zeros(len(mip.columns))
    lp.row_lower_, lp.row_upper_ = (np.array([row[side] for row in mip.rows], dtype=float) for side in (1, 2))
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *(len(row) for row, _, _ in mip.rows)])
    lp.a_matrix_.index_ = [column for row, _, _ in mip.rows for column in row]
    lp.a_matrix_.value_ = [value for row, _, _ in mip.rows for value in row.values()]
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": threads, "mip_rel_gap": 1e-4}.items():
        highs.setOptionValue(option, value)
    highs.passModel(lp)
    return highs


def run(race: Race) -> None:
    if race.is_paper:
        mip, plan = on_slots(race)
    else:
        mip = Mip(race.problem, race.horizon)
        plan = mip.plan
    relaxed, highs = loaded(mip, race.threads), loaded(mip, race.threads)
    whole = [column for column, (_, _, is_whole) in enumerate(mip.columns) if is_whole]
    highs.changeColsIntegrality(len(whole), whole, [highspy.HighsVarType.kInteger] * len(whole))
    highs.cbMipImprovingSolution.subscribe(lambda event: race.note(plan, np.array(event.data_out.mip_solution)))

    def solve(solver: highspy.Highs) -> None:
        solver.setOptionValue("time_limit", race.left())
        solver.run()

    race.start()
    if sys.argv[-1] != "core":
        solve(highs)
        return
    solve(relaxed)
    reduced, of_job = relaxed.getSolution().col_dual, defaultdict(list)
    for column in sorted(mip.runs, key=reduced.__getitem__):
        of_job[mip.runs[column].job].append(column)
    size = FIRST_RUNS_OF_A_JOB
    while race.left() and size < 2 * max(map(len, of_job.values())):
        columns = [column for own in of_job.values() for column in own]
        uppers = [float(place < size) for own in of_job.values() for place in range(len(own))]
        found = highs.getSolution()
        highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), uppers)
        if found.value_valid:
            highs.setSolution(found)
        solve(highs)
        size *= 2


if __name__ == "__main__":
    serve(run)
