"""Checked arguments, and annuity factors that stay accurate at and near a rate of zero."""

import numpy as np
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array
from pensionlab.errors import InputError


def checked(
    name: str, given: ArrayLike, low: float = -np.inf, high: float = np.inf, *, strict: bool = False
) -> Array:
    """`given` as finite floats from `low` to `high`, or strictly between them."""
    try:
        values = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name}: must be a number or an array of numbers.") from None
    inside = (values > low) & (values < high) if strict else (values >= low) & (values <= high)
    wrong = values[~(inside & np.isfinite(values))]
    if wrong.size:
        above, below = ("above", "below") if strict else ("at least", "at most")
        limits = [
            f"{word} {limit:g}"
            for word, limit in ((above, low), (below, high))
            if np.isfinite(limit)
        ]
        percent = high <= 2 and high < wrong[0] < 100 * high
        hint = f" For {wrong[0]:g} per cent write {wrong[0] / 100:g}." if percent else ""
        raise InputError(
            f"{name}: is {wrong[0]:g}, but must be {' and '.join(limits) or 'finite'}.{hint}"
        )
    return values


def expm1_ratio(x: ArrayLike) -> Array:
    """`(exp(x) - 1) / x`, which is 1 at zero."""
    x = np.asarray(x, dtype=float)
    safe = np.where(x == 0, 1.0, x)
    return np.where(x == 0, 1.0, np.expm1(safe) / safe)


def accumulation(force: ArrayLike, years: ArrayLike) -> Array:
    """The value at its end of 1 a year paid continuously, at the force of interest `force`."""
    return np.asarray(np.multiply(years, expm1_ratio(np.multiply(force, years))))


def annuity(force: ArrayLike, years: ArrayLike) -> Array:
    """The value of the same payments at their beginning."""
    return accumulation(np.negative(force), years)
