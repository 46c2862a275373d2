"""Ceilings, bands, minimums and poverty on lognormal and Pareto pay, against their closed forms."""

import numpy as np
import pytest
from scipy.stats import norm
from support import DEFINED, assert_close, stylised

from pensionlab.reforms.enacting import projected

KINKS = (0.13, 0.29, 0.5, 0.77, 1.0, 1.31, 1.9, 2.6, 4.4)
FULL = 0.75  # the pension of a whole career, over its pay


def up_to(limit, spread):
    """The mean of min(pay, limit)."""
    score = np.log(limit) / spread + spread / 2
    return norm.cdf(score - spread) + limit * norm.sf(score)


def below(pay, spread):
    return norm.cdf(np.log(pay) / spread + spread / 2)


def start_year(benefits=DEFINED, spread=0.6, changes=None, **pillar):
    keys = {"end": 2000, "labour.pay_spread": spread} | (changes or {})
    years = projected(stylised(benefits, keys, **pillar))[1].years["total"]
    return {key: values[0, 0] for key, values in years.items()}


@pytest.mark.parametrize("spread", [0.3, 0.9])
@pytest.mark.parametrize("limit", KINKS)
def test_a_ceiling(limit, spread):
    year = start_year(spread=spread, ceiling=limit, contribution_rate=0.2)
    assert_close(year["contributions"], 0.2 * 45 * up_to(limit, spread), 2e-4)
    assert_close(year["benefit_ratio"], FULL * up_to(limit, spread), 2e-4)
    assert_close(year["gdp"], 45 / 0.33)
    assert_close(year["contribution_rate"], 0.2)


def test_floors_and_slices_on_contributions_and_on_rights_apart():
    slices = [{"up_to": 1.2, "weight": 1}, {"weight": 0.4}]
    limits = {
        "floor": 0.2,
        "ceiling": 3,
        "slices": slices,
        "rights_floor": 0,
        "rights_ceiling": 1.1,
    }
    year = start_year(contribution_rate=0.2, **limits)
    low, bend, high, rights = up_to(np.array([0.2, 1.2, 3, 1.1]), 0.6)
    assert_close(year["contributions"], 0.2 * 45 * (bend - low + 0.4 * (high - bend)), 2e-4)
    assert_close(year["benefit_ratio"], FULL * rights, 2e-4)


@pytest.mark.parametrize("spread", [0.3, 0.9])
@pytest.mark.parametrize("bend", KINKS[:-2])
def test_bands_and_the_poverty_that_they_leave(bend, spread):
    bands = [{"up_to": bend, "weight": 0.9}, {"up_to": 2, "weight": 0.32}, {"weight": 0.15}]
    year = start_year(DEFINED | {"bands": bands}, spread)
    first, second = up_to(bend, spread), up_to(2, spread)
    expected = FULL * (0.9 * first + 0.32 * (second - first) + 0.15 * (1 - second))
    assert_close(year["benefit_ratio"], expected, 0.002)
    pay = np.linspace(0, 20, 200_001)
    pension = FULL * np.interp(
        pay, [0, bend, 2, 20], np.cumsum([0, 0.9 * bend, 0.32 * (2 - bend), 2.7])
    )
    assert_close(year["pension_poverty"], below(np.interp(0.3, pension, pay), spread), 0, 0.01)


@pytest.mark.parametrize(("spread", "taper"), [(0.5, 1), (0.9, 1), (0.7, 0.5)])
@pytest.mark.parametrize("level", [0.2, 0.29, 0.3, 0.37, 0.5, 0.8])
def test_a_minimum_and_the_poverty_that_it_leaves(level, spread, taper):
    minimum = {"rule": "minimum", "level": level, "taper": taper}
    year = start_year({"main": DEFINED, "minimum": minimum}, spread)
    ends_at = level / (taper * FULL)
    assert_close(
        year["benefit_ratio"] - FULL, taper * FULL * (ends_at - up_to(ends_at, spread)), 0.005
    )
    line = 0.3 if level <= 0.3 * taper else (0.3 - level) / (1 - taper + 1e-12)
    poor = 0 if level >= 0.3 else below(line / FULL, spread)
    assert_close(year["pension_poverty"], poor, 0, 0.005 if poor else 0)


@pytest.mark.parametrize("line", [0.05, 0.2, 0.41, 0.63, 0.99])
def test_poverty_at_any_line(line):
    year = start_year(changes={"measures.poverty_line": line})
    assert_close(year["pension_poverty"], below(line / FULL, 0.6), 0, 0.003)


def test_a_disregard_and_a_take_up():
    minimum = {"rule": "minimum", "level": 0.2, "taper": 0.5, "disregard": 0.25, "take_up": 0.6}
    year = start_year({"main": DEFINED, "minimum": minimum})
    first, last = up_to(np.array([0.25, 0.65]) / FULL, 0.6)
    assert_close(year["benefit_ratio"] - FULL, 0.6 * (0.2 - 0.5 * FULL * (last - first)), 0.005)
    poor = 0.6 * below(0.1 / FULL, 0.6) + 0.4 * below(0.3 / FULL, 0.6)
    assert_close(year["pension_poverty"], poor, 0, 0.003)


def test_a_second_minimum_of_the_same_size_pays_nothing():
    minimum = {"rule": "minimum", "level": 0.4}
    once, twice = (
        start_year({"main": DEFINED, "a": minimum} | more) for more in ({}, {"b": minimum})
    )
    assert_close(twice["benefits"], once["benefits"])


@pytest.mark.parametrize("limit", [0.7, 2.4, 8, 60])
def test_a_pareto_top(limit):
    spread, top, alpha = 0.7, 0.08, 1.6
    threshold = np.exp(spread * norm.isf(top) - spread**2 / 2)

    def limited(at):
        tail = top * threshold * (1 - (threshold / max(at, threshold)) ** (alpha - 1)) / (alpha - 1)
        return up_to(min(at, threshold), spread) + tail

    mean = limited(np.inf)
    keys = {"labour.pareto_top": top, "labour.pareto_alpha": alpha}
    year = start_year(spread=spread, changes=keys, ceiling=limit)
    assert_close(year["payroll"] / 45, limited(limit * mean) / mean, 0.002)


def test_a_table_of_lognormal_percentiles_is_that_lognormal():
    table = {
        str(rank): 40_000 * float(np.exp(0.6 * norm.ppf(rank / 100))) for rank in (10, 50, 99.5)
    }
    year = start_year(spread=0, changes={"labour.pay_percentiles": table}, ceiling=1.5)
    assert_close(year["payroll"] / 45, up_to(1.5, 0.6), 2e-4)


@pytest.mark.parametrize("key", ["ceiling", "minimum"])
def test_a_sliding_kink_moves_the_cost_smoothly(key):
    """Across the border of two fifths, the slope keeps to that of the closed form."""
    sizes = np.linspace(0.46, 0.54, 9)
    if key == "ceiling":
        costs, slopes = [start_year(ceiling=size) for size in sizes], FULL * (1 - below(sizes, 0.6))
    else:
        rules = (
            {"main": DEFINED, "least": {"rule": "minimum", "level": FULL * size}} for size in sizes
        )
        costs, slopes = list(map(start_year, rules)), FULL * below(sizes, 0.6)
    found = np.diff([year["benefit_ratio"] for year in costs]) / np.diff(sizes)
    assert_close(found, (slopes[1:] + slopes[:-1]) / 2, 0.01)
