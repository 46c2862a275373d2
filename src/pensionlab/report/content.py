"""What a report holds, independent of where it is shown."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array

Columns = Mapping[str, Iterable[str]]  # of a table: each heading, and the cells under it


@dataclass(frozen=True)
class Series:
    """One line, set of points or bars, or a band between `low` and `y`.

    Series with the same `colour`, an index into the palette, belong together; left out, it is
    the position in the chart.
    """

    name: str
    x: ArrayLike | Sequence[str]
    y: ArrayLike
    kind: Literal["line", "dashed", "points", "bars", "band"] = "line"
    colour: int | None = None
    low: ArrayLike | None = None
    labels: Sequence[str] | None = None  # for each point, shown on hover
    in_legend: bool = True

    @property
    def values(self) -> Array:
        return np.asarray(self.y, dtype=float)


def lines(table: pd.DataFrame, x: str, labels: Mapping[str, str]) -> list[Series]:
    """A line against the column `x` for each column that `labels` names."""
    return [Series(label, table[x], table[column]) for column, label in labels.items()]


@dataclass(frozen=True)
class Chart:
    """A chart of one or more series.

    Axis titles name their units. An axis whose title has a per cent sign takes shares: 0.2 shows as 20%.
    """

    title: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    _: KW_ONLY
    x_shares: bool = False  # for an x title that names no unit
    from_zero: bool = False
    horizontal: bool = False  # x runs up the page, as in a pyramid or a tornado chart
    mirrored: bool = False  # label values by their size, whatever their sign
    note: str = ""
    heat: bool = False  # each series is a row of cells, coloured by sign and size
    # Its lines are scenarios, and the one of colour 0 is the baseline. Many then get a panel each.
    scenarios: bool = False

    @property
    def percent(self) -> bool:
        return self.heat or "%" in self.y_title

    @property
    def x_percent(self) -> bool:
        return self.x_shares or "%" in self.x_title


@dataclass(frozen=True)
class Exhibit:
    """A small table, already formatted. Its first `text_columns` columns are aligned left."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    text_columns: int = 1

    @classmethod
    def of(cls, title: str, columns: Columns, note: str = "", text_columns: int = 1) -> Self:
        rows = [list(row) for row in zip(*columns.values(), strict=True)]
        return cls(title, list(columns), rows, note, text_columns)


@dataclass(frozen=True)
class Answer:
    """One of the questions with which a report opens: its answer in a few words, and then in figures."""

    question: str
    headline: str
    text: str


@dataclass(frozen=True)
class Page:
    """The content of one report: its findings, tables and charts.

    The terminal shows findings and exhibits. Pages and workbooks add the charts and details.
    A page that has `answers` opens with them and with its first `leading` charts.
    """

    findings: Sequence[str] = field(default_factory=list)
    exhibits: Sequence[Exhibit] = field(default_factory=list)
    charts: Sequence[Chart] = field(default_factory=list)
    details: Sequence[Exhibit] = field(default_factory=list)
    answers: Sequence[Answer] = field(default_factory=list)
    leading: int = 0
    preamble: Sequence[str] = field(default_factory=list)  # what the answers are about
