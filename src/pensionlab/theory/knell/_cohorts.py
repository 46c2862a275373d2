"""What cohorts of unequal size earn under a sustainability factor (Knell 2014, 3.3 and 5.3)."""

from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array
from pensionlab.core.returns import internal_rate_of_return
from pensionlab.core.spelling import one_of
from pensionlab.errors import ComputationError, InputError
from pensionlab.theory._numbers import checked
from pensionlab.theory.knell._arguments import extended, one_life, series, whole, whole_spans
from pensionlab.theory.knell._sustainability import (
    dependency_path,
    steady_dependency_ratio,
    sustainability_factor,
)

_ANY_RATE = 0.25  # every flow is proportional to the contribution rate, so no return depends on it
_FARTHEST_COHORT = 100_000


def payg_returns(
    cohort_sizes: ArrayLike,
    working_years: int,
    adult_years: int,
    alpha: ArrayLike,
    *,
    wages: ArrayLike | None = None,
    target_ratio: ArrayLike | None = None,
) -> Array:
    """Each cohort's internal rate of return in a pay-as-you-go scheme: the exact root of Knell (2014), eq. 3.16.

    Args:
        cohort_sizes: The sizes of yearly cohorts, in any unit, as [..., cohort]. Earlier cohorts are as large as
            the first, and later ones as the last.
        working_years: The whole years from entry to retirement, a single number.
        adult_years: The whole years from entry to death, a single number.
        alpha: The share of an adjustment that pensions bear, from 0 to 1. It broadcasts with the leading axes.
        wages: The wage in any unit, as [..., year], from the first cohort's first year to the last cohort's last,
            so `adult_years - 1` longer than `cohort_sizes`. By default it is constant.
        target_ratio: The pensioners per worker at which nothing is adjusted; by default that of equal cohorts.
            It broadcasts with the leading axes.

    Returns:
        The effective yearly returns, as [..., cohort].

    Example:
        >>> from pensionlab.theory import knell
        >>> knell.payg_returns([1, 2, 1], working_years=45, adult_years=60, alpha=1).round(5).tolist()
        [-0.00196, -0.00216, -0.00201]
    """
    working, retired = one_life(working_years, adult_years)
    life = working + retired
    sizes = extended(series("cohort_sizes", cohort_sizes), 0, life - 1)
    pay = np.ones(sizes.shape[-1]) if wages is None else series("wages", wages)
    if pay.shape[-1] != sizes.shape[-1]:
        raise InputError(
            f"wages: has {pay.shape[-1]} years, but these cohorts live through {sizes.shape[-1]}."
        )
    target = steady_dependency_ratio(working, life) if target_ratio is None else target_ratio
    terms = sustainability_factor(
        dependency_path(sizes, working, life),
        np.expand_dims(target, -1),
        _ANY_RATE,
        np.expand_dims(alpha, -1),
    )
    paid = sliding_window_view(terms.contribution_rate * pay, life, axis=-1)
    drawn = sliding_window_view(terms.pension_level * pay, life, axis=-1)
    returns = internal_rate_of_return(np.where(np.arange(life) < working, -paid, drawn))
    if np.isnan(returns).any():
        raise ComputationError("A cohort's return is too extreme to find. Check sizes and wages.")
    return returns


