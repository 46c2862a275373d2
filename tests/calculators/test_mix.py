import json

import numpy as np
import pytest
from support import assert_close

import pensionlab
from pensionlab.calculators.replicate import knell_4


@pytest.mark.parametrize(
    ("options", "share", "cut", "warned"),
    [
        ("", 0.746, None, None),
        ("--relative-standing 0.2 --reference average", 0.301, 2.5, "26.2% at 3, 6.1% at 4"),
        ("--relative-standing 0.2 --cut 4", 0.061, 4, "held by the most extreme returns"),
        ("--relative-standing 0.2 --reference net-wage", 0.452, None, "30.1% at 2.5"),
    ],
)
def test_the_answer_comes_with_its_treatment(cli, options, share, cut, warned):
    done = cli(*f"mix --market us-1900 --risk-aversion 3 --format json {options}".split())
    result = json.loads(done.out)
    assert result["funded_share"] == pytest.approx(share, abs=0.0005)
    assert result["cut"] == cut
    (in_force,) = (row for row in result["treatments"] if row["in_force"])
    assert in_force["contribution_rate"] == result["contribution_rate"]
    if warned:
        assert warned in done.err
        assert result["treatment"] in done.err
    else:
        assert not done.err


def test_two_periods_with_two_point_returns_give_equations_4_5_and_4_6(cli, tmp_path):
    options = (
        "mix --periods 2 --distribution two-point --mean-return 0.1 --return-sd 0.6 "
        "--risk-aversion 1 --relative-standing 0.3 --reference net-wage --out mix.html"
    )
    assert "contribute 50.4% of wages and to fund 20.1%" in cli(*options.split()).out
    assert "net-wage (in force)" in (tmp_path / "mix.html").read_text(encoding="utf-8")


def test_a_cut_that_is_not_needed_is_shown_beside_no_cut(cli):
    done = cli("mix", "--cut", 3.5)
    assert "cut at 3.5 standard deviations" in done.out
    assert "74.6% with no cut" in done.err


def test_yearly_moments_compound_as_independent_years():
    yearly = {"mean_return": 0.05, "return_sd": 0.2, "mean_growth": 0.01, "growth_sd": 0.03}
    result = pensionlab.mix(**yearly, correlation=0.4, yearly=True, periods=2)
    used = result.provenance["inputs"]
    assert_close(used["return_sd"], np.sqrt((1.05**2 + 0.2**2) ** 20 - 1.05**40))
    covariance = (1.05 * 1.01 + 0.4 * 0.2 * 0.03) ** 20 - (1.05 * 1.01) ** 20
    assert_close(used["correlation"] * used["return_sd"] * used["growth_sd"], covariance)
    assert pensionlab.mix(**used).funded_share == result.funded_share
    assert not result.warnings
    assert "--yearly" in pensionlab.mix(**yearly, periods=2).warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--market us1900", "Did you mean 'us-1900'"),
        ("--reference net_wage", "Did you mean 'net-wage'"),
        ("--relative-standing 20", "write 0.2"),
        ("--risk-aversion nan", "risk_aversion"),
        ("--relative-standing 0.2 --cut 0", "cut: is 0"),
        ("--cut inf", "must be finite"),
        ("--periods 4", "2 or 3"),
        ("--mean-return 2", "need return_sd"),
        ("--mean-return 2 --return-sd 2 --correlation 0.3", "no effect"),
        ("--mean-return 5 --return-sd 0.2 --yearly", "write 0.05"),
        ("--yearly", "twenty years"),
        ("--distribution two-point", "your own"),
        ("--distribution two-point --mean-return 0.1 --return-sd 0.6 --cut 3", "no tails"),
        ("--distribution two-point --mean-return 0.1 --return-sd 1.2", "lose everything"),
    ],
)
def test_bad_options_are_refused(cli, options, message):
    done = cli("mix", *options.split())
    assert done.code == 2
    assert message in done.err


def test_figure_4_1_passes_through_the_recomputed_shares():
    average, net_wage, *_ = knell_4.charts()[0].series
    assert_close(average.values[[0, 4]], [0.746, 0.301], 0, absolute=0.0005)
    assert_close(net_wage.values[4], 0.452, 0, absolute=0.0005)
