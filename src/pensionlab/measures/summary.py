"""The headline figures of one path."""

from functools import partial
from typing import Any

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.core.lazy import Lazy
from pensionlab.measures import solvency
from pensionlab.measures.outcome import Series
from pensionlab.measures.years import discount_to_start
from pensionlab.scenario.model import Scenario

_AT_BOTH_ENDS = (
    "contribution_rate",
    "benefit_ratio",
    "benefits_to_gdp",
    "reserve_to_gdp",
    "liability_to_gdp",
    "retirement_age",
    "dependency_ratio",
)


SPREADS = ("irr_variance", "irr_absolute_deviation")


def headline(scenario: Scenario, world: Series, pillar: Series, yearly: Series) -> Lazy[Any]:
    """`pillar` is as the engine recorded it and `yearly` as `measures_by_pillar` gives it."""
    rate = yearly["contribution_rate"][:, 0]
    shortfall = solvency.open_group_shortfall(world, pillar).item() + 0.0
    balance = solvency.actuarial_balance(world, pillar, scenario.measures.ending_reserve)
    figures: dict[str, Any] = {
        "actuarial_balance": balance.item(),
        "peak_contribution_rate": float(rate.max()),
        "peak_year": scenario.start + int(np.argmax(rate >= rate.max() * (1 - 1e-12))),
        "mean_contribution_rate": float(rate.mean()),
        "lowest_benefit_ratio": lambda: _lowest(yearly["benefit_ratio"]),
        "accrued_liability": partial(_at, yearly, "liability", 0),
        "open_group_shortfall": shortfall,
        "open_group_shortfall_to_gdp": shortfall / yearly["gdp"][0].item(),
    }
    for measure in _AT_BOTH_ENDS:
        figures[f"start_{measure}"] = partial(_at, yearly, measure, 0)
        figures[f"end_{measure}"] = partial(_at, yearly, measure, -1)
    return Lazy(figures)


def _at(yearly: Series, measure: str, row: int) -> float:
    return float(yearly[measure][row].item())


def depletion(scenario: Scenario, world: Series, pillar: Series) -> dict[str, Any]:
    """When the reserve runs out, and what part of the benefits income pays then and at the end."""
    rows = np.flatnonzero(solvency.depleted(world, pillar))
    if not rows.size:
        return dict.fromkeys(("depletion_year", "share_payable", "end_share_payable"))
    payable = solvency.share_payable(pillar)
    return {
        "depletion_year": scenario.start + int(rows[0]),
        "share_payable": payable[rows[0]].item(),
        "end_share_payable": payable[-1].item(),
    }


def spread_of_returns(irr: Array) -> dict[str, float | None]:
    """Across the generations that have a return, each counting once (Knell 2014, section 5.3)."""
    known = irr[np.isfinite(irr)]
    return {
        "irr_variance": float(known.var()) if known.size else None,
        "irr_absolute_deviation": float(np.abs(known - known.mean()).mean())
        if known.size
        else None,
    }


def deadweight_loss(scenario: Scenario, yearly: Series) -> dict[str, float]:
    """Its present value over the horizon, against the start year's GDP."""
    value = (yearly["deadweight_loss"] * discount_to_start(scenario)).sum()
    return {"deadweight_loss_to_gdp": float(value / yearly["gdp"][0, 0])}


def needed_rate(yearly: Series) -> Array:
    """Angrisani's beta over gamma times nu, which is the liability over the year's pensions."""
    return yearly["beta"] * ratio(yearly["benefits"], yearly["liability"], otherwise=0)


def angrisani_margin(yearly: Series, admin_cost: float) -> float:
    """Not negative if the fund starts positive and Angrisani's condition (a) holds in every year."""
    spare = yearly["contribution_rate"] * (1 - admin_cost) - needed_rate(yearly)
    first = int(np.argmax(np.isfinite(spare)))  # a reform may bring the rule in later
    return float(min(np.nanmin(spare), (yearly["reserve"] / yearly["payroll"])[first, 0]))


def _lowest(series: Array) -> float | None:
    return None if np.isnan(series).all() else float(np.nanmin(series))
