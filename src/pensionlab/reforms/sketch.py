"""A sketch of a country's pension system, from four facts that its user knows."""

from collections.abc import Mapping
from typing import Any

from pensionlab.demography.countries import find_country
from pensionlab.engine.prepared import prepare
from pensionlab.errors import InputError
from pensionlab.reforms.words import per_cent
from pensionlab.risk.ranges import sized_risk
from pensionlab.scenario.catalogue import example_file
from pensionlab.scenario.layers import checked, revised
from pensionlab.scenario.loading import load
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.problems import ScenarioError

FACTS = {
    "rate": "pillars.state.contribution_rate",
    "age": "retirement.age",
    "spending": "pillars.state.spending_to_gdp",
    "insured": "labour.insured",
}
_PENSION = "pillars.state.benefits.pension"
# Our assumptions. The insured earn twice what others do, and all pay is 45% of GDP.
_ASSUMED = {
    "labour": {"pay_spread": 0.7, "attachment": 1},
    f"{_PENSION}.indexation": 0.5,
    "pillars.state.financing": {"rule": "fixed", "on_depletion": "transfer"},
}
_ALL_PAY, _PREMIUM = 0.45, 2.0
_PLAUSIBLE = (0.15, 1.0)  # a whole career's pension, over pay


def sketched(code: str, facts: Mapping[str, Any]) -> Scenario:
    """One defined benefit, at the accrual that explains today's spending."""
    country = find_country(code)
    if missing := [name for name in FACTS if facts.get(name) is None]:
        raise InputError(
            f"pensionlab does not have the pension law of {country.in_a_sentence}, but can make a sketch of "
            "it from four facts: the contribution rate, the age of retiring, spending as a share of GDP, and "
            f"the share of workers who are insured. Give {', '.join(missing)}, as in: pensionlab reform {code} "
            "--rate 15% --age 60 --spending 2% --insured 30%"
        )
    data = load(example_file("reference")).to_dict() | {
        "name": f"A sketch of {country.in_a_sentence}"
    }
    keys = {"population.country": code, "risk": sized_risk(code), **_ASSUMED}
    try:
        rough = revised(checked(data, code), keys | {FACTS[name]: facts[name] for name in FACTS})
    except ScenarioError as error:
        key, text, _ = error.faults[0]
        raise InputError(
            f"{next((name for name in FACTS if FACTS[name] == key), key)}: {text}"
        ) from None
    insured = float(rough.labour.insured.at(rough.start).mean())
    pay = round(_ALL_PAY * _PREMIUM * insured / (1 + (_PREMIUM - 1) * insured), 4)
    rough = revised(
        rough, {"economy.payroll_to_gdp": max(pay, 0.001), "labour.attachment": float(insured < 1)}
    )
    scale = prepare(rough).scales["state"]
    accrual = round(
        scale * rough.to_dict()["pillars"]["state"]["benefits"]["pension"]["accrual"], 6
    )
    whole = accrual * float(rough.retirement.age.at(rough.start).mean() - rough.labour.entry_age)
    notes = [
        f"Beyond your four facts, the sketch assumes that the insured are always the same people and earn "
        f"{per_cent(pay)} of GDP, that the scheme is mature and has no reserve, and that pensions get half of real "
        f"wage growth. To explain today's spending, a year's work then earns {per_cent(accrual)} of pay."
    ]
    if not _PLAUSIBLE[0] <= whole <= _PLAUSIBLE[1]:
        why = (
            "it is young and will cost much more"
            if whole < 0.5
            else "it also pays people who were not insured"
        )
        notes.append(
            f"A whole career would earn {whole:.0%} of pay, which is unusual. Check the facts: perhaps {why}."
        )
    about = {"sketch": True, "covers": "One old-age pension, sized to four facts."}
    return revised(
        rough, {f"{_PENSION}.accrual": min(accrual, 0.9), "about": about, "notes": notes}
    )
