"""A table whose cells the user names. Nothing is taken from titles, headers or the file's name."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

from pensionlab.errors import InputError
from pensionlab.readers.cells.limits import MAX_KEPT_CELLS, check_extent
from pensionlab.readers.cells.opening import sheets_of
from pensionlab.readers.cells.sheet import (
    Row,
    Sheet,
    column_number,
    keyed_option,
    letters,
    listed,
    option,
)
from pensionlab.readers.labels import ages_among, period_of, sex_of
from pensionlab.readers.request import Request
from pensionlab.readers.table.columns import LABEL_ROLES, SEX_ROLES, Column, Layout
from pensionlab.readers.table.model import Record, Table
from pensionlab.readers.table.numbers import are_blank, is_number
from pensionlab.readers.table.selection import Conditions, Countries

_T = TypeVar("_T")
_Said = dict[str, tuple[str, str]]  # by role: a label, and the name of its cell
_RANGE = re.compile(r"([A-Z]{1,3})([1-9]\d{0,7}):([A-Z]{1,3})([1-9]\d{0,7})?")
_SPAN = re.compile(r"([A-Z]{1,3})(?::([A-Z]{1,3}))?")
_WHAT = {"year": "a year", "birth_year": "a year", "age": "an age", "sex": "a sex"}
_SPELT = {
    "a year": "2024 or 2020-2024",
    "an age": "64, 60-64 or 85+",
    "a sex": "female, male or both",
}


def not_a_label(text: str, what: str) -> str:
    if what == "a sex" and text.isdecimal():
        mend = keyed_option("columns", "male", "CODE")
        return f"'{text}' is not a sex. Name the codes: {mend}, and the same for female."
    mend = keyed_option("labels", text, "MEANING")
    return f"'{text[:40]}' is not {what}. To say which it is, as {_SPELT[what]}, {mend}."


@dataclass
class _Grid:
    """Lines of cells. They are the sheet's rows, or its columns where each series has a row."""

    sheet: Sheet
    lines: dict[int, Row]
    first: int  # of the cells in each line
    turned: bool = False

    def cell(self, line: int, place: int) -> str:
        row, column = (self.first + place, line) if self.turned else (line, self.first + place)
        return self.sheet.cell(row, column - self.sheet.first_column)


def named_table(request: Request) -> Table:
    named = dict(request.columns)
    codes = {
        named.pop(role): code
        for role, code in SEX_ROLES.items()
        if "sex" in named and role in named
    }
    grid, columns, across = _arranged(replace(request, columns=tuple(named.items())))
    width = max(map(len, grid.lines.values()))
    names = [
        str(at) if grid.turned else letters(at) for at in range(grid.first, grid.first + width)
    ]
    layout = Layout(names, [[name] for name in names])
    layout.roles = {role: places for role, places in columns.items() if role in LABEL_ROLES}
    layout.sex_codes = codes
    layout.born_across = "birth_year" in across
    labels = {role: _across(grid, role, line, columns) for role, line in across.items()}
    for role, places in columns.items():
        for place in () if role in LABEL_ROLES else places:
            said = {
                name: (labels[name][place], grid.cell(at, place)) for name, at in across.items()
            }
            layout.columns.append(_column(grid, role, place, said, across))
    layout.others = [layout.require(header) for header, _ in request.where]
    countries, conditions = Countries(request), Conditions(request, layout)
    for column in layout.columns:
        layout.headers[column.place] = column.header
    sheet = grid.sheet
    table = Table(
        sheet, [], layout, [], countries, conditions, notes=sheet.notes, named_cell=grid.cell
    )
    for record in _records(grid, table, set(across.values())):
        if table.wants(record.period, request.years):
            table.keep(record)
    return table


def _arranged(request: Request) -> tuple[_Grid, dict[str, list[int]], dict[str, int]]:
    """The cells, the places of each role in a line, and the lines that label the places."""
    found = _RANGE.fullmatch(re.sub(r"[\s$]", "", request.range or "").upper())
    left, right = (column_number(found[1]), column_number(found[3])) if found else (0, 0)
    lines = range(int(found[2]), int(found[4] or 10**9) + 1) if found else range(0)
    if left > right or not lines:
        raise InputError(
            f"range is '{request.range}'. Give its first and last cell, as in A7:C107."
        )
    rows = dict(request.rows)
    grid = _read(request, lines, set(rows.values()), range(left, right + 1))
    columns = {role: _places(role, given, grid) for role, given in request.columns}
    series = [role for role in (*columns, *rows) if role not in LABEL_ROLES]
    if twice := columns.keys() & rows.keys():
        raise InputError(f"{min(twice)} is in both columns and rows. Keep one.")
    if not series or not (set(series) <= columns.keys() or set(series) <= rows.keys()):
        raise InputError(
            "With range, name where the numbers are, all in columns or all in rows: "
            f"{keyed_option('columns', 'value', letters(right))}."
        )
    if series[0] in columns:
        return grid, columns, rows
    top = min(grid.lines)
    check_extent(max(grid.lines) - top, right - left + 1, MAX_KEPT_CELLS)
    down = [
        grid.lines.get(line, [""] * (right - left + 1)) for line in range(top, max(grid.lines) + 1)
    ]
    turned = _Grid(grid.sheet, dict(enumerate(map(list, zip(*down, strict=True)), left)), top, True)
    by_role = {role: [line - top] for role, line in rows.items()}
    return turned, by_role, {role: left + places[0] for role, places in columns.items()}


