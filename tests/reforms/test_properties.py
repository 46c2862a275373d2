"""What holds for any reform of any system."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from reforms.systems import OLD_AGE, OTHERS, SAVINGS, central, own_file, table
from support import assert_close, national

import pensionlab
from pensionlab.scenario.rules import FINANCING_RULES


@st.composite
def systems(draw, rules=tuple(FINANCING_RULES), kinds=tuple(OLD_AGE)):
    rule = draw(st.sampled_from(rules))
    kind = draw(st.sampled_from(kinds))
    kind = "notional" if rule == "mixed_return" else kind
    kind = "defined" if kind == "notional" and rule in ("entry_age", "unit_credit") else kind
    others = draw(st.sets(st.sampled_from(sorted(OTHERS))))
    changes = {"end": 2050, "retirement.link": draw(st.sampled_from(["none", "life_expectancy"]))}
    changes |= {"pillars.savings": SAVINGS} if draw(st.booleans()) else {}
    return national(
        {"pension": OLD_AGE[kind]} | {name: OTHERS[name] for name in sorted(others)},
        changes,
        financing={"rule": rule}
        | ({"alpha": draw(st.sampled_from([0, 0.4]))} if rule == "payg" else {}),
        contribution_rate=0.25,
        reserve_to_gdp=draw(st.sampled_from([0, 0.4])),
        spending_to_gdp=0.09,
    )


LEVERS = st.one_of(
    st.fixed_dictionaries({"raise_age": st.sampled_from([-1.5, 2])}),
    st.just({"link_share": 0.5}),
    st.just({"cut_new_pensions": 0.1}),
    st.just({"indexation": "prices - 1%"}),
    st.just({"raise_rate": 0.02}),
    st.just({"alpha": 0.7}),
    st.fixed_dictionaries({"design": st.sampled_from(["notional", "mixed", "flexible", "payg"])}),
    st.fixed_dictionaries(
        {
            "design": st.sampled_from(["funded", "accounts"]),
            "funded_share": st.sampled_from([0.3, 1]),
            "transition": st.sampled_from(["contributions", "debt"]),
        }
    ),
    st.fixed_dictionaries(
        {
            "change": st.sampled_from(
                [
                    {"economy.fund_return": 0.01, "economy.wage_growth": 0.02},
                    {"population.mortality_scale": 0.7, "population.fertility": 1.1},
                    {"labour.employment": 0.9, "retirement.spread": 6, "labour.earnings": 1},
                    {
                        "pillars.state.admin_cost": 0.05,
                        "pillars.state.benefits.pension.closes": 2040,
                    },
                    {
                        "pillars.new": {
                            "contribution_rate": 0.04,
                            "benefits": {"own": {"rule": "account"}},
                        }
                    },
                ]
            )
        }
    ),
)


@settings(max_examples=30)
@given(systems(), LEVERS, LEVERS, st.integers(2026, 2036), st.sampled_from([0, 6]))
def test_nothing_moves_before_the_first_year_and_money_adds_up_after_it(
    system, one, other, year, phase_in
):
    try:
        reformed = central(system, one | other | {"from": year, "phase_in": phase_in})
    except pensionlab.InputError:
        assume(False)
    baseline, before = central(system), slice(year - system.start)
    for name in (*system.pillars, "total"):
        columns = list(baseline.years[name])
        assert_close(table(reformed, name, columns)[before], table(baseline, name)[before], 1e-10)
    for name in system.pillars:
        assert_close(reformed.prepared.scales[name], baseline.prepared.scales[name], 1e-12)
    assert not np.allclose(table(reformed), table(baseline))
    y = reformed.years["total"]
    flows = y["contributions"] + y["transfers"] - y["benefits"] - y["fees"]
    rolled = y["reserve"][:-1] * (1 + y["fund_return"][1:]) + flows[1:]
    assert_close(rolled / y["payroll"][1:], (y["reserve"] / y["payroll"])[1:], absolute=1e-9)


@settings(max_examples=6)
@given(systems())
def test_an_empty_reform_changes_no_bit(system):
    for empty in ({}, {"from": 2030, "phase_in": 3}):
        np.testing.assert_array_equal(table(central(system, empty)), table(central(system)))


@pytest.mark.parametrize("rule", FINANCING_RULES)
@pytest.mark.parametrize("year", [2025, 2042])
def test_handing_the_books_to_the_same_law_changes_nothing(rule, year):
    """A key with no effect forces the handover, so any state that it lost would show."""
    kind = "notional" if rule in ("mixed_return", "balance_ratio") else "points"
    keys = {
        "retirement.link": "life_expectancy",
        "pillars.state.brake": {"carry_over": True, "margin": 0.02},
    }
    keys |= {
        "pillars.basic.benefits.flat.revaluation": "prices",
        "risk.stress.crash": 2035,
        "end": 2055,
    }
    financing = {"rule": rule} | {"payg": {"alpha": 0.5, "chained": True}}.get(rule, {})
    system = own_file(keys, kind, financing=financing, reserve_to_gdp=0.3)
    reformed = central(system, {"from": year, "change": {"retirement.follows": 0.5}})
    assert reformed.prepared.succession is not None
    assert_close(table(reformed), table(central(system)), 1e-8, 1e-6)


@settings(max_examples=8)
@given(
    systems(["fixed"], ["defined", "final", "points"]),
    st.sampled_from(["raise_rate", "cut_new_pensions"]),
    st.floats(0.001, 0.3),
    st.integers(2025, 2045),
)
def test_a_higher_rate_or_a_cut_never_worsens_a_fixed_rate_scheme(system, lever, size, year):
    before, after = (
        central(system, each).figures()
        for each in (None, {lever: size, "from": year, "phase_in": 4})
    )
    assert after["actuarial_balance"] > before["actuarial_balance"]


def test_on_paths_too_nothing_moves_before_the_first_year():
    system = own_file(
        {"end": 2045, "retirement.link": "life_expectancy"}, financing={"rule": "steady_state"}
    )
    change = {"risk.equity_share": 0.9, "population.mortality_scale": 0.8}
    result = pensionlab.reform(system, from_year=2035, raise_age=2, change=change, paths=12)
    fans = result.difference_fans.set_index("year")
    shares = fans[fans.measure.str.contains("rate|gdp_|ratio") & (fans.measure != "gdp_change")]
    assert shares.loc[:2034, ["p5", "p95"]].abs().max().max() < 1e-6
    assert (shares.loc[2040].p95 - shares.loc[2040].p5).max() > 1e-3
