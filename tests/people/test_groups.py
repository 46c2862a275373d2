"""Groups add up, live as long as they are said to, and are insured as they are said to be."""

import numpy as np
import pytest
from reforms.systems import OLD_AGE, OTHERS, central, own_file, table
from support import ACCOUNT, DEFINED, NOTIONAL, assert_close, national, restated, stylised, years_of

import pensionlab
from pensionlab.engine.prepared import prepare
from pensionlab.engine.runs import run_together
from pensionlab.reforms.enacting import projected

SPREAD = {"labour.pay_spread": 0.7}
GAP = SPREAD | {"labour.life_gap": 5}
BANDS = [{"up_to": 0.3, "weight": 0.9}, {"up_to": 1.2, "weight": 0.32}, {"weight": 0.15}]
MONEY = ("contributions", "benefits", "reserve", "liability", "gdp", "payroll")
PEOPLE = ("population", "contributors", "pensioners", "deaths", "retirement_age")


def rich(changes=None, **pillar):
    """Every kind of difference, and every part of a formula."""
    rule = OLD_AGE["defined"] | {"bands": BANDS, "best_years": 30, "min_years": 10, "accrual": 0.02}
    keys = GAP | {"end": 2060, "labour.insured": 0.8, "labour.attachment": 0.6}
    keys["pillars.social.benefits.least"] = {"rule": "minimum", "level": 0.25}
    limits = {"ceiling": 2, "contribution_rate": 0.2}
    return national({"pension": rule} | OTHERS, keys | (changes or {}), **limits | pillar)


@pytest.mark.parametrize("old_age", OLD_AGE)
def test_a_spread_of_pay_alone_changes_no_total_of_a_proportional_scheme(old_age):
    alike, spread = (central(own_file(keys, old_age)) for keys in ({}, SPREAD))
    assert_close(table(spread, columns=MONEY + PEOPLE), table(alike, columns=MONEY + PEOPLE))
    assert_close(spread.cohorts["total"]["irr"], alike.cohorts["total"]["irr"], 1e-7)


def test_nor_does_it_on_paths():
    alike, spread = (
        pensionlab.project(own_file(keys | {"end": 2040}), paths=8) for keys in ({}, SPREAD)
    )
    assert_close(spread.fans.p95.fillna(0), alike.fans.p95.fillna(0), 1e-5)


def test_paths_without_risk_are_the_central_path():
    result = pensionlab.project(
        rich({"end": 2035, "risk.scale": 1e-9, "pillars.state.ceiling_index": "prices"}), paths=3
    )
    fans = result.fans.query("pillar == 'total'").set_index("measure").p50
    for key in ("benefits", "contributions", "liability", "pensioners"):
        assert_close(fans[key], years_of(result)[key], 1e-6)


def test_each_cohorts_deaths_stay_the_populations():
    alike, apart = (central(national(changes=keys)) for keys in (SPREAD, GAP))
    assert_close(table(apart, columns=PEOPLE), table(alike, columns=PEOPLE))


@pytest.mark.parametrize("gap", [2, 5, 8])
def test_the_top_fifth_outlives_the_bottom_by_the_gap(gap):
    keys = SPREAD | {"labour.life_gap": gap, "retirement": {"age": 65, "spread": 0}}
    years = pensionlab.project(national(changes=keys)).quintiles.pivot(
        index="birth_year", columns="quintile", values="years_retired"
    )
    # The gap holds for each sex, but more of the top fifth who retire are men.
    assert_close((years[5] - years[1]).loc[1960:], gap, 0.01)


def test_longer_lives_take_back_part_of_a_progressive_formula():
    result = pensionlab.project(national(DEFINED | {"bands": BANDS}, GAP, contribution_rate=0.2))
    own = result.quintiles.query("birth_year == 2000").set_index("quintile")
    assert own.replacement_rate.is_monotonic_decreasing
    assert 0 < own.irr[1] - own.irr[5] < own.equal_lives_irr[1] - own.equal_lives_irr[5]
    equal = pensionlab.project(national(DEFINED | {"bands": BANDS}, SPREAD, contribution_rate=0.2))
    assert_close(own.equal_lives_irr, equal.quintiles.query("birth_year == 2000").irr, 0, 4e-4)


def test_notional_accounts_lose_on_the_gap_and_funded_accounts_do_not():
    """Knell (2014), chapter 5: one divisor for all is too low for those who hold the most."""
    alike, apart = (
        central(national(NOTIONAL, keys, contribution_rate=0.2)) for keys in (SPREAD, GAP)
    )
    assert apart.figures()["end_benefits_to_gdp"] > 1.02 * alike.figures()["end_benefits_to_gdp"]
    funded = central(national(ACCOUNT, GAP, contribution_rate=0.2))
    assert_close(funded.cohorts["total"]["irr"], 0.035)
    fifths = pensionlab.project(funded.scenario).quintiles.query("birth_year == 2000").irr
    assert fifths.iloc[0] < 0.035 < fifths.iloc[-1]


