"""Levers and changes that meet one another, or a rule that was already there."""

import numpy as np
import pytest
from reforms.systems import central, own_file
from support import DEFINED, assert_close, national, restated, years_of

import pensionlab

BRAKE = {"margin": 0.003, "contributors": 1}
STEADY = {"financing": {"rule": "steady_state"}, "reserve_to_gdp": 0.3}


def column(path, name, pillar="total"):
    return path.years[pillar][name][:, 0]


def test_a_fund_keeps_the_brake_and_the_level_that_it_has_reached():
    system = national(contribution_rate=0.3, brake=BRAKE)
    funded = central(system, {"from": 2040, "design": "funded"})
    assert_close(column(funded, "benefits"), column(central(system), "benefits"))


@pytest.mark.parametrize("transition", ["debt", "contributions"])
def test_a_steady_state_scheme_that_closes_does_not_run_out(transition):
    path = central(national(**STEADY), {"from": 2030, "design": "funded", "transition": transition})
    assert path.figures()["depletion_year"] is None


@pytest.mark.parametrize("design", ["notional", "mixed"])
def test_new_accounts_take_the_cut_too(design):
    system, reform = national(contribution_rate=0.3), {"design": design, "design_rate": 0.3}
    law = central(system, reform | {"cut_new_pensions": 0.1}).scenario
    assert law.pillars["state"].benefits["notional"].award_factor.at(2060) == pytest.approx(0.9)


def test_a_cut_takes_its_share_of_first_pensions_under_new_accounts():
    system = national(contribution_rate=0.3)
    plain, cut = (
        central(system, {"design": "notional"} | more) for more in ({}, {"cut_new_pensions": 0.1})
    )
    assert_close(column(cut, "replacement_rate")[1:], 0.9 * column(plain, "replacement_rate")[1:])


@pytest.mark.parametrize("design", ["payg", "mixed", "funded", "accounts"])
def test_a_rise_in_the_rate_outlasts_a_design(design):
    system = national(contribution_rate=0.3)
    plain, raised = (
        central(system, {"design": design} | more) for more in ({}, {"raise_rate": 0.02})
    )
    assert_close(
        (column(raised, "contribution_rate") - column(plain, "contribution_rate"))[1:], 0.02
    )


def test_a_rise_in_the_rate_is_refused_beside_flexible_prefunding():
    with pytest.raises(pensionlab.InputError, match="Raise funded_share instead"):
        central(national(), {"design": "flexible", "raise_rate": 0.02})


def test_the_advice_for_alpha_on_a_steady_state_works():
    with pytest.raises(pensionlab.InputError, match='Add design = "payg"'):
        central(national(**STEADY), {"alpha": 0.5})
    path = central(national(**STEADY), {"alpha": 0.5, "design": "payg"})
    assert column(path, "benefits")[-1] < column(path, "scheduled_benefits")[-1]


def test_a_new_link_starts_from_the_year_before_the_reform():
    path = central(national(), {"from": 2050, "change": {"retirement.link": "dependency_ratio"}})
    assert np.abs(np.diff(column(path, "retirement_age"))[20:30]).max() < 0.5


def test_a_rate_that_becomes_fixed_is_the_last_one_charged():
    change = {"pillars.state.financing.rule": "fixed"}
    rates = column(
        central(national(**STEADY), {"from": 2040, "change": change}), "contribution_rate"
    )
    assert_close(rates, rates[0])


def test_a_brake_can_be_abolished():
    system = national(contribution_rate=0.3, brake=BRAKE)
    gone = central(system, {"from": 2040, "change": {"pillars.state.brake": False}})
    ended = central(restated(system, {"pillars.state.brake.last_year": 2039}))
    assert_close(column(gone, "benefits"), column(ended, "benefits"))


def test_a_mixed_scheme_holds_beta_beside_a_brake():
    path = central(national(contribution_rate=0.3, brake=BRAKE), {"design": "mixed"})
    assert np.nanstd(column(path, "beta", "state")) < 1e-9


@pytest.mark.parametrize(
    ("reform", "words"),
    [
        ({"change": {"economy.payroll_to_gdp": 0.4}}, "brings in no contributions"),
        ({"change": {"economy.wage_growth": {2040: 0.02}}}, "first value from 2026 on"),
        (
            {"phase_in": 9, "raise_age": 1, "change": {"pillars.state.admin_cost": 0.02}},
            "changes at once in 2026",
        ),
        ({"indexation": "prices"}, "is new only to 'flat', 'survivors' and 'disability'"),
    ],
)
def test_a_change_that_is_easily_misread_is_explained(reform, words):
    result = pensionlab.project(restated(own_file(), {"reform": reform}))
    assert any(words in text for text in result.warnings)


def test_a_change_that_acts_through_a_lever_is_not_called_idle():
    result = pensionlab.reform(
        pensionlab.load("usa"), raise_age=1, change={"retirement.follows": 0.5}
    )
    assert not any("changes nothing" in text for text in result.warnings)


def test_solve_finds_the_margin_on_an_index():
    system = national(DEFINED | {"indexation": "prices"}, contribution_rate=0.33)
    found = pensionlab.solve(restated(system, {"reform.indexation": "prices"}), "reform.indexation")
    index = f"prices + {found.solution['value']:.10f}"
    assert central(system, {"indexation": index}).figures()["actuarial_balance"] == pytest.approx(
        0, abs=1e-7
    )


def test_a_share_may_be_a_fraction():
    ages = [
        years_of(restated(national(), {"reform.link_share": s})).retirement_age
        for s in ("2/3", 2 / 3)
    ]
    assert_close(*ages)
