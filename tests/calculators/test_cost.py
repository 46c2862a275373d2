"""`cost`, against the papers' printed figures."""

import json

import numpy as np
import pytest
from support import assert_close

import pensionlab
from pensionlab.calculators.replicate import cost as formula_figures
from pensionlab.calculators.replicate import kune as kune_figures
from pensionlab.report.pages import page_of

KUNE = (
    "--model continuous --replacement 0.7 --working-years 40 --retired-years 15 --fund-return 0.03 "
    "--wage-growth 0.01 --population-growth 0 --indexation wages"
)
BENCHMARK = (
    "--model annual --replacement 0.25 --working-years 47 --fund-return 0.07 --wage-growth 0.04 "
    "--indexation-rate 0.03 --population-growth -0.002"
)
ORSZAG = (
    "--model exponential --replacement 0.4 --death-rate 0.04 --fund-return 0.06 --charge 0.005 "
    "--wage-growth 0.015 --population-growth 0.015"
)
CANADA = {"country": "CAN", "year": 1991, "working_years": 47}


@pytest.mark.parametrize(
    ("options", "payg", "funded", "near"),
    [
        (KUNE, 0.2625, 0.148, 5e-4),
        (
            f"{BENCHMARK} --survival 0.846 --expected-working-years 45.1 --retired-years 18.1",
            0.0836,
            0.0287,
            5e-5,
        ),
        # The UN's table for Canada is not the paper's, whose 18.1 years are themselves high.
        (f"{BENCHMARK} --country CAN --year 1991", 0.0834, 0.0287, 0.002),
        (ORSZAG, 0.1043, 0.0426, 5e-5),
    ],
)
def test_each_model_gives_its_papers_rates(cli, options, payg, funded, near):
    result = json.loads(cli("cost", *options.split(), "--format", "json").out)
    assert [result["payg"], result["funded"]] == pytest.approx([payg, funded], abs=near)
    shown = cli("cost", *options.split())
    assert f"costs {result['payg']:.2%} of pay" in shown.out


@pytest.mark.parametrize("indexation", ["prices", "wages", 0.5])
@pytest.mark.parametrize(
    ("model", "fund_return"), [("continuous", 0.03), ("annual", 0.0302), ("exponential", 0.03)]
)
def test_the_methods_meet_where_the_return_is_the_growth_of_payroll(model, fund_return, indexation):
    result = pensionlab.cost(
        model, fund_return=fund_return, population_growth=0.02, indexation=indexation
    )
    assert_close(result.funded, result.payg)
    assert_close(result.by_return.contribution_rate[20], result.payg)
    assert "equal" in page_of(result).findings[1]


@pytest.mark.parametrize("model", ["continuous", "annual", "exponential"])
def test_wage_indexed_pensions_in_a_still_population_cost_the_ratio_of_the_periods(model):
    result = pensionlab.cost(model, retired_years=20, wage_growth=0.03, indexation="wages")
    assert_close(result.payg, 0.7 * 20 / 40)


def test_any_grid_gives_kunes_rows(cli):
    grid = ["--grid", "retired-years=13", "--grid", "working_years=37,42,47"]
    result = json.loads(cli("cost", *grid, "--format", "json").out)
    funded = [row["contribution_rate"] for row in result["funded_grid"] if row["spread"] == 0.04]
    payg = [row["contribution_rate"] for row in result["payg_grid"]][:4]
    assert funded == pytest.approx([0.084, 0.065, 0.051], abs=5e-4)
    assert payg == pytest.approx([0.146, 0.191, 0.246, 0.314], abs=5e-4)
    table = page_of(pensionlab.cost(grid={"spread": [0.02], "retired_years": [20]})).exhibits[3]
    assert table.rows == [["2%", "20", "18.8%", "13.3%", "14.4%", "15.7%", "17.2%"]]


def test_capital_peaks_at_a_fractional_retirement_age():
    capital = pensionlab.cost(fund_return=0.01, working_years=41.5, retirement_age=66.5).capital
    peak = capital.loc[capital.accumulated_capital.idxmax()]
    assert_close(peak, [66.5, 0.7 * 15, 0.7 * 15])
    assert capital.age.iloc[[0, -1]].tolist() == [25, 81.5]


def test_canada_in_1991_is_close_to_the_papers_life_table():
    result = pensionlab.cost("annual", fertility=2.0749, **CANADA)
    assert result.basis["population_growth"] == pytest.approx(0, abs=2e-4)
    assert result.dependency_ratio == pytest.approx(0.3383, abs=0.01)
    assert result.payg_drift == pytest.approx(0.003, abs=5e-4)
    assert result.life_table_funded < result.funded


def test_the_return_can_follow_from_tax_and_inflation():
    result = pensionlab.cost("annual", wage_growth=0.0097, inflation=0.03, tax_rate=0.4286)
    assert result.basis["fund_return"] == pytest.approx(1.07 / 1.03 - 1, abs=5e-5)


def test_a_refund_removes_the_effect_of_early_deaths():
    result = pensionlab.cost("annual", refund=True, **CANADA)
    certain = pensionlab.cost(
        "annual", working_years=47, retired_years=result.basis["retired_years"]
    )
    assert_close(result.funded, certain.funded)


def test_replacing_part_of_a_life_table_is_said():
    result = pensionlab.cost("annual", retired_years=15, **CANADA)
    assert result.basis["retired_years"] == 15
    assert "retired_years took the place" in result.warnings[0]


@pytest.mark.parametrize("options", [{}, {"model": "annual", **CANADA}, {"model": "exponential"}])
def test_the_recorded_inputs_give_the_same_result(options):
    result = pensionlab.cost(**options)
    assert pensionlab.cost(**result.provenance["inputs"]).to_dict() == result.to_dict()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--model anual", "'annual'"),
        ("--country DEU", "no effect in the continuous model"),
        ("--replacement 70", "write 0.7"),
        ("--fund-return nan", "fund_return"),
        ("--indexation 0.03", "indexation_rate"),
        ("--indexation wage", "'wages'"),
        ("--working-years 70", "retirement_age"),
        ("--grid spred=0", "'spread'"),
        ("--grid spread=a", "needs numbers"),
        ("--model annual --year 2000", "needs country"),
        ("--model annual --country DEU --year 1900", "1950"),
        ("--model annual --survival 0.8", "needs expected_working_years"),
        ("--model annual --inflation 0.02", "rates are real"),
        ("--model exponential --death-rate 0.04 --retired-years 20", "one of the two"),
        ("--model exponential --fund-return -0.1", "without limit"),
    ],
)
def test_bad_options_are_refused_with_the_mend(cli, options, said):
    done = cli("cost", *options.split())
    assert (done.code, done.out) == (2, "")
    assert said in " ".join(done.err.split())


def test_the_papers_figures_pass_through_their_printed_rates():
    lines = [chart.series[1] for chart in kune_figures.charts()]
    drawn = [np.interp(0.02, line.x, line.y) for line in lines]
    assert drawn == pytest.approx([0.148, 0.172, 0.148], abs=5e-4)
    payg = formula_figures.charts()[1].series[0]
    assert np.interp(0.022, payg.x, payg.y) == pytest.approx(0.0367, abs=5e-5)
