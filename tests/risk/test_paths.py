"""The engine on random paths."""

import numpy as np
import pandas as pd
import pytest
from support import ACCOUNT, DEFINED, NOTIONAL, assert_close, national, stylised, years_of

import pensionlab
from pensionlab.engine.people import Room
from pensionlab.engine.prepared import prepare
from pensionlab.engine.runs import run_together
from pensionlab.measures import fans
from pensionlab.measures.years import measures_by_pillar
from pensionlab.risk.draws import Draws
from pensionlab.risk.settings import SOURCES, RiskSettings
from pensionlab.scenario.rules import FINANCING_RULES

PROMISED = {
    "final": DEFINED | {"basis": "final", "closes": 2035, "indexation": "none"},
    "points": {"rule": "points", "point_value": 0.008, "opens": 2035, "indexation": "payroll"},
    "flat": {"rule": "flat", "level": 0.05},
    "ill": {"rule": "disability", "level": 0.3, "prevalence": 0.04},
    "kin": {"rule": "survivor", "share": 0.5},
}
YEARS = 36


def system(rule, link="life_expectancy"):
    """Every benefit rule, with `rule` financing the first pillar."""
    notional = {"n": NOTIONAL | {"cohort_weight": 0.5, "credited_share": 0.2}}
    benefits = PROMISED | (notional if FINANCING_RULES[rule].allows_notional else {})
    second = {
        "contribution_rate": 0.03,
        "benefits": {"a": ACCOUNT | {"asset_fee": 0.005, "refund_at_death": True}},
    }
    changes = {"end": 2025 + YEARS - 1, "pillars.second": second, "retirement.link": link}
    return national(
        benefits, changes, financing={"rule": rule}, contribution_rate=0.3, reserve_to_gdp=0.4
    )


def runner(scenario):
    prepared = prepare(scenario, room=Room(paths=True, lives=False))

    def run(shocks):
        (outcome,) = run_together([prepared], prepared.world.years(shocks, prepared.world.end_row))
        return measures_by_pillar(scenario, outcome)

    return run


def drawn(scenario, seed=0, paths=5):
    return scenario.risk.shocks(Draws(seed, 0, paths, scenario.end - scenario.start + 1), SOURCES)


@pytest.mark.parametrize(
    ("rule", "link"),
    [*((rule, "life_expectancy") for rule in FINANCING_RULES), ("payg", "dependency_ratio")],
)
def test_every_rule_adds_up_on_every_path_and_never_looks_ahead(rule, link):
    scenario = system(rule, link)
    run, shocks, other = runner(scenario), drawn(scenario), drawn(scenario, seed=1)
    whole = run(shocks)
    on_debt = scenario.economy.fund_return.at(scenario.end)
    for y in map(whole.get, scenario.pillars):
        earned = np.where(y["reserve"][:-1] < 0, on_debt, y["fund_return"][1:])
        rolled = (
            y["reserve"][:-1] * (1 + earned) + (y["contributions"] - y["benefits"] - y["fees"])[1:]
        )
        assert_close(rolled / y["payroll"][1:], (y["reserve"] / y["payroll"])[1:], absolute=1e-9)
    for key in ("reserve", "contributions", "benefits", "fees"):
        assert_close(whole["total"][key], sum(whole[name][key] for name in scenario.pillars))
    if rule == "mixed_return":
        assert_close(whole["state"]["beta"], whole["state"]["beta"][0, 0])

    parted = run(
        {source: np.vstack([shock[:20], other[source][20:]]) for source, shock in shocks.items()}
    )
    alone = run({source: shock[:, 3:4] for source, shock in shocks.items()})
    for key, values in whole["total"].items():
        np.testing.assert_array_equal(values[:20], parted["total"][key][:20], key)
        own = values[:, 3:4] if values.shape[1] > 1 else values  # what does not vary has one path
        np.testing.assert_allclose(own, alone["total"][key], rtol=1e-7, atol=1e-3, err_msg=key)
    assert not np.allclose(whole["total"]["benefits"][21:], parted["total"]["benefits"][21:])


def test_a_crash_leaves_a_debt_as_it_is_and_the_balance_is_still_the_flows_present_value():
    calm = pensionlab.project("usa")
    crashed = pensionlab.project(pensionlab.load("usa", {"risk.stress.crash": 2090}))
    y = crashed.years.query("pillar == 'total'")
    assert_close(y.reserve, calm.years.query("pillar == 'total'").reserve, absolute=1)
    on_debt = calm.years.query("pillar == 'total'").fund_return
    discount = 1 / np.cumprod(np.append(1, 1 + on_debt[1:]))
    owed = ((y.benefits - y.contributions) * discount)[1:].sum() - y.reserve.iloc[0]
    assert_close(crashed.summary["open_group_shortfall"], owed)
    assert_close(crashed.summary["actuarial_balance"], calm.summary["actuarial_balance"])


