"""Section D: contribution rates from annuities certain, both due."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array
from pensionlab.errors import InputError
from pensionlab.theory._numbers import annuity, checked, expm1_ratio

_LONGEST = 150
# Over a narrower gap between two returns, rounding would swamp the difference in cost.
_NARROWEST = 2e-6


@dataclass(frozen=True)
class Rates:
    """The contribution rates of three methods of financing, and what follows from their differences.

    Attributes:
        payg: The pay-as-you-go rate, as a share of pay.
        entry_age: The funded rate that stays level over a career, as a share of pay.
        unit_credit: The funded rate that buys each year's accrual, as a share of pay. The paper gives no formula:
            this accrues evenly on projected pay, over a stable workforce.
        break_even_charge: The share of contributions that charges may take before entry-age funding costs more.
        fund_multiple: The entry-age fund at the start of a year, in years of benefits (section D-2).
        payroll_growth: The yearly growth of the wage sum, which is the return of pay-as-you-go.
        break_even_wage_growth: The yearly wage growth at which all three rates are equal.
    """

    payg: Array
    entry_age: Array
    unit_credit: Array
    break_even_charge: Array
    fund_multiple: Array
    payroll_growth: Array
    break_even_wage_growth: Array


def contribution_rate(
    *,
    internal_return: ArrayLike,
    replacement: ArrayLike,
    working_years: ArrayLike,
    retired_years: ArrayLike,
    wage_growth: ArrayLike,
    indexation: ArrayLike,
    survival: ArrayLike = 1,
    expected_working_years: ArrayLike | None = None,
    refund: bool = False,
) -> Array:
    """The contribution rate at which a member earns a given return: the cost formula of section D-1.

    Args:
        internal_return: The effective yearly return that the member earns.
        replacement: The first pension as a share of pay at retirement.
        working_years: The years from entry to retirement.
        retired_years: The life expectancy at retirement, in years.
        wage_growth: The effective yearly growth of pay.
        indexation: The effective yearly growth of a pension in payment.
        survival: The chance of living from entry to retirement.
        expected_working_years: The mean years lived between entry and retirement; by default `working_years`.
        refund: Whether those who die at work get their contributions back with interest, so that their deaths
            save nothing.

    Returns:
        The contribution rate, as a share of pay.

    Example:
        >>> from pensionlab.theory import cost_formula
        >>> plan = dict(replacement=0.7, working_years=40, retired_years=15, wage_growth=0.01, indexation=0)
        >>> cost_formula.contribution_rate(internal_return=[0.01, 0.03], **plan).round(3).tolist()
        [0.245, 0.14]
    """
    lives = _Lives(working_years, retired_years, survival, expected_working_years, refund)
    interest = force("internal_return", internal_return)
    cost = lives.cost(interest, force("wage_growth", wage_growth), force("indexation", indexation))
    return np.asarray(checked("replacement", replacement, 0, 2) * cost)


def rates(
    *,
    fund_return: ArrayLike,
    population_growth: ArrayLike,
    replacement: ArrayLike,
    working_years: ArrayLike,
    retired_years: ArrayLike,
    wage_growth: ArrayLike,
    indexation: ArrayLike,
    survival: ArrayLike = 1,
    expected_working_years: ArrayLike | None = None,
    refund: bool = False,
) -> Rates:
    """The contribution rates of pay-as-you-go, entry-age funding and unit-credit funding (sections B and D).

    Args:
        fund_return: The effective yearly return on the fund.
        population_growth: The effective yearly growth of the population.
        replacement: The first pension as a share of pay at retirement.
        working_years: The years from entry to retirement.
        retired_years: The life expectancy at retirement, in years.
        wage_growth: The effective yearly growth of pay.
        indexation: The effective yearly growth of a pension in payment.
        survival: The chance of living from entry to retirement.
        expected_working_years: The mean years lived between entry and retirement; by default `working_years`.
        refund: Whether those who die at work get their contributions back with interest, so that their deaths
            save nothing.

    Returns:
        The `Rates`: `payg`, `entry_age` and `unit_credit` as shares of pay, and the figures that compare them.

    Example:
        >>> from pensionlab.theory import cost_formula
        >>> plan = dict(replacement=0.7, working_years=40, retired_years=15, wage_growth=0.01, indexation=0)
        >>> found = cost_formula.rates(fund_return=0.03, population_growth=0, **plan)
        >>> print(found.payg.round(3), found.entry_age.round(3), found.unit_credit.round(3))
        0.245 0.14 0.148
    """
    lives = _Lives(working_years, retired_years, survival, expected_working_years, refund)
    level = checked("replacement", replacement, 0, 2)
    interest, wages = force("fund_return", fund_return), force("wage_growth", wage_growth)
    people, index = force("population_growth", population_growth), force("indexation", indexation)
    payroll = wages + people
    gap = interest - payroll

    middle, width = payroll + gap / 2, np.maximum(np.abs(gap), _NARROWEST)
    dear, cheap = (lives.cost(middle + side * width / 2, wages, index) for side in (-1, 1))
    duration = np.log(dear / cheap) / width
    accrued = np.exp(-gap) * _due(gap, lives.working_years) / lives.working_years
    return Rates(
        payg=level * lives.cost(payroll, wages, index),
        entry_age=level * lives.cost(interest, wages, index),
        unit_credit=level * accrued * lives.pensions(interest - index) / lives.pay(people),
        break_even_charge=-np.expm1(-duration * gap),
        fund_multiple=fund_multiple(duration, interest, payroll),
        payroll_growth=np.expm1(payroll),
        break_even_wage_growth=np.expm1(interest - people),
    )


def fund_multiple(duration: Array, interest: Array, payroll: Array) -> Array:
    """Section D-2's multiple, in a form that holds where the two forces of growth are equal.

    `duration` is the logarithm of the ratio of the two rates, over the gap between the forces.
    """
    gap = interest - payroll
    return np.asarray(annuity(gap, duration) * np.exp(interest / 2 - payroll) / expm1_ratio(gap))


def longevity_drift(*, rate: ArrayLike, drift: ArrayLike, years: ArrayLike) -> Array:
    """A contribution rate after longer lives have raised it for some years.

    Args:
        rate: Today's contribution rate, as a share of pay.
        drift: The share of itself by which the rate rises each year.
        years: The years ahead.

    Returns:
        The contribution rate then, as a share of pay.

    Example:
        >>> from pensionlab.theory import cost_formula
        >>> print(cost_formula.longevity_drift(rate=0.2, drift=0.002, years=50).round(3))
        0.221
    """
    growth = force("drift", drift) * checked("years", years, 0, 500)
    return np.asarray(checked("rate", rate, 0) * np.exp(growth))


def force(name: str, rate: ArrayLike) -> Array:
    """The continuous equivalent of a yearly rate."""
    return np.log1p(checked(name, rate, -0.5, 1, strict=True))


def _due(interest: Array, years: Array) -> Array:
    return annuity(interest, years) / annuity(interest, 1)


class _Lives:
    """Values at retirement for each entrant, at forces of interest net of growth."""

    def __init__(
        self,
        working_years: ArrayLike,
        retired_years: ArrayLike,
        survival: ArrayLike,
        expected_working_years: ArrayLike | None,
        refund: bool,
    ) -> None:
        self.working_years = working = checked("working_years", working_years, 1, _LONGEST)
        self.retired_years = checked("retired_years", retired_years, 0.01, _LONGEST)
        surviving = checked("survival", survival, 1e-9, 1)
        expected = working
        if expected_working_years is not None:
            expected = checked("expected_working_years", expected_working_years, 0.01, _LONGEST)
        slack = 1 + 1e-12  # a life table's sums may be out by their last bit
        if np.any((expected > working * slack) | (expected * slack < surviving * working)):
            raise InputError(
                "expected_working_years: must lie between survival x working_years and "
                "working_years, since those who survive work every year and nobody works more."
            )
        self.survival = np.ones(surviving.shape) if refund else surviving
        self.expected_working_years = working + 0 * expected if refund else expected

    def pensions(self, interest: Array) -> Array:
        return self.survival * _due(interest, self.retired_years)

    def pay(self, interest: Array) -> Array:
        return np.exp(interest * self.working_years) * _due(interest, self.expected_working_years)

    def cost(self, interest: Array, wages: Array, index: Array) -> Array:
        return self.pensions(interest - index) / self.pay(interest - wages)