def return_weights(working_years: int, adult_years: int, alpha: ArrayLike) -> Array:
    """The weights by which other cohorts' sizes move a cohort's return: eta in Knell (2014), eq. 3.18.

    Where cohorts are otherwise equal, one that is larger by a small share adds `2 / adult_years` x weight x that
    share to the return of the cohort that started work `offset` years before it.

    Args:
        working_years: The whole years from entry to retirement, a single number.
        adult_years: The whole years from entry to death, a single number.
        alpha: The share of an adjustment that pensions bear, from 0 to 1.

    Returns:
        The weights as [..., offset], for offsets from `1 - adult_years` to `adult_years - 1`. They sum to zero.

    Example:
        >>> from pensionlab.theory import knell
        >>> knell.return_weights(working_years=2, adult_years=3, alpha=0).round(2).tolist()
        [-0.5, -0.25, 0.5, 0.25, 0.0]
    """
    working, retired = one_life(working_years, adult_years)
    at_work = np.repeat([1 / working, 0], [working, retired])
    in_retirement = np.repeat([0, 1 / retired], [working, retired])
    # A larger cohort eases the dependency ratio while it works and raises it once retired. Others
    # feel that through their contributions while they work, and through their pensions after.
    relief = at_work - in_retirement
    by_rate, by_pension = (np.correlate(span, relief, "full") for span in (at_work, in_retirement))
    share = checked("alpha", alpha, 0, 1)[..., None]
    return np.asarray((1 - share) * by_rate + share * by_pension)


def evening_alpha(
    working_years: ArrayLike,
    adult_years: ArrayLike,
    measure: Literal["variance", "absolute"] = "variance",
) -> Array:
    """The alpha, or pensions' share of an adjustment, under which independent swings in cohort size move returns least.

    Args:
        working_years: The whole years from entry to retirement.
        adult_years: The whole years from entry to death.
        measure: `"variance"` minimises the sum of the squared `return_weights` (Knell 2014, eq. 3.19), and
            `"absolute"` the sum of their sizes (section 5.3).

    Returns:
        Alpha, from 0 to 1.

    Example:
        >>> from pensionlab.theory import knell
        >>> print(knell.evening_alpha(working_years=45, adult_years=60).round(3))
        0.294
    """
    one_of("measure", measure, ("variance", "absolute"))
    working, retired = whole_spans(working_years, adult_years)
    life = working + retired
    if measure == "absolute":
        return np.asarray(retired / life)
    # Eq. 3.19 needs retirement to be the shorter span. The other case is its mirror image.
    short = np.minimum(working, retired)
    top = 2 * short**2 * (3 * life**2 - short**2 + 1) - 7 * short**3 * life
    top = top + life**2 + 2 * short * life
    bottom = short**2 * (2 * life**2 - 4 * short**2 + 3) + life**2 - short * life
    alpha = short / (2 * life) * top / bottom
    return np.asarray(np.where(retired <= working, alpha, 1 - alpha))


def fertility_shock_sizes(
    cohorts: ArrayLike, factor: ArrayLike = 2, *, youngest: int = 15, oldest: int = 45
) -> Array:
    """The sizes of cohorts after cohort 0 alone has more or fewer children than usual (Knell 2014, section 5.3).

    Every other cohort replaces itself. Births are spread in a triangle over the parents' ages; the paper's
    subscripts would put each a year later than its text and its results do.

    Args:
        cohorts: The cohorts wanted, in whole years after cohort 0.
        factor: Cohort 0's children, as a multiple of the usual number.
        youngest: The parents' age at which the triangle of births begins, in whole years.
        oldest: The age at which it ends.

    Returns:
        The size of each of `cohorts`, where those up to cohort 0 have size 1.

    Example:
        >>> from pensionlab.theory import knell
        >>> knell.fertility_shock_sizes([0, 30, 60], factor=2).round(3).tolist()
        [1.0, 1.067, 1.045]
    """
    labels = whole("cohorts", cohorts, -_FARTHEST_COHORT, _FARTHEST_COHORT)
    first = int(whole("youngest", youngest, 0))
    last = int(whole("oldest", oldest, first + 2))
    ages = np.arange(last + 1)
    births = np.maximum(np.minimum(ages - first, last - ages), 0)
    births = births / births.sum()
    # Sizes are linear in the shock, so it is enough to follow one extra child's line.
    extra = np.zeros(labels.max(initial=0) + last + 1)
    extra[: last + 1] = births
    for parent in range(1, len(extra) - last):
        extra[parent : parent + last + 1] += extra[parent] * births
    return np.asarray(1 + (checked("factor", factor, 0) - 1) * extra[np.maximum(labels, 0)])
