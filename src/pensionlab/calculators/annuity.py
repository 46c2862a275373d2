"""`annuity`: the price of a life annuity, from the user's mortality or a bundled country's."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from pensionlab.calculators.file_arguments import FileArgument, data_file, year_range
from pensionlab.core.arrays import Array
from pensionlab.core.spelling import suggest
from pensionlab.demography import period_table
from pensionlab.demography.columns import SEX_WORDS, Label, span_text
from pensionlab.demography.countries import DATA_REVISION, find_country, load_country
from pensionlab.demography.observed_mortality import (
    MORTALITY_KINDS,
    Experience,
    experience_of,
    usable,
)
from pensionlab.demography.own.population import about
from pensionlab.demography.plausibility import of_lives
from pensionlab.errors import InputError
from pensionlab.readers.memory import tables_in
from pensionlab.readers.request import BOTH, FEMALE, MALE, Tidy
from pensionlab.results import Result
from pensionlab.scenario.model import Scenario
from pensionlab.theory._numbers import checked
from pensionlab.theory.knell._arguments import whole

_SEXES = ("female", "male", "both")
_OLDEST = 130
_FEWEST_ALIVE = 1e-6  # the table stops where a smaller share is left
_MATERIAL = 0.05
_OFTEN_OPEN = range(75, 101, 5)  # where published tables put their open group


@dataclass(frozen=True)
class _Basis:
    name: str
    source: object  # as it would be given again
    credit: str
    history: Mapping[Label, Experience]
    notes: list[str]


def annuity(
    source: FileArgument,
    *,
    age: int = 65,
    rate: float = 0.0,
    payments: int = 1,
    years: int | str | tuple[int, int] | None = None,
    sex: str | None = None,
) -> Result:
    """The price of a life annuity of 1 a year, paid in advance, on a period life table.

    Args:
        source: A bundled country, the path of a file, a pandas frame, or a file's keys as in a scenario. The
            file holds a life table, or deaths with mean population.
        age: The age at the first payment, in whole years.
        rate: The yearly discount rate net of indexation, as a fraction.
        payments: The number of equal payments in a year.
        years: The table's calendar year, or years to pool, as in `2018` or `"2014-2018"`.
            By default it is 2025 for a country, and a file's only period.
        sex: `"female"`, `"male"` or `"both"`. By default, all that the source holds.

    Returns:
        A `Result` with the figures `annuity` (the price) and `life_expectancy` (years left at `age`). The table
        `ages` has both from that age on, with `survivors` and `death_probability`.

    Example:
        >>> result = pensionlab.annuity("SWE", age=65, rate=0.016, payments=12, years=2020)
        >>> round(result.annuity, 1), round(result.life_expectancy, 1)
        (16.9, 20.2)
    """
    age, payments = int(whole("age", age, 0, _OLDEST)), int(whole("payments", payments, 1, 365))
    rate = float(checked("rate", rate, -0.1, 0.5))
    if sex is not None and sex not in _SEXES:
        raise InputError(f"sex: is '{sex}'. {suggest(str(sex), _SEXES)}")
    period = year_range(years)
    basis = _of_country(str(source), period) if _is_country(source) else _of_file(source, sex)
    chosen, notes = _sex_of(basis.history) if sex is None else _SEXES.index(sex), basis.notes
    with about(basis.name):
        period = period or period_table.years_held(basis.history)
        alive = period_table.survivors(basis.history, period, chosen, notes)
        table = _table(alive, age, rate, payments)
    when = span_text(period) if period else None
    inputs = {"age": age, "rate": rate, "payments": payments, "years": when, "sex": _SEXES[chosen]}
    provenance = {
        "inputs": {"source": basis.source, **inputs},
        "assumptions": list(dict.fromkeys(notes)),
        "sources": [f"Mortality: {basis.credit}"],
    }
    title = ", ".join(filter(None, [f"Life annuity: {basis.name}", SEX_WORDS[chosen], when]))
    figures = {key: float(table[key][0]) for key in ("annuity", "life_expectancy")}
    warnings = [*of_lives(alive), *_cautions(basis.history, alive, age)]
    return Result("annuity", title, {"ages": table}, figures, warnings, provenance)


def _of_country(name: str, period: range | None) -> _Basis:
    country, start = load_country(name), Scenario.model_fields["start"].default
    history = period_table.country_experience(country, period or range(start, start + 1))
    return _Basis(country.name, country.code, DATA_REVISION, history, [])


def _of_file(source: FileArgument, sex: str | None) -> _Basis:
    file = data_file(source)
    request = file.request()
    read = tables_in(request, *MORTALITY_KINDS)
    by_sex = all({FEMALE, MALE} <= set(table.sex) for table in read.value.values())
    if by_sex and sex in (None, "both") and "population" not in read.value:
        # The file's own column for both sexes, if it has one, knows their true mix.
        read = tables_in(replace(request, sex="both"), *MORTALITY_KINDS)
    tables = dict(read.value)
    if "death_probabilities" in tables and "death_rates" not in tables:
        tables["death_probabilities"] = _ending_as_written(tables["death_probabilities"])
    notes = [note for table in tables.values() for note in table.assumptions]
    with about(read.name):
        history = experience_of([tables], notes)
    return _Basis(read.name, file.model_dump(exclude_none=True), read.credit, history, notes)


def _ending_as_written(chances: Tidy) -> Tidy:
    """Certain death at a last age that is only presumed open ends the table, as it says."""
    presumed = [note for note in chances.assumptions if note.startswith("The last age")]
    if not presumed or chances.age_span is None:
        return chances
    ends = np.isinf(chances.age_span) & (chances.value == 1)
    if not ends.any():
        return chances
    notes = tuple(note for note in chances.assumptions if note not in presumed)
    return replace(chances, age_span=np.where(ends, 1.0, chances.age_span), assumptions=notes)


def _is_country(source: FileArgument) -> bool:
    """A file of the same name comes first, and a name with a suffix or folder is a file's."""
    if not isinstance(source, str) or os.path.isfile(source):  # noqa: PTH113 (never raises)
        return False
    if re.search(r"\.\w+$", source) or Path(source).name != source:
        return False
    try:
        find_country(source)
    except InputError as error:
        raise InputError(f"There is no file '{source[:60]}'. {error}") from None
    return True


