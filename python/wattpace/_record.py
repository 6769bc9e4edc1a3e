"""What the package's dataclasses share: each mirrors an object of the JSON formats."""

import dataclasses
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    import pandas as pd


class Record:
    """Its fields can be read as attributes or by name."""

    __slots__ = ()
    __dataclass_fields__: ClassVar[dict[str, dataclasses.Field[Any]]]

    def __getitem__(self, name: str) -> Any:
        if name not in self.__dataclass_fields__:
            raise KeyError(name)
        return getattr(self, name)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, without the fields that are not set."""
        values = ((name, getattr(self, name)) for name in self.__dataclass_fields__)
        return {name: plain(value) for name, value in values if value is not None}


def plain(value: Any) -> Any:
    """A copy made of dicts and lists."""
    if isinstance(value, Record):
        return value.to_dict()
    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def dataframe(rows: list[dict[str, Any]], columns: list[str]) -> "pd.DataFrame":
    """The given columns first, even with no rows, then any others that a row has."""
    import pandas as pd

    return pd.DataFrame(rows, columns=list(dict.fromkeys([*columns, *(name for row in rows for name in row)])))
