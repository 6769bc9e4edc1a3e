"""Wattpace chooses the order and the speed of jobs so that energy and delay cost least.

>>> import wattpace
>>> result = wattpace.solve({"speeds": [1, 2], "jobs": [{"work": 2, "weight": 10}, {"work": 3}]})
>>> result.status, result.cost
('optimal', 25.0)
"""

from ._core import InputError
from ._core import version as __version__
from ._curve import Frontier, FrontierPoint
from ._many import solve_many
from ._options import FrontierOptions, Options, Progress, ReadOptions
from ._problem import Job, Mode, Problem, SpeedRange, TariffStep
from ._reading import InputWarning
from ._result import CheckReport, LpSummary, Part, Result, ScheduledJob
from ._solving import Interrupted, check, frontier, read, solve

__all__ = [
    "CheckReport",
    "Frontier",
    "FrontierOptions",
    "FrontierPoint",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Job",
    "LpSummary",
    "Mode",
    "Options",
    "Part",
    "Problem",
    "Progress",
    "ReadOptions",
    "Result",
    "ScheduledJob",
    "SpeedRange",
    "TariffStep",
    "__version__",
    "check",
    "frontier",
    "read",
    "solve",
    "solve_many",
]