def _sex_of(history: Mapping[Label, Experience]) -> int:
    held = {label.sex for label in history}
    return held.pop() if len(held) == 1 else BOTH


def _table(alive: Array, age: int, rate: float, payments: int) -> pd.DataFrame:
    living = np.flatnonzero(alive > 1e-100)
    if not living[0] <= age <= living[-1]:
        raise InputError(
            f"Its table has people alive from age {living[0]} to {min(living[-1], _OLDEST)}, "
            f"and not at {age}. Choose another --age."
        )
    alive = alive[age:] / alive[age]
    if alive[-1] * max(1, (1 + rate) ** -len(alive)) > _FEWEST_ALIVE:
        raise InputError(
            "Its death rates are too low for everyone to die. Check their unit, and that the "
            "table reaches the oldest ages."
        )
    shown = min(int((alive > _FEWEST_ALIVE).sum()), _OLDEST + 1 - age)
    columns = {
        "age": age + np.arange(shown),
        "survivors": alive,
        "death_probability": 1 - alive[1 : shown + 1] / alive[:shown],
        "life_expectancy": period_table.life_expectancies(alive),
        "annuity": period_table.annuities(alive, rate, payments),
    }
    return pd.DataFrame({name: values[:shown] for name, values in columns.items()})


def _cautions(history: Mapping[Label, Experience], alive: Array, age: int) -> list[str]:
    column = max((part.rates for part in history.values()), key=lambda rates: rates.ages[-1])
    column = usable(column, [], closes=True)
    last = int(column.ages[-1])
    if np.isfinite(column.widths[-1] + column.values[-1]):
        last += int(column.widths[-1])
    elif np.isfinite(column.values[-1]) or (not column.is_open and last not in _OFTEN_OPEN):
        return []
    if (share := alive[max(last, age)] / alive[age]) < _MATERIAL:
        return []
    if np.isinf(column.values[-1]) and not column.is_open:
        return [
            f"Everyone dies at {last}, which {share:.0%} of those aged {age} reach. If that is an "
            f"open group the price is too low: write it as {last}+, and add its death rate."
        ]
    return [
        f"The file gives no mortality from age {last} on, which {share:.0%} of those aged {age} "
        "reach. Their lives are extrapolated, so the price is rough."
    ]
