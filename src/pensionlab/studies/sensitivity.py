"""`sensitivity`: move each assumption in turn, and rank them by their effect."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.core.parameters import Role, keys_in
from pensionlab.demography.life_table import annuity_due
from pensionlab.engine.projection import Projection
from pensionlab.errors import InputError, PensionlabError
from pensionlab.reforms.dating import legal_age_cautions, numeric_key, with_stated_fertility
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import Enactment, enact
from pensionlab.results import Result
from pensionlab.scenario.layers import revised
from pensionlab.scenario.loading import Source, load
from pensionlab.scenario.model import Amended, Scenario
from pensionlab.studies.run import Case, provenance
from pensionlab.studies.run.measure import read_measure
from pensionlab.studies.run.responding import responding

# Steps of roughly equal plausibility over decades, by our judgement.
_COMMON_STEPS = {
    "economy.fund_return": 0.01,
    "economy.wage_growth": 0.005,
    "economy.inflation": 0.01,
    "labour.employment_scale": 0.05,
    "retirement.age": 1.0,
}
_REAL_STEPS = {
    "population.mortality_scale": 0.2,
    "population.fertility": 0.25,
    "population.migration_scale": 0.5,
}
_STYLISED_STEPS = {"population.lifespan": 2.0, "population.cohort_growth": 0.005}


def sensitivity(
    scenario: Source, *, measure: str | None = None, steps: Mapping[str, float] | None = None
) -> Result:
    """Rank a scenario's assumptions by their effect on one measure.

    Each moves down and up, alone, from the year after the start. A key that cannot vary by year also moves in the past.

    Args:
        scenario: A `Scenario`, a file, an example's name, or anything else that `load` takes.
        measure: The figure to watch, named as in `solve`. By default it is the one that bears a shock in this
            scheme: `actuarial_balance`, `mean_contribution_rate` or `end_benefit_ratio`.
        steps: How far to move, by dotted key, adding to or replacing the default steps; 0 leaves a key out. A step
            is in the key's own unit, except that for a key ending in `_scale` it is a share of the value.

    Returns:
        A `Result`. The table `sensitivity` has a row for each `key`, with the measure after a step `down` and `up`,
        and the largest `swing` first. The figures `summary` are the `measure` and its `base` value.

    Example:
        >>> largest = pensionlab.sensitivity("reference").sensitivity.iloc[0]
        >>> print(largest.key, round(largest.swing, 3))
        population.fertility 0.036
    """
    base = load(scenario)
    enactment = enact(base, baseline := Baseline(base))
    measure = measure or _natural_measure(enactment.law, baseline)

    def path_of(law: Scenario) -> Projection:
        return responding(baseline.project(law))[0]

    central = path_of(enactment.law)
    level = read_measure(central, measure)
    chosen = _COMMON_STEPS | (_REAL_STEPS if base.population.is_real else _STYLISED_STEPS)
    rows, warnings = [], []
    for key, step in (chosen | dict(steps or {})).items():
        found = numeric_key(base, key)
        if step and found.rewrites_past and found.number.over != "birth year":
            warnings.append(f"{key} cannot change over time, so it also moves in the past.")
        if not (math.isfinite(step) and step >= 0):
            raise InputError(f"{key}: the step must be a positive number, or 0 to leave it out.")
        sides = {}
        for side, signed in (("down", -step), ("up", step)) if step else ():
            try:
                sides[side] = path_of(_moved(enactment, baseline, key, signed))
            except PensionlabError as error:
                warnings.append(f"{key} could not move {side} by {step:g}. {error}")
        if sides:
            warnings += legal_age_cautions(base, key)
            rows.append(_row(key, step, sides, central, measure))
    if not rows:
        raise InputError("No assumption is left to move. Give one a step above 0.")
    table = pd.DataFrame(rows).sort_values(
        "swing", ascending=False, kind="stable", ignore_index=True
    )
    figures = {"summary": {"measure": measure, "base": level}}
    inputs = {
        "inputs": {"measure": measure, "steps": dict(zip(table["key"], table["step"], strict=True))}
    }
    return Result(
        "sensitivity",
        base.name,
        {"sensitivity": table},
        figures,
        warnings + Case(enactment, central).warnings(lives="irr" in measure),
        provenance(central, base) | inputs,
    )


def _natural_measure(law: Scenario, baseline: Baseline) -> str:
    """The main pillar bears a shock in its balance, in its rate or in its pensions."""
    financed = [name for name, pillar in law.pillars.items() if not pillar.only_accounts]
    if not financed:
        return "end_benefit_ratio"
    rule = law.pillars[
        next((name for name in baseline.public_pillars if name in financed), financed[0])
    ].financing
    shares = [getattr(rule, key).at(law.end) for key in keys_in(rule, Role.GAP_SHARE)]
    if not rule.uses_scheduled_rate() or any(share < 1 for share in shares):
        return "mean_contribution_rate"
    return "end_benefit_ratio" if shares or rule.adjusts_rights else "actuarial_balance"


def _moved(enactment: Enactment, baseline: Baseline, key: str, step: float) -> Scenario:
    """An assumption moves under a law that has been passed, so a design's rates are not found anew."""
    law = enactment.law
    if key.startswith("reform."):
        found = numeric_key(enactment.scenario, key)
        value = (found.at(law.end) or 0) + step
        return enact(
            revised(enactment.scenario, {found.key: found.set_from(value, law.start)}), baseline
        ).law
    if not isinstance(law, Amended):
        return _shifted(law, key, step)
    own, before = (_shifted(each, key, step) for each in (law.alone(), law.before))
    return Amended.of(own, before, law.enacted)


def _shifted(base: Scenario, key: str, step: float) -> Scenario:
    first = base.start + 1
    if key == "population.lifespan":  # of those born since, who have yet to retire
        first -= int(base.retirement.age.at(base.start).min())
    if key == "population.fertility":
        base = with_stated_fertility(base)
    shifted = numeric_key(base, key).shifted(step, first, relative=key.endswith("_scale"))
    return revised(base, {key: shifted})


def _row(
    key: str, step: float, sides: Mapping[str, Projection], central: Projection, measure: str
) -> dict[str, Any]:
    level = read_measure(central, measure)
    down, up = (
        read_measure(sides[side], measure) if side in sides else np.nan for side in ("down", "up")
    )
    known = [value for value in (down, level, up) if not math.isnan(value)]
    gains = [abs(_life_expectancy(path) - _life_expectancy(central)) for path in sides.values()]
    return {
        "key": key,
        "step": step,
        "down": down,
        "up": up,
        "swing": max(known) - min(known) if known else np.nan,
        "life_expectancy_change": float(np.mean(gains)),
    }


def _life_expectancy(path: Projection) -> float:
    """At 65 in the last year, up to a constant."""
    survival = path.prepared.world.population.survival[path.prepared.world.end_row][None]
    return float(annuity_due(survival, 1.0, 0)[0, 65:66].sum() / 2)
