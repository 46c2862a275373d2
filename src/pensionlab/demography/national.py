"""A real population: its components, its extension beyond the data, and changes to it."""

from dataclasses import replace

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.core.parameters import Schedule
from pensionlab.demography.countries import FIRST_YEAR, CountryTables
from pensionlab.demography.population import Population

_UN_CREDIT = (
    "Population: United Nations, World Population Prospects 2024 (age shape of fertility: 2022), "
    "CC BY 3.0 IGO, expanded by pensionlab to single ages and years"
)
# Above this age few are left, so reviving a cohort from its survivors would magnify noise.
_OLDEST_REVIVED = 70
_EARLY_YEARS, _WARTIME_SURVIVAL = 4, 0.7
# The last years' mean migration is carried on, since one year's residual is noisy.
_MIGRATION_MEMORY = 10


def survival_from_rates(death_rates: Array) -> Array:
    """Survival from 1 July to 1 July, from central rates as [year, age, ...].

    A cohort spends half of that time in each of two ages and calendar years; the newborn
    have lived half a year.
    """
    hazard = death_rates / 2
    hazard[1:, 1:] += death_rates[:-1, :-1] / 2
    hazard[0, 1:] += death_rates[0, :-1] / 2
    return np.exp(-hazard)


def survivors(people: Array, survival: Array) -> Array:
    """Who would be there without the year's migration. The first year and age are as given."""
    left = people.copy()
    left[1:, 1:] = people[:-1, :-1] * survival[1:, 1:]
    return left


def from_tables(first_year: int, people: Array, death_rates: Array, fertility: Array) -> Population:
    """Net migration is what survival leaves unexplained, so the components return `people`.

    `people` and `death_rates` are [year, age, sex]; `fertility` is [year, age].
    """
    people, survival = people[..., None], survival_from_rates(death_rates)[..., None]
    left = survivors(people, survival)
    births = np.einsum("ta,ta->t", fertility, people[:, :, 0, 0])[:, None, None]
    return Population(
        years=first_year + np.arange(len(people), dtype=float),
        people=people,
        survival=survival,
        staying=np.minimum(ratio(people, left, otherwise=1), 1),
        arriving=np.maximum(people - left, 0),
        fertility=fertility,
        newborn=ratio(people[:, 0], births * survival[:, 0], otherwise=0),
        given_births=np.zeros(people[:, 0].shape),
    )


def from_country(country: CountryTables) -> Population:
    population = from_tables(
        FIRST_YEAR,
        country.population.swapaxes(1, 2).copy(),
        country.death_rates.swapaxes(1, 2).copy(),
        country.fertility,
    )
    return replace(population, warnings=country.warnings, sources=(_UN_CREDIT,))


def extended(population: Population, first_year: int, last_year: int) -> Population:
    """Reach back with a stable population, and forward on the last year's components."""
    before = max(int(population.years[0]) - first_year, 0)
    after = max(last_year - int(population.years[-1]), 0)
    rows = np.clip(np.arange(-before, len(population.years) + after), 0, len(population.years) - 1)
    people, staying, arriving = (
        surface[rows] for surface in (population.people, population.staying, population.arriving)
    )
    survival = population.survival[rows]
    survival[:before] = usual = _peacetime(population.survival)
    people[:before] = _stable_past(population.people[0], usual, before)
    staying[len(rows) - after :] = population.staying[-_MIGRATION_MEMORY:].mean(axis=0)
    arriving[len(rows) - after :] = population.arriving[-_MIGRATION_MEMORY:].mean(axis=0)
    longer = replace(
        population,
        years=population.years[0] - before + np.arange(len(rows)),
        people=people,
        survival=survival,
        staying=staying,
        arriving=arriving,
        fertility=population.fertility[rows],
        newborn=population.newborn[rows],
        given_births=population.given_births[rows],
    )
    return longer.projected(len(rows) - after).rows(first_year, last_year)


def _peacetime(survival: Array) -> Array:
    """The first year's table, unless a war makes it unfit to stand for all earlier years."""
    early = survival[:_EARLY_YEARS]
    reaching_old_age = early[:, :_OLDEST_REVIVED].prod(axis=1).mean(axis=(1, 2))
    at_war = reaching_old_age[0] < _WARTIME_SURVIVAL * reaching_old_age.max()
    return np.asarray(early[int(reaching_old_age.argmax()) if at_war else 0])


def _stable_past(people: Array, survival: Array, years: int) -> Array:
    """Cohorts revived from the first year's survivors; older ones follow the trend of those."""
    ages = np.arange(len(people))
    alive = np.cumprod(survival, axis=0)
    known = slice(0, _OLDEST_REVIVED + 1)
    revived = people[known] / alive[known]
    slope, level = np.polyfit(ages[known], np.log(revived.sum(axis=(1, 2))), 1)
    sex_shares = revived.sum(axis=0) / revived.sum()
    births = np.exp(level + slope * np.arange(years + len(ages)))[:, None, None] * sex_shares
    births[known] = revived
    past: Array = births[np.arange(years, 0, -1)[:, None] + ages] * alive
    return past


def reprojected(
    population: Population,
    start: int,
    fertility: Schedule | None,
    mortality_scale: Schedule,
    migration_scale: Schedule,
) -> Population:
    """Change the components after `start`, whose own population is taken as known."""
    years = population.years
    future = years > start
    mortality, migration = (
        np.where(future, scale.at(years), 1)[:, None, None, None]
        for scale in (mortality_scale, migration_scale)
    )
    if fertility is None and (mortality == 1).all() and (migration == 1).all():
        return population
    changed = replace(
        population.with_fertility(fertility, start),
        survival=population.survival**mortality,
        staying=population.staying**migration,
        arriving=population.arriving * migration,
    )
    return changed.projected(int(np.argmax(future)))
