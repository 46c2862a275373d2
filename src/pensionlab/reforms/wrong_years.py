"""Warnings for figures that a scenario has put in another year than they are of."""

from collections.abc import Iterator, Sequence
from typing import Any

from pensionlab.core.parameters import BySex, Role, Schedule
from pensionlab.core.parameters.schedule import ByBirth
from pensionlab.reforms.changes import dotted, leaves
from pensionlab.reforms.dating import legal_age_keys, numeric_key
from pensionlab.scenario.description import numbers_within, roles_at
from pensionlab.scenario.layers import Layer
from pensionlab.scenario.merging import value_at
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.writing import toml_value

# Years of birth of those who are yet to retire begin and end at least this long before the start.
_FIRST_BORN, _LAST_BORN = 45, 15
_OLDEST, _REAL_YEARS = 120, 1500  # a stylised scenario may start in the year 0


def wrong_years(scenario: Scenario) -> list[str]:
    moved = (_moved_start(layers, scenario) for layers in scenario._edits)
    return [*filter(None, moved), *_birth_years(scenario), *_too_small(scenario)]


def _moved_start(layers: Sequence[Layer], scenario: Scenario) -> str | None:
    old, new = layers[-2].data, layers[-1].own
    was = old.get("start", Scenario.model_fields["start"].default)
    if new.get("start", was) == was or new["start"] != scenario.start:
        return None
    now = scenario.to_dict()
    kept = [
        dotted(path)
        for path, value in leaves(old)
        if Role.OBSERVED in roles_at(Scenario, path)
        and path[-1] not in ("public", "spending_fits")
        and value not in (0, None)
        and value_at(new, list(path)) is None
        and value_at(now, list(path)) is not None
        and (path[-1], value) != ("average_wage", 1)
    ]
    if not kept:
        return None
    return (
        f"start is now {scenario.start}, but these are figures of {was}, and now stand for {scenario.start}: "
        f"{', '.join(kept)}. Give those of {scenario.start}, or keep start = {was} and read the later years."
    )


def _birth_years(scenario: Scenario) -> Iterator[str]:
    for key in ("retirement.age", *legal_age_keys(scenario)):
        given = numeric_key(scenario, key).value
        for age in {given.female, given.male} if isinstance(given, BySex) else [given]:
            if _looks_born(age, scenario.start):
                yield (
                    f"{key}: its years, {age.points[0]} to {age.points[-1]}, were read as calendar years, so the "
                    f"change was over before {scenario.start}. If they are years of birth, write "
                    f"{toml_value({'born': age.written()})}."
                )


def _looks_born(age: Any, start: int) -> bool:
    if not isinstance(age, Schedule) or isinstance(age, ByBirth) or len(set(age.values)) < 2:
        return False
    first, last = age.points[0], age.points[-1]
    return bool(
        first <= start - _FIRST_BORN and start - age.values[-1] - 5 <= last <= start - _LAST_BORN
    )


def _too_small(scenario: Scenario) -> Iterator[str]:
    """Ages, years of service or years from now, where a key takes calendar years."""
    numbers = numbers_within(Scenario)
    for path, points in leaves(scenario.to_dict()) if scenario.start > _REAL_YEARS else ():
        axes = {number.over for number in numbers.get(path[-1], ())}
        if axes and axes <= {"year", "birth year"} and isinstance(points, dict):
            keys = [int(key) for key in points if key.isdigit()]
            if len(keys) > 1 and keys[-1] <= _OLDEST:
                yield (
                    f"{dotted(path)}: {keys[0]} to {keys[-1]} were read as years of the calendar, so the last value "
                    "holds throughout. This key cannot vary by age or by years of service. Give years such as "
                    f"{scenario.start}, or one value."
                )
