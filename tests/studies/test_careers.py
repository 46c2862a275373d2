import pytest
from support import ACCOUNT, DEFINED, NOTIONAL, assert_close, cohorts_of, national, stylised

import pensionlab


def nine(scenario, **options):
    return pensionlab.careers(scenario, **options).careers.set_index(["earner", "timing"])


def test_knells_early_and_late_pensions():
    table = nine(stylised(NOTIONAL, contribution_rate=0.25), years_apart=1)
    assert_close(table.replacement_rate["average"], [0.25 * 44 / 16, 0.75, 0.25 * 46 / 14])
    assert_close(table.irr, 0)


def test_a_flat_pension_favours_the_low_earner():
    table = nine(stylised({"rule": "flat", "level": 0.4})).xs("on time", level="timing")
    assert_close(table.replacement_rate, [0.8, 0.4, 0.2])
    assert table.irr.is_monotonic_decreasing


def test_a_price_indexed_pension_ages_into_poverty():
    rule = DEFINED | {"indexation": "prices"}
    table = nine(stylised(rule, {"economy.wage_growth": 0.02})).xs("on time", level="timing")
    # 0.375 / 1.02 ** n first falls below 0.3 at n = 12.
    assert table.poor_from_age["low"] == 77
    assert list(table.below_poverty_line) == [True, False, False]


def test_a_shorter_life_lowers_the_return_but_not_the_pension():
    table = nine(national(), life_gap=4).xs("on time", level="timing")
    assert table.years_retired["average"] - table.years_retired["low"] == pytest.approx(4, abs=0.1)
    assert_close(table.replacement_rate["low"], table.replacement_rate["average"])
    assert table.irr["low"] < table.irr["average"] - 0.003


@pytest.mark.parametrize("born", [1975, 2030])
@pytest.mark.parametrize(
    ("benefit", "keys"),
    [
        (DEFINED, {"financing": {"rule": "payg", "alpha": 0.5}}),
        (
            NOTIONAL,
            {"financing": {"rule": "mixed_return"}, "contribution_rate": 0.2, "reserve_to_gdp": 1},
        ),
        (ACCOUNT | {"asset_fee": 0.01}, {"contribution_rate": 0.1}),
    ],
)
def test_the_average_career_earns_its_cohorts_return(benefit, keys, born):
    changes = {"population.death_rate": {40: 0, 79: 0.1}, "economy.fund_return": 0.03}
    changes |= {"population.cohort_size": {1970: 1, 2020: 0.6}, "economy.wage_growth": 0.01}
    scenario = stylised(benefit, changes, **keys)
    assert_close(
        nine(scenario, birth_year=born).irr["average", "on time"], cohorts_of(scenario).irr[born]
    )


def test_the_command(cli):
    assert "on time" in cli("careers", "gradual-switch", "--sex", "female").out
    assert "has not retired" in cli("careers", "reference", "--birth-year", "1940").err


def test_a_person_switches_wholly_or_not_at_all():
    def pension(share, **options):
        scenario = pensionlab.load("gradual-switch", {"switch.share": share})
        return nine(scenario, **options).replacement_rate

    assert_close(pension(0.6), pension(1))
    assert_close(pension(0.6, switches=False), pension(0))


@pytest.mark.parametrize("years", [-5, 8])
def test_careers_may_end_outside_the_ages_of_the_law_before_a_reform(years):
    scenario = pensionlab.load("reference", {"reform.raise_age": years})
    table = pensionlab.careers(scenario, years_apart=0).careers
    accrual = scenario.pillars["state"].benefits["pension"].accrual.values[0]
    assert table.retirement_age.tolist() == [65 + years] * 9
    assert_close(table.career_replacement_rate, accrual * table.years_worked, 1e-6)


def on_time(scenario, **options):
    rows = pensionlab.careers(scenario, pay_by_age=1, years_apart=0, **options).careers
    return rows.query("earner == 'average'").benefit_ratio.iloc[0]


def test_a_schemes_total_spending_does_not_scale_one_persons_pension():
    pension = {"rule": "defined_benefit", "accrual": 0.01}
    pillar = {"spending_to_gdp": "6%", "benefits": {"pension": pension}}
    scenario = {"end": 2060, "population": {"country": "SWE"}, "pillars": {"state": pillar}}
    assert on_time(scenario, birth_year=1963) == pytest.approx(45 * 0.01)


def test_a_users_own_term_beats_the_employees_that_it_inherits():
    own = pensionlab.load("USA-2026", {"pillars.oasdi.benefits.retirement.late_bonus": "3%"})
    person = {"birth_year": 1975, "retirement_age": 70, "start_age": 22}
    assert on_time(own, **person) / on_time("USA-2026", **person) == pytest.approx(1.09 / 1.24)


@pytest.mark.parametrize(
    "changes",
    [
        {"pillars.solidarity": False},
        {"pillars.solidarity.benefits.allowance.revaluation": "wages"},
        {"pillars.solidarity.benefits": {"allowance": False, "own": {"rule": "flat", "level": 0}}},
    ],
)
def test_the_employees_terms_go_with_what_they_were_for(changes):
    scenario = pensionlab.load("FRA-2022", {"end": 2040, **changes})
    assert not [key for key in scenario.about.employee if "solidarity" in key]
    assert scenario.about.employee["pillars.general.benefits.pension"]["short_reduction"] == "5%"
    assert on_time(scenario) > 0.3
