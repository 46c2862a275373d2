"""Completing a population by cohort components, from the people of some years to those of all."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.demography.national import survivors
from pensionlab.demography.own.migration import Migration

_MEMORY = 10  # years of residual migration that are averaged
# Above this age few are left, and what a cohort's count leaves unexplained is mostly error.
_OLDEST_TRUSTED = 95
_OLDEST_MIGRANT = 80
_ANCHOR_AGES = slice(70, 90)  # these cohorts set the size of those that have died out
_WIDEST_SCALE = 3.0
_PAST_GROWTH = (0.0, 0.03)


@dataclass(frozen=True)
class Components:
    """The components of population change: survival, births and migration.

    Surfaces are [year, age, sex], and people are held by row, the year's place on that axis.
    """

    survival: Array
    fertility: Array  # [year, age]
    newborn: Array  # [year, sex]
    migration: Migration

    def step(self, row: int, previous: Array) -> Array:
        people = np.zeros(previous.shape)
        people[1:] = previous[:-1] * self.survival[row, 1:]
        people = np.maximum(people * (1 - self.migration.leaving[row]) + self.migration.net[row], 0)
        people[0] = self.newborn[row] * (self.fertility[row] @ people[:, 0]) * self.survival[row, 0]
        return np.asarray(people)


def forward(known: Mapping[int, Array], components: Components, *, residual: bool) -> Array:
    """People from the first known row on. With `residual`, the known years' migration goes on."""
    people, rows = np.zeros(components.survival.shape), sorted(known)
    people[rows[0]] = known[rows[0]]
    for earlier, later in pairwise(rows):
        _bridge(people, earlier, later, known[later], components)
    if residual and len(rows) > 1:
        recent = slice(max(rows[0], rows[-1] - _MEMORY), rows[-1] + 1)
        components = replace(components, migration=_mean_residual(people, components, recent))
    for row in range(rows[-1] + 1, len(people)):
        people[row] = components.step(row, people[row - 1])
    return people


def _bridge(people: Array, earlier: int, later: int, target: Array, components: Components) -> None:
    """Project to the next count, and spread each cohort's miss evenly over the years between."""
    for row in range(earlier + 1, later + 1):
        people[row] = components.step(row, people[row - 1])
    scale, extra = ratio(target, people[later], otherwise=1), np.maximum(target - people[later], 0)
    for row in range(max(earlier + 1, later - len(target) + 1), later):
        ahead, done = later - row, (row - earlier) / (later - earlier)
        cohorts = people[row, :-ahead]
        moved = cohorts * (1 + done * np.minimum(scale[ahead:] - 1, 0)) + done * extra[ahead:]
        # For those born since the earlier count, the miss is one of births.
        born = slice(row - earlier)
        moved[born] = (cohorts * scale[ahead:])[born]
        cohorts[:] = moved
    people[later] = target


def _mean_residual(people: Array, components: Components, rows: slice) -> Migration:
    left = survivors(people[rows], components.survival[rows])[1:].mean(axis=0)
    net = people[rows][1:].mean(axis=0) - left
    net[_OLDEST_MIGRANT:] = 0
    leaving = ratio(np.maximum(-net, 0), left, otherwise=0)
    return Migration(
        *(np.broadcast_to(part, people.shape) for part in (leaving, np.maximum(net, 0)))
    )


def along_cohorts(factor: Array) -> Array:
    """The product of `factor` [year, age, sex] since birth; the first year stands for earlier ones."""
    product = factor.copy()
    product[0] = np.cumprod(factor[0], axis=0)
    for row in range(1, len(product)):
        product[row, 1:] *= product[row - 1, :-1]
    return product


def backward(first: Array, model: Array, *, growing: bool) -> Array:
    """The years before the count `first`: each cohort of `model` is scaled to end in that count.

    Cohorts that had died out follow the oldest living ones. With `growing`, they also shrink into
    the past at the rate at which the living cohorts' births grew.
    """
    years, ages = model.shape[:2]
    scale = ratio(first, model[-1], otherwise=0)
    growth = _growth_of_births(scale) if growing else 0.0
    trend = np.exp(-growth * np.arange(years + ages))[:, None]
    modelled = model[-1] * trend[:ages]
    trend = trend * first[_ANCHOR_AGES].sum(axis=0) / modelled[_ANCHOR_AGES].sum(axis=0)
    oldest = slice(_OLDEST_TRUSTED + 1, ages)
    scale[oldest] = np.clip(
        scale[oldest], trend[oldest] / _WIDEST_SCALE, trend[oldest] * _WIDEST_SCALE
    )
    trend[:ages] = scale
    past: Array = model[:-1] * trend[np.arange(years - 1, 0, -1)[:, None] + np.arange(ages)]
    return past


def _growth_of_births(births_by_age: Array) -> float:
    sizes = births_by_age[: _ANCHOR_AGES.stop].sum(axis=1)
    ages = np.flatnonzero(sizes)
    slope = np.polyfit(ages, np.log(sizes[ages]), 1)[0] if len(ages) > 1 else 0.0
    return float(np.clip(-slope, *_PAST_GROWTH))
