"""One figure of a projection, found by a name such as `cost_rate@2050`."""

import math
from collections.abc import Mapping
from typing import Any

from pensionlab.core.spelling import suggest
from pensionlab.engine.projection import Projection
from pensionlab.errors import InputError
from pensionlab.scenario.model import TOTAL


def read_measure(path: Projection, measure: str) -> float:
    """A figure of the summary, `PILLAR.figure`, or a column of `years` as in `cost_rate@2050`."""
    name, at, year = measure.partition("@")
    pillar, _, name = name.rpartition(".")
    scenario = path.scenario
    if pillar and pillar not in scenario.pillars:
        raise InputError(
            f"{measure}: '{pillar}' is not a pillar. {suggest(pillar, scenario.pillars)}"
        )
    known: Mapping[str, Any]
    if at:
        if not (year.lstrip("-").isdigit() and scenario.start <= int(year) <= scenario.end):
            raise InputError(
                f"{measure}: the year must lie from {scenario.start} to {scenario.end}."
            )
        known = path.years[pillar or TOTAL]
    else:
        known = path.figures(pillar or TOTAL)
    if name not in known:
        dated = f" For one year, write {name}@{scenario.end}." if name in path.years[TOTAL] else ""
        raise InputError(f"'{measure}' is not a measure. {suggest(name, known)}{dated}")
    if known[name] is None:
        return scenario.end + 1 if name == "depletion_year" else math.nan
    return float(known[name][int(year) - scenario.start, 0] if at else known[name])
