"""The optimum for any inputs, by quadrature, and its closed form under log utility."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array, Mask
from pensionlab.core.spelling import one_of
from pensionlab.errors import InputError
from pensionlab.theory._numbers import checked
from pensionlab.theory.optimal_mix._markets import Market
from pensionlab.theory.optimal_mix._planner import NEAR, Planner

DISCOUNT_FACTOR = 0.55  # section 4.4.3: 3% a year for twenty years


@dataclass(frozen=True)
class Mix:
    """The best mix of funding and pay-as-you-go.

    Attributes:
        contribution_rate: All contributions, as a share of the wage.
        funded_share: The share of contributions that goes to the fund.
        benefit_ratio: The expected pension over the wage of its time.
        at_limit: Whether the most extreme returns allowed leave someone at or very near the reference level.
    """

    contribution_rate: Array
    funded_share: Array
    benefit_ratio: Array
    at_limit: Mask


def optimum(
    *,
    mean_return: ArrayLike,
    return_sd: ArrayLike,
    mean_growth: ArrayLike = 0,
    growth_sd: ArrayLike = 0,
    correlation: ArrayLike = 0,
    risk_aversion: ArrayLike = 3,
    relative_standing: ArrayLike = 0,
    discount_factor: ArrayLike = DISCOUNT_FACTOR,
    reference: str = "average",
    periods: int = 3,
    distribution: str = "lognormal",
    cut: ArrayLike | None = None,
) -> Mix:
    """The contribution rate and funded share that maximise expected utility (Knell 2014, equations 4.3 and 4.7).

    The moments are arithmetic and for one period, which in the book is twenty years; `MARKETS` has its table 4.1.

    Args:
        mean_return: The expected return on the fund in a period; 2.4 is 240%.
        return_sd: The standard deviation of that return.
        mean_growth: The expected growth of wages in a period, as a fraction.
        growth_sd: The standard deviation of that growth.
        correlation: The correlation of return and growth.
        risk_aversion: The coefficient of relative risk aversion; 1 is log utility.
        relative_standing: The share of the reference above which consumption counts, from 0 to 0.95.
        discount_factor: The weight of a period's utility against the period before.
        reference: Everyone's `"average"` consumption (equation 4.8), or workers' `"net-wage"`. In two periods only
            pensioners look to the net wage (equation 4.4); in three, every age does.
        periods: The periods of life, 2 or 3. The last is retirement.
        distribution: `"lognormal"`, or `"two-point"`: the mean return plus or minus its standard deviation.
        cut: The standard deviations, either side, at which log((1 + return) / (1 + growth)) is truncated; by
            default none. Relative standing with the average reference needs one, since a lognormal boom can lift
            average consumption without bound, and then no funding is admissible.

    Returns:
        A `Mix`, with `contribution_rate`, `funded_share`, `benefit_ratio` and `at_limit`.

    Example:
        >>> from pensionlab.theory import optimal_mix
        >>> best = optimal_mix.optimum(**optimal_mix.MARKETS["us-1900"])
        >>> print(best.contribution_rate.round(3), best.funded_share.round(3))
        0.148 0.746
    """
    one_of("reference", reference, ("average", "net-wage"))
    one_of("distribution", distribution, ("lognormal", "two-point"))
    if periods not in (2, 3):
        raise InputError(f"periods: is {periods}, but must be 2 or 3.")
    standing = _checked_standing(relative_standing)
    if cut is not None and distribution == "two-point":
        raise InputError("cut: two-point returns have no tails to cut. Leave it out.")
    unbounded = cut is None and distribution == "lognormal"
    if unbounded and reference == "average" and standing.any():
        raise InputError(
            "With relative standing and the average reference there is no optimum with any "
            "funding: a large enough return puts workers below the reference level. Give a cut, "
            "such as 2.5 standard deviations, or use the reference 'net-wage'."
        )
    cases = _broadcast(
        *_checked_returns(mean_return, return_sd),
        checked("mean_growth", mean_growth, -0.9, 20),
        checked("growth_sd", growth_sd, 0, 20),
        checked("correlation", correlation, -1, 1),
        checked("risk_aversion", risk_aversion, 0.1, 20),
        standing,
        _checked_discount(discount_factor),
        np.zeros(()) if cut is None else checked("cut", cut, 0.5, 8),
    )
    solved = np.empty((*cases[0].shape, 4))
    for index in np.ndindex(cases[0].shape):
        *moments, aversion, concern, discount, reach = (float(each[index]) for each in cases)
        market = Market(*moments)
        if distribution == "two-point":
            outcomes = market.two_point(aversion)
        else:
            outcomes = market.lognormal(aversion, reach or None)
        planner = Planner(outcomes, int(periods), reference, aversion, concern, discount)
        solved[index] = planner.solve()
    rate, share, pension, at_limit = np.moveaxis(solved, -1, 0)
    return Mix(rate, share, pension, at_limit > 0)


def log_utility_optimum(
    *,
    mean_return: ArrayLike,
    return_sd: ArrayLike,
    relative_standing: ArrayLike = 0,
    discount_factor: ArrayLike = DISCOUNT_FACTOR,
) -> Mix:
    """The best contribution rate and funded share under log utility (Knell 2014, equations 4.5 and 4.6).

    This closed form is for two periods, two-point returns, constant wages and the net-wage reference. Equation 4.5
    fails where the funded share is capped at 1, so there the rate solves its own first-order condition, a quadratic.

    Args:
        mean_return: The expected return on the fund in a period, as a fraction.
        return_sd: How far above or below its mean the return falls, with equal chances.
        relative_standing: The share of the net wage above which a pensioner's consumption counts, from 0 to 0.95.
        discount_factor: The weight of utility in retirement against that at work.

    Returns:
        A `Mix`, with `contribution_rate`, `funded_share`, `benefit_ratio` and `at_limit`.

    Example:
        >>> from pensionlab.theory import optimal_mix
        >>> best = optimal_mix.log_utility_optimum(mean_return=0.5, return_sd=1, discount_factor=1)
        >>> print(best.contribution_rate.round(3), best.funded_share.round(3))
        0.5 0.667
    """
    mean, spread, standing, discount = _broadcast(
        *_checked_returns(mean_return, return_sd),
        _checked_standing(relative_standing),
        _checked_discount(discount_factor),
    )
    for case in zip(mean.flat, spread.flat, strict=True):
        Market(*case, 0, 0, 0).two_point(1)  # refuses what the general model refuses
    weight = discount + standing * (1 + discount)
    free_rate = weight / ((1 + standing) * (1 + discount))
    gain, risk = discount * (1 + standing) * np.maximum(mean, 0), weight * (spread**2 - mean**2)
    capped = (mean > 0) & (gain >= risk)
    share = np.where(capped, 1.0, gain / np.where(risk > 0, risk, np.inf))

    middle = 1 + mean + standing
    product = middle**2 - spread**2
    half = standing * middle * (2 + discount) + discount * product
    half /= 2 * product * (1 + discount)
    last = standing * (standing + discount * middle) / (product * (1 + discount))
    rate = np.where(capped, half + np.sqrt(np.maximum(half**2 - last, 0)), free_rate)
    worst = rate * (1 + share * (mean - spread)) - standing * (1 - rate)
    return Mix(rate, share, rate * (1 + share * mean), (share > 0) & (worst < NEAR * standing))


def _checked_returns(mean_return: ArrayLike, return_sd: ArrayLike) -> tuple[Array, Array]:
    return checked("mean_return", mean_return, -0.99, 100), checked("return_sd", return_sd, 0, 1000)


def _checked_standing(given: ArrayLike) -> Array:
    return checked("relative_standing", given, 0, 0.95)


def _checked_discount(given: ArrayLike) -> Array:
    return checked("discount_factor", given, 0.01, 2)


def _broadcast(*arguments: Array) -> Sequence[Array]:
    try:
        return np.broadcast_arrays(*arguments)
    except ValueError:
        shapes = ", ".join(str(each.shape) for each in arguments if each.ndim)
        raise InputError(f"Arrays of the shapes {shapes} do not broadcast together.") from None
