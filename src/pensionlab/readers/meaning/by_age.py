"""The series of one kind, assembled into a tidy table by age, year and sex."""

import re
from itertools import pairwise

import numpy as np

from pensionlab.errors import InputError
from pensionlab.readers.cells.sheet import option
from pensionlab.readers.labels import UNKNOWN_SEX, YEAR_ALONE, Ages, Period, is_age
from pensionlab.readers.meaning import periods
from pensionlab.readers.meaning.age_groups import grouped
from pensionlab.readers.meaning.repeats import once_each
from pensionlab.readers.meaning.series import COUNTS, Cell, Series, cells_of, year_from_births
from pensionlab.readers.meaning.sums import added_up
from pensionlab.readers.meaning.units import check_range, scaled
from pensionlab.readers.request import (
    BOTH,
    DATES,
    FEMALE,
    MALE,
    SEX_CODES,
    SEX_NAMES,
    Kind,
    LayoutError,
    Request,
    Tidy,
)
from pensionlab.readers.table.model import within
from pensionlab.readers.vocabulary import EXPOSURE, SURVIVORS, date_in, periods_in, plain


def tidied(group: list[Series], request: Request, kind: Kind) -> Tidy:
    cells: list[Cell] = []
    unit = ""
    for series in group:
        if found := _placed(list(cells_of(series, request, kind)), series, request, kind):
            found, unit = scaled(found, series, request, kind)
            cells += _over_periods(found, series) if kind == "migration" else found
    if not cells:
        raise nothing_in(request, {year for series in group for year in _years(series)})
    notes = [note for series in group for note in (*series.table.notes, *series.notes)]
    if len({cell.period is None for cell in cells}) > 1:
        raise LayoutError(
            f"Some of its numbers have a year and some have none. Give each a year, or {option('sheet', 'NAME')}."
        )
    first = group[0]
    counts, is_stock = kind in COUNTS or request.counts, kind in ("population", "values")
    if counts:
        cells = added_up(cells, request, notes)
    if is_stock:
        cells = periods.one_day_a_year(cells, DATES.get(request.date or ""), notes)
    else:
        periods.check_whole_years(cells)
    date = _date(cells, first, request) if is_stock else None
    cells = periods.without_overlap(
        list(map(_undated, cells)), request.years, kind == "migration", notes
    )
    cells = _of_sexes(once_each(cells, notes, counts=counts), request, kind, notes)
    from_survivors = first.measure == SURVIVORS and kind == "death_probabilities"
    if any(is_age(cell.ages) for cell in cells):
        ends_open = first.context.ends_open
        cells = grouped(cells, "values" if from_survivors else kind, ends_open, notes)
    elif kind == "migration":
        cells = [cell._replace(ages=None) for cell in cells]
    else:
        raise LayoutError("It has numbers for totals only, and none by age. Use a table by age.")
    cells.sort(key=lambda cell: (cell.period or (), cell.sex, cell.ages or ()))
    if from_survivors:
        cells = _probabilities(cells, notes)
    if first.by_birth:
        cells = periods.by_calendar(cells, request.years, notes)
        cells.sort(key=lambda cell: (cell.period or (), cell.sex, cell.ages or ()))
    check_range(cells, kind)
    return _arrays(kind, cells, first, date, unit, notes)


def _over_periods(cells: list[Cell], series: Series) -> list[Cell]:
    """A flow that is stated as a yearly average, as its period's total."""
    step = _step(series)
    spans = [(step or cell.period.span) if cell.period else 1 for cell in cells]
    if max(spans) == 1 or not _is_yearly(series):
        return cells
    series.notes.append(
        "Its numbers are said to be for a year, and hold in each year of their period."
    )
    return [cell._replace(value=cell.value * span) for cell, span in zip(cells, spans, strict=True)]


def _is_yearly(series: Series) -> bool:
    """The header decides, or else a title about migration, unlike that of an annual report."""
    title = series.context.title
    titled = periods_in(title) if re.search("migra|wanderung", plain(title)) else set()
    if len({column.sex for column in series.columns}) > 1:  # then "total" is of the sexes
        return "year" in periods_in(series.heading) or titled == {"year"}
    return (periods_in(series.heading) or titled) == {"year"}


def _step(series: Series) -> int | None:
    """The length of periods that are labelled by their first year alone."""
    steps = {high - low for low, high in pairwise(sorted(series.table.years))}
    return steps.pop() if len(steps) == 1 and series.table.layout.has("period_start") else None


def _undated(cell: Cell) -> Cell:
    if cell.period is None or cell.period.date is None:
        return cell
    return cell._replace(period=cell.period._replace(date=None, part=""))


def _years(series: Series) -> set[int]:
    across = {column.period.first for column in series.columns if column.period}
    stated = {series.context.period.first} if series.context.period else set()
    return series.table.years | across or stated


def nothing_in(request: Request, years: set[int]) -> InputError:
    if request.years and years:
        first, last = request.years
        return InputError(
            f"It has no numbers for {first}{f'-{last}' * (last != first)}; its years run from "
            f"{min(years)} to {max(years)}. Change years (--years)."
        )
    return LayoutError("Every cell that was asked for is empty.")


def _placed(cells: list[Cell], series: Series, request: Request, kind: Kind) -> list[Cell]:
    """Give cells the year and the sex that the table as a whole has."""
    if any(cell.period is None for cell in cells):
        period = _period(series, request)
        if period is not None and not within(period, request.years):
            return []
        cells = [cell._replace(period=cell.period or period) for cell in cells]
    if kind == "fertility":
        return [cell._replace(sex=FEMALE) for cell in cells if cell.sex != MALE]
    if any(cell.sex is None for cell in cells):
        sex = _sex(series, request)
        cells = [cell._replace(sex=sex) if cell.sex is None else cell for cell in cells]
    return cells


