"""The worker of the OECD's Pensions at a Glance 2025, who earns a steady share of the average wage from 22."""

from typing import Any

import numpy as np
import pandas as pd

from pensionlab.core.arrays import SEXES
from pensionlab.engine.individuals import Persons, follow_careers
from pensionlab.engine.people import Room
from pensionlab.engine.prepared import finite_arithmetic, prepare
from pensionlab.engine.projection import Projection
from pensionlab.errors import InputError
from pensionlab.reforms.dating import numeric_key
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import enact
from pensionlab.results import Result
from pensionlab.scenario.about import OecdCase
from pensionlab.scenario.layers import revised
from pensionlab.scenario.model import Scenario
from pensionlab.studies.careers.employee import as_an_employee
from pensionlab.studies.careers.own_career import age_margin, working_life
from pensionlab.studies.run import provenance

_YEAR, _ENTRY = 2024, 22
_BORN = _YEAR - _ENTRY
_PAY = (0.5, 1.0, 2.0)
_WAGE_GROWTH, _INFLATION, _NET_RETURN, _DISCOUNT, _CONVERTED = 0.0125, 0.02, 0.025, 0.015, 0.9


def _case_of(scenario: Scenario) -> OecdCase:
    """Without a stated one, the worker retires at the normal age, or else when others do."""
    if scenario.about and scenario.about.oecd:
        return scenario.about.oecd
    rules = (rule for own in scenario.pillars.values() for rule in own.benefits.values())
    normal = next(filter(None, (getattr(rule, "normal_age", None) for rule in rules)), None)
    ages = (
        scenario.retirement.age.at(_BORN + 65)
        if normal is None
        else np.full(2, normal.at(_BORN + 65))
    )
    return OecdCase.model_construct(age=float(ages[1]), age_of_women=float(ages[0]))


def _assumptions(scenario: Scenario, case: OecdCase) -> dict[str, Any]:
    def steady(key: str, value: float) -> Any:
        return numeric_key(scenario, f"economy.{key}").set_from(
            value, min(_YEAR + 1, scenario.start + 1)
        )

    retires = _BORN + round(case.age)
    # An account buys its annuity at the discount rate, and not at the return that it has earned.
    returns = {_YEAR - 1: float(scenario.economy.fund_return.at(_YEAR - 1))}
    returns |= {_YEAR: _NET_RETURN, retires: _NET_RETURN, retires + 1: _DISCOUNT}
    fees = {
        "contribution_fee": 0,
        "asset_fee": 0,
        "annuity_fee": 1 - _CONVERTED,
        "indexation": "prices",
    }
    return {
        "end": max(scenario.end, _YEAR + 1),
        "risk.stress": None,
        "population.official": None,
        "economy.wage_growth": steady("wage_growth", _WAGE_GROWTH),
        "economy.inflation": steady("inflation", _INFLATION),
        "economy.fund_return": returns,
        "pillars": {
            name: {
                "benefits": {key: fees for key, rule in own.benefits.items() if rule.holds_assets}
            }
            for name, own in scenario.pillars.items()
        },
    }


def oecd_case(scenario: Scenario) -> Result:
    if scenario.labour.entry_age > _ENTRY or scenario.start > _YEAR + 30:
        raise InputError(
            f"oecd: its worker starts at {_ENTRY} in {_YEAR}. Lower labour.entry_age, or start earlier."
        )
    case = _case_of(scenario)
    world = revised(scenario, _assumptions(scenario, case))
    world = revised(world, case.changes) if case.changes else world
    law, ages = (
        enact(world, Baseline(world)).law,
        np.array([[case.age_of_women or case.age], [case.age]]),
    )
    with finite_arithmetic(scenario):
        model = prepare(
            law, room=Room(years=max(age_margin(law, float(age)) for age in ages[:, 0]))
        )
        profile = np.full(model.outlook.ages.count, case.wage)
        work = working_life(world, _ENTRY, (), float(ages.min()))
        persons = Persons(_BORN, np.array(_PAY), ages * np.ones(len(_PAY)), *work, profile)
        lives = follow_careers(path := Projection(model), as_an_employee(world, law), persons)
    rows = []
    for sex, name in enumerate(SEXES):
        first = int(np.argmax(lives.retired[:, sex, 0] == 1))
        rates = (lives.pensions / lives.full_pay)[first, sex]
        published = case.replacement_rates if ages[sex] == case.age else None
        for pay, rate, theirs in zip(_PAY, rates, published or [np.nan] * len(_PAY), strict=True):
            who = {"sex": name, "pay": pay, "retirement_age": ages[sex, 0]}
            rows.append(who | {"replacement_rate": rate, "oecd_replacement_rate": theirs})
    about = provenance(path, scenario) | {"inputs": {"oecd": True}}
    summary = {"birth_year": _BORN, "poverty_line": scenario.measures.poverty_line}
    return Result(
        "careers", scenario.name, {"careers": pd.DataFrame(rows)}, {"summary": summary}, [], about
    )