def test_the_fifths_money_is_the_pillars_in_every_year():
    path = projected(rich())[1]
    lives, years = path.lives.fifths.lives, path.years
    when = np.add.outer(lives.entry_years, np.arange(lives.earnings.shape[1]))
    for name in ("state", "social"):
        for key in ("contributions", "benefits"):
            flows = getattr(lives, key)[name].sum(axis=2)
            found = [flows[when == year].sum() for year in range(2025, 2061)]
            assert_close(found, years[name][key][:, 0])


def test_rights_add_up_so_that_a_fully_funded_formula_stays_funded():
    rule = DEFINED | {"bands": BANDS, "best_years": 30, "indexation": "prices"}
    survivors = {"rule": "survivor", "share": 0.6, "age_gap": 3}
    financing = {"rule": "unit_credit", "initial_funded_ratio": 1}
    system = national({"main": rule, "widows": survivors}, GAP, financing=financing, ceiling=1.5)
    years = central(system).years["state"]
    assert_close(years["reserve"], years["funding_target"], 1e-9)


def test_raising_coverage_brings_contributions_now_and_pensioners_later():
    system = stylised(changes={"labour": {"insured": 0.2, "attachment": 1}}, contribution_rate=0.2)
    before, after = central(system), central(system, {"change": {"labour.insured": 0.6}})
    ratios = {
        key: (after.years["total"][key] / before.years["total"][key])[:, 0]
        for key in MONEY + PEOPLE[:3]
        if key != "reserve"
    }
    assert_close(ratios["gdp"], 1)
    assert_close(ratios["contributions"][1:], 3)
    assert_close(ratios["benefits"][[0, 1, 70]], [1, 1, 3])
    assert_close(ratios["pensioners"][[0, 1, 70]], [1, 1, 3])
    assert_close(before.years["total"]["pensioners"], 0.2 * 15)
    assert_close(before.years["total"]["benefit_ratio"], 0.75)


@pytest.mark.parametrize(
    ("attachment", "low", "high"), [(0, 0, 0), (0.5, 0.3, 0.45), (1, 0.3, 0.3)]
)
def test_whether_thirty_per_cent_of_the_years_make_a_pension(attachment, low, high):
    keys = {"end": 2000, "labour": {"insured": 0.3, "attachment": attachment}}
    year = years_of(stylised(DEFINED | {"min_years": 15}, keys, contribution_rate=0.2)).loc[2000]
    assert low - 1e-6 <= year.pensioners / 15 <= high + 1e-6


@pytest.mark.parametrize(
    "rule", [DEFINED | {"refund_if_short": 0.2}, NOTIONAL | {"refund_if_short": 1}, ACCOUNT]
)
def test_those_who_fall_short_get_their_contributions_back(rule):
    keys = {"end": 2000, "labour.insured": 0.3}
    year = years_of(stylised(rule | {"min_years": 15}, keys, contribution_rate=0.2)).loc[2000]
    assert_close(year.benefits, year.contributions)
    assert year.pension_poverty == 1


def test_credited_years_fill_gaps_at_a_stated_pay():
    rule = DEFINED | {"credited_gaps": 0.5, "credited_years": 2, "credited_pay": 0.4}
    year = years_of(stylised(rule, {"end": 2000, "labour.employment": 0.8})).loc[2000]
    assert_close(year.benefit_ratio, DEFINED["accrual"] * (36 + 0.4 * (4.5 + 2)))


def test_a_flat_basis_pays_for_years_and_not_for_pay():
    rule = DEFINED | {"basis": "flat", "max_years": 35}
    result = pensionlab.project(stylised(rule, SPREAD | {"end": 2000}))
    assert_close(result.quintiles.first_pension.dropna(), 35 * DEFINED["accrual"])


def test_price_indexing_and_its_progressive_form():
    keys = SPREAD | {"economy.wage_growth": 0.01, "end": 2060}
    system = stylised(DEFINED | {"bands": BANDS}, keys, ceiling=1.2, contribution_rate=0.2)

    def cut(more):
        rule = {"formula_index": "prices"} | more
        result = pensionlab.reform(system, change={"pillars.state.benefits.main": rule})
        rows = result.quintiles.query("birth_year == 1975").set_index("scenario").first_pension
        return rows["Reform"].to_numpy() / rows["Baseline"].to_numpy()

    assert_close(cut({}), 1.01**-40)
    progressive = cut({"formula_index_above": 0.45})
    assert_close(progressive[[0, -1]], [1, 1.01**-40])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"labour.life_gap": 4}, "without pay_spread"),
        (GAP, "ages at death differ too little"),
        ({"labour": {"insured": 0.5, "coverage": 0.5}}, "Set coverage to 1"),
        ({"labour.insured": 0}, "leaves nobody insured"),
        ({"labour.pay_percentiles": {10: 5, 50: 4}}, "rise with the percentile"),
        ({"pillars.state.ceiling": 160_200}, "write { money = 160200 }"),
        ({"pillars.state.ceiling": {"money": 160_200}}, "Give economy.average_wage"),
        ({"pillars.state": {"ceiling": 0.5, "floor": 0.6}}, "leaves no pay"),
        ({"pillars.state.benefits.main.bands": BANDS[1::-1]}, "rising order"),
        (
            {"pillars.state.benefits.least": {"rule": "minimum", "level": 0.2, "tested": ["stat"]}},
            "state",
        ),
        ({"reform.change.labour.pay_spread": 0.5}, "cannot change in a given year"),
        ({"reform.ceiling": "none"}, "has no ceiling"),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(pensionlab.InputError) as refusal:
        pensionlab.project(stylised(changes=keys))
    assert words in str(refusal.value)


