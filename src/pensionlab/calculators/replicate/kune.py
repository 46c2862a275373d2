"""Charts of Kuné's tables for retirement at 65, since he prints no figures."""

from typing import Any

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.report.content import Chart, Series
from pensionlab.theory import kune

_RETIRED_YEARS = (10, 15, 20, 30)
_PLAN: dict[str, Any] = {
    "replacement": 0.7,
    "working_years": 40,
    "retired_years": np.array(_RETIRED_YEARS)[:, None],
}
_NOTE = "A pension of 70% of final pay after 40 years of work."


def charts() -> list[Chart]:
    spread, wages = np.linspace(-0.01, 0.06, 36), np.linspace(0, 0.04, 21)
    people = np.linspace(-0.01, 0.02, 31)
    funded = kune.funded_rate(fund_return=spread, **_PLAN)
    level = kune.funded_rate(fund_return=wages + 0.01, wage_growth=wages, indexation=0, **_PLAN)
    payg = kune.payg_rate(population_growth=people, **_PLAN)
    wage_axis = "Wage growth (the return is a point higher)"
    return [
        _chart("table 1: the funded rate", "Return less wage growth", spread, funded),
        _chart("table 2: the funded rate without indexation", wage_axis, wages, level),
        _chart("table 3: the pay-as-you-go rate", "Population growth", people, payg),
    ]


def _chart(title: str, x_title: str, x: Array, rates: Array) -> Chart:
    series = [
        Series(f"{years} years retired", x, line)
        for years, line in zip(_RETIRED_YEARS, rates, strict=True)
    ]
    return Chart(
        f"Kuné, {title}", f"{x_title}, % a year", "% of pay", series, from_zero=True, note=_NOTE
    )
