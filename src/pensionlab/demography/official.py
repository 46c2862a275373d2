"""A population that follows an official projection's few published figures."""

from dataclasses import replace

import numpy as np

from pensionlab.core.arrays import Array, ratio, total
from pensionlab.core.parameters import BySex, Schedule
from pensionlab.demography.population import MIGRANT_AGES, Population
from pensionlab.errors import InputError

WORKING_AGE, OLD_AGE = slice(20, 65), slice(65, None)
_STEP = 1e-3  # for slopes
_ROUNDS = 3
_SMOOTHING = 0.03  # a step of 1% in death rates between two points counts as a miss of 0.03%
_MIGRANT_UNIT = 0.01  # of the start year's people, a year
_LARGEST_MISS = 0.03


def following(
    population: Population,
    start: int,
    fertility: Schedule | None,
    life_expectancy: BySex | None,
    age: int,
    net_migration: Schedule | None,
    totals: tuple[Schedule | None, Schedule | None],
) -> Population:
    """`totals` are the people aged 20 to 64 and from 65. They are met by changing migration and death rates."""
    years, row = population.years, int(start - population.years[0])
    future = (years > start)[:, None, None, None]
    found = _at_start(population, row, totals).with_fertility(fertility, start)
    if life_expectancy is not None:
        past, later = np.split(found.survival, [row + 1])
        powers = _powers(later, life_expectancy.at(years[row + 1 :]), age)
        found = replace(found, survival=np.vstack([past, later**powers]))
    if net_migration is not None:
        found = replace(
            found, staying=np.where(future, 1, found.staying), arriving=found.arriving * ~future
        )
        found = _with_migrants(found, net_migration.at(years)[:, None, None, None] * future)
    return _meeting(found, row, totals).projected(row + 1)


def _at_start(
    population: Population, row: int, totals: tuple[Schedule | None, Schedule | None]
) -> Population:
    """Scale each cohort, in all years up to the start, to the start year's totals."""
    people, start = population.people, population.years[row]
    factors = np.ones(people.shape[1])
    for band, given in zip((WORKING_AGE, OLD_AGE), totals, strict=True):
        if given is not None and given.points[0] <= start:
            factors[band] = given.at(start) / people[row, band].sum()
    if not (np.abs(factors - 1) < 0.3).all():
        raise InputError(
            f"population.official: its people in {start:.0f} are over 30% away from the data's. Give them in "
            "persons, and not in thousands or millions."
        )
    factors[: WORKING_AGE.start] = factors[WORKING_AGE.start]
    ages = np.arange(people.shape[1]) + np.maximum(row - np.arange(len(people)), 0)[:, None]
    return replace(
        population, people=people * factors[np.minimum(ages, len(factors) - 1), None, None]
    )


def _powers(survival: Array, wanted: Array, age: int) -> Array:
    """The factor on death rates, as [year, 1, sex, 1], that gives each period's life expectancy at `age`."""
    hazards = -np.log(np.maximum(survival[:, age:, :, 0], 1e-30))
    # The first step is from half a year before the birthday, unless it is from birth.
    hazards[:, 0] *= 0.5 if age else 1
    summed, logs = np.cumsum(hazards, axis=1), np.zeros(wanted.shape)
    for _ in range(6):
        weighted = summed * np.exp(logs)[:, None]
        alive = np.exp(-weighted)
        logs += np.clip((alive.sum(axis=1) - wanted) / (alive * weighted).sum(axis=1), -0.7, 0.7)
    if np.abs(logs).max() > 2.5:
        raise InputError(
            f"population.official.life_expectancy: is far from the data's at age {age}. Check life_expectancy_age."
        )
    return np.exp(logs)[:, None, :, None]


def _migrant_shares(population: Population) -> Array:
    shares = np.zeros(population.people.shape[1:])
    shares[1 : len(MIGRANT_AGES)] = MIGRANT_AGES[1:]
    return np.asarray(shares / shares.sum())


def _with_migrants(population: Population, people: Array) -> Population:
    """Those who leave are kept as a share of their cohort, as in the data."""
    moving = people * _migrant_shares(population)
    net = population.arriving + moving
    leaving = np.minimum(ratio(np.maximum(-net, 0), population.people, otherwise=0), 0.5)
    return replace(
        population, arriving=np.maximum(net, 0), staying=population.staying * (1 - leaving)
    )


def _meeting(
    population: Population, row: int, totals: tuple[Schedule | None, Schedule | None]
) -> Population:
    """Gauss and Newton's method. Migration is level between two points, and death rates move linearly."""
    years, start = population.years, population.years[row]
    points = [
        [p for p in given.points if start < p <= years[-1]] if given else [] for given in totals
    ]
    if not any(points):
        return population
    rises = [np.interp(years, [start, *points[1]], own) for own in np.eye(len(points[1]) + 1)[1:]]
    spans = zip([start, *points[0]], [*points[0][:-1], np.inf], strict=False) if points[0] else ()
    levels = [(first < years) & (years <= last) for first, last in spans]
    moving = np.array([*levels, *np.zeros((len(rises), len(years)))]).T * (
        _MIGRANT_UNIT * population.people[row].sum()
    )
    dying = np.array([*np.zeros((len(levels), len(years))), *rises]).T
    wanted = np.concatenate(
        [given.at(own) for given, own in zip(totals, points, strict=True) if given]
    )
    steps = _SMOOTHING * np.diff(np.eye(dying.shape[1])[len(levels) :], axis=0)
    sizes = np.zeros(dying.shape[1])
    for _ in range(_ROUNDS):
        tried = sizes[:, None] + _STEP * np.eye(len(sizes), len(sizes) + 1, 1)
        misses = (
            _totals(population, row, moving @ tried, dying @ tried, points) / wanted[:, None] - 1
        )
        slopes = (misses[:, 1:] - misses[:, :1]) / _STEP
        move = np.linalg.lstsq(
            np.vstack([slopes, steps]), np.append(misses[:, 0], steps @ sizes), rcond=None
        )[0]
        sizes = np.clip(sizes - move, -2, 2)
    if np.abs(misses[:, 0]).max() > _LARGEST_MISS:
        raise InputError(
            "population.official: no migration and death rates give these totals. Check their unit and their years."
        )
    powers = np.exp(dying @ sizes)[:, None, None, None]
    found = replace(population, survival=population.survival**powers).projected(row + 1)
    return _with_migrants(found, (moving @ sizes)[:, None, None, None])


def _totals(
    population: Population, row: int, moving: Array, dying: Array, points: list[list[int]]
) -> Array:
    """[point, trial], for yearly migrants and log factors on death rates as [year, trial]."""
    people, shares = population.people[row], _migrant_shares(population)
    found: tuple[list[Array], list[Array]] = [], []
    for later in range(row + 1, int(max(map(max, filter(None, points))) - population.years[0]) + 1):
        survival = population.survival[later] ** np.exp(dying[later])
        people = population.step(later, people, survival) + shares * moving[later]
        for band, own, kept in zip((WORKING_AGE, OLD_AGE), points, found, strict=True):
            if population.years[later] in own:
                kept.append(total(people[band]).ravel())
    return np.array(found[0] + found[1])
