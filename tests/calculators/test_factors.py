"""The `factors` command, and Knell's figures."""

import json

import numpy as np
import pytest
from support import assert_close

import pensionlab
from pensionlab.calculators.replicate import knell_2_3, knell_5_6


def test_the_benchmark_gives_the_papers_figures(cli):
    result = json.loads(cli("factors", "--period-slope", 0.2, "--format", "json").out)
    # Eqs. 2.7-2.8 at a ratio a fifth above its target.
    assert_close(result["adjusted_contribution_rate"], 0.25 * (1 + 0.75 * 0.2))
    assert_close(result["adjusted_pension_level"], 0.75 * (1 + 0.25 * (1 / 1.2 - 1)))
    assert_close(result["least_variance_alpha"], 3719 / 12630)
    assert round(result["balancing_cohort_weight"], 3) == 0.463
    assert round(result["divisors"][0]["deficit_share"], 3) == 0.116
    factor = {row["years_late"]: round(row["factor"], 3) for row in result["retirement"]}
    assert (factor[-1], factor[1]) == (0.917, 1.095)
    later = result["longevity"][2]
    assert_close([later["period_adult_years"], later["period_working_years"]], [64, 48])


def test_todays_entrants_can_be_the_cohort_of_section_5_4():
    result = pensionlab.factors(working_years=30, retired_years=10, cohort_slope=0.5)
    entrants = result.longevity.loc[0, ["adult_years", "working_years", "present_value_ratio"]]
    assert_close(entrants, [60, 40, 1.5])
    assert np.log1p(result.longevity_return) == pytest.approx(0.013225, abs=5e-7)


def test_without_longer_lives_the_return_is_payroll_growth():
    result = pensionlab.factors(cohort_slope=0, population_growth=0.01, wage_growth=0.02)
    assert_close(result.irr, 1.01 * 1.02 - 1)
    assert_close(result.longevity.working_years, 45)
    assert round(result.pension_level, 2) == 1.02
    assert "equal size" in result.warnings[0]


@pytest.mark.parametrize(
    "options",
    [
        "--cohort-slope 0",
        "--working-years 1 --retired-years 1",
        "--working-years 100 --retired-years 1 --population-growth 0.1 --cohort-slope 1",
        "--working-years 1 --retired-years 100 --population-growth -0.1 --period-slope 0.5",
    ],
)
def test_every_figure_is_a_number_at_the_limits(cli, options):
    assert cli("factors", *options.split(), "--out", "factors.html").code == 0
    assert "null" not in cli("factors", *options.split(), "--format", "json").out


def test_an_impossible_rate_is_flagged(cli):
    assert "whole wage" in cli("factors", "--dependency-ratio", 2, "--alpha", 0).err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--alpha 25", "write 0.25"),
        ("--retired-years 0", "retired_years"),
        ("--dependency-ratio nan", "dependency_ratio"),
        ("--cohort-slope 0.2 --period-slope 0.2", "only one"),
    ],
)
def test_bad_options_are_refused(cli, options, message):
    done = cli("factors", *options.split())
    assert (done.code, done.out) == (2, "")
    assert message in done.err


def test_figure_5_1_peaks_where_the_text_says():
    charts = {chart.title.split(":")[0]: chart for chart in knell_2_3.charts() + knell_5_6.charts()}
    peaks = [line.x[line.values.argmax()] for line in charts["Knell, figure 5.1b"].series]
    assert peaks == [28, 14, 11, 8]