def test_a_crash_costs_a_fund_that_runs_out_only_what_it_then_held():
    calm = pensionlab.project("usa")
    crashed = pensionlab.project(pensionlab.load("usa", {"risk.stress.crash": 2028}))
    y = years_of(calm)
    lost = 0.3 * y.reserve[2027] / (1 + y.fund_return[2027])
    shortfalls = [each.summary["open_group_shortfall"] for each in (calm, crashed)]
    assert_close(shortfalls[1] - shortfalls[0], lost)


def test_returns_are_not_the_main_risk_of_a_scheme_with_no_lasting_fund():
    sources = pensionlab.project("usa", 60).risk_sources.query("measure == 'actuarial_balance'")
    assert sources.set_index("source").variance_share["returns"] < 0.05


def test_a_mortality_shock_is_the_same_as_scaling_death_rates():
    """Tables interpolated between levels, against tables computed at the level itself."""
    changes = {"risk.mortality_loading": 1, "end": 2060}
    benefits = {
        "own": DEFINED,
        "n": NOTIONAL | {"unisex": False},
        "flat": PROMISED["flat"],
        "kin": PROMISED["kin"],
    }
    scenario = national(benefits, changes, contribution_rate=0.2)
    surprised = runner(scenario)({"mortality": np.vstack([[0.0], np.full((35, 1), np.log(0.8))])})[
        "total"
    ]
    scaled = years_of(pensionlab.load(scenario, {"population.mortality_scale": 0.8}))
    for key in ("population", "benefits", "liability"):
        assert_close(surprised[key][1:, 0], scaled[key].iloc[1:], 1e-8)


def test_a_fertility_shock_carries_through_later_births():
    scenario = national()
    one_year = np.zeros((76, 1))
    one_year[1] = np.log(2)
    extra = (
        runner(scenario)({"fertility": one_year})["total"]["population"][:, 0]
        - years_of(scenario).population
    )
    assert extra[2040] == pytest.approx(extra[2026], rel=0.02)
    assert extra[2070] > 1.5 * extra[2026]


def test_a_migration_shock_adds_its_share_of_the_people():
    scenario = national()
    one_year = np.zeros((76, 1))
    one_year[1] = 0.01
    people = runner(scenario)({"migration": one_year})["total"]["population"]
    assert people[1, 0] / years_of(scenario).population[2026] == pytest.approx(1.01, abs=5e-4)


def test_shocks_have_their_stated_sizes_and_links():
    risk = RiskSettings(equity_share=1, return_uncertainty=0)
    blocks = [risk.shocks(Draws(3, block, 256, 41), SOURCES) for block in range(12)]
    s = {source: np.hstack([block[source] for block in blocks]) for source in blocks[0]}
    assert s["mortality"][40].std() == pytest.approx(
        np.hypot(0.015 * 40**0.5, 0.002 * 40), rel=0.05
    )
    assert s["returns"][1:].std() == pytest.approx(0.17, rel=0.02)
    new_wages = (s["wages"][1:] - 0.3 * s["wages"][:-1]).ravel()
    assert new_wages.std() == pytest.approx(0.012, rel=0.02)
    assert np.corrcoef(new_wages, s["returns"][1:].ravel())[0, 1] == pytest.approx(0.15, abs=0.01)
    assert np.corrcoef(s["inflation"][-1], s["inflation"][-2])[0, 1] == pytest.approx(0.7, abs=0.03)


def test_fund_return_is_the_median_compound_return():
    changes = {"economy.fund_return": 0.03, "end": 2030}
    result = pensionlab.project(stylised(changes=changes, reserve_to_gdp=1), 3000, workers=1)
    last = result.fans.query("year == 2030 and pillar == 'total' and measure == 'reserve'").iloc[0]
    assert last.p50 == pytest.approx(years_of(result).reserve[2030], rel=0.04)
    assert last["mean"] > 1.1 * last.p50


def test_a_scale_of_zero_gives_back_the_central_projection_exactly():
    result = pensionlab.project(pensionlab.load(system("entry_age"), {"risk.scale": 0}), 300)
    central = result.years.melt(["year", "pillar"], list(fans.MEASURES), "measure")
    both = result.fans.merge(central, on=["year", "pillar", "measure"])
    assert len(both) == len(result.fans)
    for column in ("mean", *fans.PERCENTILES):
        np.testing.assert_array_equal(both[column], both["value"])


