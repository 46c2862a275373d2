"""People, money and rights add up in every year."""

import numpy as np
import pandas as pd
import pytest
from support import ACCOUNT, DEFINED, assert_close, cohorts_of, national, years_of

import pensionlab
from pensionlab.demography.countries import load_country
from pensionlab.engine.prepared import prepare
from pensionlab.engine.projection import Projection

FEES = ACCOUNT | {"contribution_fee": 0.02, "asset_fee": 0.007, "annuity_fee": 0.04}
EVERYTHING = {
    "flat": {"rule": "flat", "level": 0.1},
    "old": DEFINED | {"closes": 2030, "basis": "final"},
    "points": {"rule": "points", "point_value": 0.002},
    "notional": {"rule": "notional", "opens": 2030, "credited_share": 0.7, "norm": 0.016},
    "savings": FEES | {"opens": 2030, "credited_share": 0.2, "refund_at_death": True},
    "disability": {"rule": "disability", "level": 0.3, "prevalence": {20: 0, 64: 0.1}},
    "survivor": {"rule": "survivor", "share": 0.5},
}


@pytest.mark.parametrize("end", [2100, 2175])
@pytest.mark.parametrize("country", ["DEU", "ALB"])
def test_people_add_up(country, end):
    changes = {"end": end, "population.fertility": 1.2, "population.migration_scale": 1.5}
    years = years_of(national(changes=changes, country=country))
    change = years.births - years.deaths + years.net_migration
    assert_close(years.population.diff().iloc[1:], change.iloc[1:], absolute=1e-5)
    assert years.net_migration.abs().min() > 1


def test_the_components_return_the_bundled_population():
    population = prepare(national()).world.population
    again = population.projected(int(np.argmax(population.years > 1950))).rows(1950, 2100)
    assert_close(again.people[..., 0].swapaxes(1, 2), load_country("DEU").population)


def test_without_migration_a_cohort_only_dies():
    model = prepare(
        national(changes={"population.migration_scale": 0, "population.mortality_scale": 2})
    )
    people = model.world.population.rows(2025, 2100).people
    rates = load_country("DEU").death_rates[75:, 0]
    lived = 2 * sum(rates[t, 30 + t] + rates[t + 1, 31 + t] for t in range(40)) / 2
    assert_close(people[40, 70, 0, 0] / people[0, 30, 0, 0], np.exp(-lived))


def test_fertility_changes_births_but_not_those_already_born():
    central, low = (years_of(national(changes=c)) for c in ({}, {"population.fertility": 1.0}))
    tfr = load_country("DEU").fertility[2030 - 1950].sum()
    assert_close(low.births[2030] / central.births[2030], 1 / tfr)
    assert_close(low.payroll.loc[:2045], central.payroll.loc[:2045])
    # Fewer daughters mean fewer births again a generation later.
    assert low.births[2070] / central.births[2070] < 0.8 / tfr


@pytest.mark.parametrize("end", [2100, 2175])
@pytest.mark.parametrize(
    "financing",
    [
        {"rule": "payg", "alpha": 0.3},
        {"rule": "fixed"},
        {"rule": "fixed", "on_depletion": "cut_benefits"},
        {"rule": "fixed", "on_depletion": "raise_rate"},
    ],
)
def test_money_adds_up(financing, end):
    second = {"contribution_rate": 0.04, "benefits": {"savings": FEES}}
    scenario = national(
        EVERYTHING,
        {"end": end, "pillars.second": second},
        financing=financing,
        contribution_rate=0.2,
        reserve_to_gdp=0.3,
        admin_cost=0.01,
        asset_fee=0.002,
    )
    result = pensionlab.project(scenario)
    for pillar in ("state", "second", "total"):
        y = years_of(result, pillar)
        rolled = y.reserve.shift() * 1.035 + y.contributions - y.benefits - y.fees
        assert_close(
            (rolled / y.payroll).iloc[1:], (y.reserve / y.payroll).iloc[1:], absolute=1e-10
        )
    first = years_of(result, "state").iloc[0]
    assert_close(first.reserve, 0.3 * first.gdp + first.contributions - first.benefits - first.fees)
    second_pillar = years_of(result, "second")
    assert_close(second_pillar.funded_ratio, 1)


