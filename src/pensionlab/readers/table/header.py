"""A table's header: where the sheet's title ends, and where the header and the rows begin."""

import re
from dataclasses import dataclass
from itertools import pairwise

from pensionlab.readers.cells.sheet import Row
from pensionlab.readers.labels import ages_of, is_age, period_of
from pensionlab.readers.table.numbers import is_missing, is_number
from pensionlab.readers.vocabulary import role_of, sex_in, speaks_of_age, squeezed, unit_in

_MOST_HEADER_ROWS = 5
_DEEPEST = 12


@dataclass(frozen=True)
class Split:
    title: list[str]
    header: list[Row]
    top: int  # the place of the header's first row
    body: int  # the place of the first row after the header


def split_head(rows: list[Row], named: set[str]) -> Split | None:
    """None if there is no table. `named` holds the headers that the user gave, squeezed."""
    start = _anchor(rows, named)
    first = next((at for at in range(start, len(rows)) if _is_data(rows[at], named)), None)
    if first is None:
        return None
    width = max(map(len, rows[first : first + 5]))
    margin = min(_first_filled(row) for row in rows[max(start - 1, 0) : first + 5] if any(row))
    heading = [at for at in range(first) if any(rows[at][margin + 1 :])]
    if not heading:
        return None
    top = end = heading[-1]
    while top > 0 and end - top + 1 < _MOST_HEADER_ROWS:
        if top < start and not (top - 1 in heading and _spans(rows[top - 1], margin, width)):
            break
        if top >= start and not start and top - 1 not in heading:
            break
        top -= 1
    top = min(top, _corner(rows, min(start or end + 1, end + 1) - 1, margin))
    header = [row for row in rows[top:end] if any(row) and not _is_stray(row)]
    title = [
        " ".join(filter(None, row))
        for row in (*rows[:top], *filter(_is_stray, rows[top:end]))
        if any(row)
    ]
    return Split(title, [*header, rows[end]], top, end + 1)


def _corner(rows: list[Row], lowest: int, margin: int) -> int:
    """Where a deep header begins: at the merged cell over its first column, or at the start of a split name."""
    above = [at for at in range(max(lowest - _DEEPEST, 0), lowest) if any(rows[at][: margin + 1])]
    if above:
        corner, *across = rows[above[-1]][margin:] or [""]
        if speaks_of_age(corner) and any(sex_in(cell) is not None for cell in across):
            is_merged = not rows[lowest][margin] or role_of(rows[lowest][margin]) == "age"
            if is_merged and not corner.endswith(":"):
                return above[-1]
    pairs = zip(rows[lowest - 1], rows[lowest], strict=False) if lowest else ()
    return lowest - any(a and b and role_of(f"{a} {b}") == "birth_year" for a, b in pairs)


def _is_stray(row: Row) -> bool:
    """A lone number, such as a table's radix, heads nothing, and a lone unit in brackets is the whole table's."""
    cells = [cell for cell in row if cell]
    if len(cells) != 1:
        return False
    is_unit = re.match(r"(?i)[(\[\uff08]|unit", cells[0]) and unit_in(cells[0])
    return bool(is_unit) or (is_number(cells[0]) and not (period_of(cells[0]) or ages_of(cells[0])))


def _first_filled(row: Row) -> int:
    return next(place for place, cell in enumerate(row) if cell)


def _spans(row: Row, margin: int, width: int) -> bool:
    """Whether a row heads groups of columns, and is not a sentence split at its commas."""
    lead = row[margin]
    if not lead or (len(lead.split()) == 1 and sex_in(lead) is not None):
        return True
    return len(row) >= width and not lead.endswith(":") and len(lead.split()) <= 2


def _names_an_axis(row: Row, named: set[str]) -> bool:
    return any(
        role_of(cell) in ("age", "year", "age_start", "birth_year") or squeezed(cell) in named
        for cell in row
        if cell
    )


def _anchor(rows: list[Row], named: set[str]) -> int:
    """The place after the fullest row that names ages or years and holds no data, or else 0."""
    best, anchor, run = 1, 0, 0
    for place, row in enumerate(rows):
        filled = sum(map(bool, row))
        if _is_data(row, named):
            run += 1
            if run > 2 and (anchor or run > 10):
                break
        elif filled > best and _names_an_axis(row, named):
            best, anchor, run = filled, place + 1, 0
    return anchor


def _is_data(row: Row, named: set[str]) -> bool:
    cells = [cell for cell in row if cell]
    if len(cells) < 2 or _is_axis(row, named):
        return False
    if any(map(is_number, cells[1:])) and not (
        role_of(cells[0]) == "age" or cells[0].endswith(":")
    ):
        return True
    labelled = any(ages_of(cell) or period_of(cell) for cell in cells[:-1])
    # A row that starts with an age is no header, even if its number is spoilt.
    aged = cells[0].isdecimal() and ages_of(cells[0]) is not None
    return (aged or (labelled and is_missing(cells[-1]))) and not _names_an_axis(row, named)


def _is_axis(row: Row, named: set[str]) -> bool:
    """Whether the numbers in a row are years or ages that head columns."""
    cells = [cell for cell in row if cell]
    numbers = [cell for cell in cells if is_number(cell)]
    worded = _names_an_axis(row, named) or role_of(cells[0]) in ("sex", "country", "measure")
    worded = worded or (speaks_of_age(cells[0]) and not ages_of(cells[0]))
    if numbers and all(map(period_of, numbers)):
        years = list(dict.fromkeys(period.first for period in map(period_of, numbers) if period))
        if ages_of(cells[0]) and not worded:
            return False
        return worded or (not any(map(is_number, row[:1])) and (not row[0] or _is_even(years)))
    ages = [group.first for group in map(ages_of, cells) if is_age(group)]
    if not all(map(ages_of, numbers)) or len(ages) < 2 or (row[0] and is_number(row[0])):
        return False
    rising = all(low < high for low, high in pairwise(ages))
    return (worded and rising) or (len(ages) > 4 and _is_even(ages[2:]))


def _is_even(numbers: list[int]) -> bool:
    return {high - low for low, high in pairwise(numbers)} in ({1}, {-1}, {5}, {10})
