"""What a user should know before quoting a projection."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from pensionlab.core.arrays import Array, ratio
from pensionlab.core.timeline import Outlook
from pensionlab.demography.countries import LAST_YEAR
from pensionlab.measures.outcome import Series
from pensionlab.measures.years import calendar
from pensionlab.scenario.model import TOTAL, Amended, Scenario, starting_data
from pensionlab.scenario.pillar import Pillar

_NEAR_ONE = (0.8, 1.25)
HEAVY_RATE = 0.5
_DEEP_CUT = 0.5
_CRASH = 0.1
_UNUSUAL = 0.009
_WINDFALL = 0.5


def cautions(
    scenario: Scenario, yearly: Mapping[str, Series], scales: Mapping[str, float]
) -> Iterator[str]:
    if scenario.population.country and scenario.end > LAST_YEAR:
        yield (
            f"The UN's projection ends in {LAST_YEAR}. Later years keep its last fertility, "
            "mortality and migration."
        )
    yield from scenario.notes or ()
    if starting_data(scenario):
        yield (
            "The scheme's own data give the inherited rights, but what was paid for them is still "
            "modelled, so the returns of those already at work or retired are rough."
        )
    if stresses := scenario.risk.stress.years:
        listed = ", ".join(f"{name.replace('_', ' ')} in {when}" for name, when in stresses.items())
        yield f"This is a stress test, and not the central projection: {listed}."
        yield from stylised_risk(scenario)
    for name, pillar in scenario.pillars.items():
        if not _NEAR_ONE[0] <= scales[name] <= _NEAR_ONE[1]:
            yield (
                f"Pillar '{name}': inherited rights were scaled by {scales[name]:.2f} to match the "
                "start year. That is far from 1, so the rules explain today's figures poorly and "
                "results drift towards the rules' own level. Check accrual, employment and "
                "payroll_to_gdp."
            )
        used = pillar.financing.uses_scheduled_rate() or pillar.credits_contributions
        reformed = isinstance(scenario, Amended) and (
            (old := scenario.before.pillars.get(name)) is not None
            and old.financing != pillar.financing
        )
        if pillar.contribution_rate is not None and not (used or reformed):
            yield (
                f"Pillar '{name}': this financing rule sets its own rate, so contribution_rate has "
                f"no effect from {scenario.start} on."
            )
        if "beta" in yearly[name] and np.nanstd(yearly[name]["beta"]) > 1e-6:
            yield (
                f"Pillar '{name}': its debt outgrows all rights, which are then wiped out, and beta "
                "no longer holds. Raise the rate or the reserve."
            )
        yield from _far_from_the_promise(scenario, name, yearly[name])
        yield from _outside_the_rules(name, pillar, yearly[name])
        if not yearly[name]["benefits"].any():
            yield f"Pillar '{name}' pays no benefits by {scenario.end}. Check opens, closes and earnings."
    yield from _foreseen_crash(scenario)
    yield from _one_year_as_history(scenario)
    yield from _link_at_limit(scenario, yearly[TOTAL]["retirement_age"])
    rate = yearly[TOTAL]["contribution_rate"]
    if rate.max() > HEAVY_RATE:
        yield (
            f"Contributions reach {rate.max():.0%} of earnings in "
            f"{scenario.start + int(np.argmax(rate))}. The model holds work and wages fixed, which "
            "is not credible at such a rate."
        )


def _far_from_the_promise(scenario: Scenario, name: str, pillar: Series) -> Iterator[str]:
    """Alpha hands a surplus to pensioners, however few of them a closing pillar has left."""
    paid = ratio(pillar["benefits"], pillar["scheduled_benefits"], otherwise=1)
    if paid.max() > _NEAR_ONE[1]:
        yield (
            f"Pillar '{name}': alpha gives its surplus to pensioners, who get {paid.max():.1f} times "
            f"their promised pension in {scenario.start + int(np.argmax(paid))}. Lower alpha or the rate."
        )
    if paid.min() < _DEEP_CUT:
        yield (
            f"Pillar '{name}': only {paid.min():.0%} of the promised pensions are paid in "
            f"{scenario.start + int(np.argmin(paid))}, because its income covers no more."
        )


def _outside_the_rules(name: str, pillar: Pillar, yearly: Series) -> Iterator[str]:
    rules = pillar.benefits.values()
    extra = any(rule.holds_assets for rule in rules) and any(
        rule.follows_pensions for rule in rules
    )
    if extra and pillar.financing.uses_scheduled_rate():
        yield (
            f"Pillar '{name}': accounts buy annuities on one life, so survivors' pensions are an extra "
            "cost, which its financing rule must meet."
        )
    if pillar.financing.forecasts and not yearly["contributions"].any():
        yield (
            f"Pillar '{name}': the reserve outgrows benefits even with no contributions, so there is "
            "no steady state and the rate is 0."
        )


def _foreseen_crash(scenario: Scenario) -> Iterator[str]:
    returns = scenario.economy.fund_return.at(calendar(scenario)).ravel()
    if returns.min() < -_CRASH and np.diff(returns).min() < -_CRASH:
        yield (
            f"The fall of economy.fund_return in {scenario.start + int(np.argmin(returns))} is "
            "foreseen, so annuities and funding rules allow for it beforehand. For a surprise, use "
            "risk.stress.crash."
        )


def _one_year_as_history(scenario: Scenario) -> Iterator[str]:
    """A schedule is flat before its first point, which may be one unusual year."""
    for key in ("wage_growth", "inflation"):
        given = getattr(scenario.economy, key)
        late = given.points and scenario.start - 2 <= given.points[0] <= scenario.start + 1
        if (
            late
            and scenario.population.is_real
            and abs(given.values[0] - given.values[-1]) > _UNUSUAL
        ):
            yield (
                f"economy.{key} is taken to have been {given.values[0]:.1%} in every year before "
                f"{given.points[0]}, which shapes all inherited rights. Give earlier years their own points."
            )


def windfall_returns(birth_years: NDArray[np.int_], irr: Array) -> Iterator[str]:
    if (far := birth_years[irr.ravel() > _WINDFALL]).size:
        yield (
            f"Generations born from {far[0]:.0f} to {far[-1]:.0f} get returns above {_WINDFALL:.0%} a "
            "year, since they paid little. They dominate any spread of returns."
        )


def stylised_risk(scenario: Scenario) -> Iterator[str]:
    if not scenario.population.is_real:
        yield (
            "In a stylised population, mortality shocks act only on death_rate and not on the "
            "lifespan, and fertility shocks do not carry through to later births."
        )


def _link_at_limit(scenario: Scenario, age: Array) -> Iterator[str]:
    if not scenario.retirement.is_linked:
        return
    limits = scenario.retirement.limits(scenario.labour.entry_age, scenario.population.age_count)
    for key, limit in zip(("min_age", "max_age"), limits, strict=True):
        if (held := np.flatnonzero(np.isclose(age[1:], limit))).size:
            year = scenario.start + 1 + held[0]
            yield f"The retirement age is held at {limit:g} by retirement.{key} in {year}."


def own_contributors(scenario: Scenario, outlook: Outlook) -> Iterator[str]:
    """Where the scheme's count of contributors does not fit the population."""
    if scenario.labour.contributors is None:
        return
    start, ages = outlook.year(outlook.start_row), outlook.ages
    observed = scenario.labour.contributors.within(np.arange(ages.count))[..., None]
    moved = np.abs(observed - ages.padded(start.contributors, ages.work)).sum() / 2 / observed.sum()
    if moved > 0.005:
        yield (
            f"{moved:.1%} of labour.contributors are at ages when the model has nobody at work, and "
            "were shared among the other ages. Lower entry_age or widen retirement.spread to keep them."
        )
    if start.contributors.sum() > (start.people[ages.work] * start.working).sum():
        yield "labour.contributors outnumber the residents who have not retired. Check their unit."
