"""Age groups to single ages, and death rates beyond the last observed age.

Age is the last axis of every array; any axes before it are carried along.
"""

from collections.abc import Sequence

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.errors import InputError

_MAX_PASSES = 60
_TOLERANCE = 1e-7
_LOWEST_RATE = 1e-8  # stands in for an observed zero, which has no logarithm
_FITTED_AGES = 15  # how many of the oldest observed ages set the slope of an extension


def group_sums(values: Array, starts: Sequence[int]) -> Array:
    """Sums over the groups that begin at `starts`; the first value is that of age `starts[0]`."""
    return np.add.reduceat(values, np.subtract(starts, starts[0]), axis=-1)


def split_groups(totals: Array, edges: Sequence[int], guide: Array | None = None) -> Array:
    """Smooth, non-negative values at ages `edges[0]` to `edges[-1] - 1` that add up to `totals`.

    Group `i` holds ages `edges[i]` to `edges[i + 1] - 1`. With a positive `guide`, one value per
    age, it is the ratio to the guide that is smooth. To split rates, pass rate x group width.
    """
    _check_groups(totals, edges)
    starts, widths = edges[:-1], np.diff(edges)
    guide = np.ones(widths.sum()) if guide is None else guide
    spread = _spreader(edges, guide.reshape(-1, widths.sum()).mean(axis=0))
    room = group_sums(guide, starts)
    # Square roots keep the curve from ringing beside an empty group, as logarithms would not.
    target = np.sqrt(totals / room)
    roots = target @ spread
    for _ in range(5):
        reached = np.sqrt(group_sums(guide * np.maximum(roots, 0) ** 2, starts) / room)
        roots += (target - reached) @ spread
    shape = guide * np.maximum(roots, np.repeat(target, widths, axis=-1) / 100) ** 2
    scale = ratio(totals, group_sums(shape, starts), otherwise=0.0)
    return np.asarray(shape * np.repeat(scale, widths, axis=-1))


def group_death_rates(rates: Array, starts: Sequence[int]) -> Array:
    """Each group's deaths over its years lived, in the life table of single-age `rates`.

    The last group is open: its rate is one over the life expectancy at its first age.
    """
    lived = _years_lived(rates)
    lived[..., -1] /= -np.expm1(-np.maximum(rates[..., -1], _LOWEST_RATE))
    return group_sums(lived * rates, starts) / group_sums(lived, starts)


def graduate_death_rates(rates: Array, starts: Sequence[int], ages: int) -> Array:
    """Smooth central death rates at ages `starts[0]` to `ages - 1`, from an abridged life table.

    `group_death_rates` of the result returns `rates`. Through the last group, which is open, the
    rates follow a logistic curve (Kannisto's law). They never fall there, so an open rate that is
    too low for the groups before it is not returned.
    """
    edges = [*starts, ages]
    _check_groups(rates, edges)
    rates = np.maximum(rates, _LOWEST_RATE)
    ceiling = _ceiling(rates)
    age = np.arange(starts[0], ages)
    # Most of the open group's years are lived in its first ages.
    weights = np.exp(-4 * np.maximum(age - starts[-1], 0) / (ages - starts[-1]))
    spread = _spreader(edges, weights, stiffness=_mortality_stiffness(age))
    target = _logit(rates / ceiling)
    curve = target @ spread
    for _ in range(_MAX_PASSES):
        single = ceiling / (1 + np.exp(-np.clip(curve, -30, 30)))
        miss = target - _logit(group_death_rates(single, starts) / ceiling)
        if np.abs(miss).max() < _TOLERANCE:
            break
        curve += miss @ spread
    if len(starts) > 1:
        oldest = single[..., starts[-1] - starts[0] - 1 :]
        np.maximum.accumulate(oldest, axis=-1, out=oldest)
    return np.asarray(single)


def extend_death_rates(rates: Array, ages: int) -> Array:
    """Single-age `rates` continued to a length of `ages` by Kannisto's logistic law.

    The curve is fitted to the oldest given ages, and never falls. Given rates are kept.
    """
    given = rates.shape[-1]
    if given >= ages:
        return rates[..., :ages].copy()
    if given < 2:
        raise InputError("Death rates at two ages or more are needed to extend them to old age.")
    oldest = np.maximum(rates[..., -_FITTED_AGES:], _LOWEST_RATE)
    ceiling = _ceiling(oldest)
    logits = _logit(oldest / ceiling)
    offset = np.arange(oldest.shape[-1]) - (oldest.shape[-1] - 1) / 2
    slope = np.maximum(logits @ offset / (offset @ offset), 0)[..., None]
    curve = logits.mean(axis=-1, keepdims=True) + slope * (offset[-1] + 1 + np.arange(ages - given))
    return np.concatenate([rates, ceiling / (1 + np.exp(-curve))], axis=-1)


def _check_groups(values: Array, edges: Sequence[int]) -> None:
    if len(edges) < 2 or np.any(np.diff(edges) <= 0):
        raise InputError(f"The edges of age groups must rise, but they are {list(edges)}.")
    if values.shape[-1] != len(edges) - 1:
        raise InputError(f"There are {len(edges) - 1} age groups but {values.shape[-1]} values.")
    if not np.all(np.isfinite(values) & (values >= 0)):
        raise InputError("Every age group needs a number that is zero or more.")


def _spreader(edges: Sequence[int], weights: Array, stiffness: Array | None = None) -> Array:
    """The matrix [group, age] from weighted group means to the least curved line that has them."""
    widths = np.diff(edges)
    groups, ages = len(widths), int(widths.sum())
    means = np.repeat(np.eye(groups), widths, axis=1) * weights
    means /= means.sum(axis=1, keepdims=True)
    if groups == 1:
        return np.ones((1, ages))
    bends = np.diff(np.eye(ages), 2, axis=0)
    if stiffness is not None:
        bends *= stiffness[1:-1, None]
    system = np.block([[bends.T @ bends, means.T], [means, np.zeros((groups, groups))]])
    return np.asarray(np.linalg.solve(system, np.eye(ages + groups)[:, ages:])[:ages].T, float)


def _mortality_stiffness(age: np.ndarray) -> Array:
    """Mortality bends sharply after birth; a line as stiff there as later would overshoot."""
    return np.asarray(np.minimum((age + 0.5) / 8, 1) ** 2)


def _years_lived(rates: Array) -> Array:
    """The life table's L(x), with a constant force of mortality within each age."""
    rates = np.maximum(rates, _LOWEST_RATE)
    # The cap keeps absurd rates from emptying the table and dividing zero by zero.
    alive = np.exp(-np.minimum(np.cumsum(rates, axis=-1) - rates, 500))
    return np.asarray(alive * -np.expm1(-rates) / rates)


def _ceiling(rates: Array) -> Array:
    """Kannisto's limit of one, raised for tables whose own rates come near it."""
    return np.asarray(np.maximum(1.0, 1.5 * rates.max(axis=-1, keepdims=True)))


def _logit(share: Array) -> Array:
    return np.asarray(np.log(share / (1 - share)))
