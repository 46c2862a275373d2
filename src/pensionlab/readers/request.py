"""The readers' input and output: a `Request` for data, and the `Tidy` table that answers it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pensionlab.core.arrays import Array
from pensionlab.errors import InputError

# `values` are numbers by age whose meaning the file does not state, or that the caller names.
Kind = Literal[
    "population", "deaths", "death_rates", "death_probabilities", "fertility", "migration", "values"
]
Holds = Kind | Literal["survivors"]
FEMALE, MALE, BOTH = 0, 1, 2
SEX_NAMES = {FEMALE: "female", MALE: "male", BOTH: "both"}
SEX_CODES = {name: code for code, name in SEX_NAMES.items()}
DATES = {"1 January": 0.0, "1 July": 0.5, "31 December": 1.0}


class LayoutError(InputError):
    """A refusal that naming the cells would get round."""


@dataclass(frozen=True)
class Request:
    """A request to read a file: its path, and what the user says of it. A known layout needs only the path."""

    path: Path
    sheet: str | None = None
    # By role, such as year, age, sex or value: headers, or with `range` the columns' letters.
    columns: tuple[tuple[str, str], ...] = ()
    holds: Holds | None = None
    unit: str | None = None  # such as thousands or per_cent
    country: str | None = None
    # Other spellings of the country (codes, names), any of which the file may use.
    country_aliases: tuple[str, ...] = ()
    sex: str | None = None  # of a file that does not say: female, male or both
    years: tuple[int, int] | None = None  # keep these; or the year of a file that does not say
    date: str | None = None  # of a count: 1 January, 1 July or 31 December
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    where: tuple[tuple[str, str], ...] = ()  # keep rows whose column has this value, e.g. a variant
    counts: bool = False  # the `values` asked for are totals, which can be added up
    range: str | None = None  # the cells of the table, such as A7:C107; nothing else is then read
    rows: tuple[tuple[str, int], ...] = ()  # with `range`: by role, the rows that run across it
    labels: tuple[tuple[str, str], ...] = ()  # a cell's text, and what to read in its place
    text: str | None = None  # the table itself, as CSV; `path` is then only its name


@dataclass(frozen=True)
class Tidy:
    """One country's cells, as parallel arrays, with no totals, duplicates or missing values.

    Counts are persons, over the whole period for a flow, and rates are fractions a year. A death
    probability is that of dying anywhere within its age group.
    """

    kind: Kind
    year: NDArray[np.int_] | None  # the first of a period; None if the file has no years
    year_span: NDArray[np.int_] | None
    age: NDArray[np.int_] | None  # the first of a group; None if the file has no ages
    age_span: Array | None  # infinite for an open group
    sex: NDArray[np.int_]  # FEMALE and MALE, or BOTH where the file has no sexes
    value: Array
    date: float | None = None  # of a count, in years after 1 January; None if not stated
    assumptions: tuple[str, ...] = ()
    unit: str = ""  # that the file has its numbers in; `value` is already converted
    # Which of "year", "month" and "week" its header speaks of, and which its title and notes do.
    headed_periods: frozenset[str] = frozenset()
    titled_periods: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Yearly:
    """Named series by year, as in a table of a scheme's flows or of market returns."""

    year: NDArray[np.int_]  # rising, each once
    series: Mapping[str, Array]  # by the caller's names; NaN where a cell is missing
    headers: Mapping[str, str] = field(default_factory=dict)  # the column that each came from
    assumptions: tuple[str, ...] = ()
    units: Mapping[str, str] = field(default_factory=dict)  # from a row under the headers
    signed: frozenset[str] = frozenset()  # those whose cells had per-cent signs, now applied
    unread: tuple[str, ...] = ()  # the other headers

    def heading(self, name: str) -> str:
        return f"{self.headers.get(name, name)} {self.units.get(name, '')}".strip()

    def in_per_cent(self, name: str, unit: str | None) -> bool:
        """Whether a series has still to be divided by 100. `unit` is the user's word."""
        headed = unit is None and re.search(r"(?i)%|pct|per.?cent", self.heading(name))
        return name not in self.signed and (unit == "per_cent" or bool(headed))
