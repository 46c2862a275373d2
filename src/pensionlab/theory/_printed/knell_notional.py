"""Results of Knell (2014), chapter 6, on notional accounts, recomputed."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array
from pensionlab.theory import knell
from pensionlab.theory._printed.knell_payg import LIFE, RATE, WORKING, ends

YEARS = np.arange(-10, 121)
Index = Literal["wages", "payroll"]


def shocked_budget(shock: str, index: Index = "wages", cohort_weight: float = 0) -> knell.Budget:
    """The experiments of figures 6.1 to 6.3, for `YEARS`."""
    level, later = np.ones(len(YEARS)), YEARS >= 0
    shocks: dict[str, tuple[ArrayLike, ArrayLike, ArrayLike]] = {
        "halved": (np.where(later, 0.5, 1), WORKING, LIFE),
        "one_small": (np.where(YEARS == 0, 0.5, 1), WORKING, LIFE),
        "longer_life": (level, WORKING, np.where(later, 65, LIFE)),
        "longer_work": (level, np.where(later, 50, WORKING), LIFE),
    }
    sizes, working, life = shocks[shock]
    return knell.notional_budget(
        sizes, working, life, RATE, index=index, cohort_weight=cohort_weight
    )


def deficits(shock: str, index: Index = "wages", cohort_weight: float = 0) -> dict[str, Any]:
    budget = shocked_budget(shock, index, cohort_weight)
    ratio = budget.deficit_ratio.round(12)
    short, over = YEARS[ratio > 0], YEARS[ratio < 0]
    payroll = budget.contributions / budget.contributions[0]
    mirrored = len(short) == len(over) and np.allclose(ratio[ratio > 0], -ratio[ratio < 0][::-1])
    return {
        "sum": budget.deficit_ratio.sum(),
        "discounted": ((budget.pensions - budget.contributions) / payroll).sum(),
        "peak": YEARS[ratio.argmax()],
        "balanced_again": YEARS[ratio != 0][-1] + 1,
        "deficit": ends(short),
        "surplus": ends(over),
        "late_deficit": ends(short[short > over.max(initial=0)]),
        "mirrored": mirrored,
    }


def largest_two_period_deficit() -> float:
    budget = knell.notional_budget(1 + np.sin(YEARS) / 2, 1, 2, RATE, index="payroll")
    return float(np.abs(budget.deficit_ratio).max())


def period_deficit(period_slope: float, cohort_weight: float) -> Array:
    return knell.steady_deficit_ratio(knell.cohort_slope_from_period(period_slope), cohort_weight)


def period_weight(period_slope: float) -> Array:
    return knell.balancing_cohort_weight(knell.cohort_slope_from_period(period_slope))


def own_pension(working_years: float) -> dict[str, float]:
    usual, own = knell.notional_pension_level([WORKING, working_years], LIFE, RATE)
    return {"level": own, "change": own / usual - 1}
