"""Rules that react to events: Angrisani's, Sweden's and the Orszags'."""

import math

import numpy as np
import pytest
from support import DEFINED, NOTIONAL, assert_close, national, stylised, years_of

import pensionlab
from pensionlab.reforms.enacting import projected

SWINGS = {
    "economy.fund_return": {year: 0.03 + 0.1 * math.sin(year) for year in range(2025, 2101)},
    "economy.wage_growth": {year: 0.01 + 0.03 * math.cos(year / 2) for year in range(2025, 2101)},
}
MIXED = {"financing": {"rule": "mixed_return"}, "contribution_rate": 0.2, "reserve_to_gdp": 0.5}


def test_the_unfunded_liability_stays_a_multiple_of_payroll_whatever_the_benefits():
    benefits = {
        "old": DEFINED | {"closes": 2035},
        "new": NOTIONAL | {"opens": 2030, "norm": 0.016},
        "flat": {"rule": "flat", "level": 0.05},
        "kin": {"rule": "survivor", "share": 0.5},
        "ill": {"rule": "disability", "level": 0.3, "prevalence": 0.04},
    }
    y = years_of(national(benefits, SWINGS, admin_cost=0.01, asset_fee=0.002, **MIXED), "state")
    assert_close((y.liability - y.reserve) / y.payroll, y.beta[2025])
    assert_close(y.gamma * y.nu, y.liability / y.benefits)


def test_the_credited_rate_is_angrisanis_when_mortality_is_as_assumed():
    y = years_of(national(NOTIONAL | {"cohort_weight": 1}, SWINGS, **MIXED), "state")
    fund, debt, growth = y.reserve.shift(), y.liability.shift(), y.payroll.pct_change()
    weighted = (y.fund_return * fund + growth * (debt - fund)) / debt
    assert_close(y.credited_rate.iloc[1:], weighted.iloc[1:])


@pytest.mark.parametrize("key", ["contribution_rate", "reserve_to_gdp"])
def test_the_smallest_rate_or_reserve_just_makes_the_condition_hold(key):

    figures = pensionlab.project("mixed-scheme").summary["pillars"]["state"]
    assert not figures["condition_holds"]
    for nudge, holds in ((1e-5, True), (-1e-5, False)):
        value = figures[f"smallest_{key}"] + nudge
        setting = {2024: 0.3, 2025: value} if key == "contribution_rate" else value
        path = projected(pensionlab.load("mixed-scheme", {f"pillars.state.{key}": setting}))[1]
        y = path.years["state"]
        assert (y["beta"] / (y["gamma"] * y["nu"]) <= y["contribution_rate"]).all() == holds
        assert path.figures("state")["condition_holds"] == holds


def braked(changes=None, **keys):
    financing = {"rule": "balance_ratio"} | keys
    return years_of(
        stylised(NOTIONAL, changes, contribution_rate=0.16, financing=financing), "state"
    )


def test_a_stationary_scheme_is_exactly_in_balance():
    changes = {
        "population.death_rate": {40: 0, 79: 0.1},
        "retirement.age": 65,
        "labour.earnings": {20: 1, 60: 2},
    }
    assert_close(braked(changes).balance_ratio, 1)
    assert_close(braked().turnover_duration, 72 - 42)


def test_the_brake_acts_on_last_years_damped_ratio_and_catches_up():
    dip = {"population.cohort_size": {1985: 1, 1986: 0.7, 1995: 0.7, 1996: 1.1}}
    y, harsh = braked(dip), braked(dip, catch_up=False)
    expected = np.minimum(y.balance_index.shift() * (1 + (y.balance_ratio.shift() - 1) / 3), 1)
    assert_close(y.balance_index.iloc[1:], expected.iloc[1:])
    assert y.balance_index.min() < 0.97 < y.balance_index[2120]
    assert harsh.balance_index.is_monotonic_decreasing
    # Until the small cohorts retire, pensions fall by what the index does.
    assert_close(y.benefit_ratio[2007] / y.benefit_ratio[2000], y.balance_index[2007])


def test_flexible_prefunding_builds_then_draws_down_to_its_floor():
    changes = {"economy.fund_return": {2059: 0.04, 2060: -0.01}, "economy.wage_growth": 0.01}
    rule = {"rule": "flexible", "memory_years": 1, "build_share": 0.1, "floor": 0.05}
    y = years_of(stylised(changes=changes, financing=rule), "state")
    assert list(y.prefunding) == [1] * 60 + [0] * 61
    assert y.funded_ratio[2059] == pytest.approx(0.5, rel=0.02)
    drawn = (0.25 - 0.1 * 0.99 * y.reserve.shift() / y.payroll).loc[2060:]
    assert_close(y.contribution_rate.loc[2060:], np.maximum(drawn, 0.05))
    assert drawn.min() < 0.05


def test_irreversible_prefunding_keeps_its_reserve():
    changes = {"economy.fund_return": {2059: 0.04, 2060: -0.01}}
    rule = {"rule": "flexible", "reversible": False, "build_share": 0.1}
    assert years_of(stylised(changes=changes, financing=rule)).funded_ratio[2120] == pytest.approx(
        0.5, rel=0.02
    )


@pytest.mark.parametrize("discount_rate", [0, 0.03])
def test_the_brake_judges_defined_benefits_apart_from_the_discount_rate(discount_rate):
    changes = {"economy.discount_rate": discount_rate, "economy.wage_growth": 0.01}
    scenario = stylised(
        DEFINED, changes, contribution_rate=0.25, financing={"rule": "balance_ratio"}
    )
    assert_close(years_of(scenario, "state").balance_ratio, 1)
    dip = years_of(
        pensionlab.load(scenario, {"population.cohort_size": {1985: 1, 1986: 0.7, 1996: 1.1}})
    )
    assert dip.replacement_rate.min() < 0.74
    assert dip.replacement_rate.max() <= 0.75 + 1e-12
