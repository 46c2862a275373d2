"""A system's projection against the official one, with each gap split among its causes."""

import numpy as np
import pandas as pd

from pensionlab.core.arrays import Array, ratio
from pensionlab.core.parameters import Schedule
from pensionlab.engine.projection import Projection
from pensionlab.measures.years import calendar
from pensionlab.scenario.about import OfficialProjection
from pensionlab.scenario.model import TOTAL

CAUSES = ("ageing", "coverage", "employment", "benefit")


def spending(path: Projection, official: OfficialProjection) -> Array:
    if official.pillar is None:
        return path.years[TOTAL]["public_benefits_to_gdp"][:, 0]
    return path.years[official.pillar]["benefits_to_gdp"][:, 0]


def gaps(path: Projection, official: OfficialProjection) -> pd.DataFrame:
    """A cause is a ratio that has grown differently since the start.

    Where the official ratio is not known its cause is missing, and the benefit's takes it in.
    """
    scenario, world, theirs = path.scenario, path.outcome.world, official.spending_to_gdp
    assert theirs is not None
    years = np.array([year for year in theirs.points if scenario.start <= year <= scenario.end])
    rows, stated = years - scenario.start, scenario.population.official

    def faster(ours: Array, given: Schedule | None) -> Array:
        """The log of our growth since the start over theirs."""
        if given is None or given.points[0] > scenario.start:
            return np.full(len(years), np.nan)
        growth = np.log(ours[rows, 0] / ours[0, 0] * given.at(scenario.start) / given.at(years))
        return np.where(np.isin(years, given.points), growth, np.nan)

    old = faster(world["old_age"], stated.old_age if stated else None)
    working_age = faster(world["working_age"], stated.working_age if stated else None)
    causes = {
        "ageing": old - working_age,
        "coverage": faster(path.years[TOTAL]["beneficiaries"], official.beneficiaries) - old,
        "employment": working_age
        - faster(world["gdp"] / world["average_wage"] * _pay_share(path), official.workers),
    }
    ours = spending(path, official)[rows]
    gap, whole = ours - theirs.at(years), np.log(ours / theirs.at(years))
    causes["benefit"] = whole - np.nansum(list(causes.values()), axis=0)
    each = np.where(np.abs(whole) > 1e-9, ratio(gap, whole), ours)
    columns = {
        "year": years,
        "spending_to_gdp": ours,
        "official_to_gdp": theirs.at(years),
        "spending_gap": gap,
    }
    return pd.DataFrame(columns | {f"{name}_effect": causes[name] * each for name in CAUSES})


def _pay_share(path: Projection) -> Array:
    """With it, GDP over the average wage moves as the number at work does."""
    return path.scenario.economy.payroll_to_gdp.at(calendar(path.scenario))
