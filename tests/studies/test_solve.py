import json

import pytest
from support import assert_close, cohorts_of, stylised, years_of

import pensionlab
from pensionlab.core.search import Search

GAP = "notional-switch"


def test_the_rate_that_closes_the_balance_is_the_rate_less_the_balance():
    scenario = stylised(changes={"economy.fund_return": 0.02}, contribution_rate=0.2)
    assert_close(
        pensionlab.solve(scenario, "pillars.state.contribution_rate").solution["value"], 0.25
    )


@pytest.mark.parametrize(
    "arguments",
    [
        ["retirement.age", "--phase-in", "10"],
        ["pillars.state.benefits.old.indexation"],
        ["labour.employment_scale", "--target", "cost_rate@2040=22%"],
    ],
)
def test_the_setting_it_prints_meets_the_target_and_keeps_the_past(cli, arguments):
    found = json.loads(cli("solve", GAP, *arguments, "--format", "json").out)["solution"]
    again = json.loads(cli("run", GAP, "--set", found["setting"], "--format", "json").out)
    cost = {row["year"]: row["cost_rate"] for row in again["years"]}
    reached = cost[2040] if "@" in found["measure"] else again["summary"]["actuarial_balance"]
    assert reached == pytest.approx(found["target"], abs=1e-8)
    assert_close(cost[2025], years_of(pensionlab.load(GAP)).cost_rate[2025])


def test_an_unreachable_target_says_how_near_it_gets(cli):
    done = cli("solve", GAP, "retirement.age", "--between", "60", "68")
    assert done.code == 1
    assert "The nearest is -0.0" in done.err
    assert "at 68" in done.err


def test_a_key_with_no_effect_says_so():
    with pytest.raises(pensionlab.ComputationError, match="no effect"):
        pensionlab.solve(GAP, "economy.inflation")


def test_a_whole_number_gets_the_nearest():
    scenario = stylised({"rule": "flat", "level": 0.5})
    found = pensionlab.solve(
        scenario, "labour.entry_age", measure="peak_contribution_rate", target=7.5 / 40.2
    )
    assert found.solution["value"] == 25


@pytest.mark.parametrize(
    ("key", "options", "said"),
    [
        ("retirement.ages", {}, "Did you mean 'age'"),
        ("pillars.stat.contribution_rate", {}, "Did you mean 'state'"),
        ("retirement.age", {"measure": "cost_rate"}, "cost_rate@2100"),
        ("retirement.age", {"from_year": 1990}, "must begin between"),
        ("retirement.spread", {"phase_in": 5}, "not a schedule"),
    ],
)
def test_refusals(key, options, said):
    with pytest.raises(pensionlab.InputError, match=said):
        pensionlab.solve(GAP, key, **options)


def test_a_solved_rate_leaves_past_generations_alone():
    scenario = pensionlab.load("reference", {"pillars.state.financing.rule": "fixed"})
    solved = pensionlab.solve(scenario, "pillars.state.contribution_rate")
    assert_close(cohorts_of(solved).irr[1950], cohorts_of(scenario).irr[1950])


@pytest.mark.parametrize(
    ("name", "lever"), [("ESP-2022", "raise_rate"), ("DEU-2022", "cut_new_pensions")]
)
def test_solve_and_reform_speak_of_one_gap(name, lever):
    system = pensionlab.load(name, {"end": 2045})
    solved = pensionlab.solve(system, f"reform.{lever}", measure="gap")
    scored = pensionlab.reform(system, **{lever: solved.solution["value"]})
    gap = scored.provenance["gap"]
    assert (solved.provenance["gap"], solved.solution["before"]) == (gap, gap["size"])
    assert scored.scores.gap_closed[0] == pytest.approx(1, abs=1e-5)
    if gap["is_deficit"]:  # it begins five years after the start, so each year must pay more
        assert solved.solution["value"] == pytest.approx(gap["from_first_year"], rel=1e-6)
        assert gap["from_first_year"] > 1.1 * gap["size"]


@pytest.mark.parametrize(
    ("system", "changes"),
    [("DEU-2022", {}), ("CHL-2024", {}), ("reference", {"pillars.state.admin_cost": 0.3})],
)
def test_a_rate_cut_on_credit_avoids_none_of_the_rise_in_contributions(system, changes):
    result = pensionlab.reform(system, changes=changes, raise_rate=-0.1)
    gap = result.provenance["gap"]
    spare = 2 * max(gap["balance"], 0) / gap["size"]  # a surplus may be spent
    assert -0.01 < result.scores.gap_closed[0] <= spare + 1e-9


@pytest.mark.parametrize(("whole", "least"), [(False, 5.5), (True, 6)])
def test_of_a_range_that_meets_the_target_the_near_end_is_found(whole, least):
    search = Search(lambda size: min(size - 5.5, 0), whole)
    assert search.run(0, -50, 50, 1) == pytest.approx(least)


def test_a_reform_that_closes_the_gap_is_not_said_to_fall_short_still(cli, tmp_path):
    cli("reform", "ESP-2022", "--raise-rate", "40%")
    page = (tmp_path / "reform.html").read_text(encoding="utf-8")
    assert "With the reform, income falls short at first, but the whole system balances" in page
