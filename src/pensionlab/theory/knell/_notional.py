"""The budget of notional accounts (Knell 2014, chapter 6).

`cohort_weight`, his zeta, is the weight of the cohort's own life span in the divisor. The rest is
on the longest life seen in the year it retires.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array
from pensionlab.core.spelling import one_of
from pensionlab.errors import InputError
from pensionlab.theory._numbers import checked
from pensionlab.theory.knell._arguments import extended, series, spans, whole_spans

_SMALL_SLOPE = 1e-3  # below it the closed form loses more digits than its series


@dataclass(frozen=True)
class Budget:
    """The yearly budget of notional accounts, in units of each year's wage, so that wage growth drops out.

    Attributes:
        contributions: All contributions, by year.
        pensions: All pensions, by year.
        deficit_ratio: Pensions less contributions, as a share of contributions.
    """

    contributions: Array
    pensions: Array

    @property
    def deficit_ratio(self) -> Array:
        """The deficit as a share of contributions."""
        return self.pensions / self.contributions - 1


def notional_budget(
    cohort_sizes: ArrayLike,
    working_years: ArrayLike,
    adult_years: ArrayLike,
    contribution_rate: float,
    *,
    index: Literal["wages", "payroll"] = "wages",
    cohort_weight: float = 0,
) -> Budget:
    """The contributions and pensions of a scheme of notional accounts, year by year (Knell 2014, eqs. 6.1-6.9).

    Args:
        cohort_sizes: The sizes of yearly cohorts, in any unit, on one axis. Earlier cohorts are like the first.
        working_years: The whole years from entry to retirement: one number, or one for each cohort.
        adult_years: The whole years from entry to death, likewise.
        contribution_rate: The share of the wage paid in, a single number.
        index: What accounts and pensions both follow: `"wages"` (the average wage) or `"payroll"` (the wage sum).
        cohort_weight: The weight of the cohort's own life span in the divisor, from 0 to 1. The rest is on the
            period life span: the longest life seen in the year that it retires.

    Returns:
        A `Budget`, with `contributions`, `pensions` and `deficit_ratio` in the year that each cohort starts work.

    Example:
        >>> from pensionlab.theory import knell
        >>> budget = knell.notional_budget([1, 2, 1], working_years=45, adult_years=60, contribution_rate=0.25)
        >>> budget.contributions.round(2).tolist(), budget.pensions.round(2).tolist()
        ([11.25, 11.5, 11.5], [11.25, 11.25, 11.25])
    """
    one_of("index", index, ("wages", "payroll"))
    rate = checked("contribution_rate", contribution_rate, 0, 1, strict=True)
    weight = checked("cohort_weight", cohort_weight, 0, 1)
    if rate.ndim or weight.ndim:
        raise InputError("contribution_rate and cohort_weight: must be single numbers here.")
    given = _by_cohort(cohort_sizes, working_years, adult_years)
    longest = int(given[2].max())
    # The oldest pensioner's account depends on the workforce of a whole life before.
    past = 2 * longest
    sizes, working, life = extended(given, past)[..., None]
    age = np.arange(longest)
    year = np.arange(len(sizes))[:, None] + age  # [cohort, age]

    def by_year(cells: Array) -> Array:
        return np.bincount(year.ravel(), cells.ravel()).astype(float)

    workers = by_year(sizes * (age < working))
    # Years after the last cohort's entry lack their workers, but no flow that is kept uses them.
    level = workers[np.minimum(year, len(sizes) - 1)] if index == "payroll" else np.ones(year.shape)
    account = rate * ((age < working) / level).sum(axis=1, keepdims=True)
    pensions = account / _divisors(working[:, 0], life[:, 0], float(weight))[:, None] * level
    outgo = by_year(sizes * pensions * ((age >= working) & (age < life)))
    return Budget(rate * workers[past : len(sizes)], outgo[past : len(sizes)])


def _by_cohort(cohort_sizes: ArrayLike, working_years: ArrayLike, adult_years: ArrayLike) -> Array:
    sizes = series("cohort_sizes", cohort_sizes)
    if sizes.ndim > 1 or {np.shape(working_years), np.shape(adult_years)} - {(), sizes.shape}:
        raise InputError(
            "cohort_sizes: must have one axis, with the spans single or one for each cohort."
        )
    working, retired = whole_spans(working_years, adult_years)
    return np.stack(np.broadcast_arrays(sizes, working, working + retired))


def _divisors(working: Array, life: Array, cohort_weight: float) -> Array:
    """Eq. 6.4, by cohort."""
    cohort = np.arange(len(life))
    # The oldest alive in a year are the first cohort that has not yet died.
    gone_by = np.maximum.accumulate(cohort + life)
    retires = cohort + working
    oldest = retires + 1 - np.searchsorted(gone_by, retires, side="right")
    return np.asarray(cohort_weight * life + (1 - cohort_weight) * oldest - working)


def balancing_cohort_weight(cohort_slope: ArrayLike) -> Array:
    """The weight of a cohort's own life span in the divisor that balances notional accounts as lives lengthen.

    Knell (2014), section 6.3.2, whose formula is this one in the slope of period life expectancy.
    Cohorts are equal and working years fixed. At a slope of zero any weight balances; the limit is 1/2.

    Args:
        cohort_slope: The years by which each cohort outlives the one before, from 0 to 1.

    Returns:
        The `cohort_weight`. The rest of the divisor's weight is on the period life span.

    Example:
        >>> from pensionlab.theory import knell
        >>> print(knell.balancing_cohort_weight(0.2).round(3))
        0.47
    """
    slope = checked("cohort_slope", cohort_slope, 0, 1)
    safe = np.maximum(slope, _SMALL_SLOPE)
    near_zero = 1 / 2 - slope / 6 + slope**2 / 12 - slope**3 / 20
    return np.where(slope < _SMALL_SLOPE, near_zero, ((1 + safe) * np.log1p(safe) - safe) / safe**2)


def steady_deficit_ratio(cohort_slope: ArrayLike, cohort_weight: ArrayLike) -> Array:
    """The lasting deficit of notional accounts as lives lengthen, under a given divisor (Knell 2014, eq. 6.10).

    Args:
        cohort_slope: The years by which each cohort outlives the one before, from 0 to 1.
        cohort_weight: The weight of the cohort's own life span in the divisor, from 0 to 1. The rest is on the
            period life span: the longest life seen in the year that it retires.

    Returns:
        The deficit as a share of contributions; a surplus is negative.

    Example:
        >>> from pensionlab.theory import knell
        >>> knell.steady_deficit_ratio(cohort_slope=0.2, cohort_weight=[0, 1]).round(3).tolist()
        [0.094, -0.088]
    """
    slope = checked("cohort_slope", cohort_slope, 0, 1)
    weight = checked("cohort_weight", cohort_weight, 0, 1)
    return np.asarray(slope * (balancing_cohort_weight(slope) - weight) / (1 + slope * weight))


def notional_pension_level(
    working_years: ArrayLike, adult_years: ArrayLike, contribution_rate: ArrayLike
) -> Array:
    """One person's pension over the wage, from an account that follows the average wage.

    Knell (2014), section 6.3.3. The ratio of two levels is the factor for early or late retirement,
    including the contributions missed or added.

    Args:
        working_years: The years from entry to retirement.
        adult_years: The years from entry to death.
        contribution_rate: The share of the wage paid in.

    Returns:
        The yearly pension, as a share of the average wage.

    Example:
        >>> from pensionlab.theory import knell
        >>> knell.notional_pension_level([40, 45], adult_years=60, contribution_rate=0.25).round(2).tolist()
        [0.5, 0.75]
    """
    working, retired = spans(working_years, adult_years)
    rate = checked("contribution_rate", contribution_rate, 0, 1, strict=True)
    return np.asarray(rate * working / retired)
