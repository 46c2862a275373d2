import numpy as np
import pytest
from support import assert_close

import pensionlab
from pensionlab.compat.explorer.sliders import Levers
from pensionlab.reforms.enacting import projected
from pensionlab.scenario.catalogue import example_files


def totals(scenario):
    years = projected(scenario)[1].years["total"]
    return np.hstack(
        [years[key] for key in ("contribution_rate", "benefits_to_gdp", "reserve_to_gdp")]
    )


@pytest.mark.parametrize("example", example_files())
def test_every_lever_changes_the_future_and_not_todays_pensions(example):
    levers = Levers(pensionlab.load(example))
    base = totals(levers.base)
    moved = {
        name: lever.value + (2 if lever.value < lever.high - 2 * lever.step else -2) * lever.step
        for name, lever in levers.all.items()
        if lever.available
    }
    for change in (*({name: value} for name, value in moved.items()), moved):
        after = totals(levers.applied(change))
        assert_close(after[0, 1], base[0, 1], 1e-7)
        assert not np.allclose(after, base) or (
            list(change) == ["fund_return"] and not base[:, 2].any()
        ), change


@pytest.mark.parametrize("example", ["sweden", "usa"])
def test_a_lever_at_rest_keeps_what_the_scenario_plans(example):
    levers = Levers(pensionlab.load(example))
    resting = {
        name: levers.all[name].value for name in ("retirement_age", "fund_return", "fertility")
    }
    assert_close(totals(levers.applied(resting)), totals(levers.base), 1e-9, 1e-10)


def test_under_pay_as_you_go_the_gap_is_the_rise_in_the_rate():
    levers = Levers(pensionlab.load("reference"))
    text, values = levers.closing_the_gap({})
    rates = totals(levers.applied({"retirement_age": values["retirement_age"]}))[:, 0]
    assert "today's" in text
    assert rates.mean() == pytest.approx(rates[0], abs=1e-6)


def test_the_age_lever_moves_the_legal_age_too():
    levers = Levers(pensionlab.load("usa"))
    later = levers.applied({"retirement_age": levers.all["retirement_age"].value + 2})
    assert projected(later)[0].law.pillars["oasdi"].benefits["retirement"].normal_age.at(
        2040
    ) == pytest.approx(69)
    assert totals(later)[:, 1].mean() < totals(levers.base)[:, 1].mean()


def test_a_surplus_showered_on_a_closing_pillars_last_pensioners_is_warned_of():
    scenario = Levers(pensionlab.load("gradual-switch")).applied({"alpha": 1})
    assert "times their promised pension" in " ".join(projected(scenario)[1].warnings)


def test_a_slider_and_its_lever_give_one_answer():
    levers = Levers(pensionlab.load("usa"))
    slid = pensionlab.project(levers.applied({"indexation": 0.5})).years
    keys = dict.fromkeys(levers.indexed, 0.5)
    reformed = pensionlab.reform(levers.base, change=keys).years.query("scenario != 'Baseline'")
    assert_close(slid.liability, reformed.liability)
    assert slid.liability[0] == pensionlab.project("usa").years.liability[0]
