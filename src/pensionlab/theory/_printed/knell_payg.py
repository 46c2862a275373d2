"""Results of Knell (2014), chapters 2, 3.3 and 5, recomputed, and the approximations behind them."""

from typing import Any

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.theory import knell

WORKING, LIFE, RATE = 45, 60, 0.25  # the benchmark of section 2.2.2
COHORTS = np.arange(-80, 161)
DOUBLED = np.where(COHORTS == 0, 2.0, 1.0)


def _benchmark(ratio: Array, alpha: float) -> knell.Adjustment:
    target = knell.steady_dependency_ratio(WORKING, LIFE)
    return knell.sustainability_factor(ratio, target, RATE, alpha)


def steady_terms(population_growth: float, alpha: float) -> knell.Adjustment:
    return _benchmark(knell.steady_dependency_ratio(WORKING, LIFE, population_growth), alpha)


def boom_terms(alpha: float) -> knell.Adjustment:
    """Figure 2.1, for the years in `COHORTS`."""
    return _benchmark(knell.dependency_path(DOUBLED, WORKING, LIFE), alpha)


def boom_pension(alpha: float, year: int) -> float:
    return float(boom_terms(alpha).pension_level[year - COHORTS[0]])


def winners(alpha: float, shock: str) -> dict[str, Any]:
    """Which cohorts gain and lose from a larger cohort 0 ("size") or its "fertility"."""
    sizes = DOUBLED if shock == "size" else knell.fertility_shock_sizes(COHORTS)
    # Rounding keeps the last bits of a root from splitting a plateau.
    returns = knell.payg_returns(sizes, WORKING, LIFE, alpha).round(11)
    return {
        "gain": ends(COHORTS[returns > 0]),
        "loss": ends(COHORTS[returns < 0]),
        "best": ends(COHORTS[returns == returns.max()]),
        "worst": ends(COHORTS[returns == returns.min()]),
        "normal_again": COHORTS[returns != 0][-1] + 1,
    }


def ends(years: np.ndarray) -> dict[str, int]:
    return {"first": years[0], "last": years[-1], "count": len(years)} if len(years) else {}


def weight_sums(alpha: float) -> dict[str, float]:
    weights = knell.return_weights(WORKING, LIFE, alpha)
    return {"plain": weights.sum(), "absolute": np.abs(weights).sum()}


def linear_return(weight: float, excess_size: float) -> float:
    """One term of eq. 3.18."""
    return 2 / LIFE * weight * excess_size


def expansion_coefficient(target_ratio: float) -> float:
    """The coefficient inside the bracket of eq. 2.15, from the slope of the exact solution."""
    growth = 1e-7
    level, moved = knell.life_expectancy_factor(LIFE, target_ratio, [0, growth])
    return float((1 - moved / level) * (1 + target_ratio) / (target_ratio * growth * LIFE))


def approximate_cohort(
    adult_years: float, target_ratio: float, cohort_slope: float, growth_force: float
) -> dict[str, float]:
    """Eqs. 5.2 and 5.3 at constant wages. `cohort_outcome` is exact."""
    scale = 1 + target_ratio * (1 + cohort_slope)
    drift = growth_force * target_ratio * adult_years
    shift = drift * (1 + target_ratio) * (1 + cohort_slope) / (scale**2 + drift * cohort_slope) / 2
    return {
        "working_years": adult_years / scale * (1 - shift),
        "shift": adult_years / scale * shift,
        "irr": growth_force + 2 * cohort_slope / adult_years,
    }
