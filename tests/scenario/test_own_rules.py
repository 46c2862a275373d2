"""A user's own rule, from its registration to the levers and the workers."""

import re
import sys
from typing import Literal

import pytest
from support import ROOT, assert_close, years_of

import pensionlab
from pensionlab.financing.base import FinancingRule
from pensionlab.scenario.rules import FINANCING_RULES

EXAMPLE = re.search(
    r"```python\n(.*?)```", (ROOT / "docs/extending.md").read_text(encoding="utf-8"), re.S
)[1]
SCENARIO = (
    'extends = "reference"\nend = 2060\n[pillars.state.financing]\nrule = "capped"\ncap = "25%"\n'
)


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "capped.toml").write_text(SCENARIO)
    return path


@pytest.fixture
def capped(file):
    exec(EXAMPLE, {"__name__": "__main__"})
    return pensionlab.load(file)


def test_the_docs_rule_caps_the_rate_and_is_written_back(capped):
    years, uncapped = years_of(capped), years_of(pensionlab.load("reference", {"end": 2060}))
    assert_close(years.contribution_rate, uncapped.contribution_rate.clip(upper=0.25))
    assert years.reserve.iloc[-1] < 0
    assert capped.to_dict()["pillars"]["state"]["financing"] == {"rule": "capped", "cap": 0.25}


@pytest.mark.parametrize(
    "lever",
    [
        {"raise_rate": "1%"},
        {"raise_age": 2},
        {"link_share": 1},
        {"cut_new_pensions": 0.1},
        {"indexation": "none"},
    ],
)
def test_it_answers_to_the_levers(capped, lever):
    result = pensionlab.reform(capped, **lever)
    assert 0 < result.scores.gap_closed[0] <= 1
    rates = result.years.query("scenario != 'Baseline'").contribution_rate
    assert rates.max() <= 0.25 + 0.01 * ("raise_rate" in lever) + 1e-12
    assert "raise_rate" not in lever or rates.iloc[-1] == pytest.approx(0.26)


def test_it_reaches_workers_that_never_saw_it(capped):
    here, there = (pensionlab.project(capped, 8, workers=count).fans for count in (1, 2))
    assert here.equals(there)
    swept = pensionlab.sweep(capped, {"pillars.state.financing.cap": [0.22, 0.24]}, workers=2)
    assert_close(swept.cells.peak_contribution_rate, [0.22, 0.24])


def test_a_package_brings_it_to_the_command_line(cli, file, tmp_path, monkeypatch):
    assert "pensionlab.register" in cli("run", file).err
    (tmp_path / "my_rules.py").write_text(EXAMPLE.replace("@pensionlab.register\n", ""))
    (info := tmp_path / "my_rules-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: my_rules\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[pensionlab.rules]\ncapped = my_rules:Capped\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert "25.0%" in cli("run", file).out
    del sys.modules["my_rules"]


def test_what_is_no_rule_is_refused():
    class Unsettled(FinancingRule):
        rule: Literal["unsettled"]

    class Nameless(FinancingRule):
        def settle(self, pillar, year): ...

    class Taken(Nameless):
        rule: Literal["flat"]

    for rule, said in (
        (dict, "subclass"),
        (Unsettled, "lacks settle"),
        (Nameless, "no name"),
        (Taken, "another"),
    ):
        with pytest.raises(pensionlab.InputError, match=said):
            pensionlab.register(rule)
    assert FINANCING_RULES.own == FINANCING_RULES
