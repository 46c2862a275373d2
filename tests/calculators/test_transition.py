import json

import pytest
from support import assert_close

import pensionlab
from pensionlab.calculators.replicate import orszag


def said(done):
    assert done.code == 0, done.err
    return " ".join(done.out.split())


def test_it_says_that_financing_every_cohort_reverses_the_result(cli):
    done = cli("transition", "--out", "report.html")
    assert "reverses the paper's result" in said(done)
    assert "saves only 12%" in said(done)
    assert "A lower speed" in done.err


def test_it_claims_no_reversal_where_funding_loses_either_way(cli):
    assert "reverses" not in said(cli("transition", "--fund-return", "2%", "--horizon", 100))


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("path", {"unreformed_loss": 0.10113, "printed_loss": 0.06480, "financed_loss": 0.22845}),
        ("shock", {"continued_loss": 0.08337, "reversed_loss": 0.02922}),
        ("timing", {"now_to_gdp": 0.1, "waiting_to_gdp": 0.14286, "reversibly_to_gdp": 0.14762}),
    ],
)
def test_the_defaults_are_the_papers_examples(cli, model, expected):
    summary = json.loads(cli("transition", "--model", model, "--format", "json").out)["summary"]
    assert_close([summary[name] for name in expected], list(expected.values()), absolute=5e-6)


@pytest.mark.parametrize("model", ["path", "shock", "timing"])
def test_every_input_matters_and_the_provenance_reruns(model):
    result = pensionlab.transition(model)
    inputs = result.provenance["inputs"]
    assert pensionlab.transition(**inputs).summary == result.summary
    for name in inputs.keys() - {"model"}:
        changed = pensionlab.transition(**inputs | {name: inputs[name] * 0.9 or 0.01})
        assert changed.summary != result.summary, name


def test_a_rate_above_all_pay_has_no_deadweight_loss(cli):
    result = pensionlab.transition(replacement=1.2)
    assert result.summary["financed_loss"] is None
    assert result.summary["printed_loss"] > 0
    assert "no value from 100%" in cli("transition", "--replacement", 1.2, "--out", "a.html").err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--model shok", "Did you mean 'shock'"),
        ("--drawdown 0.2", "choose 'shock'"),
        ("--fund-return 6", "write 0.06"),
        ("--fund-return 3%", "give a horizon"),
        ("--speed nan", "speed"),
        ("--speed fast", "not a number"),
        ("--model shock --horizon 30", "horizon"),
        ("--model shock --death-rate-after 8", "After the shock, death_rate"),
        ("--model timing --discount-rate 0", "discount_rate"),
    ],
)
def test_bad_input_is_named(cli, arguments, words):
    done = cli("transition", *arguments.split())
    assert done.code == 2
    assert words in " ".join(done.err.split())


def test_the_figures_carry_the_papers_numbers():
    titles = [chart.title.split("figure ")[1] for chart in orszag.charts()]
    assert [title[:11] for title in titles] == [
        "2: contribu",
        "3: change i",
        "4: present ",
        "5: contribu",
        "6: present ",
    ]
