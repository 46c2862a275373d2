"""Warnings for data that can be read and used, but that no real population has."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from pensionlab.core.arrays import Array
from pensionlab.demography import period_table
from pensionlab.demography.columns import Label, columns_of
from pensionlab.demography.observed_mortality import experience_of
from pensionlab.errors import InputError
from pensionlab.readers.request import FEMALE, MALE, Kind, Tidy

OLD = 65
_YEARS_LEFT = (7, 33)  # at 65, from the 18th century to the longest lives projected for 2100
_SMOOTH, _STEP = range(60, 90), 4  # ages, and the factor by which none differs from the next
_CHILDREN = (0.5, 9)
_MOST_OLD = 0.5
_MOST_MEN_TO_A_WOMAN = 4  # the Gulf states have up to 3
_MEND = "Check the file's unit, and that the right column was read."
Tables = Sequence[Mapping[Kind, Tidy]]


def of_lives(alive: Array) -> list[str]:
    """`alive` is the share alive at each exact age, and NaN before the table's first."""
    ages = np.flatnonzero(alive > 0)
    if len(ages) < 10 or not ages[-1] >= OLD - 1 or (age := max(OLD, ages[0])) > ages[-1]:
        return []  # too short to be meant as real
    left = period_table.life_expectancies(alive[age:])[0]
    if left <= max(_YEARS_LEFT[1] + OLD - age, 15) and (age > OLD or left >= _YEARS_LEFT[0]):
        return _of_steps(alive, ages)
    return [
        f"Life expectancy at {age} comes to {left:.1f} years, which is not plausible: at {OLD} real "
        f"populations have {_YEARS_LEFT[0]} to {_YEARS_LEFT[1]}. {_MEND}"
    ]


def _of_steps(alive: Array, ages: NDArray[np.intp]) -> list[str]:
    first = max(ages[0], _SMOOTH.start)
    known = alive[first : min(ages[-1], _SMOOTH.stop) + 1]
    for age, (chance, later) in enumerate(pairwise(1 - known[1:] / known[:-1]), first):
        if later > _STEP * chance or chance > _STEP * later:
            return [
                f"The chance of dying goes from {chance:.2g} at {age} to {later:.2g} at {age + 1}, "
                "which is not plausible unless few were observed. Check those ages."
            ]
    return []


def latest_lives(tables: Tables) -> dict[Label, Array]:
    """The survivors of each sex in the last period, as `annuity` finds them. Empty if there are none."""
    with suppress(InputError):
        history = experience_of(tables, [])
        last = max(label.year or 0 for label in history)
        return {
            label: period_table.survivors({label: part}, None, label.sex, [])
            for label, part in history.items()
            if (label.year or 0) == last
        }
    return {}


def doubts(tables: Tables, part: str) -> Iterator[str]:
    """Of the last period in the files of one part of a population."""
    if part == "mortality":
        for label, alive in latest_lives(tables).items():
            yield from (f"For {label}: {doubt}" for doubt in of_lives(alive))
    for table in (held[kind] for held in tables for kind in held if kind == part):
        if part in ("population", "fertility") and table.age is not None:
            yield from _of_people(table) if part == "population" else _of_births(table)


def _of_people(table: Tidy) -> Iterator[str]:
    assert table.age is not None
    people = table.value * (1 if table.year is None else table.year == table.year.max())
    if table.age.min() == 0 and people[table.age >= OLD].sum() > _MOST_OLD * people.sum():
        yield f"Over half of its people are {OLD} or older, which is not plausible. {_MEND}"
    fewer, more = sorted(people[table.sex == sex].sum() for sex in (FEMALE, MALE))
    if 0 < fewer < more / _MOST_MEN_TO_A_WOMAN:
        yield f"One sex is {more / fewer:.0f} times as many as the other, which is not plausible. {_MEND}"


def _of_births(table: Tidy) -> Iterator[str]:
    *_, column = columns_of(table).values()
    children = (column.values * np.where(column.widths > 10, 1, column.widths)).sum()
    if len(column.ages) > 3 and not _CHILDREN[0] <= children <= _CHILDREN[1]:
        yield f"Its rates add up to {children:.2f} children a woman, which is not plausible. {_MEND}"