def test_cohorts_pay_and_receive_what_the_years_show():
    scenario = national(EVERYTHING, contribution_rate=0.2, financing={"rule": "payg", "alpha": 0.5})
    lives = Projection(prepare(scenario)).lives
    years = years_of(scenario)
    calendar = lives.entry_years[:, None] + np.arange(lives.earnings.shape[1])
    for column, flows in (("contributions", lives.contributions), ("benefits", lives.benefits)):
        summed = pd.Series(flows["state"].ravel()).groupby(calendar.ravel()).sum()
        assert_close(summed.loc[2025:2100], years[column])


@pytest.mark.parametrize("end", [2100, 2175])
@pytest.mark.parametrize("unisex", [True, False])
@pytest.mark.parametrize("refund", [True, False])
def test_notional_rights_add_up(refund, unisex, end):
    rule = {"rule": "notional", "revaluation": "payroll", "cohort_weight": 1, "norm": 0.016}
    rule |= {"unisex": unisex, "refund_at_death": refund}
    y = years_of(national(rule, {"end": end}, contribution_rate=0.16))
    rolled = y.liability.shift() * y.payroll / y.payroll.shift() + y.contributions - y.benefits
    assert_close(rolled.iloc[1:], y.liability.iloc[1:])


@pytest.mark.parametrize(
    "old",
    [
        DEFINED | {"indexation": 0.5, "normal_age": 66, "early_reduction": 0.04},
        DEFINED | {"basis": "final", "revaluation": "prices", "indexation": "none"},
        {"rule": "points", "point_value": {2025: 0.01, 2060: 0.008}, "indexation": "payroll"},
        {"rule": "flat", "level": {2025: 0.3, 2060: 0.2}},
    ],
)
def test_the_liability_is_the_present_value_of_what_closed_rights_pay(old):
    benefits = {"old": old | {"closes": 2026}, "survivor": {"rule": "survivor", "share": 0.6}}
    changes = {"end": 2125}
    if old["rule"] == "flat":  # migrants would gain and lose it
        changes |= {"population.migration_scale": 0, "retirement.age": 65.5}
    y = years_of(national(benefits, changes))
    assert_close(y.liability[2025], (y.benefits / 1.02 ** (y.index - 2025)).loc[2026:].sum())
    assert y.liability[2125] == 0


def test_doubling_the_horizon_changes_no_earlier_figure():
    short, long = (
        pensionlab.project(national(EVERYTHING, {"end": end}, contribution_rate=0.2))
        for end in (2060, 2095)
    )
    pd.testing.assert_frame_equal(years_of(short), years_of(long).loc[:2060], rtol=1e-10)
    pd.testing.assert_frame_equal(cohorts_of(short), cohorts_of(long).loc[:2040], rtol=1e-10)


def test_inherited_rights_scale_to_observed_spending_and_new_rights_do_not():
    plain, scaled = (
        pensionlab.project(national(EVERYTHING, contribution_rate=0.2, **keys))
        for keys in ({}, {"spending_to_gdp": 0.05})
    )
    factor = scaled.summary["pillars"]["state"]["scale_factor"]
    assert_close(years_of(scaled).benefits_to_gdp[2025], 0.05)
    assert_close(factor, 0.05 / years_of(plain).benefits_to_gdp[2025])
    assert_close(cohorts_of(scaled).irr[2010], cohorts_of(plain).irr[2010])
    assert any(f"scaled by {factor:.2f}" in warning for warning in scaled.warnings)


def test_observed_assets_scale_mature_accounts():
    first = years_of(national(ACCOUNT, contribution_rate=0.05, reserve_to_gdp=0.4)).iloc[0]
    assert_close(first.reserve - first.contributions + first.benefits, 0.4 * first.gdp)
    assert_close(first.funded_ratio, 1)


def test_pensioners_abroad_are_counted_with_their_pensions():
    years = years_of(pensionlab.load("reference", {"population.country": "ALB"}))
    assert years.benefit_ratio.max() < 45 * 0.011 * 0.78


@pytest.mark.parametrize("country", ["KOR", "PRK"])
def test_a_war_in_1950_does_not_swell_the_cohorts_before_it(country):
    entrants = (
        prepare(national(country=country))
        .world.population.rows(1900, 1950)
        .people[:, 20]
        .sum(axis=(1, 2))
    )
    assert entrants[0] < 1.3 * entrants[-1]
