"""A file's table of contents for `inspect`, given even where the file cannot be used as it is."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from pensionlab.errors import InputError
from pensionlab.readers.cells.opening import advised, naming
from pensionlab.readers.labels import Ages, is_age
from pensionlab.readers.meaning.by_year import is_yearly, yearly_of
from pensionlab.readers.meaning.choosing import KINDS, holdings
from pensionlab.readers.meaning.series import Series, series_of
from pensionlab.readers.reading import scanned, tidy_tables, with_rows
from pensionlab.readers.request import SEX_NAMES, Kind, LayoutError, Request, Tidy
from pensionlab.readers.table.model import Table
from pensionlab.readers.vocabulary import MORTALITY, SURVIVORS


@dataclass
class Survey:
    """A survey of what a data file holds. All its fields but `countries` describe `country` alone."""

    holds: list[str]  # in words
    publisher: str | None
    sheets: list[str]
    series: list[str]
    countries: list[str]
    country: str | None
    kinds: list[str] = field(default_factory=list)
    years: list[int] = field(default_factory=list)
    ages: list[Ages] = field(default_factory=list)
    sexes: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # what stops it being read as it is
    tidy: dict[Kind, Tidy] = field(default_factory=dict)


def survey(request: Request) -> Survey:
    """Raises `InputError` only if there is no table to describe."""
    with naming(request):
        tables = with_rows(scanned(request), request)
        found = [series for table in tables for series in series_of(table)]
        if not found:
            raise LayoutError("It has no column of numbers besides its ages and years.")
    seen = _as_labelled(tables, found)
    for table in tables:
        try:
            table.notes += table.countries.settle(found[0].context.country)
        except InputError as question:
            if request.country is not None:
                raise InputError(f"{request.path}: {question}") from None
            seen.problems = [str(question)]
    try:
        _read(seen, tables, found, request)
    except InputError as refusal:
        seen.problems.append(advised(refusal, request))
    notes = [*(note for table in tables for note in table.notes), *seen.assumptions]
    seen.assumptions = list(dict.fromkeys(notes))
    return seen


def _as_labelled(tables: list[Table], found: list[Series]) -> Survey:
    labels = [
        (item.period or series.context.period, item.ages, series.context.sex, item.sex)
        for series in {id(series.table): series for series in found}.values()
        for items in (series.table.records, series.table.layout.columns)
        for item in items
    ]
    context = found[0].context
    country = tables[0].countries.name or context.country
    sexes = {stated if own is None else own for _, _, stated, own in labels}
    measures = [series.kind for series in found if series.kind and series.by_age]
    return Survey(
        holds=holdings(found),
        publisher=context.publisher,
        sheets=[table.sheet.name for table in tables if table.sheet.name],
        series=list(dict.fromkeys(series.name for series in found)),
        countries=list({name: 0 for table in tables for name in table.countries.names})
        or [*filter(None, [country])],
        country=country,
        kinds=["mortality" if kind == MORTALITY else kind for kind in dict.fromkeys(measures)],
        years=sorted({period.first for period, *_ in labels if period}),
        ages=sorted({ages for _, ages, *_ in labels if is_age(ages)}),
        sexes=[name for code, name in SEX_NAMES.items() if code in sexes],
        units=[] if len(found) > 1 else [*filter(None, [found[0].unit])],
    )


def _read(seen: Survey, tables: list[Table], found: list[Series], request: Request) -> None:
    by_age = any(series.by_age for series in found)
    if not by_age and not ({series.kind for series in found} == {"migration"} or request.holds):
        if all(series.kind in KINDS for series in found) or not is_yearly(tables[0]):
            seen.kinds = [*filter(None, [found[0].kind if len(found) == 1 else None]), "totals"]
            raise LayoutError("It has totals only. A population or its rates are needed by age.")
        seen.kinds, seen.holds = ["yearly"], ["series by year"]
        yearly_of(tables, request, {})
        return
    with suppress(InputError):
        seen.tidy = {} if request.holds == "values" else tidy_tables(found, request, KINDS)
    if not seen.tidy:
        seen.tidy = tidy_tables(found, request, _fallback(seen, found, request))
    _as_read(seen)


def _fallback(seen: Survey, found: list[Series], request: Request) -> tuple[Kind, ...]:
    """The kinds to ask for so that, if the file cannot be read, the refusal gives the reason."""
    measures = {series.measure for series in found if series.by_age}
    if request.holds is not None:
        return ("death_probabilities" if request.holds == "survivors" else request.holds,)
    if measures & {*KINDS, "exposure", SURVIVORS} or not measures:
        return KINDS
    if MORTALITY in measures:
        return ("death_probabilities", "death_rates")
    if None not in measures:
        raise LayoutError(
            f"A population, mortality, fertility or net migration cannot be read from {seen.holds[0]}."
        )
    seen.kinds = ["values"]
    return ("values",)


def _as_read(seen: Survey) -> None:
    tables = list(seen.tidy.values())
    seen.kinds = list(seen.tidy)
    seen.units = list(dict.fromkeys(table.unit for table in tables))
    seen.assumptions = [note for table in tables for note in table.assumptions]
    years, ages, sexes = set(), set(), set()
    for table in tables:
        sexes |= set(table.sex.tolist())
        if table.year is not None and table.year_span is not None:
            years |= {*table.year.tolist(), int(np.max(table.year + table.year_span)) - 1}
        if table.age is not None and table.age_span is not None:
            ages |= set(map(Ages, table.age.tolist(), table.age_span.tolist()))
    seen.years, seen.ages = sorted(years), sorted(ages)
    seen.sexes = [name for code, name in SEX_NAMES.items() if code in sexes]
