"""What every projection, study and calculator returns."""

import os
import weakref
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Generic, Self, TypeVar, cast

import pandas as pd

from pensionlab.readers.memory import Cargo, carrying
from pensionlab.report.output import Output
from pensionlab.report.saving import save

T = TypeVar("T")
Tables = Mapping[str, pd.DataFrame | Callable[[], pd.DataFrame]]


class Result(Output):
    """Tables and figures, with what to know about them and where they came from.

    Each table and figure is also an attribute, as in `result.years` or `result.summary`.
    `kind` is the command that gives this result. A table is computed when it is first read.
    """

    @classmethod
    def _lazy(
        cls,
        kind: str,
        title: str,
        tables: Tables,
        figures: Mapping[str, Any],
        warnings: list[str] | Callable[[], list[str]],
        provenance: dict[str, Any],
    ) -> Self:
        return cls(kind, title, cast(Any, tables), figures, cast(Any, warnings), provenance)

    def _repr_html_(self) -> str:
        from pensionlab.report.document import as_notebook_html

        return as_notebook_html(self)

    def save(self, path: str | os.PathLike[str], table: str | None = None) -> None:
        """Write the result to a file, whole or not at all.

        Args:
            path: The file, which is replaced if it exists. Its ending sets the format: `.csv` (one table),
                `.json`, `.xlsx` (a workbook) or `.html` (a report).
            table: The name of the one table to write: by default the first in `.csv`, and all in `.json`.
                Workbooks and reports ignore it.

        Example:
            >>> import pandas as pd
            >>> pensionlab.project("usa").save("usa.csv", table="summary")
            >>> pd.read_csv("usa.csv").depletion_year.item()
            2033
        """
        save(self, path, table)


class Workings(Generic[T]):
    """What a result's unread tables are made from, which may take a hundred megabytes.

    Only the latest few results hold theirs. An earlier one makes them again if it is read after all, from
    the files as they were. So a list of a thousand results stays small.
    """

    _latest: ClassVar[deque[weakref.ref["Workings[Any]"]]] = deque()
    _MOST = 2

    def __init__(self, make: Callable[[], T]) -> None:
        self._make, self._cargo = make, cast(Cargo, ())
        self._made: T | None = None
        self()

    def __call__(self) -> T:
        if (made := self._made) is None:
            self._latest.append(weakref.ref(self))
            while len(self._latest) > self._MOST:
                if earlier := self._latest.popleft()():
                    earlier._made = None
            with carrying(self._cargo) as read:
                made = self._made = self._make()
            self._cargo = tuple(read.values())
        return made
