"""The papers' designs, from any system."""

import numpy as np
import pytest
from reforms.systems import central, own_file, table
from support import DEFINED, NOTIONAL, assert_close, national, restated, stylised, years_of

import pensionlab

# A return of 4% against growth of 1%, with cohorts valued at the fund's return.
KUNE = {"economy": {"wage_growth": 0.01, "fund_return": 0.04, "discount_rate": 0.04}, "end": 2100}


@pytest.fixture(scope="module")
def standard():
    return pensionlab.reform(own_file({"end": 2110}))


def test_a_users_own_file_gets_the_seven_designs(standard):
    assert len(standard.scores) == 7
    assert standard.summary.scenario.tolist() == ["Baseline", *standard.scores.scenario]
    assert standard.scores.held_equal[2:].notna().all()


def test_funding_the_same_promises_pays_the_same_in_every_year(standard):
    """Disability, survivors and the flat pension included."""
    changes = standard.differences.set_index("scenario")
    for name in ("Funded public scheme", "Flexible prefunding"):
        assert_close(changes.benefits_to_gdp_change[name], 0, absolute=1e-12)


def test_accounts_buy_an_entrant_the_same_first_pension(standard):
    changes = standard.differences.query("scenario == 'Private accounts'").set_index("year")
    assert abs(changes.replacement_rate_change[2026 + 51]) < 0.002
    assert abs(changes.benefits_to_gdp_change[2110]) < 0.005


@pytest.mark.parametrize("design", ["notional", "mixed", "accounts", "funded"])
def test_no_design_drops_disability_or_survivors(design):
    system = own_file({"end": 2100})
    reform = {"design": design} | (
        {"design_rate": 0.15} if design in ("accounts", "notional") else {}
    )
    reform |= {"design_rate": 0.4} if design == "mixed" else {}
    path = central(system, reform)
    _, pillars, _ = path.run.steps(system.end)[-1]
    paid = {}
    for pillar in pillars:
        for key, book in pillar.books.items():
            paid[key] = paid.get(key, 0) + book.paid.sum() / path.years["total"]["benefits"][-1, 0]
    assert paid["disability"] > 0.01
    assert paid["survivors"] > 0.03


def test_funding_a_scheme_whose_alpha_cuts_pensions_keeps_each_first_pension():
    changes = pensionlab.reform(pensionlab.load("germany"), design="funded").differences.set_index(
        "year"
    )
    assert changes.replacement_rate_change.abs().max() < 0.004


@pytest.mark.parametrize("share", [1, 0.4])
@pytest.mark.parametrize("financing", [{"rule": "payg"}, {"rule": "fixed"}])
def test_kunes_neutrality(share, financing):
    """With debt that costs what the fund earns, and no fees, nobody gains: the debt is the fund."""
    system = own_file(KUNE, financing=financing)
    result = pensionlab.reform(
        system, design="funded", funded_share=share, transition="debt", fee_scale=0
    )
    end = years_of(result).query("scenario == 'Reform'").iloc[-1]
    assert_close(result.gains.gain, 0, absolute=1e-8)
    assert_close(result.differences.reserve_to_gdp_change, 0, absolute=1e-6)
    assert end.transition_debt_to_gdp > share


def test_kunes_neutrality_with_accounts():
    """Entrants get the same for the same. What older workers lose by a level rate, the state gains."""
    result = pensionlab.reform(
        stylised(changes=KUNE), design="accounts", transition="debt", fee_scale=0
    )
    gains = result.gains.set_index("birth_year").gain
    assert gains.loc[1981:].abs().max() < 6e-4  # the saving rate is rounded to a tenth of a point
    assert gains.max() < 6e-4
    assert gains.min() < -0.005


def test_without_debt_those_at_work_pay_twice_and_later_generations_gain():
    result = pensionlab.reform(stylised(changes=KUNE), design="funded", fee_scale=0)
    gains = result.gains.set_index("birth_year").gain
    assert gains[1965] < -0.02 < 0.1 < gains[2070]


def test_funding_breaks_even_at_the_growth_of_payroll_in_a_steady_state():
    """Aaron's condition. A deficit does not move it."""
    changes = {"economy.wage_growth": 0.01, "population.cohort_growth": 0.005, "end": 2030}
    for pillar in ({}, {"contribution_rate": 0.1}):
        result = pensionlab.reform(stylised(changes=changes, **pillar), design="funded")
        assert_close(result.break_even_return, 1.01 * 1.005 - 1)


def test_in_a_steady_state_notional_accounts_and_pay_as_you_go_stand_in_for_each_other():
    defined, notional = (
        stylised(changes={"end": 2080}),
        stylised(NOTIONAL, {"end": 2080}, contribution_rate=0.25),
    )
    for system, design in ((defined, "notional"), (notional, "payg")):
        years = central(system, {"design": design, "from": 2010}).years["total"]
        assert_close(years["benefit_ratio"], 0.75, 1e-4)
        assert_close(years["contribution_rate"], 0.25, 1e-4)


def test_the_mixed_scheme_meets_angrisanis_condition_from_its_first_year():
    path = central(national(), {"design": "mixed", "from": 2035})
    beta = path.years["state"]["beta"][:, 0]
    assert np.isnan(beta[:10]).all()
    assert_close(beta[10:], beta[10])
    assert path.figures("state")["condition_holds"]


def test_a_design_comes_after_a_switch_that_the_system_has():
    system = restated("gradual-switch", {"switch.share": 0.5})
    before, after = central(system), central(system, {"design": "funded"})
    assert_close(table(after, columns=["benefits"]), table(before, columns=["benefits"]))
    assert_close(
        after.years["fund"]["contributors"][-1], after.years["accounts"]["contributors"][-1]
    )


@pytest.mark.parametrize("example", ["sweden", "funded-public", "gradual-switch", "mixed-scheme"])
def test_a_design_with_no_meaning_gives_way_to_another_and_the_result_says_why(example):
    result = pensionlab.reform(pensionlab.load(example))
    assert len(result.scores) >= 6
    assert any("is left out, as it" in text for text in result.warnings)
    assert "times their promised pension" not in " ".join(result.warnings)


def test_a_design_does_not_pay_those_who_fell_short_as_if_they_had_qualified():
    benefits = {
        "pension": DEFINED | {"accrual": 0.01, "min_years": 25},
        "accounts": NOTIONAL | {"credited_share": 0.2},
    }
    people = {"labour.insured": 0.5, "labour.attachment": 0.8}
    system = stylised(benefits, people, contribution_rate=0.2, financing={"rule": "fixed"})
    years = years_of(pensionlab.reform(system, design="funded"))
    assert_close(*years.benefits_to_gdp[2120], 0.01)
