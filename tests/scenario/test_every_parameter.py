"""No parameter is silently ignored. A new one fails here until it is listed."""

from functools import cache

import numpy as np
import pytest
from support import DEFINED, national, restated

from pensionlab.reforms.enacting import projected
from pensionlab.scenario.description import keys_of
from pensionlab.scenario.pillar import Pillar
from pensionlab.scenario.rules import BENEFIT_RULES, FINANCING_RULES

AGE_ADJUSTED = {"normal_age": 65, "early_reduction": 0.03, "late_bonus": 0.05}
LUMP_SUM = {"lump_sum_share": 0.1, "lump_sum_years": 12}
# What each rule needs, beside its defaults, for all its parameters to have a part to play.
BASES = {
    "flat": {"level": 0.2},
    "defined_benefit": {"accrual": 0.01} | AGE_ADJUSTED | LUMP_SUM,
    "points": {"point_value": 0.01} | AGE_ADJUSTED | LUMP_SUM,
    "notional": {"norm": 0.01} | LUMP_SUM,
    "disability": {"level": 0.3, "prevalence": 0.05},
    "survivor": {"share": 0.5},
    "minimum": {"level": 0.7},
}
SHORT = {"full_years": 40, "short_reduction": 0.02}
# What a key qualifies.
NEEDS = {
    "credited_pay": {"credited_years": 2},
    "refund_if_short": {"min_years": 32},
    "short_reduction": SHORT,
    "short_until_age": SHORT,
    "count_zeros": {"best_years": 35, "bands": [{"up_to": 0.5, "weight": 1}]},
    "indexed_from_age": {"revalued_until_age": 60},
    "max_pension_index": {"max_pension": 0.3},
    "formula_index_above": {"formula_index": "prices"},
    "ceiling_index": {"ceiling": 1},
    "spending_fits": {"spending_to_gdp": 0.11},
    "floor_index": {"floor": 0.2},
    "divisor_year": {"divisor": {60: 22, 70: 15}},
}
SLICES = [{"up_to": 0.5, "weight": 1}, {"weight": 0.5}]
OTHER_VALUES = {
    "opens": 2030,
    "closes": 2030,
    "level": 0.25,
    "accrual": 0.012,
    "point_value": 0.012,
    "normal_age": 66,
    "early_reduction": 0.04,
    "late_bonus": 0.06,
    "basis": "final",
    "revaluation": 0.5,
    "indexation": 0.5,
    "credited_share": 0.9,
    "unisex": False,
    "refund_at_death": True,
    "cohort_weight": 0.5,
    "norm": 0.016,
    "contribution_fee": 0.01,
    "asset_fee": 0.01,
    "annuity_fee": 0.01,
    "prevalence": 0.06,
    "share": 0.6,
    "partnered": 0.5,
    "alpha": 0.5,
    "on_depletion": "cut_benefits",
    "contribution_rate": 0.21,
    "reserve_to_gdp": 0.6,
    "spending_to_gdp": 0.11,
    "admin_cost": 0.02,
    "first_year": 2045,
    "second_year": 2070,
    "amortisation_years": 20,
    "valuation_rate": 0.03,
    "initial_funded_ratio": 0.5,
    "damping": 0.5,
    "catch_up": False,
    "target": 0.8,
    "build_share": 0.03,
    "trigger": 0.02,
    "memory_years": 5,
    "drawdown_share": 0.2,
    "floor": 0.3,
    "reversible": False,
    "award_factor": 0.9,
    "late_bonus_until": 65.5,
    "lump_sum_share": 0.2,
    "lump_sum_years": 15,
    "deduct_norm": False,
    "chained": True,
    "review_years": 3,
    "surcharge": 0.01,
    "borrowed_rate": 0.01,
    "transfer_to_gdp": 0.01,
    "transfer_to_spending": 0.1,
    **dict.fromkeys(("bands", "slices", "rights_slices"), SLICES),
    **dict.fromkeys(
        ("ceiling_index", "floor_index", "max_pension_index", "formula_index"), "prices"
    ),
    **dict.fromkeys(("ceiling", "rights_ceiling", "take_up", "taper", "credited_gaps"), 0.9),
    **dict.fromkeys(("rights_floor", "max_pension", "disregard", "formula_index_above"), 0.3),
    **dict.fromkeys(("min_years", "max_years", "best_years"), 32),
    **dict.fromkeys(("short_reduction", "long_bonus", "refund_if_short", "credited_pay"), 0.03),
    **dict.fromkeys(("count_zeros", "before_retirement"), True),
    **dict.fromkeys(("short_until_age", "from_age"), 67),
    **dict.fromkeys(("revalued_until_age", "indexed_from_age"), 62),
    "credited_years": 5,
    "public": False,
    "age_gap": 3,
    **dict.fromkeys(("members", "cohort_factor", "offset"), 0.8),
    "last_years": 10,
    "divisor": {60: 22, 70: 15},
    "divisor_year": 2025,
    "inheritance_gains": False,
    "incidence": 1.2,
    "spending_fits": "all",
    "pensions_by_age": {65: 2, 85: 1},
    "tested": ["state"],
}


