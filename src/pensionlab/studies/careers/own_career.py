"""The career that a user describes, checked and turned into arrays by age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import Number, Schedule
from pensionlab.core.timeline import Outlook
from pensionlab.errors import InputError
from pensionlab.scenario.model import Amended, Scenario


@dataclass(frozen=True)
class Person:
    born: int
    pay: float = 1.0  # in average wages, all through the career
    sex: str = "both"
    start_age: float | None = None
    gaps: Sequence[tuple[float, float]] = ()
    retirement_age: float | None = None  # or else the usual one of their cohort, under each law


def age_margin(law: Scenario, chosen: float | None) -> float:
    """How far a chosen age of retirement lies outside the scenario's own."""
    entry, last = law.labour.entry_age, law.population.age_count - 1
    if chosen is not None and not entry < chosen < last:
        raise InputError(f"retirement_age: must lie between {entry} and {last}, not at {chosen:g}.")
    ages = law.retirement.age.values
    before = law.before.retirement.age.values if isinstance(law, Amended) else ages
    if chosen is None:  # those who meet a fall in the age may retire early before it begins
        return max(min(before) - min(ages), 0)
    return max(max(min(ages), min(before)) - chosen, chosen - min(max(ages), max(before)), 0)


def working_life(
    scenario: Scenario,
    start_age: float | None,
    gaps: Sequence[tuple[float, float]],
    retiring: float,
) -> tuple[Array, Array]:
    """By age, the part of the year at work, and the part in a gap."""
    entry, ages = scenario.labour.entry_age, np.arange(scenario.population.age_count)
    first = entry if start_age is None else start_age
    if not entry <= first < retiring:
        raise InputError(
            f"start_age: must lie from labour.entry_age ({entry}) to before they retire ({retiring:g})."
        )
    started, out, last = np.clip(ages + 1 - first, 0, 1), np.zeros(len(ages)), first
    for gap in sorted(gaps):
        if len(gap) != 2 or not last <= gap[0] < gap[1] <= len(ages):
            raise InputError(
                f"gaps: each needs two rising ages from {first:g} on, as in 30-35, and none may overlap."
            )
        out, last = (
            out + np.clip(ages + 1 - gap[0], 0, 1) - np.clip(ages + 1 - gap[1], 0, 1),
            gap[1],
        )
    return started - out, out


def pay_profile(scenario: Scenario, given: Mapping[int, float] | float | None) -> Array | None:
    if given is None:
        return None
    try:
        schedule = Number("", "average wages", 0, 100, "age").read(given)
    except ValueError as problem:
        raise InputError(f"pay_by_age: {problem}") from None
    assert isinstance(schedule, Schedule)
    return schedule.at(np.arange(scenario.population.age_count))


def earliest_age(outlook: Outlook, born: int) -> float | None:
    """The first age at which the law lets that cohort retire, if the scenario has one."""
    if outlook.earliest_age is None:
        return None
    ages = np.arange(outlook.ages.count)
    rows = np.clip(born + ages - int(outlook.years[0]), 0, len(outlook.years) - 1)
    allowed = (outlook.value(outlook.earliest_age) + outlook.legal_rise).ravel()[rows]
    reached = int(np.argmax(ages + 1 > allowed))
    return float(max(allowed[reached], reached))
