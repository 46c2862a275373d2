import numpy as np
import pytest
from support import assert_close, stylised, years_of

import pensionlab
from pensionlab.measures.welfare import Preferences, lifetime_utility
from pensionlab.reforms.design_space import Design, DesignSpace
from pensionlab.reforms.enacting import projected

SMALL = {"funded_shares": [0, 1], "alphas": [0, 1], "link_shares": [0], "paths": 24, "workers": 1}


@pytest.fixture(scope="module")
def searched():
    return pensionlab.design("ITA", **SMALL)


def test_the_frontier_is_what_no_other_design_beats(searched):
    table = searched.designs
    worse = table[["mean_contribution_rate", "bad_case_peak_rate", "irr_spread"]].join(
        -table[["bad_case_benefit_ratio", "welfare"]]
    )
    for place, own in worse.iterrows():
        assert table.on_frontier[place] == ((worse <= own).all(axis=1).sum() == 1)
    assert table[table.chosen].welfare.item() == table.welfare.max()
    assert table.welfare_gain[0] == 0


def test_a_design_is_an_ordinary_scenario_with_the_same_figures(searched):
    again = pensionlab.project(searched.provenance["scenario"], 24).risks.set_index("measure")
    assert_close(again.p95["peak_contribution_rate"], searched.summary["bad_case_peak_rate"], 1e-4)
    assert_close(again.p5["lowest_benefit_ratio"], searched.summary["bad_case_benefit_ratio"], 1e-4)


def test_every_design_starts_from_the_inherited_scheme_and_pays_for_it():
    space = DesignSpace(pensionlab.load("reference"))
    kept = years_of(space.scenario(Design(0, 0, 0)))
    for alpha in (0, 1):
        result = pensionlab.project(space.scenario(Design(1, alpha, 0)))
        state = years_of(result, "state")
        assert_close(state.benefits[2025], kept.benefits[2025], 1e-5)
        assert not state.reserve.any()
        assert years_of(result).contribution_rate[2025] > kept.contribution_rate[2025] + 0.1
        # A shrinking pillar must not hand its savings to its last pensioners.
        assert (state.benefits <= state.scheduled_benefits * (1 + 1e-5)).all()


@pytest.mark.parametrize("risk_aversion", [1, 3])
def test_welfare_by_hand(risk_aversion):
    scenario = stylised({"rule": "flat", "level": 0.3}, {"end": 2020})
    path, preferences = projected(scenario)[1], Preferences(risk_aversion, 0.5, 1.0, 0.05)
    found = lifetime_utility(scenario, path.lives, [preferences])
    # Workers have 0.9, pensioners 0.3, adults 0.75 on average: pensioners are on the floor.
    years_by_age = np.arange(60) + 21
    retired = years_by_age[45:].sum() / years_by_age.sum()
    surplus, weights = np.array([0.9 - 0.375, 0.0375]), np.array([1 - retired, retired])
    expected = np.prod(surplus**weights) if risk_aversion == 1 else (weights @ surplus**-2) ** -0.5
    assert_close(preferences.certainty_equivalent(found["utility"].item()), expected)
    assert_close(found["floor_share"], retired)


def test_the_option_is_worth_nothing_without_risk_and_much_when_funding_stops_paying():
    def option(changes):
        one = SMALL | {"funded_shares": [0], "alphas": [0], "paths": 2}
        return pensionlab.design("ITA", changes={"risk.scale": 0} | changes, **one).summary[
            "option_value_to_gdp"
        ]

    assert abs(option({})) < 1e-12
    assert option({"economy.fund_return": {2045: 0.04, 2046: -0.04}}) > 0.05


def test_the_command_writes_the_scenario_and_never_overwrites_an_edit(cli, tmp_path):
    (tmp_path / "design-ITA.toml").write_text("# mine")
    done = cli(
        "design",
        "italy",
        "--funded-shares",
        "50%",
        "--alphas",
        "0.5",
        "--link-shares",
        "0",
        "--paths",
        "8",
        "--workers",
        "1",
    )
    assert (done.code, (tmp_path / "design-ITA.toml").read_text()) == (0, "# mine")
    assert cli("run", "design-ITA-2.toml").code == 0
    assert "Frontier" in (tmp_path / "design.html").read_text(encoding="utf-8")


def test_prefunding_at_the_discount_rate_only_adds_loss():
    changes = {"end": 2030, "risk.scale": 0, "economy.fund_return": 0.02}
    one = SMALL | {"funded_shares": [0], "alphas": [0], "paths": 1}
    loss = (
        pensionlab.design("DEU", changes=changes, **one)
        .prefunding.set_index("strategy")
        .net_loss_to_gdp
    )
    assert loss["Irreversible"] > loss["Pay-as-you-go"]


OWN = {"extends": "reference", "end": 2060, "labour": {"pay_spread": 0.6}}
GRID = {"funded_shares": [0], "alphas": [0, 1], "link_shares": [0, 1], "paths": 6, "workers": 1}
IN_DEFICIT = {"pillars.state.financing.rule": "fixed", "pillars.state.contribution_rate": 0.12}


@pytest.fixture(scope="module")
def of_a_system():
    return pensionlab.design(OWN, changes=IN_DEFICIT, **GRID)


def test_a_deficit_is_paid_by_someone_in_every_design(of_a_system):
    table = of_a_system.designs
    gap = -pensionlab.project(pensionlab.load(OWN, IN_DEFICIT)).summary["actuarial_balance"]
    # The levy also falls on the years that those generations work after the horizon.
    assert 0.4 * gap < table.closing_levy[0] < gap
    assert (table.closing_levy[1:] < 0.01).all()
    assert_close(table.mean_contribution_rate[0], 0.12 + table.closing_levy[0])


def test_leisure_counts_against_later_retirement_alone(of_a_system):
    gains = of_a_system.designs.set_index(["alpha", "link_share"]).welfare_gain
    without = pensionlab.design(OWN, changes=IN_DEFICIT, leisure=0, **GRID).designs
    without = without.set_index(["alpha", "link_share"]).welfare_gain
    assert_close(gains[0, 0], without[0, 0])
    assert gains[0, 1] < without[0, 1] - 0.01
    # Near the age that people choose, working longer is worth about nothing.
    assert abs(gains[0, 1] - gains[0, 0]) < (without[0, 1] - without[0, 0]) / 2
    assert set(of_a_system.sensitivity.assumption) >= {
        "risk_aversion",
        "relative_standing",
        "leisure",
    }


def test_the_choice_keeps_within_limits_and_is_written_as_a_reform(cli, tmp_path):
    (tmp_path / "own.toml").write_text('extends = "reference"\nend = 2060')
    grid = "--funded-shares 0 --alphas 0,1 --link-shares 0 --paths 6 --workers 1 --save best.toml"
    done = cli("design", "own.toml", *grid.split(), "--max-rate", "21%")
    assert done.code == 0
    assert "each year through pensions" in " ".join(done.out.split())
    assert "Your limits decide the choice. Without --max-rate" in " ".join(done.out.split())
    assert "edge of the grid, at alpha 1" in done.err
    assert pensionlab.load(tmp_path / "best.toml").reform.alpha.at(2050) == 1
    done = cli("design", "own.toml", *grid.split(), "--max-rate", "1%")
    assert (done.code, "No design is within those limits" in done.err) == (2, True)


def test_designs_that_do_not_differ_are_tied():
    same = GRID | {"alphas": [0], "link_shares": [0]}
    table = pensionlab.design(OWN, **same).designs  # alpha 0 is what the scheme does already
    assert (table.chosen.sum(), table.tied.sum()) == (1, 1)
