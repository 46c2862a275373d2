import numpy as np
import pytest

from pensionlab.demography.graduation import (
    extend_death_rates,
    graduate_death_rates,
    group_death_rates,
    group_sums,
    split_groups,
)
from pensionlab.errors import InputError

AGE = np.arange(111)


def kannisto(age):
    odds = 2e-5 * np.exp(0.105 * (age + 0.5))
    return odds / (1 + odds)


def years_lived(rates):
    return np.exp(rates - np.cumsum(rates)) * (1 - np.exp(-rates)) / rates


@pytest.mark.parametrize(
    "edges", [range(0, 101, 5), (0, 1, 5, 15, 18, 65, 90), (20, 30), (3, 4, 9)]
)
def test_a_split_adds_up_and_is_never_negative(edges):
    totals = np.random.default_rng(0).uniform(0, 100, (3, 2, len(edges) - 1))
    totals[0, :, -1] = 0
    single = split_groups(totals, edges)
    assert single.shape == (3, 2, edges[-1] - edges[0])
    assert single.min() >= 0
    np.testing.assert_allclose(group_sums(single, edges[:-1]), totals)


def test_a_level_population_stays_level_across_unequal_groups():
    edges = (0, 1, 5, 15, 40)
    np.testing.assert_allclose(split_groups(7.0 * np.diff(edges), edges), 7, rtol=1e-6)


def test_a_bell_of_fertility_is_recovered():
    bell = np.exp(-(((np.arange(10, 55) - 30) / 8) ** 2))
    edges = range(10, 56, 5)
    np.testing.assert_allclose(split_groups(group_sums(bell, edges[:-1]), edges), bell, atol=0.01)


@pytest.mark.parametrize("open_age", [65, 85, 100])
def test_a_stationary_population_is_recovered(open_age):
    starts, people = range(0, open_age + 1, 5), years_lived(kannisto(AGE))
    counts = group_sums(people, starts)
    np.testing.assert_allclose(
        split_groups(counts, [*starts, 111], years_lived(kannisto(AGE))), people, 1e-6
    )


def test_a_constant_death_rate_is_that_of_every_group():
    np.testing.assert_allclose(group_death_rates(np.full(111, 0.03), (0, 1, 5, 80)), 0.03)


@pytest.mark.parametrize(
    "starts",
    [(0, 1, *range(5, 101, 5)), range(0, 81, 10), range(40, 66, 5), range(86), range(111)],
)
def test_kannistos_law_is_recovered_from_any_groups(starts):
    law = kannisto(AGE[starts[0] :])
    single = graduate_death_rates(group_death_rates(law, starts), starts, 111)
    np.testing.assert_allclose(single, law, rtol=1e-3)


def test_graduation_returns_a_table_with_infant_deaths_and_an_accident_hump():
    law = kannisto(AGE) + 0.05 / (1 + AGE) ** 2.5 + 1e-3 * np.exp(-(((AGE - 22) / 7) ** 2))
    starts = (0, 1, *range(5, 86, 5))
    groups = group_death_rates(law, starts)
    single = graduate_death_rates(groups, starts, 111)
    np.testing.assert_allclose(group_death_rates(single, starts), groups, rtol=1e-5)
    np.testing.assert_allclose(single[30:], law[30:], rtol=0.03)


def test_zero_rates_and_a_low_open_rate_give_a_usable_table():
    single = graduate_death_rates(np.array([0.01, 0, 0.002, 0.3, 0.1]), (0, 1, 20, 80, 90), 111)
    assert np.all(np.isfinite(single) & (single > 0))
    assert np.all(np.diff(single[89:]) >= 0)


def test_extension_continues_kannistos_law():
    np.testing.assert_allclose(extend_death_rates(kannisto(AGE[:86]), 111), kannisto(AGE))
    np.testing.assert_array_equal(extend_death_rates(kannisto(np.arange(120)), 111), kannisto(AGE))


@pytest.mark.parametrize(
    ("totals", "edges", "message"),
    [
        ([1, 1], (0, 5, 5), "must rise"),
        ([1], (0, 5, 10), "2 age groups but 1"),
        ([1, -1], (0, 5, 10), "zero or more"),
        ([1, np.nan], (0, 5, 10), "zero or more"),
    ],
)
def test_bad_groups_are_refused(totals, edges, message):
    with pytest.raises(InputError, match=message):
        split_groups(np.array(totals, dtype=float), edges)
