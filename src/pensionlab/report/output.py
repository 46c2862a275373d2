"""What a result holds, and so what a report is made from."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from importlib.metadata import version
from typing import Any, cast

import numpy as np
import pandas as pd

from pensionlab.core.lazy import Lazy
from pensionlab.core.spelling import suggest
from pensionlab.errors import InputError
from pensionlab.report.content import Chart

_FORMAT = 1


@dataclass(frozen=True, repr=False, eq=False)
class Output:
    """Tables and figures, with warnings and provenance.

    A study may give a function in place of a table, a figure or the warnings. It is called when that is first read.
    """

    kind: str
    title: str
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    figures: Mapping[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    provenance: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        own = vars(self)
        stamp = {"version": _VERSION, "format": _FORMAT, "command": self.kind, "title": self.title}
        own["provenance"] = self.provenance | stamp
        own["_tables"], own["_figures"] = Lazy(own.pop("tables")), Lazy(own.pop("figures"))
        own["_warnings"] = Lazy({"": own.pop("warnings")})

    def __getattr__(self, name: str) -> Any:
        own = vars(self)
        if name in ("tables", "figures") and f"_{name}" in own:
            own[name] = own[f"_{name}"] = dict(own[f"_{name}"])
            return own[name]
        if name == "warnings" and "_warnings" in own:
            return own["_warnings"][""]
        groups = [own.get(group, ()) for group in ("_tables", "_figures")]
        for group in groups:
            if name in group:
                return group[name]
        raise AttributeError(
            f"This result has no '{name}'. {suggest(name, [*groups[0], *groups[1]])}"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, each.name) for each in fields(self))

    @property
    def fans(self) -> pd.DataFrame:
        """Percentiles by year, pillar and measure. Empty unless paths were asked for."""
        columns = ["year", "pillar", "measure", "mean", "p5", "p25", "p50", "p75", "p95"]
        return self._tables["fans"] if "fans" in self._tables else pd.DataFrame(columns=columns)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._tables, *self._figures]

    def __repr__(self) -> str:
        return (
            f"<Result of {self.kind}: {self.title}; {', '.join([*self._figures, *self._tables])}>"
        )

    def _more_charts(self) -> list[Chart]:
        """Those that take long to make, and so wait for a page that is drawn."""
        return []

    def table(self, name: str) -> pd.DataFrame:
        """One table of the result, by its name.

        Args:
            name: One of `table_names()`. Unless a table has that name, `"summary"` gives one row: the figures
                under `summary`, or all the figures if there is no such group.

        Returns:
            The table, as a pandas frame.

        Example:
            >>> years = pensionlab.project("usa").table("years")
            >>> print(years.query("year == 2050 and pillar == 'total'").cost_rate.round(3).item())
            0.174
        """
        if name in self._tables:
            return cast(pd.DataFrame, self._tables[name])
        if name == "summary" and self._figures:
            flat = dict(self._figures.get("summary", self._figures))
            return pd.json_normalize(plain(flat))
        raise InputError(f"This result has no table '{name}'. {suggest(name, self.table_names())}")

    def table_names(self) -> list[str]:
        """The names of the result's tables, as `table` takes them.

        Returns:
            The names in order, ending in `"summary"` if the result has figures and no table of that name.

        Example:
            >>> pensionlab.project("usa").table_names()
            ['years', 'cohorts', 'spending_effects', 'pyramid', 'summary']
        """
        extra = ["summary"] if self._figures and "summary" not in self._tables else []
        return [*self._tables, *extra]

    def to_dict(self) -> dict[str, Any]:
        """The whole result as plain Python data.

        Returns:
            Each figure and table under its name, then `warnings` and `provenance`. A table is a list with a
            dictionary for each row, and a missing or infinite value is None.

        Example:
            >>> pensionlab.project("usa").to_dict()["summary"]["depletion_year"]
            2033
        """
        tables = {name: table.to_dict("records") for name, table in self.tables.items()}
        rest = {"warnings": self.warnings, "provenance": self.provenance}
        return dict(plain({**self.figures, **tables, **rest}))

    def to_json(self, table: str | None = None) -> str:
        """The result as JSON text.

        Args:
            table: The name of the one table to keep. By default all are kept; the figures always are.

        Returns:
            One JSON object, laid out as in `to_dict`.

        Example:
            >>> import json
            >>> list(json.loads(pensionlab.project("usa").to_json("years")))
            ['summary', 'years', 'warnings', 'provenance']
        """
        if table is not None:
            self.table(table)
        kept = {name: self._tables[name] for name in self._tables if table in (None, name)}
        return json.dumps(
            Output(
                self.kind, self.title, kept, self._figures, self.warnings, self.provenance
            ).to_dict(),
            allow_nan=False,
        )


_VERSION = version("pensionlab")


def plain(value: Any) -> Any:
    """As JSON can hold it."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    return None if value is pd.NA else value
