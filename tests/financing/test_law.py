"""Transfers from the budget, adjustments that last, and a steady-state rate under review."""

import numpy as np
import pytest
from support import DEFINED, NOTIONAL, assert_close, national, stylised, years_of

import pensionlab
from pensionlab.scenario.rules import FINANCING_RULES

SHRINKING = {"population.cohort_growth": {1980: 0, 1981: -0.01}, "end": 2060}


@pytest.mark.parametrize("rule", FINANCING_RULES)
def test_transfers_show_apart_and_money_adds_up(rule):
    benefit = NOTIONAL if rule in ("balance_ratio", "mixed_return") else DEFINED
    keys = {
        "transfer_to_gdp": 0.01,
        "transfer_to_spending": 0.1,
        "surcharge": 0.005,
        "borrowed_rate": 0.002,
    }
    scenario = national(
        benefit,
        {"end": 2050},
        financing={"rule": rule},
        contribution_rate=0.2,
        admin_cost=0.01,
        **keys,
    )
    y = years_of(scenario)
    assert_close(y.transfers, 0.01 * y.gdp + 0.1 * y.benefits)
    rolled = y.reserve.shift() * 1.035 + y.contributions + y.transfers - y.benefits - y.fees
    assert_close((rolled / y.payroll).iloc[1:], (y.reserve / y.payroll).iloc[1:], absolute=1e-10)


def test_under_pay_as_you_go_a_transfer_lowers_the_rate_now_and_in_the_past():
    result = pensionlab.project(stylised(changes={"end": 2020}, transfer_to_spending=0.2))
    assert_close(years_of(result).contribution_rate, 0.8 * 0.25)
    assert_close(result.cohorts.present_value_ratio, 1 / 0.8)


def test_the_budget_closes_the_gap_once_the_reserve_is_gone():
    keys = {"contribution_rate": 0.2, "reserve_to_gdp": 0.04}
    closing, borrowing = (
        pensionlab.project(
            stylised(
                changes={"end": 2020}, financing={"rule": "fixed", "on_depletion": then}, **keys
            )
        )
        for then in ("transfer", "borrow")
    )
    y = years_of(closing)
    assert_close(y.contribution_rate, 0.2)
    assert_close((y.transfers / y.payroll)[[2000, 2001, 2003, 2020]], [0, 0, 0.05, 0.05])
    assert y.reserve.min() == 0
    assert_close(closing.summary["actuarial_balance"], borrowing.summary["actuarial_balance"])


def paid(alpha, chained):
    financing = {"rule": "payg", "alpha": alpha, "chained": chained}
    y = years_of(stylised(changes=SHRINKING, financing=financing, contribution_rate=0.25))
    return y.benefits / y.scheduled_benefits


def test_a_chain_keeps_what_a_pause_spared():
    always, paused = paid(0.4, False), {2030: 0, 2031: 0.4}
    assert always[2030] < 0.99
    assert_close(paid(0.4, True), always)
    assert_close(paid(paused, False).loc[2031:], always.loc[2031:])
    assert_close(paid(paused, True).loc[2030:], always.loc[2030:] / always[2030])


def test_a_brake_takes_the_fall_in_contributors_and_its_margin_for_good():
    brake = {"first_year": 2011, "last_year": 2030, "margin": 0.003}
    y = years_of(stylised(changes=SHRINKING | {"end": 2100}, brake=brake))
    level = y.contributors[2030] / y.contributors[2010] * 0.997**20
    assert_close(y.benefit_ratio.loc[:2010], 0.75)
    assert_close(y.benefit_ratio.loc[2030:], 0.75 * level)


@pytest.mark.parametrize(("carry_over", "years_taken"), [(False, 10), (True, 20)])
def test_a_brake_never_cuts_the_money_amount(carry_over, years_taken):
    changes = {"economy.inflation": {2010: 0, 2011: 0.05}, "end": 2020}
    y = years_of(stylised(changes=changes, brake={"margin": 0.01, "carry_over": carry_over}))
    assert_close(y.benefit_ratio[[2010, 2020]], [0.75, 0.75 * 0.99**years_taken])


def steady(changes=None, **keys):
    return national(
        changes={"end": 2060, **(changes or {})},
        financing={"rule": "steady_state", **keys},
        reserve_to_gdp=0.5,
    )


def test_a_review_gives_the_rate_that_a_scheme_starting_then_would_set():
    y = years_of(steady(review_years=5))
    assert y.contribution_rate.round(12).nunique() == 8
    reserve = y.reserve[2029] * 1.035 / y.gdp[2030]
    later = steady({"start": 2030, "pillars.state.reserve_to_gdp": reserve})
    assert_close(y.contribution_rate[2030], later_rate(later), 1e-6)


def later_rate(scenario):
    return years_of(scenario).contribution_rate.iloc[0]


def test_only_a_reviewed_rate_shows_risk_and_the_other_is_warned_of():
    once, reviewed = (pensionlab.project(steady(**keys), 40) for keys in ({}, {"review_years": 3}))
    spreads = [
        np.ptp(
            each.risks.set_index("measure").loc["mean_contribution_rate", ["p5", "p95"]].to_numpy()
        )
        for each in (once, reviewed)
    ]
    assert spreads[0] < 1e-9 < 0.01 < spreads[1]
    assert ["never reviewed" in " ".join(each.warnings) for each in (once, reviewed)] == [
        True,
        False,
    ]


def test_a_crash_raises_the_rate_at_the_next_review():
    calm, crashed = (
        years_of(steady(keys, review_years=5)).contribution_rate
        for keys in ({}, {"risk.stress.crash": 2032})
    )
    assert_close(crashed.loc[:2034], calm.loc[:2034])
    assert crashed[2035] > calm[2035] + 0.003
