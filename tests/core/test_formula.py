"""Indexes as laws write them."""

import numpy as np
import pytest
from support import DEFINED, assert_close, national, stylised, years_of

import pensionlab
from pensionlab.core.parameters.formula import formula
from pensionlab.engine.prepared import prepare

NOMINAL = {"prices": 0.02, "wages": 0.035, "payroll": 0.03, "gdp": 0.04, "none": 0.0}


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("prices - 1%", 0.01),
        ("prices \u2212 0.5 %", 0.015),
        ("0.2 wages + 0.8 prices", 0.023),
        ("80% prices+20%*wages", 0.023),
        ("(wages + prices) / 2", 0.0275),
        ("1/3 wages + 2/3 prices", 0.025),
        ("prices + 0.5 (wages - prices)", 0.0275),
        ("max(wages, prices, 2.5%)", 0.035),
        ("min(max(prices, 2.5%), gdp - 2%)", 0.02),
        ("none + 3%", 0.03),
    ],
)
def test_a_formula_gives_the_nominal_rate_worked_by_hand(text, rate):
    assert formula(text)(NOMINAL.get) == pytest.approx(rate)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("price - 1%", "Did you mean 'prices'"),
        ("prices - 1", "Write one point as 1%"),
        ("prices + 0.5 wages", "passes on inflation 1.5 times"),
        ("prices - 0,5%", "decimal comma"),
        ("wages * prices", "is not an index"),
        ("max(wages)", "is not an index"),
        ("__import__('os').getcwd()", "is not an index"),
        ("wages / 0", "is not an index"),
        ("prices + " * 40 + "1%", "longer than"),
    ],
)
def test_a_bad_formula_is_refused_with_the_mend(text, said):
    with pytest.raises(pensionlab.InputError, match=said):
        stylised(DEFINED | {"indexation": text})


def test_weights_are_the_released_share_of_wage_growth():
    weighted, share = (
        years_of(national(DEFINED | {"indexation": index}, {"end": 2050}))
        for index in ("0.3 wages + 0.7 prices", 0.3)
    )
    assert_close(weighted.benefits, share.benefits)


def test_gdp_follows_its_column_and_a_triple_lock_follows_each_path():
    lock = "max(wages, prices, 2.5%)"
    changes = {"end": 2040, "economy.payroll_to_gdp": {2025: 0.4, 2040: 0.3}}
    scenario = national(
        {"a": DEFINED | {"indexation": lock}, "b": DEFINED | {"indexation": "gdp"}}, changes
    )
    locked, by_gdp = (rule.indexation for rule in scenario.pillars["state"].benefits.values())
    world, gdp = prepare(scenario).world, years_of(scenario).gdp
    years = list(world.years(None, world.end_row))
    assert_close([year.growth(by_gdp).item() for year in years[1:]], (gdp / gdp.shift()).iloc[1:])

    wages, prices = np.zeros((2, 16, 3))
    wages[1], prices[1] = np.log([1.03, 0.96, 0.96]), np.log([1, 1.05, 1])
    _, year, *_ = world.years({"wages": wages, "inflation": prices}, world.end_row)
    assert_close(year.growth(locked).ravel(), [1.0125 * 1.03, 1, 1.025 / 1.02])
