"""Units: conversion to persons and fractions, and checks that the result is plausible."""

from pensionlab.errors import InputError
from pensionlab.readers.cells.sheet import option
from pensionlab.readers.meaning.series import COUNTS, Cell, Series
from pensionlab.readers.request import Request
from pensionlab.readers.table.model import Table
from pensionlab.readers.vocabulary import unit_in, unit_remarked

_OF_COUNTS = {"persons": 1.0, "thousands": 1e3, "ten_thousands": 1e4, "millions": 1e6}
_OF_RATES = {
    "fraction": 1.0,
    "per_cent": 1e-2,
    "per_thousand": 1e-3,
    "per_ten_thousand": 1e-4,
    "per_hundred_thousand": 1e-5,
}
OF_PAY = {"per_year": 1.0, "per_month": 12.0, "per_week": 52.0}
# No country has this many thousands, so a larger total is of persons.
_MOST_THOUSANDS = 1.8e6


def scaled(
    cells: list[Cell], series: Series, request: Request, kind: str
) -> tuple[list[Cell], str]:
    """The cells in persons or fractions, and the unit that the file has them in."""
    factors = _OF_COUNTS if kind in COUNTS else _OF_RATES
    factors = _OF_COUNTS | _OF_RATES | OF_PAY if kind == "values" else factors
    unit = _unit(cells, series, request, kind, factors)
    if factors.get(unit, 1) == 1:
        return cells, unit
    series.notes.append(f"The numbers are {'in ' * (unit in _OF_COUNTS)}{unit.replace('_', ' ')}.")
    return [
        cell if cell.signed else cell._replace(value=cell.value * factors[unit]) for cell in cells
    ], unit


def _unit(
    cells: list[Cell], series: Series, request: Request, kind: str, factors: dict[str, float]
) -> str:
    if request.unit is not None:
        if request.unit not in factors:
            raise InputError(
                f"The unit {request.unit} does not fit {kind}. Use {' or '.join(list(factors)[:2])}."
            )
        return request.unit
    signed = any(cell.signed for cell in cells)
    if kind in COUNTS and (signed or series.unit in _OF_RATES):
        raise InputError(
            f"It holds shares or rates, not numbers of people. If they are, {option('unit', 'persons')}."
        )
    stated = series.unit if series.unit in factors else None
    if signed and stated is None:
        with_sign, without = (
            [c.value for c in cells if c.signed == side] for side in (True, False)
        )
        if not are_alike(with_sign, without, series.table):
            raise InputError(
                "Some of its numbers have a per-cent sign and some have none. Give them all one, "
                f"or say what the others are: {option('unit', 'fraction')}, or per_cent."
            )
        return "per_cent" if not any(without) else "fraction"
    if stated in _OF_COUNTS and stated != "persons" and series.table.sheet.shows_less:
        raise InputError(
            f"It speaks of {stated}, but its format shows numbers smaller than they are, so they may be persons. "
            f"To say which, {option('unit', 'persons')}, or {stated}."
        )
    for section in {dict(tags).get("section", "") for tags in {cell.tags for cell in cells}}:
        own = unit_remarked(section, is_title=True)
        if own in factors and factors[own] != factors.get(stated or "", 1):
            raise InputError(
                f"Its section '{section[:60]}' has a unit of its own. Read it alone, with where or range, and "
                f"{option('unit', own)}."
            )
    if stated and factors[stated] != 1 and _title_may_not_apply(series):
        raise InputError(
            f"Its title says {stated.replace('_', ' ')}, which may not be true of '{series.name}' "
            f"among its several series. Put the unit in the header, or {option('unit', stated)}."
        )
    if unit := stated or series.context.customary_unit(series.measure):
        return unit
    if kind not in COUNTS:
        return "as given" if kind == "values" else "fraction"
    if not series.context.in_persons:
        if series.measure != "exposure" and kind != "deaths" and _may_be_thousands(cells):
            raise InputError(
                "Its counts have decimals and no unit, so they could be persons or thousands. "
                f"To say which, {option('unit', 'thousands')}, or persons."
            )
        series.notes.append("No unit is stated, so the counts were taken as persons.")
    return "persons"


def are_alike(with_sign: list[float], without: list[float], table: Table) -> bool:
    """A workbook may show only some of a column's fractions as per cents."""
    most = 0 if table.sheet.separator else 3 * max(map(abs, with_sign), default=0)
    return all(abs(value) <= most for value in without)


def _title_may_not_apply(series: Series) -> bool:
    titled = series.unit == series.context.unit != unit_in(series.heading)
    among_several = bool(series.label) and series.table.layout.several
    return titled and among_several and not series.context.publisher


def _may_be_thousands(cells: list[Cell]) -> bool:
    first = [cell.value for cell in cells if cell.period == cells[0].period]
    # A mean of two counts ends in a half.
    return sum(first) < _MOST_THOUSANDS and any(2 * cell.value % 1 for cell in cells)


def check_range(cells: list[Cell], kind: str) -> None:
    spoken = kind.replace("_", " ")
    for cell in cells:
        if cell.value < 0 and kind not in ("migration", "values"):
            raise InputError(
                f"{cell.place}: {cell.value:g} is negative, which {spoken} cannot be. Correct it."
            )
        if cell.value > _ceiling(cell, kind):
            raise InputError(
                f"{cell.place}: {cell.value:g} is too high for {spoken}. Correct it, or say "
                f"what the unit is: {option('unit', 'per_thousand')}, or per_cent."
            )


def _ceiling(cell: Cell, kind: str) -> float:
    if kind == "death_rates":  # among the few who are very old, a rate can be far above 1
        return 1.5 if cell.ages and cell.ages.first < 80 else 100
    return {"death_probabilities": 1 + 1e-9, "fertility": 0.6}.get(kind, 1e15)