# The first are refused, and the last is only named in a reform's words.
ELSEWHERE = {("account", key) for key in ("lump_sum_years", "credited_pay", "refund_if_short")}
ELSEWHERE |= {("pillar", "statutory_rate")}


def cases(rules):
    every = [(name, key.name) for name, rule in rules.items() for key in keys_of(rule)]
    return [case for case in every if case not in ELSEWHERE]


@cache
def figures(scenario):
    return np.nan_to_num(np.hstack([*projected(scenario)[1].years["total"].values()]))


def assert_matters(scenario, path, values=OTHER_VALUES):
    table, _, key = path.rpartition(".")
    if key in NEEDS:
        scenario = restated(scenario, {table: NEEDS[key]})
    changed = restated(scenario, {path: values[key]})
    assert not np.allclose(figures(scenario), figures(changed), rtol=1e-7)


@pytest.mark.parametrize(("rule", "key"), cases(BENEFIT_RULES))
def test_benefit_parameters(rule, key):
    benefits, keys = {"tested": {"rule": rule} | BASES.get(rule, {})}, {"end": 2060}
    if rule in ("survivor", "minimum"):
        benefits["own"] = DEFINED
    if rule == "minimum":
        keys["pillars.other.benefits.flat"] = {"rule": "flat", "level": 0.1}
    if key in ("credited_years", "credited_gaps"):  # enough to take women over the threshold
        benefits["tested"]["min_years"] = 32
    if key == "long_bonus":
        benefits["tested"]["full_years"] = 30
        benefits["tested"] |= {"short_reduction": 0.01} if "normal_age" in BASES[rule] else {}
    values = OTHER_VALUES | {"full_years": 42}
    if key == "full_years" and "normal_age" in BASES[rule]:
        benefits["tested"] |= SHORT
    scenario = national(benefits, keys, contribution_rate=0.2)
    assert_matters(scenario, f"pillars.state.benefits.tested.{key}", values)


@pytest.mark.parametrize(("rule", "key"), cases(FINANCING_RULES))
def test_financing_parameters(rule, key):
    # Returns and jobs that collapse and recover give every rule something to react to.
    changes = {"economy.fund_return": {2040: 0.04, 2041: -0.03, 2070: -0.03, 2071: 0.08}}
    changes["labour.employment_scale"] = {2030: 1, 2031: 0.7, 2035: 0.7, 2036: 1.1}
    benefit = {"rule": "notional"} if rule == "balance_ratio" else DEFINED
    reserve = {} if key == "initial_funded_ratio" else {"reserve_to_gdp": 0.5}
    paused = {"alpha": {2030: 0, 2031: 0.4}} if key == "chained" else {}
    scenario = national(
        benefit, changes, financing={"rule": rule} | paused, contribution_rate=0.2, **reserve
    )
    assert_matters(scenario, f"pillars.state.financing.{key}")


@pytest.mark.parametrize("key", [key for _, key in cases({"pillar": Pillar})])
def test_pillar_parameters(key):
    assert_matters(national(contribution_rate=0.2, reserve_to_gdp=0.5), f"pillars.state.{key}")
