"""A problem, field for field as in the JSON format. A field left as None takes the format's default."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ._record import Record, dataframe

if TYPE_CHECKING:
    import pandas as pd

Objective: TypeAlias = Literal["completion", "flow", "tardiness"]


@dataclass(slots=True)
class Mode(Record):
    """One measured way to run a whole job."""

    duration: float
    energy: float
    name: str | None = None
    note: str | None = None


@dataclass(slots=True)
class SpeedRange(Record):
    """Any speed between the ends. Either may be left out."""

    min: float | None = None
    max: float | None = None


@dataclass(slots=True)
class TariffStep(Record):
    """From `start` until the next step, energy costs `price` times the problem's energy price."""

    start: float
    price: float

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, in which the start is called "from"."""
        return {"from": self.start, "price": self.price}


@dataclass(slots=True)
class Job(Record):
    """Give `work` or `modes`. With `work`, give at most one of the coefficient, the table and the function.

    Attributes:
        id: Unique. The default is the job's position, from 1.
        work: The duration at speed 1.
        weight: What a unit of delay costs.
        release: The earliest start.
        due: The job is late after this. The default is never.
        after: Ids of the jobs that must end first.
        energy_coefficient: Energy is this times power times duration.
        energy_table: The whole job's energy at each listed speed. None forbids that speed.
        energy_function: The whole job's energy at a speed. Over a range of speeds it is sampled on a grid.
        energy_rises_with_speed: A promise that the function never falls. Without it, the bound over a range of
            speeds has to count this job's energy as 0.
        modes: Measured pairs of duration and energy.
    """

    id: str | int | None = None
    work: float | None = None
    weight: float = 1
    release: float = 0
    due: float | None = None
    after: Sequence[str | int] | None = None
    energy_coefficient: float | None = None
    energy_table: Sequence[float | None] | None = None
    energy_function: Callable[[float], float] | None = None
    energy_rises_with_speed: bool | None = None
    modes: Sequence[Mode] | None = None
    name: str | None = None
    note: str | None = None


@dataclass(slots=True)
class Problem(Record):
    """Minimise `energy_price` times energy, plus each job's weight times its delay.

    Attributes:
        objective: What delay is. The default is tardiness if a job has a due date, else completion.
        speeds: A list or a range. The default is one speed, and no energy unless a job asks for it.
        beta: Power at speed s is s ** beta.
        power: Measured power at each listed speed, in place of s ** beta.
        speed_changes: A job may split its work among its speeds.
        machines: Identical machines.
        tariff: Steps by rising time. The first starts at or before 0.
        tariff_known_until: Where the price data ended. A job that runs later brings a warning.
        calendar: The "start", "time_unit" and "time_zone" that tie times to dates.
    """

    jobs: list[Job] = field(default_factory=list)
    objective: Objective | None = None
    speeds: Sequence[float] | SpeedRange | None = None
    beta: float = 3
    power: Sequence[float] | None = None
    energy_price: float = 1
    speed_changes: bool = False
    machines: int = 1
    tariff: Sequence[TariffStep] | None = None
    tariff_known_until: float | None = None
    calendar: Mapping[str, str | float] | None = None
    name: str | None = None
    note: str | None = None

    def to_dataframe(self) -> "pd.DataFrame":
        """The jobs, a row each. Needs pandas."""
        return dataframe([job.to_dict() for job in self.jobs], ["id"])


def problem_from(fields: dict[str, Any]) -> Problem:
    """From JSON that the library wrote, which this takes apart."""
    del fields["format"]
    for job in fields["jobs"]:
        if "modes" in job:
            job["modes"] = [Mode(**mode) for mode in job["modes"]]
    fields["jobs"] = [Job(**job) for job in fields["jobs"]]
    if isinstance(fields.get("speeds"), dict):
        fields["speeds"] = SpeedRange(**fields["speeds"])
    if "tariff" in fields:
        fields["tariff"] = [TariffStep(step["from"], step["price"]) for step in fields["tariff"]]
    return Problem(**fields)