def test_fans_and_chances_are_those_of_the_paths(monkeypatch):
    monkeypatch.setattr(fans, "_CELLS_AT_ONCE", 2000)
    monkeypatch.setattr("pensionlab.studies.run.paths._IN_MEMORY", 1000)
    scenario = national(
        changes={"end": 2060, "measures.poverty_line": 0.5},
        contribution_rate=0.33,
        reserve_to_gdp=0.3,
    )
    result = pensionlab.project(scenario, 200, seed=7)
    paths = runner(scenario)(drawn(scenario, 7, 200))["total"]
    rows = result.fans.query("pillar == 'state' and measure == 'cost_rate'")
    assert_close(
        rows[list(fans.PERCENTILES)].T,
        np.quantile(paths["cost_rate"], list(fans.PERCENTILES.values()), axis=1),
        1e-7,
    )
    assert_close(rows["mean"], paths["cost_rate"].mean(axis=1), 1e-7)
    chances = result.chances.query("pillar == 'total'")
    assert_close(chances.depletion_chance, np.maximum.accumulate(paths["reserve"] < 0).mean(axis=1))
    assert_close(chances.poverty_chance, (paths["benefit_ratio"] < 0.5).mean(axis=1))
    assert 0 < result.summary["depletion_chance"] == chances.depletion_chance.iloc[-1]


def test_sampling_errors_match_the_scatter_between_samples():
    samples = pd.DataFrame(
        map(fans.with_errors, np.random.default_rng(0).lognormal(size=(300, 1000)))
    )
    for name in ("mean", "p5", "p50", "p95"):
        assert samples[f"{name}_error"].mean() == pytest.approx(samples[name].std(), rel=0.15)


def test_the_source_of_risk_is_found():
    def largest(scenario, measure):
        sources = pensionlab.project(scenario, 64).risk_sources.query("measure == @measure")
        return sources.set_index("source").variance_share

    assert largest(national(ACCOUNT, contribution_rate=0.1), "end_benefit_ratio")["returns"] > 0.8
    assert largest(national(), "peak_contribution_rate")["returns"] == 0


def test_compared_scenarios_share_their_random_numbers():
    other = pensionlab.load("gradual-switch", {"end": 2060})
    result = pensionlab.compare("reference", other, paths=40, seed=5, cohort_returns=True)
    people = result.fans.query("measure == 'population' and pillar == 'total' and year == 2060")
    assert_close(people.p95.iloc[0], people.p95.iloc[1], 1e-6)
    spread = result.cohort_fans.query("birth_year == 2020 and pillar == 'total'").eval("p95 - p5")
    assert spread.iloc[1] > 2 * spread.iloc[0] > 0


@pytest.mark.parametrize(
    ("stress", "column", "year", "change"),
    [
        ("crash", "reserve", 2040, 0.7),
        ("baby_bust", "births", 2040, 0.75),
        ("lost_decade", "average_wage", 2060, 1.0125**-10),
        ("longevity_jump", "deaths", 2040, 0.75),
    ],
)
def test_a_stress_strikes_unforeseen_in_its_year(stress, column, year, change):
    scenario = national(
        NOTIONAL | {"cohort_weight": 1},
        financing={"rule": "payg"},
        contribution_rate=0.2,
        reserve_to_gdp=1,
    )
    calm, stressed = (
        years_of(scenario),
        years_of(
            pensionlab.load(scenario, {f"risk.stress.{stress}": 2040, "risk.mortality_loading": 1})
        ),
    )
    pd.testing.assert_frame_equal(calm.loc[:2039], stressed.loc[:2039], rtol=1e-10)
    assert stressed[column][year] / calm[column][year] == pytest.approx(
        change, rel=0.02 if column == "deaths" else 1e-9
    )


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--paths 1000001", "1,000,000"),
        ("--paths 0", "paths"),
        ("--paths 10 --seed -1", "seed"),
        ("--paths 10 --workers 0", "workers"),
        ("--cohort-returns", "without paths"),
        ("--stress crsh=2040", "Did you mean 'crash'"),
        ("--stress crash=2025", "from 2026"),
        (
            "--set risk.wage_equity_correlation=0.99 --set risk.inflation_equity_correlation=0.9",
            "contradicts",
        ),
    ],
)
def test_refusals(cli, arguments, said):
    done = cli("run", "reference", *arguments.split())
    assert done.code == 2
    assert said in done.err


def test_fans_go_in_the_report(cli, tmp_path):
    assert (
        cli("run", "gradual-switch", "--paths", "30", "--cohort-returns", "--out", "r.html").code
        == 0
    )
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Average pension across paths" in page
    assert "Return by generation across paths" in page