def test_money_is_a_multiple_of_the_start_years_wage():
    keys = {"economy.average_wage": 50_000, "pillars.state.ceiling": {"money": 100_000}}
    assert stylised(changes=keys) == stylised(changes=keys | {"pillars.state.ceiling": 2})


@pytest.fixture(scope="module")
def capped():
    return national(DEFINED | {"bands": BANDS}, GAP, ceiling=1.5, contribution_rate=0.12)


def test_lifting_the_ceiling(capped):
    with_rights, without = (
        pensionlab.reform(capped, ceiling="none", ceiling_earns_rights=earns)
        for earns in (True, False)
    )
    assert (
        0
        < with_rights.scores.actuarial_balance_change[0]
        < without.scores.actuarial_balance_change[0]
    )
    for key in ("gdp_change", "benefits_change"):
        assert_close(without.differences[key], 0, absolute=1e-6)
    gains = without.gains.query("birth_year == 2010").set_index("quintile").gain
    assert_close(gains[[1, 2]], 0)
    assert gains[5] < -0.02
    years = without.years.query("scenario == 'Reform' and pillar == 'total' and year > 2025")
    assert_close(years.contributions, 0.12 * years.contributors * years.average_wage)


def test_a_ceiling_that_goes_in_steps(capped):
    more = pensionlab.reform(capped, ceiling="none", phase_in=4).differences.contributions_change
    assert (np.diff(more[:6]) > 0).all()
    assert more[1] < more[5] / 2


@pytest.mark.parametrize(
    "financing", [{"rule": "fixed"}, {"rule": "payg", "alpha": 0.5}, {"rule": "steady_state"}]
)
def test_a_minimum_at_the_line_ends_poverty_whatever_the_financing(financing):
    system = national(
        DEFINED | {"accrual": 0.01},
        SPREAD | {"end": 2050},
        financing=financing,
        contribution_rate=0.15,
    )
    result = pensionlab.reform(system, minimum_pension=0.3, from_year=2030)
    poverty = (
        result.years.query("scenario == 'Reform' and pillar == 'total'")
        .set_index("year")
        .pension_poverty
    )
    assert poverty[2029] > 0.3
    assert not poverty.loc[2030:].any()
    gains = result.gains.query("birth_year == 1970").set_index("quintile").gain
    assert gains[1] > 0 >= gains[5]


@pytest.mark.parametrize(
    "reform",
    [
        {"ceiling": 3, "minimum_pension": 0.3, "raise_age": 1},
        {
            "change": {
                "labour.insured": 0.95,
                "pillars.state.benefits.pension": {"best_years": 40, "min_years": 20},
            }
        },
    ],
)
def test_nothing_moves_before_a_reform(reform):
    before, after = (central(rich(), each) for each in (None, reform | {"from": 2035}))
    assert_close(table(after)[:10], table(before)[:10], 1e-12)


def test_a_stricter_formula_leaves_the_retired_as_they_were():
    system = rich({"retirement": {"age": 65, "spread": 0}})
    change = {"pillars.state.benefits.pension": {"min_years": 30, "bands": [{"weight": 0.1}]}}
    gains = pensionlab.reform(
        restated(
            system,
            {"pillars.social.contribution_rate": 0.1, "pillars.social.financing.rule": "fixed"},
        ),
        change=change,
    ).gains
    assert_close(gains.query("birth_year <= 1945").gain, 0, absolute=2e-3)
    assert gains.query("birth_year == 1980").gain.max() < 0


def test_funding_the_same_formula_pays_the_same():
    result = pensionlab.reform(rich(), design="funded", transition="debt", fee_scale=0)
    assert_close(result.differences.benefits_to_gdp_change, 0, absolute=1e-9)
    assert_close(result.gains.gain, 0, absolute=1e-6)


def test_a_minimum_on_many_paths_is_that_of_each_path_alone():
    model = prepare(rich({"end": 2060}))
    shocks = {"wages": np.outer(np.arange(36) > 0, np.linspace(-0.015, 0.015, 7))}

    def cost(own):
        (outcome,) = run_together([model], model.world.years({"wages": own}, model.world.end_row))
        return outcome.pillars["social"]["benefits"]

    together = cost(shocks["wages"])
    for path in (0, 2, 5):
        assert_close(together[:, [path]], cost(shocks["wages"][:, [path]]), 0.01)
