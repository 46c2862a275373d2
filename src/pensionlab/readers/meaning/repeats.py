"""Repeated rows, which give the same cell twice, as variants and regions do."""

from collections import defaultdict
from collections.abc import Sequence

from pensionlab.errors import InputError
from pensionlab.readers.cells.sheet import keyed_option, listed, option
from pensionlab.readers.labels import is_age
from pensionlab.readers.meaning.series import Cell
from pensionlab.readers.request import LayoutError
from pensionlab.readers.table.model import Tags
from pensionlab.readers.vocabulary import TOTAL, is_central, plain, role_of

_ROUNDING = 0.001


def once_each(cells: list[Cell], notes: list[str], *, counts: bool) -> list[Cell]:
    """Keep the central variant and the total over any other label. Ask about anything else."""
    while True:
        by_key: defaultdict[object, list[Cell]] = defaultdict(list)
        for cell in cells:
            by_key[cell.period, cell.ages and cell.ages[:2], cell.sex].append(cell)
        repeated = [same for same in by_key.values() if len(same) > 1]
        clashes = [same for same in repeated if len({(cell.value, cell.tags) for cell in same}) > 1]
        if not clashes:
            if repeated:
                notes.append(
                    f"{len(repeated):,} cells are given more than once alike, and count once."
                )
            return [same[0] for same in by_key.values()]
        fewer = _narrowed(cells, clashes[0], notes, counts)
        if fewer is None:
            first, *_ = same = clashes[0]
            places = list(dict.fromkeys(cell.place for cell in same))
            raise repeat_error(cell_name(first), places, [cell.tags for cell in same], counts)
        cells = fewer


def _differences(tags: Sequence[Tags]) -> dict[str, list[str]]:
    rows = [dict(row) for row in tags]
    headers = dict.fromkeys(header for row in rows for header in row)
    values = {
        header: list(dict.fromkeys(row.get(header, "") for row in rows)) for header in headers
    }
    return {header: seen for header, seen in values.items() if len(seen) > 1}


def _narrowed(
    cells: list[Cell], clash: list[Cell], notes: list[str], counts: bool
) -> list[Cell] | None:
    for header, values in _differences([cell.tags for cell in clash]).items():
        central = [value for value in values if role_of(header) == "variant" and is_central(value)]
        if central and len(central) < len(values):
            notes.append(f"Of several variants, '{central[-1]}' was read.")
            return [cell for cell in cells if is_central(dict(cell.tags).get(header, "medium"))]
        if central and plain(central[0]).startswith("estimate"):
            notes.append("Where a year has both, the estimate was kept rather than the projection.")
            estimate = header, central[0]
            estimated = {cell.period for cell in cells if estimate in cell.tags}
            return [cell for cell in cells if estimate in cell.tags or cell.period not in estimated]
        totals = [value for value in values if TOTAL.fullmatch(plain(value.partition(":")[0]))]
        if counts and not totals:
            totals = [value for value in values if _adds_up(cells, header, value)]
        if len(totals) == 1:
            notes.append(
                f"Of the rows by {header or 'category'}, those for '{totals[0]}' were read."
            )
            return [cell for cell in cells if (header, totals[0]) in cell.tags]
    return None


def _adds_up(cells: list[Cell], header: str, name: str) -> bool:
    """Whether a label that speaks of a total, among other words, is that of all the other rows."""
    if not TOTAL.search(plain(name)):
        return False
    own = sum(cell.value for cell in cells if (header, name) in cell.tags)
    return abs(sum(cell.value for cell in cells) - 2 * own) <= _ROUNDING * own


def cell_name(cell: Cell) -> str:
    age = [f"age {cell.ages.first}"] if is_age(cell.ages) else []
    return " in ".join(age + ([str(cell.period.first)] if cell.period else [])) or "the same thing"


def repeat_error(
    what: str, places: Sequence[str], tags: Sequence[Tags], counts: bool = False
) -> InputError:
    differences = _differences(tags)
    said = f"It has more than one number for {what}"
    if "sheet" in differences:
        sheets = differences["sheet"]
        return LayoutError(
            f"{said}, on the sheets {listed(sheets)}. To choose, {option('sheet', sheets[0])}."
        )
    for header, values in differences.items():
        if header:
            mend = keyed_option("where", header, next(filter(None, values)))
            if counts and role_of(header) is None:
                mend += f"; to add them up, {keyed_option('where', header, '*')}"
            return LayoutError(
                f"{said}, one for each {header}: {listed(values)}. To choose, {mend}."
            )
    return LayoutError(
        f"{said} ({listed(places, 3).lower()}). Delete the repeats, or name the column that tells "
        "them apart with columns or where (--column, --where)."
    )
