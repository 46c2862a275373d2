"""Named series by year, from a table with a row or a column for each year."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.core.spelling import suggest
from pensionlab.errors import InputError
from pensionlab.readers.cells.sheet import is_error, keyed_option, listed, option
from pensionlab.readers.meaning.repeats import repeat_error
from pensionlab.readers.meaning.series import decimal_of
from pensionlab.readers.meaning.units import are_alike
from pensionlab.readers.request import LayoutError, Request, Yearly
from pensionlab.readers.table.model import Record, Table, within
from pensionlab.readers.table.numbers import number_of
from pensionlab.readers.vocabulary import plain, role_of, squeezed

_MOST_VARIABLES = 500
PER_CENT = ("percent", "pct")
CURRENCY = re.compile(
    r"\b(eur|euros?|usd?|dollars|gbp|pounds|chf|sek|nok|dkk|cad|aud|nzd|jpy|cny|inr|pln|czk|huf|brl|zar)\b"
)


def yearly_of(tables: list[Table], request: Request, wanted: Mapping[str, Sequence[str]]) -> Yearly:
    table = _table(tables, request, wanted)
    table.check()
    headers, units, records = _by_year(table, request)
    periods = [record.period for record in records if record.period]
    if part := next((period.part for period in periods if period.part), None):
        raise LayoutError(f"Its rows are each for a {part}. Use a table with one for each year.")
    places = _places(headers, request, wanted)
    by_year: dict[int, list[Record]] = {}
    pairs = {period for period in periods if period.span == 2}
    fiscal = any(each._replace(first=each.first + 1) in pairs for each in pairs)
    if fiscal:
        table.notes.append("A fiscal year, such as 2026/27, goes by the year in which it begins.")
    for record in records:
        if record.period is not None and record.period.span > 1 + fiscal:
            table.notes.append("Rows for periods of several years were left out.")
        elif record.period is not None:
            by_year.setdefault(record.period.first, []).append(record)
    if not by_year:
        raise LayoutError("It has no rows for single years. Use a table with one for each year.")
    for year, same in by_year.items():
        if len(same) > 1:
            lines = [table.place(record.line) for record in same]
            raise repeat_error(str(year), lines, [record.tags for record in same])
    decimal, rows = decimal_of(table, request), [by_year[year][0] for year in sorted(by_year)]
    for row, at in product(rows, places.values()):
        if is_error(row.cells[at]):
            named = "year" in table.layout.roles and "measure" not in table.layout.roles
            where = (
                table.cell(row.line, at)
                if named
                else f"'{headers[at]}' of {row.period and row.period.first}"
            )
            raise InputError(f"{where} holds the error {row.cells[at].strip()}. Mend its formula.")
    series = {
        name: np.array([number_of(row.cells[at], decimal, table.place(row.line)) for row in rows])
        for name, at in places.items()
    }
    return Yearly(
        year=np.array(sorted(by_year)),
        series=series,
        headers={name: headers[at] for name, at in places.items()},
        assumptions=tuple(dict.fromkeys(table.notes)),
        units={name: units[at] for name, at in places.items() if at in units},
        signed=frozenset(
            name
            for name, at in places.items()
            if _is_signed(headers[at], [row.cells[at] for row in rows], series[name], table)
        ),
        unread=tuple(header for at, header in enumerate(headers) if at not in places.values()),
    )


def _is_signed(header: str, cells: list[str], values: Array, table: Table) -> bool:
    signs = np.array([cell.rstrip().endswith(("%", "‰")) for cell in cells])
    with_sign, without = (np.nan_to_num(values[signs == side]).tolist() for side in (True, False))
    if any(with_sign) and not are_alike(with_sign, without, table):
        raise InputError(
            f"Only some numbers of '{header}' have a per-cent sign. Give them all one."
        )
    return any(with_sign)


def with_units(headers: Sequence[str], units: Sequence[str]) -> tuple[str, ...]:
    """Each header alone, and then ending in each unit."""
    return tuple(f"{header} {unit}".strip() for header in headers for unit in ("", *units))


def header_key(header: str) -> str:
    """What must match in a header. Its currency need not."""
    return re.sub(r"\b(in|of)\b", "", CURRENCY.sub("", plain(header))).replace(" ", "")


def is_yearly(table: Table) -> bool:
    return "year" in table.layout.roles or any(column.period for column in table.layout.columns)


def _table(tables: list[Table], request: Request, wanted: Mapping[str, Sequence[str]]) -> Table:
    dated = list(filter(is_yearly, tables))
    if not dated:
        raise LayoutError(
            f"It has no years among its columns: {listed(tables[0].layout.headers)}. "
            f"To name theirs, {keyed_option('columns', 'year', 'HEADER')}."
        )
    known = {header_key(header) for headers in wanted.values() for header in headers}
    known |= {header_key(header) for role, header in request.columns if role in wanted}
    useful = [table for table in dated if known & set(map(header_key, _by_year(table, request)[0]))]
    if len(useful) > 1:
        names = [table.sheet.name for table in useful]
        raise LayoutError(
            f"Several sheets could be meant: {listed(names)}. To choose, {option('sheet', names[0])}."
        )
    return (useful or dated)[0]


def _by_year(table: Table, request: Request) -> tuple[list[str], dict[int, str], list[Record]]:
    """Headers, any units under them, and a row for each year, however the table runs."""
    layout = table.layout
    if table.named_cell is not None:
        if "year" not in layout.roles:
            raise InputError("Name the years and the series alike, all in columns or all in rows.")
        return layout.headers, {}, table.records
    if "year" not in layout.roles:
        return _turned(table, request)
    if "measure" in layout.roles and len(layout.columns) == 1:
        return _side_by_side(table)
    # Under a row of units, the names are those beside the header of the years.
    names = [stack[0] if stack else "" for stack in layout.stacks]
    units_below = role_of(names[layout.roles["year"][0]]) == "year"
    if not units_below or len(set(names)) < len(set(layout.headers)):
        return layout.headers, {}, table.records
    units = {at: " ".join(rows[1:]) for at, rows in enumerate(layout.stacks)}
    return names, units, table.records


def _turned(table: Table, request: Request) -> tuple[list[str], dict[int, str], list[Record]]:
    """From a column for each year."""
    layout, rows = table.layout, table.records
    unit = layout.place("unit")
    label = min((at for at in layout.others if at != unit), default=0)
    units = {} if unit is None else {at: row.cells[unit] for at, row in enumerate(rows)}
    years = [
        Record(
            rows[0].line, column.period, None, None, (), [row.cells[column.place] for row in rows]
        )
        for column in layout.columns
        if column.period and within(column.period, request.years)
    ]
    return [row.cells[label].strip() for row in rows], units, years


def _side_by_side(table: Table) -> tuple[list[str], dict[int, str], list[Record]]:
    """From a row for each year and variable. A variable that comes twice starts another row."""
    layout = table.layout
    named, unit, value = layout.roles["measure"][0], layout.place("unit"), layout.columns[0].place
    names = list(dict.fromkeys(record.cells[named].strip() for record in table.records))
    if len(names) > _MOST_VARIABLES:
        raise InputError(
            f"It has {len(names):,} variables. Keep those that are needed, with where."
        )
    apart = {layout.headers[at] for at in (named, unit) if at is not None}
    units: dict[int, str] = {}
    rows: dict[object, Record] = {}
    repeats: Counter[object] = Counter()
    for record in table.records:
        at = names.index(record.cells[named].strip())
        tags = tuple(tag for tag in record.tags if tag[0] not in apart)
        repeats[record.period, tags, at] += 1
        key = record.period, tags, repeats[record.period, tags, at]
        row = rows.setdefault(key, record._replace(tags=tags, cells=[""] * len(names)))
        row.cells[at] = record.cells[value]
        if unit is not None:
            units[at] = record.cells[unit]
    return names, units, list(rows.values())


def _places(
    headers: list[str], request: Request, wanted: Mapping[str, Sequence[str]]
) -> dict[str, int]:
    named, places = dict(request.columns), {}
    if request.range is not None:
        return {name: headers.index(name) for name in wanted if name in headers}
    exact, keys = list(map(squeezed, headers)), list(map(header_key, headers))
    for name, candidates in wanted.items():
        for candidate in [named[name]] if name in named else candidates:
            found = [at for at, known in enumerate(exact) if known == squeezed(candidate)] or [
                at for at, known in enumerate(keys) if known == header_key(candidate)
            ]
            if len(found) > 1:
                raise LayoutError(
                    f"It has {len(found)} series called '{candidate}'. Rename all but one."
                )
            if found:
                places[name] = found[0]
                break
        if name in named and name not in places:
            raise LayoutError(
                f"It has no column '{named[name]}'. {suggest(named[name], headers[:60])}"
            )
    return places
