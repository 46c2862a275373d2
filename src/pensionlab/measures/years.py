"""The columns of the `years` table."""

from functools import partial

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.core.lazy import Lazy
from pensionlab.measures.outcome import Outcome, Series
from pensionlab.scenario.model import TOTAL, Scenario

ADDITIVE = (
    "contributions",
    "benefits",
    "scheduled_benefits",
    "financed_benefits",
    "refunds",
    "first_pension",
    "fees",
    "buffer",
    "reserve",
    "liability",
    "committed",
    "deficit",
    "shortfall",
    "transfers",
    "borrowed",
    "transition_debt",
)
VITALS = ("births", "deaths", "net_migration")


def calendar(scenario: Scenario) -> Array:
    """The years of results, as [year, 1]."""
    return np.arange(scenario.start, scenario.end + 1, dtype=float)[:, None]


def with_total(outcome: Outcome) -> dict[str, Series]:
    """Each pillar's series, and then those of the whole system."""
    pillars, world = outcome.pillars.values(), Lazy(outcome.world)

    def summed(key: str) -> Array:
        return sum((own[key] for own in pillars), np.zeros((1, 1)))

    whole = {key: partial(summed, key) for key in ADDITIVE if all(key in own for own in pillars)}
    people = {
        key: world.later(key) for key in ("contributors", "pensioners", "payroll") if key in world
    }
    return outcome.pillars | {TOTAL: Lazy(whole, people)}


def discount_to_start(scenario: Scenario) -> Array:
    """At `discount_rate`, as [year, 1]."""
    growth = np.cumprod(1 + scenario.economy.discount_rate.at(calendar(scenario)), axis=0)
    return np.asarray(growth[0] / growth)


def measures_by_pillar(scenario: Scenario, outcome: Outcome) -> dict[str, Series]:
    world = Lazy(outcome.world)
    found = {name: _yearly_measures(world, Lazy(own)) for name, own in with_total(outcome).items()}
    whole = found[TOTAL]
    loss = _deadweight_loss(scenario, whole["contribution_rate"], whole["payroll"])
    public = (
        found[name]["benefits_to_gdp"] for name, own in scenario.pillars.items() if own.public
    )
    last = Lazy[Array]({"public_benefits_to_gdp": sum(public, 0 * whole["gdp"])})
    if "pension_poverty" in world:
        persons = {
            "pension_poverty": world.later("pension_poverty"),
            "beneficiaries": lambda: world["pensioners"] + world["young_survivors"],
        }
        last = Lazy(persons, last)
    whole["deadweight_loss"] = loss
    extras = {
        key: world.later(key) for key in ("fund_return", "price_index", *VITALS) if key in world
    }
    notes = {
        name: {key: own[key] for key in own if key not in (*found[name], *ADDITIVE, "awarded")}
        for name, own in outcome.pillars.items()
    }
    return {name: Lazy(own, extras, notes.get(name, last)) for name, own in found.items()}


def _yearly_measures(world: Lazy[Array], pillar: Lazy[Array]) -> Lazy[Array]:
    """Those that need more than the flows wait until they are read."""
    wage, payroll, gdp = world["average_wage"], pillar["payroll"], world["gdp"]
    benefits, reserve = pillar["benefits"], pillar["reserve"]
    return Lazy(
        {
            "population": lambda: world["population"],
            "contributors": lambda: pillar["contributors"],
            "pensioners": lambda: pillar["pensioners"],
            "dependency_ratio": lambda: ratio(world["old_age"], world["working_age"]),
            "retirement_age": lambda: world["retirement_age"],
            "average_wage": wage,
            "payroll": payroll,
            "gdp": gdp,
            "contributions": pillar["contributions"],
            "benefits": benefits,
            "contribution_rate": pillar["contributions"] / payroll,
            "cost_rate": benefits / payroll,
            "benefits_to_gdp": benefits / gdp,
            "benefit_ratio": lambda: ratio(
                benefits - pillar["refunds"], pillar["pensioners"] * wage
            ),
            "replacement_rate": lambda: pillar["first_pension"] / wage,
            "reserve": reserve,
            "liability": lambda: pillar["liability"],
            "funded_ratio": lambda: ratio(reserve, pillar["liability"]),
            "reserve_to_gdp": reserve / gdp,
            "liability_to_gdp": lambda: pillar["liability"] / gdp,
            "scheduled_benefits": pillar["scheduled_benefits"],
            "fees": pillar["fees"],
            "transfers": pillar["transfers"],
            "transfers_to_gdp": pillar["transfers"] / gdp,
            "transition_debt": pillar["transition_debt"],
            "transition_debt_to_gdp": pillar["transition_debt"] / gdp,
        }
    )


def _deadweight_loss(scenario: Scenario, rate: Array, payroll: Array) -> Array:
    """Orszag and Orszag (2001), eq. 21: contributions seen as a pure tax. Undefined from 100%."""
    return ratio(
        0.5 * scenario.measures.labour_elasticity * rate**2 * payroll, np.maximum(1 - rate, 0)
    )
