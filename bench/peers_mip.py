"""The problem as a time-indexed MIP for HiGHS: one binary for each job, mode and slot in which the job starts.

This is the form with the strongest relaxation, and it takes machines and tariffs as they are. The slots are as fine as
lets HiGHS solve that relaxation in seconds, and each job keeps only the modes that can be best in each slot.
"""

import math

import highspy
import numpy as np
from peers_model import Answer, Model, serve

JOB_SLOTS = 1000
FEWEST_SLOTS = 16
MODES_A_SLOT = 3


def likely_modes(model: Model, job: int, start: float, time_price: float) -> list[int]:
    """Those that cost least when machine time has a price."""
    runs = model.runs[job]
    return sorted(range(len(runs)), key=lambda mode: model.cost(job, mode, start) + time_price * runs[mode][0])[
        :MODES_A_SLOT
    ]


def solve(model: Model, seconds: float, threads: int) -> Answer:
    first = model.dispatch()
    assert first.starts is not None and first.modes is not None
    ends = [start + model.runs[job][first.modes[job]][0] for job, start in enumerate(first.starts)]
    slots = max(FEWEST_SLOTS, JOB_SLOTS // len(model.jobs))
    width = 1.3 * max(ends) / slots
    # Rows: each job runs once; each slot's capacity; each arc.
    slot_row, arc_row = len(model.jobs), len(model.jobs) + slots
    columns: list[tuple[int, int, float]] = []
    begins = [0]
    rows: list[int] = []
    values: list[float] = []
    # A unit of time at t delays all that ends later and is late, here as in the dispatch rule's schedule.
    late = [(ends[job], model.weights[job]) for job in model.jobs if ends[job] > model.dues[job]]
    time_prices = [sum(weight for end, weight in late if end > slot * width) / model.machines for slot in range(slots)]
    for job in model.jobs:
        arcs = [(arc_row + k, job == arc[1]) for k, arc in enumerate(model.arcs) if job in arc]
        for slot in range(int(model.releases[job] / width), slots):
            start = max(slot * width, model.releases[job])
            for mode in likely_modes(model, job, start, time_prices[slot]):
                length = model.runs[job][mode][0] / width
                entries = {job: 1.0} | {
                    slot_row + k: min(1.0, slot + length - k) for k in range(slot, min(slots, math.ceil(slot + length)))
                }
                entries |= {row: slot if is_later else -(slot + int(length)) for row, is_later in arcs}
                columns.append((job, mode, start))
                rows += entries
                values += entries.values()
                begins.append(len(rows))

    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(columns), arc_row + len(model.arcs)
    lp.col_cost_ = np.array([model.cost(*column) for column in columns])
    lp.col_lower_, lp.col_upper_ = np.zeros(len(columns)), np.ones(len(columns))
    lp.integrality_ = [highspy.HighsVarType.kInteger] * len(columns)
    lp.row_lower_ = np.array([1.0] * slot_row + [0.0] * (slots + len(model.arcs)))
    lp.row_upper_ = np.array([1.0] * slot_row + [model.machines] * slots + [math.inf] * len(model.arcs))
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = begins, rows, values
    highs = highspy.Highs()
    # Presolve finds nothing to remove here, and can take the whole time limit to learn that.
    for option, value in {"output_flag": False, "presolve": "off", "time_limit": seconds, "threads": threads}.items():
        highs.setOptionValue(option, value)
    highs.passModel(lp)
    highs.run()

    info = highs.getInfo()
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer(None, None, info.mip_dual_bound)
    chosen = [column for column, value in zip(columns, highs.getSolution().col_value, strict=True) if value > 0.5]
    return Answer([start for _, _, start in chosen], [mode for _, mode, _ in chosen], info.mip_dual_bound)


if __name__ == "__main__":
    serve(solve)
