"""A reform against its baseline: the score, the differences by year, and each generation's gain."""

from typing import Any

import numpy as np
import pandas as pd

from pensionlab.core.arrays import Array
from pensionlab.engine.projection import Projection
from pensionlab.measures import generations, solvency
from pensionlab.measures.years import calendar
from pensionlab.scenario.model import TOTAL
from pensionlab.studies.run import frames

# The columns of `years` whose change is given by year.
DIFFERENCES = (
    "contribution_rate",
    "cost_rate",
    "benefits_to_gdp",
    "benefit_ratio",
    "replacement_rate",
    "reserve_to_gdp",
    "liability_to_gdp",
    "retirement_age",
    "contributions",
    "benefits",
    "transfers",
    "reserve",
    "transition_debt",
    "payroll",
    "gdp",
    "contributors",
    "pensioners",
)
_ROUNDING = 1e-13
_CENTRAL = ("public_benefits_to_gdp", "pension_poverty")  # these have no fans


def _change(baseline: Projection, reformed: Projection, column: str) -> Array:
    before = baseline.years[TOTAL][column]
    return _beyond_rounding(reformed.years[TOTAL][column] - before, before)


def _beyond_rounding(change: Array, level: Array) -> Array:
    """Sums over other bands of age differ in their last bits, which is no effect of a reform."""
    return np.where(np.abs(change) <= _ROUNDING * np.abs(level), 0.0, change)[:, 0]


def _balance_change(baseline: Projection, reformed: Projection) -> Array:
    before, after = (solvency.yearly_balance(each.recorded[TOTAL]) for each in (baseline, reformed))
    return _beyond_rounding(after - before, baseline.years[TOTAL]["payroll"])


def score(baseline: Projection, reformed: Projection) -> dict[str, float]:
    """Both balances are over the baseline's payroll, so that a wider base cannot pass for a loss."""
    payroll, ending = baseline.outcome.world["payroll"], baseline.scenario.measures.ending_reserve
    before, after = (
        solvency.actuarial_balance(each.outcome.world, each.recorded[TOTAL], ending, payroll).item()
        for each in (baseline, reformed)
    )
    pension = _change(baseline, reformed, "benefit_ratio")
    balance = _balance_change(baseline, reformed)
    figures = {
        "actuarial_balance_change": after - before,
        "end_balance_change": balance[-1] / payroll[-1, 0],
        "mean_balance_change": (balance / payroll[:, 0]).mean(),
        "end_spending_change": _change(baseline, reformed, "benefits_to_gdp")[-1],
        "mean_contribution_rate_change": _change(baseline, reformed, "contribution_rate").mean(),
        "mean_benefit_ratio_change": np.nan if np.isnan(pension).all() else np.nanmean(pension),
        "end_benefit_ratio_change": pension[-1],
        "end_reserve_to_gdp_change": _change(baseline, reformed, "reserve_to_gdp")[-1],
    }
    return {key: float(value) + 0.0 for key, value in figures.items()}


def differences(baseline: Projection, reformed: Projection) -> pd.DataFrame:
    balance, whole = _balance_change(baseline, reformed), baseline.years[TOTAL]
    columns: dict[str, Any] = {"year": calendar(baseline.scenario)[:, 0].astype(int)}
    columns["balance_rate_change"] = balance / whole["payroll"][:, 0]
    columns |= {
        f"{key}_change": _change(baseline, reformed, key) for key in (*DIFFERENCES, *_CENTRAL)
    }
    return pd.DataFrame(
        columns | {"balance_change": balance, "price_index": whole["price_index"][:, 0]}
    )


def gains(baseline: Projection, reformed: Projection) -> pd.DataFrame:
    before, after = baseline.lives, reformed.lives
    whole = generations.gains(baseline.scenario, before, after)
    if before.fifths is None or after.fifths is None:
        return pd.DataFrame({"birth_year": before.birth_years, "gain": whole[:, 0]})
    own = generations.gains(baseline.scenario, before.fifths.lives, after.fifths.lives)
    return frames.by_fifth(before.birth_years, {"gain": own, "cohort_gain": whole + 0 * own})


def changes_nothing(baseline: Projection, reformed: Projection) -> bool:
    moved = (_change(baseline, reformed, key) for key in DIFFERENCES[:8])
    return not any((np.abs(each) > 1e-11).any() for each in moved)
