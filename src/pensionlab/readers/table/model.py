"""A table: its layout, and the rows that were kept."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from pensionlab.errors import InputError
from pensionlab.readers.cells.limits import MAX_KEPT_CELLS
from pensionlab.readers.cells.sheet import Row, Sheet
from pensionlab.readers.labels import Ages, Period
from pensionlab.readers.table.columns import Layout
from pensionlab.readers.table.selection import Conditions, Countries

Tags = tuple[tuple[str, str], ...]  # a row's other labels, by header


class Record(NamedTuple):
    line: int
    period: Period | None
    ages: Ages | None
    sex: int | None
    tags: Tags
    cells: Row


@dataclass
class Table:
    sheet: Sheet
    title: list[str]
    layout: Layout
    sample: list[Row]
    countries: Countries
    conditions: Conditions
    records: list[Record] = field(default_factory=list)
    years: set[int] = field(default_factory=set)  # of the country's rows, kept or not
    notes: list[str] = field(default_factory=list)
    remarks: deque[str] = field(default_factory=lambda: deque(maxlen=200))  # its last lines of text
    refusal: InputError | None = None  # raised only if its numbers are wanted
    named_cell: Callable[[int, int], str] | None = None  # if the user gave its range

    def cell(self, line: int, place: int) -> str:
        return (self.named_cell or self.sheet.cell)(line, place)

    def place(self, line: int) -> str:
        return self.sheet.place(line)

    def check(self) -> None:
        if self.refusal is not None:
            raise self.refusal

    def wants(self, period: Period | None, years: tuple[int, int] | None) -> bool:
        """Whether a row of `period` is to be kept. Its year is noted either way."""
        if period is not None:
            self.years.add(period.first)
        return period is None or within(period, years)

    def keep(self, record: Record) -> None:
        self.records.append(record)
        if len(self.records) * len(self.layout.headers) > MAX_KEPT_CELLS:
            raise InputError(
                f"Over {MAX_KEPT_CELLS:,} cells are left after filtering, which is the limit. "
                "Narrow them with country, years or where."
            )


def within(period: Period, years: tuple[int, int] | None) -> bool:
    return years is None or (period.first <= years[1] and period.first + period.span > years[0])