def _read(request: Request, lines: range, others: set[int], columns: range) -> _Grid:
    grids: list[_Grid] = []
    last = max([lines[-1], *others])
    for sheet in sheets_of(request):
        kept: dict[int, Row] = {}
        for line, row in sheet.rows:
            if line > last:
                break
            if line in lines or line in others:
                check_extent(len(kept), len(columns), MAX_KEPT_CELLS)
                cells = ([""] * sheet.first_column + row)[columns.start : columns.stop]
                kept[line] = [cell.strip() for cell in cells] + [""] * (len(columns) - len(cells))
        grids.append(_Grid(sheet, kept if not grids else {}, columns.start))
    if len(grids) > 1:
        names = [grid.sheet.name for grid in grids]
        raise InputError(
            f"It has the sheets {listed(names)}. To choose, {option('sheet', names[0])}."
        )
    if not grids or not any(any(row) for line, row in grids[0].lines.items() if line in lines):
        raise InputError(f"The range {request.range} is empty. Check it, and the sheet.")
    if missing := others - grids[0].lines.keys():
        raise InputError(f"It has no row {min(missing)}. Check rows.")
    return grids[0]


def _places(role: str, given: str, grid: _Grid) -> list[int]:
    """Letters such as C, C:M or C,F, or a header in the range's first row."""
    header = next(iter(grid.lines.values()))
    places: list[int] = []
    for part in re.sub(r"[\s$]", "", given).split(","):
        found = _SPAN.fullmatch(part) or _SPAN.fullmatch(part.upper() * (given not in header))
        first, last = map(column_number, (found[1], found[2] or found[1])) if found else (-1, -1)
        if not grid.first <= first <= last < grid.first + len(header):
            if header.count(given) == 1:
                return [header.index(given)]
            span = f"{letters(grid.first)} to {letters(grid.first + len(header) - 1)}"
            raise InputError(
                f"With range, the column of {role} goes by its letter, from {span}, and '{given}' is none of them."
            )
        places += range(first - grid.first, last - grid.first + 1)
    if role in LABEL_ROLES and len(places) > 1:
        raise InputError(f"The {role} needs one column, and '{given}' is several.")
    return places


def _across(grid: _Grid, role: str, line: int, columns: dict[str, list[int]]) -> Row:
    """A merged cell's text is in its first place only."""
    if role == "country":
        raise InputError("Countries cannot run across. Narrow range to one country's cells.")
    labels = {at for name, places in columns.items() if name in LABEL_ROLES for at in places}
    spread = [""]
    for place, cell in enumerate(grid.lines[line]):
        spread.append("" if place in labels else cell or spread[-1])
    return spread[1:]


def _label(said: _Said, role: str, parse: Callable[[str], _T | None]) -> _T | None:
    if role not in said:
        return None
    text, cell = said[role]
    if (found := parse(text)) is None:
        if not text:
            raise InputError(f"{cell} is empty, and {_WHAT[role]} is needed there. Check range.")
        raise InputError(f"{cell}: {not_a_label(text, _WHAT[role])} Or leave it out of range.")
    return found


def _column(grid: _Grid, role: str, place: int, said: _Said, lines: dict[str, int]) -> Column:
    sex = SEX_ROLES.get(role, _label(said, "sex", sex_of))
    period = _label(said, "year", period_of) or _label(said, "birth_year", period_of)
    ages = _label(said, "age", ages_among(grid.lines[lines["age"]])) if "age" in said else None
    series = "" if role in ("value", "female", "male") else role
    return Column(place, role, series, "", sex, period, ages, named=True)


def _records(grid: _Grid, table: Table, labelling: set[int]) -> Iterator[Record]:
    """An empty label repeats the one above, and a first line with no numbers is a header."""
    layout = table.layout
    places = {role: at for role, (at,) in layout.roles.items()}
    ages = ages_among(row[places["age"]] for row in grid.lines.values() if "age" in places)
    above = dict.fromkeys([*places.values(), *layout.others], "")
    body = [(line, row) for line, row in grid.lines.items() if line not in labelling and any(row)]
    for index, (line, row) in enumerate(body):
        cells = [row[column.place] for column in layout.columns]
        if index == 0 and any(cells) and not any(map(is_number, row)):
            continue
        for place, last in above.items():
            row[place] = above[place] = row[place] or last
        if are_blank(cells) or not table.conditions.hold(row, ""):
            continue
        if "country" in places and not table.countries.admit(
            (row[places["country"]],), table.records
        ):
            continue
        said = {role: (row[at], grid.cell(line, at)) for role, at in places.items()}
        _label(said, "birth_year", period_of)
        period, group = _label(said, "year", period_of), _label(said, "age", ages)
        sex = _label(said, "sex", lambda text: layout.sex_codes.get(text, sex_of(text)))
        tags = tuple((layout.headers[place], row[place]) for place in layout.others)
        yield Record(line, period, group, sex, tags, row)
