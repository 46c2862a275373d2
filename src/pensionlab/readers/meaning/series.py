"""The series that a table holds: what each measures, and its cells."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

from pensionlab.core.spelling import suggest
from pensionlab.errors import InputError
from pensionlab.readers import vocabulary as words
from pensionlab.readers.cells.sheet import is_error, keyed_option
from pensionlab.readers.labels import ALL_AGES, Ages, Period, ages_of, is_age, period_of
from pensionlab.readers.meaning.context import Context, context_of
from pensionlab.readers.request import LayoutError, Request
from pensionlab.readers.table.columns import Column
from pensionlab.readers.table.model import Record, Table, Tags, within
from pensionlab.readers.table.numbers import decimal_mark, is_dash, number_of

COUNTS = ("population", "deaths", "migration")
_EMPTY = "Empty cells were taken as missing, not as zero."


class Cell(NamedTuple):
    period: Period | None
    ages: Ages | None
    sex: int | None
    value: float
    tags: Tags
    place: str
    signed: bool = False  # it had a per-cent sign, which `value` has taken in


@dataclass
class Series:
    table: Table
    context: Context
    columns: list[Column]
    records: list[Record]
    name: str
    label: str  # its name, less what says nothing of the measure; empty for "value" or "male"
    measure: str | None  # a Kind, or a phrase for what else it is; None if nothing says
    headed: bool  # its own header says so, and not just the title
    unit: str | None
    notes: list[str] = field(default_factory=list)

    @property
    def kind(self) -> str | None:
        return "population" if self.measure == words.EXPOSURE else self.measure

    @property
    def heading(self) -> str:
        return f"{self.name} {self.columns[0].text}"

    @property
    def by_birth(self) -> bool:
        """Whether its only years are years of birth, and its ages do not make them one calendar year."""
        layout = self.table.layout
        if "birth_year" not in layout.roles or "year" in layout.roles or self.columns[0].period:
            return layout.born_across
        return year_from_births(self) is None

    @property
    def by_age(self) -> bool:
        groups = chain((column.ages for column in self.columns), (row.ages for row in self.records))
        return any(map(is_age, groups))


def series_of(table: Table) -> list[Series]:
    context, layout = context_of(table), table.layout
    by_label: dict[str, list[Column]] = {}
    for column in layout.columns:
        by_label.setdefault(column.label, []).append(column)
    by_indicator: dict[tuple[str, str], list[Record]] = {}
    places = [layout.place("measure"), layout.place("unit")]
    for record in table.records:
        indicator, unit = ("" if at is None else record.cells[at].strip() for at in places)
        by_indicator.setdefault((indicator, unit), []).append(record)
    found = [
        _series(table, context, by_label, label, indicator, records)
        for label in by_label
        for indicator, records in by_indicator.items()
    ]
    return _indicated(found, table) if layout.indicators else found


def _series(
    table: Table,
    context: Context,
    by_label: dict[str, list[Column]],
    label: str,
    named: tuple[str, str],
    records: list[Record],
) -> Series:
    (indicator, unit), columns = named, by_label[label]
    own = _measure(label, indicator, unit, set(by_label))
    if own == words.SURVIVORS and _are_person_years(columns[0], records[0], table):
        own = words.PERSON_YEARS
    name = indicator or (columns[0].header if len(columns) == 1 else label)
    # A title speaks for a table's only series, or for the one that has no name of its own.
    titled = None if label and len(by_label) > 1 else context.measure
    measure = table.sheet.measure or own or titled
    if context.measure in ("shares or ratios", words.EXPOSURE) and own == "population":
        measure = context.measure if context.publisher else own
    if own == words.MORTALITY and context.measure in ("death_rates", "death_probabilities"):
        measure = context.measure
    stated = words.unit_in(f"{indicator} {columns[0].text}") or words.unit_in(unit) or context.unit
    if stated == "persons":  # "number of persons", under a title that says thousands
        stated = words.unit_in(unit) or context.unit or stated
    name, label = name or "numbers", label or indicator
    return Series(table, context, columns, records, name, label, measure, own is not None, stated)


def _are_person_years(column: Column, first: Record, table: Table) -> bool:
    """A capital L means those, unless the numbers start at a radix, as survivors do."""
    if not re.search(r"(?<![A-Za-z])[n\d]?L[ _]?\(?x", column.text):
        return False
    has_both = any(re.search(r"\bl ?\(?x", other.text) for other in table.layout.columns)
    is_spanned = re.search(r"[n\d]L|, ?n", column.text) is not None
    return has_both or is_spanned or not is_radix(first.cells[column.place])


def is_radix(cell: str) -> bool:
    return bool(re.fullmatch(r"1[0\s.,']*(e\+?\d+)?", cell.strip().lower()))


def _indicated(found: list[Series], table: Table) -> list[Series]:
    """The series that `columns` names by a label or a code in their rows."""
    layout, kept = table.layout, []
    for role, wanted in layout.indicators.items():
        own = [
            replace(
                series,
                columns=[replace(column, named=True) for column in series.columns],
                measure=series.measure if role == "value" else role,
            )
            for series in found
            if words.squeezed(wanted)
            in (words.squeezed(series.records[0].cells[at]) for at in layout.roles["measure"])
        ]
        if not own:
            known = [*filter(None, layout.headers), *(series.name for series in found)]
            raise LayoutError(f"It has no column '{wanted}'. {suggest(wanted, known[:60])}")
        kept += own
    named = {series.kind for series in kept}
    return kept + [
        each for each in found if "value" not in layout.indicators and each.kind not in named
    ]


def _measure(label: str, indicator: str, unit: str, labels: set[str]) -> str | None:
    symbols = {word for other in labels for word in other.split()}
    if label in ("dx", "ex") and {"dx", "ex"} <= labels and not symbols & {"lx", "qx", "px"}:
        return "deaths" if label == "dx" else words.EXPOSURE
    # Beside N(x), M(x) is a commutation column and no death rate.
    if "dx" in label.split() or ("mx" in label.split() and {"nx", "dx", "qx"} <= symbols):
        return words.LIFE_TABLE
    if label == "m":
        return "death_rates" if "q" in labels else None
    measure = words.measure_in(label) or words.measure_in(indicator)
    if measure == "deaths" and any(words.measure_in(other) == words.SURVIVORS for other in labels):
        return words.LIFE_TABLE
    if measure is None and words.plain(unit).split()[:1] in (["yr"], ["year"], ["years"]):
        return "life expectancies"
    return measure


def decimal_of(table: Table, request: Request, whole: bool = False) -> str | None:
    """`whole` says that the numbers count persons, so that 1,234 cannot be a fraction."""
    places = [column.place for column in table.layout.columns]
    rows = chain((record.cells for record in table.records), table.sample)
    cells = (row[at] for row in rows for at in places if at < len(row))
    if mark := request.decimal or decimal_mark(cells):
        return mark
    commas = any("," in record.cells[at] for record in table.records for at in places)
    if table.sheet.separator in (",", " ") and not commas:
        return "."
    return ("." if commas else ",") if whole else None


def cells_of(series: Series, request: Request, kind: str) -> Iterator[Cell]:
    table, columns = series.table, series.columns
    unit = request.unit or series.unit or series.context.customary_unit(series.measure)
    counted = kind in COUNTS or request.counts
    whole = counted and (unit == "persons" or (unit is None and table.sheet.separator == ","))
    decimal = decimal_of(table, request, whole)
    table.check()
    by_birth, born = series.by_birth, table.layout.place("birth_year")
    across = any(column.ages for column in columns)
    _check_headers(series, request, counted, across)
    sheet = (("sheet", table.sheet.name),) if table.sheet.name else ()
    for record in series.records:
        place, tags = table.place(record.line), record.tags + sheet
        for column in columns:
            period = column.period or record.period
            if by_birth and born is not None:
                period = _born(record.cells[born], place)
            if period is not None and not by_birth and not within(period, request.years):
                continue
            text = record.cells[column.place]
            if not text.isdecimal():
                _check_no_error(table, record, column.place, kind)
            value = number_of(text, decimal, place)
            if is_dash(text) and counted:
                value = 0.0
                series.notes.append("A dash was taken as nobody.")
            if math.isnan(value):
                if _EMPTY not in series.notes:
                    series.notes.append(_EMPTY)
                continue
            ages = column.ages or (ages_of(column.header) or ALL_AGES if across else record.ages)
            sex = record.sex if column.sex is None else column.sex
            yield Cell(period, ages, sex, value, tags, place, text.rstrip()[-1] in "%‰")


def _check_no_error(table: Table, record: Record, place: int, kind: str) -> None:
    """Where a missing number does no harm, `#N/A` is taken as one."""
    text = record.cells[place].strip()
    if is_error(text) or (text == "#N/A" and kind in ("migration", "values")):
        raise InputError(
            f"{table.cell(record.line, place)} holds the error {text}. Mend its formula, or to take such cells "
            f"as empty, {keyed_option('labels', text, '')}."
        )


def _born(text: str, place: str) -> Period:
    if (period := period_of(text)) is None or period.span > 1:
        raise LayoutError(f"{place}: '{text.strip()[:40]}' is not one year of birth.")
    return period


def _check_headers(series: Series, request: Request, counted: bool, across: bool) -> None:
    sexes = [column.sex for column in series.columns if column.ages or not across]
    if None in sexes and len(set(sexes)) > 1:
        raise LayoutError(
            f"Some columns of '{series.name}' have a sex above them and some have none. "
            "Put each sex in the first column of its group, or in every header."
        )
    layout = series.table.layout
    if series.by_birth and counted:
        raise LayoutError("Its counts are by year of birth, and we need them by calendar year.")
    if series.context.by_cohort and not series.by_birth and "year" not in dict(request.columns):
        mend = "Name its cells, with the years' row as rows = { birth_year = 2 } or as rows = { year = 2 }."
        if (place := layout.place("year")) is not None:
            born, year = (
                keyed_option("columns", role, layout.headers[place])
                for role in ("birth_year", "year")
            )
            mend = f"If its years are years of birth, {born}; if they are calendar years, {year}."
        raise LayoutError(f"Its title says that it is by year of birth. {mend}")


def year_from_births(series: Series) -> int | None:
    """The year at whose end everyone born in a row's year has that row's age."""
    place = series.table.layout.place("birth_year")
    if place is None:
        return None
    births = ((record.cells[place].strip(), record.ages) for record in series.records)
    years = {
        int(born) + ages.first
        for born, ages in births
        if born.isdecimal() and len(born) == 4 and is_age(ages)
    }
    return years.pop() if len(years) == 1 else None
