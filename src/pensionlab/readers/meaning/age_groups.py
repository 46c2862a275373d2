"""Age groups that do not overlap, made from age labels."""

import math
from collections import defaultdict
from itertools import pairwise

from pensionlab.errors import InputError
from pensionlab.readers.labels import ALL_AGES, REMAINING_AGES, UNKNOWN_AGE, Ages, is_age
from pensionlab.readers.meaning.series import COUNTS, Cell

_OLD = 75  # a table that stops before this age is taken to be a part, with no open group
_TOLERANCE = 0.005  # of a total, for rounding


def grouped(cells: list[Cell], kind: str, ends_open: bool, notes: list[str]) -> list[Cell]:
    labels = {cell.ages for cell in cells if is_age(cell.ages)}
    meanings = _spans(labels, kind, notes)
    last = max(meanings.values())
    if last.bare and _is_open(cells, last, kind, ends_open):
        meanings[Ages(last.first, 1, bare=True)] = Ages(last.first, math.inf)
        notes.append(f"The last age, {last.first}, was taken as {last.first} and over.")
    columns: defaultdict[object, list[Cell]] = defaultdict(list)
    for cell in cells:
        if cell.ages is not None:
            columns[cell.period, cell.sex].append(
                cell._replace(ages=meanings.get(cell.ages, cell.ages))
            )
    return [cell for column in columns.values() for cell in _column(column, kind, notes)]


def _spans(labels: set[Ages], kind: str, notes: list[str]) -> dict[Ages, Ages]:
    meanings = {label: label for label in labels}
    starts = sorted({label.first for label in labels})
    ranges = [label for label in labels if 1 < label.span < math.inf]
    # In "0-1, 1-2" or "20-25, 25-30", each group ends where the next begins.
    touching = sum(label.first + label.span - 1 in starts for label in ranges)
    if (
        len(ranges) > 1
        and len(starts) == len(labels) <= len(ranges) + 2
        and touching >= max(len(ranges) - 1, 2)
    ):
        notes.append("Each age group was taken to end just before the age that starts the next.")
        return meanings | {label: Ages(label.first, label.span - 1) for label in ranges}
    steps = [high - low for low, high in pairwise(starts)]
    abridged = starts[:3] == [0, 1, 5]
    bare = [label for label in labels if label.bare]
    if len(bare) > 2 and not ranges and set(steps[2 * abridged :]) in ({5}, {10}):
        if kind == "death_probabilities" and not abridged:
            raise InputError(
                f"Its ages are {steps[-1]} years apart, so a probability could be for one year or for "
                f"{steps[-1]}. Write groups, as in {starts[1]}-{starts[2] - 1}, or give every age."
            )
        notes.append(f"Each age was taken as the first of a group of {steps[-1]} years.")
        spans = dict(zip(starts, [*steps, steps[-1]], strict=True))
        meanings |= {label: Ages(label.first, spans[label.first], bare=True) for label in bare}
    return meanings


def _is_open(cells: list[Cell], last: Ages, kind: str, ends_open: bool) -> bool:
    def at(age: int) -> list[float]:
        return [cell.value for cell in cells if cell.ages and cell.ages.first == age]

    has_remainder = any(cell.ages == REMAINING_AGES for cell in cells)
    if last.first < _OLD or kind in ("values", "fertility") or has_remainder:
        return False
    if kind == "death_probabilities":
        return min(at(last.first)) >= 1
    if ends_open or last.span > 1:
        return True
    return kind in COUNTS and (last.first >= 100 or sum(at(last.first)) > sum(at(last.first - 1)))


def _column(cells: list[Cell], kind: str, notes: list[str]) -> list[Cell]:
    """The finest groups of one year and sex."""
    by_ages = {cell.ages: cell for cell in cells if cell.ages}
    total, unknown, rest = (
        by_ages.pop(key, None) for key in (ALL_AGES, UNKNOWN_AGE, REMAINING_AGES)
    )
    kept = _finest(list(by_ages), notes)
    if rest and kept and math.isfinite(end := kept[-1].first + kept[-1].span):
        kept.append(Ages(int(end), math.inf))
        by_ages[kept[-1]] = rest._replace(ages=kept[-1])
    column = [by_ages[ages] for ages in kept]
    if kind in (*COUNTS, "values") and unknown and unknown.value:
        notes.append("People of unknown age were left out.")
    if kind in ("population", "deaths") and total and column:
        counted = sum(cell.value for cell in column) + (unknown.value if unknown else 0)
        if abs(counted - total.value) > _TOLERANCE * total.value + len(column) / 2:
            notes.append(
                "The ages do not always add up to the file's own total; the ages were used."
            )
    return column


def _finest(groups: list[Ages], notes: list[str]) -> list[Ages]:
    kept = [ages for ages in groups if ages.span == 1]
    for wide in sorted(set(groups) - set(kept), key=lambda ages: (ages.span, -ages.first)):
        end = wide.first + wide.span
        inside = [ages for ages in kept if ages.first < end and ages.first + ages.span > wide.first]
        length = wide.span if math.isfinite(end) else max(100 - wide.first, 1) * 2
        if not inside:
            kept.append(wide)
        elif 2 * sum(ages.span for ages in inside) < length and min(inside).first >= wide.first:
            kept = [*(ages for ages in kept if ages not in inside), wide]
            notes.append("Where finer ages fill only part of a group, the group was used.")
        else:
            notes.append("Age groups that overlap finer ones were left out.")
    return sorted(kept)
