"""The move from pay-as-you-go to funding, and its deadweight loss."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array
from pensionlab.errors import ComputationError, InputError
from pensionlab.theory._numbers import accumulation, annuity, checked, expm1_ratio
from pensionlab.theory.orszag._integrals import convolved, integral
from pensionlab.theory.orszag._steady import LEAST_FORCE, funded_rate, payg_rate, rate

LONGEST_HORIZON = 300
_FADED = 36  # exp(-36) is below the precision of a float


def deadweight_loss(contribution_rate: ArrayLike, *, elasticity: ArrayLike) -> Array:
    """The deadweight loss of contributions, if workers see the whole rate as a tax (eq. 21).

    Args:
        contribution_rate: The share of pay taken, below 1.
        elasticity: The compensated elasticity of labour supply.

    Returns:
        The loss, as a share of payroll.

    Raises:
        ComputationError: The rate is 1 or more.

    Example:
        >>> from pensionlab.theory import orszag
        >>> print(orszag.deadweight_loss(0.2, elasticity=0.5).round(4))
        0.0125
    """
    tax = checked("contribution_rate", contribution_rate, 0)
    response = checked("elasticity", elasticity, 0, 5)
    if np.any(tax >= 1):
        raise ComputationError(
            f"The contribution rate reaches {tax.max():.0%} of payroll, and deadweight loss has "
            "no value from 100% on. Lower the replacement or the speed."
        )
    return np.asarray(0.5 * response * tax**2 / (1 - tax))


class Reform:
    """A gradual move from pay-as-you-go to funding (eqs. 12-20).

    Those who retire `t` years on get `exp(-speed * t)` of their pension from pay-as-you-go, and save for the rest.
    As printed, each pays the rate that a whole career of saving would need, so those already at work fall short.
    With a method's `financed`, each pays what reaches the target in the years that are left. `years` always count
    from the reform.

    Args:
        replacement: The pension as a share of final pay.
        working_years: The years from entry to retirement.
        population_growth: The continuous yearly growth of the population.
        wage_growth: The continuous yearly growth of real wages.
        death_rate: The pensioners' yearly force of mortality, which is 1 over their life expectancy.
        fund_return: The continuous yearly return on the fund.
        speed: The continuous yearly rate at which the pay-as-you-go share of new pensions decays.
        charge: The yearly share of assets that comes off the return of both the account and the annuity.

    Attributes:
        payg_rate: The mature contribution rate before the reform, as a share of payroll.
        funded_rate: The mature contribution rate long after it, as a share of payroll.
    """

    def __init__(
        self,
        *,
        replacement: ArrayLike,
        working_years: ArrayLike,
        population_growth: ArrayLike,
        wage_growth: ArrayLike,
        death_rate: ArrayLike,
        fund_return: ArrayLike,
        speed: ArrayLike,
        charge: ArrayLike = 0,
    ) -> None:
        plan = {
            "replacement": replacement,
            "working_years": working_years,
            "wage_growth": wage_growth,
            "death_rate": death_rate,
        }
        fund = {"fund_return": fund_return, "charge": charge}
        self._given = plan | fund | {"population_growth": population_growth, "speed": speed}
        self.payg_rate = payg_rate(**plan, population_growth=population_growth)
        self.funded_rate = funded_rate(**plan, **fund)
        self._speed = checked("speed", speed, 1e-4, 10)
        numbers = {name: np.asarray(value, dtype=float) for name, value in self._given.items()}
        self._career, self._entry_growth = numbers["working_years"], numbers["population_growth"]
        self._payroll_growth = self._entry_growth + numbers["wage_growth"]
        self._run_off = self._payroll_growth + numbers["death_rate"]
        self._excess_return = numbers["fund_return"] - numbers["charge"] - numbers["wage_growth"]
        self._zeros = np.zeros_like(self.payg_rate + self.funded_rate + self._speed)

    def payg_part(self, years: ArrayLike) -> Array:
        """The share of payroll that pays what is left of the old pensions (eq. 18, corrected)."""
        years = checked("years", years, 0)
        awarded_since = self._run_off * convolved(self._speed, self._run_off, years)
        return np.asarray(self.payg_rate * (np.exp(-self._run_off * years) + awarded_since))

    def saving_rate(self, retires_in: ArrayLike, *, financed: bool) -> Array:
        """The share of pay saved by the cohort that retires so long after the reform (eq. 19)."""
        wait = checked("retires_in", retires_in, 0)
        whole_career = self.funded_rate * -np.expm1(-self._speed * wait)
        if not financed:
            return np.asarray(whole_career)
        # The target and the time to save for it vanish together, so cancel that time first.
        left = np.minimum(wait, self._career)
        target = self.funded_rate * accumulation(self._excess_return, self._career)
        per_year = self._speed * expm1_ratio(-self._speed * left)
        catching_up = target * per_year / expm1_ratio(self._excess_return * left)
        return np.where(wait < self._career, catching_up, whole_career)

    def target_reached(self, retires_in: ArrayLike) -> Array:
        """The share of its funded pension that a cohort can buy if it saves as printed."""
        left = np.minimum(checked("retires_in", retires_in, 0), self._career)
        saved = accumulation(self._excess_return, left)
        return saved / accumulation(self._excess_return, self._career)

    def contribution_rate(self, years: ArrayLike, *, financed: bool) -> Array:
        """Old pensions and new saving together, as a share of payroll (eq. 20, over all workers)."""
        years = checked("years", years, 0)
        if financed:
            saving = self._over_workers(
                lambda left: self.saving_rate(years + left, financed=True), years
            )
        else:
            unfunded = annuity(self._speed - self._entry_growth, self._career) / self._workers()
            saving = self.funded_rate * np.maximum(1 - np.exp(-self._speed * years) * unfunded, 0)
        return self.payg_part(years) + saving

    def present_value(
        self,
        flow: Callable[[Array], Array],
        *,
        discount_rate: ArrayLike,
        start: ArrayLike = 0,
        horizon: ArrayLike | None = None,
    ) -> Array:
        """Value a share of payroll, given as a function of `years`, in payrolls of year `start`.

        It runs until `horizon` years after the reform, or for ever. `flow` gets the years on a
        new first axis, ahead of the axes of the reform and of these arguments.
        """
        force = rate("discount_rate", discount_rate) - self._payroll_growth
        first = checked("start", start, 0, LONGEST_HORIZON)
        if horizon is not None:
            last = checked("horizon", horizon, float(first.max()), LONGEST_HORIZON)
        elif np.all(force >= LEAST_FORCE):
            last = first + _FADED / force
        else:
            raise InputError(
                "discount_rate: is not above population_growth + wage_growth, so a present value "
                "for ever is infinite. Raise it, or give a horizon."
            )
        return integral(
            lambda years: flow(years) * np.exp(-force * (years - first)),
            first,
            np.clip(self._career, first, last),
            last,
            like=self._zeros + force,
        )

    def _workers(self) -> Array:
        return accumulation(self._entry_growth, self._career)

    def _over_workers(self, amount: Callable[[Array], Array], years: Array) -> Array:
        """The mean of `amount`, a function of the years left to work, at a time after the reform."""
        total = integral(
            lambda left: amount(left) * np.exp(self._entry_growth * left),
            0,
            np.maximum(self._career - years, 0),  # beyond this, they joined after the reform
            self._career,
            like=self._zeros,
        )
        return total / self._workers()