def _period(series: Series, request: Request) -> Period | None:
    stated = series.context.period
    if (year := year_from_births(series)) is not None:
        if request.years and request.years[0] == year + 1:
            return Period(year + 1, 1, 0.0)
        series.notes.append(f"Ages and years of birth show that it is of 31 December {year}.")
        return Period(year, 1, 1.0)
    if stated is not None and plain(series.table.sheet.name).startswith(str(stated.first)):
        return stated
    if request.years is not None:
        if stated is not None and not within(stated, request.years):
            series.notes.append(f"The title has the year {stated.first}, but years overrules it.")
        return Period(request.years[0], request.years[1] - request.years[0] + 1)
    if stated is not None:
        _check_no_other_year(series, stated)
        series.notes.append(f"The year, {stated.first}, was taken from the title.")
    return stated


def _check_no_other_year(series: Series, stated: Period) -> None:
    for header, label in {tag for record in series.records for tag in record.tags}:
        years = [int(year) for year in YEAR_ALONE.findall(label)]
        if years and not any(within(stated, (year, year)) for year in years):
            raise LayoutError(
                f"Its title has the year {stated.first}, but its {header} is '{label[:40]}'. To say which year it "
                f"is of, set years = [{years[0]}] (--years {years[0]})."
            )


def _sex(series: Series, request: Request) -> int:
    context = series.context
    if context.sex is not None:
        return context.sex
    if request.sex is not None:
        return SEX_CODES[request.sex]
    if context.named_sex is not None:
        series.notes.append(
            f"The sex, {SEX_NAMES[context.named_sex]}, was taken from the file's name."
        )
        return context.named_sex
    series.notes.append("No sex is stated, so the numbers were taken to be for both.")
    return BOTH


def _of_sexes(cells: list[Cell], request: Request, kind: Kind, notes: list[str]) -> list[Cell]:
    present = {cell.sex for cell in cells}
    if UNKNOWN_SEX in present:
        notes.append("Rows of another or unknown sex were left out.")
    wanted = {SEX_CODES[request.sex]} & present if request.sex else set()
    if (
        request.sex in ("female", "male")
        and not wanted
        and present != {BOTH}
        and kind != "fertility"
    ):
        raise InputError(
            f"It has no numbers for the sex {request.sex}. Leave sex out, or use another file."
        )
    if not wanted and kind in COUNTS and len(present - {UNKNOWN_SEX}) == 2 and BOTH in present:
        notes.append("The sex that is not given was taken as the total less the other.")
        return _with_remainder(cells)
    keep = wanted or present & {FEMALE, MALE} or {BOTH}
    return [cell for cell in cells if cell.sex in keep]


def _with_remainder(cells: list[Cell]) -> list[Cell]:
    totals = {(cell.period, cell.ages): cell.value for cell in cells if cell.sex == BOTH}
    given = [cell for cell in cells if cell.sex in (FEMALE, MALE)]
    return given + [
        cell._replace(sex=MALE if cell.sex == FEMALE else FEMALE, value=totals[key] - cell.value)
        for cell in given
        if (key := (cell.period, cell.ages)) in totals
    ]


def _probabilities(survivors: list[Cell], notes: list[str]) -> list[Cell]:
    notes.append("The probabilities of dying were worked out from the survivors.")
    cells = []
    for now, then in pairwise(survivors):
        if (now.period, now.sex) != (then.period, then.sex):
            continue
        if then.value > now.value:
            raise InputError(
                f"{then.place}: the survivors rise with age, which they cannot. Correct it, or name another column."
            )
        if now.ages and then.ages and now.value > 0:
            ages = Ages(now.ages.first, then.ages.first - now.ages.first)
            cells.append(now._replace(ages=ages, value=1 - then.value / now.value))
    if not cells:
        raise InputError("It has survivors at one age only. Use a whole life table.")
    return cells


def _date(cells: list[Cell], series: Series, request: Request) -> float | None:
    if request.date is not None:
        return DATES[request.date]
    if series.measure == EXPOSURE:
        return 0.5
    dates = {cell.period.date for cell in cells if cell.period} - {None}
    if len(dates) > 1:
        raise InputError(
            "Its counts are of different days of the year. Keep those of one with years, or to take "
            f"them all as of one day, {option('date', '1 July')}."
        )
    headed = date_in(series.heading)
    return dates.pop() if dates else series.context.date if headed is None else headed


def _arrays(
    kind: Kind, cells: list[Cell], series: Series, date: float | None, unit: str, notes: list[str]
) -> Tidy:
    spans = [cell.period for cell in cells if cell.period]
    groups = [cell.ages for cell in cells if cell.ages]
    step = None if kind == "population" else _step(series)
    return Tidy(
        kind=kind,
        year=np.array([period.first for period in spans]) if spans else None,
        year_span=np.array([step or period.span for period in spans]) if spans else None,
        age=np.array([ages.first for ages in groups]) if groups else None,
        age_span=np.array([ages.span for ages in groups], dtype=float) if groups else None,
        sex=np.array([cell.sex for cell in cells]),
        value=np.array([cell.value for cell in cells]),
        date=date,
        assumptions=tuple(dict.fromkeys(notes)),
        unit=unit,
        headed_periods=frozenset(periods_in(series.heading)),
        titled_periods=frozenset(
            periods_in(" ".join([series.context.title, *series.table.remarks]))
        ),
    )
