"""What holds for every lever in every country's system. Years and sizes are drawn from a fixed seed."""

import random

import numpy as np
import pytest
from support import assert_close

import pensionlab
from pensionlab.scenario.catalogue import system_files
from pensionlab.scenario.reform import LEVERS
from pensionlab.studies.reform.bench import Bench

HAIR = 1e-7
# Each lever at a real size, and at one that is next to nothing, where it has one.
SIZES = {
    "raise_age": (lambda draw: draw.choice([-1, 1]) * draw.uniform(0.5, 4), [HAIR, -HAIR]),
    "link_share": (lambda draw: draw.uniform(0.2, 1), [HAIR]),
    "raise_rate": (lambda draw: draw.uniform(-0.02, 0.05), [HAIR]),
    "cut_new_pensions": (lambda draw: draw.uniform(-0.1, 0.3), [HAIR]),
    "minimum_pension": (lambda draw: draw.uniform(0.1, 0.4), [HAIR]),
    "indexation": (lambda draw: draw.choice(["none", "wages", "prices - 1%"]), []),
    "ceiling": (lambda draw: draw.uniform(1.2, 5), []),
    "alpha": (lambda draw: draw.random(), []),
    "design": (
        lambda draw: draw.choice(["notional", "mixed", "funded", "accounts", "flexible"]),
        [],
    ),
}


def test_no_lever_is_left_out():
    assert set(SIZES) == set(LEVERS)


def check_it_adds_up(path):
    for y in path.years.values():
        flows = y["contributions"] + y["transfers"] - y["benefits"] - y["fees"]
        rolled = y["reserve"][:-1] * (1 + y["fund_return"][1:]) + flows[1:]
        assert_close(rolled / y["gdp"][1:], (y["reserve"] / y["gdp"])[1:], absolute=1e-10)
    y = path.years["total"]
    change = y["births"] - y["deaths"] + y["net_migration"]
    assert_close(np.diff(y["population"], axis=0), change[1:], absolute=1e-4)
    for step in path.run.steps(path.scenario.end):
        year, ages = step.year, step.year.ages
        everyone = ages.padded(year.working, ages.work) + ages.padded(year.retired, ages.pension)
        assert_close(everyone[ages.entry :], 1)


@pytest.mark.parametrize("name", system_files())
def test_a_reform_leaves_the_past_alone_adds_up_and_starts_from_nothing(name):
    draw, start = random.Random(name), pensionlab.load(name).start
    bench, tried = Bench(pensionlab.load(name, {"end": start + 14})), 0
    before = bench.path.years
    for lever, (size, hairs) in SIZES.items():
        dates = {"from": start + draw.randint(1, 8), "phase_in": draw.choice([0, 3])}
        try:
            path = bench.trial({lever: size(draw), **dates}).path
        except pensionlab.InputError as refusal:
            assert refusal.faults[0].key == f"reform.{lever}"  # noqa: PT017 (most are not refused)
            continue
        tried, past = tried + 1, slice(dates["from"] - start)
        for pillar, columns in before.items():
            for key in columns:
                np.testing.assert_array_equal(
                    path.years[pillar][key][past], columns[key][past], f"{lever}: {pillar}.{key}"
                )
        check_it_adds_up(path)
        for hair in hairs:
            score = bench.trial({lever: hair, **dates}).score
            # A pension of a cent makes a pensioner, and so moves the average.
            moved = {
                k: v
                for k, v in score.items()
                if lever != "minimum_pension" or "benefit_ratio" not in k
            }
            assert max(map(abs, moved.values())) < 20 * HAIR, (lever, hair, moved)
    assert tried >= len(SIZES) - 3


def test_a_link_on_top_of_the_laws_own_is_refused_with_that_cause():
    with pytest.raises(pensionlab.InputError, match="100% of each gain that the law links already"):
        pensionlab.reform("ITA-2022", link_share=1)
