"""The two ways to read a user's file: by age, and by year."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.core.spelling import suggest
from pensionlab.errors import InputError
from pensionlab.readers.cells.opening import naming
from pensionlab.readers.meaning.by_age import nothing_in, tidied
from pensionlab.readers.meaning.by_year import yearly_of
from pensionlab.readers.meaning.choosing import chosen
from pensionlab.readers.meaning.context import context_of
from pensionlab.readers.meaning.series import Series, series_of
from pensionlab.readers.request import Kind, Request, Tidy, Yearly
from pensionlab.readers.table.columns import LABEL_ROLES, VALUE_ROLES
from pensionlab.readers.table.finding import tables_of
from pensionlab.readers.table.model import Table
from pensionlab.readers.vocabulary import plain

_PAIRS: tuple[tuple[Kind, Kind], ...] = (
    ("death_rates", "death_probabilities"),
    ("deaths", "population"),
)


def read(request: Request, *kinds: Kind) -> dict[Kind, Tidy]:
    """Those of `kinds` that the file holds, or an `InputError` that says what it holds instead.

    `values` stands for any numbers by age, and is given only if no other of `kinds` is there.
    """
    with naming(request):
        tables = _settled(scanned(request), request)
        return tidy_tables([item for table in tables for item in series_of(table)], request, kinds)


def read_yearly(request: Request, wanted: Mapping[str, Sequence[str]]) -> Yearly:
    """For each name in `wanted`, the column under the first of its headers that the file has.

    Numbers are as they stand, but for per-cent signs. Names that are not found are left out.
    """
    with naming(request):
        _check(request, ("year", "country", *wanted))
        labels = {role: header for role, header in request.columns if role in ("year", "country")}
        return yearly_of(_settled(tables_of(request, labels), request), request, wanted)


def scanned(request: Request) -> list[Table]:
    _check(request, (*LABEL_ROLES, *VALUE_ROLES))
    return tables_of(request, dict(request.columns))


def tidy_tables(found: list[Series], request: Request, kinds: Sequence[Kind]) -> dict[Kind, Tidy]:
    groups = chosen(found, request, kinds)
    tidy = {kind: tidied(group, request, kind) for kind, group in groups.items()}
    for pair in _PAIRS:
        first, second = map(tidy.get, pair)
        if first and second and (spans := _shared_spans(first, second)) is not None:
            tidy |= {kind: replace(tidy[kind], age_span=spans) for kind in pair}
    if any(map(_is_initial, groups.get("population", ()))):
        tidy["population"] = _central_exposure(tidy["population"], tidy.get("deaths"))
    return tidy


def _is_initial(series: Series) -> bool:
    heading = plain(series.heading)
    said = re.search(r"initial expos|expos\w+ initial", f"{heading} {plain(series.context.title)}")
    return said is not None and "central" not in heading


def _central_exposure(initial: Tidy, deaths: Tidy | None) -> Tidy:
    """An initial exposure counts those who die for their whole year."""
    if deaths is None or not all(
        np.array_equal(getattr(initial, axis), getattr(deaths, axis))
        for axis in ("year", "age", "sex")
    ):
        raise InputError(
            "It has an initial exposure, which needs deaths beside it in every row. Add them, "
            "or give the central exposure."
        )
    note = "Half of the deaths were taken off the initial exposure, to give the central one."
    return replace(
        initial, value=initial.value - deaths.value / 2, assumptions=(*initial.assumptions, note)
    )


def _shared_spans(first: Tidy, second: Tidy) -> Array | None:
    """Either of two columns may show that their last age is open, as a probability of 1 does."""
    if first.age_span is None or second.age_span is None:
        return None
    alike = np.array_equal(np.asarray(first.age), np.asarray(second.age))
    return np.maximum(first.age_span, second.age_span) if alike else None


def _check(request: Request, roles: Sequence[str]) -> None:
    for role, _ in (*request.columns, *request.rows):
        if role not in roles:
            raise InputError(
                f"'{role}' is not a role that a column can have. {suggest(role, roles)}"
            )
    if request.years is not None and request.years[0] > request.years[1]:
        raise InputError("The first of years is after the last. Swap them.")


def with_rows(tables: list[Table], request: Request) -> list[Table]:
    if not any(table.conditions.met for table in tables):
        raise tables[0].conditions.refusal()
    if any(table.countries.found for table in tables):
        tables = [table for table in tables if table.countries.found or not table.countries.names]
    if filled := [table for table in tables if table.records]:
        return filled
    raise nothing_in(request, {year for table in tables for year in table.years})


def _settled(tables: list[Table], request: Request) -> list[Table]:
    """The tables that have rows of the country, once it is clear which country is meant."""
    if not any(table.countries.found for table in tables):
        for table in tables:
            table.notes += table.countries.settle(context_of(table).country)
    return with_rows(tables, request)
