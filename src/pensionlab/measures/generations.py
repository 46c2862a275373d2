"""What each generation gets for what it pays."""

from collections.abc import Callable
from functools import partial

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.core.nearby_returns import rates_on_paths
from pensionlab.core.returns import internal_rate_of_return
from pensionlab.measures.outcome import Lives, Series
from pensionlab.scenario.model import TOTAL, Scenario


def returns(lives: Lives, pillar: str) -> Array:
    """The real internal rate of return of one pillar or of the total, as [cohort, path]."""
    name = None if pillar == TOTAL else pillar
    if lives.mean_income.shape[1] == 1:
        return internal_rate_of_return(lives.net_flows(name, slice(None)).transpose(0, 2, 1))
    return rates_on_paths(partial(lives.net_flows, name), len(lives.entry_years))


def _present_value(scenario: Scenario, lives: Lives) -> Callable[[Array], Array]:
    """From flows as [cohort, years since entry, path] to their value in the start year."""
    span = lives.earnings.shape[1]
    years = np.arange(min(lives.entry_years[0], scenario.start), lives.entry_years[-1] + span)
    growth = np.cumsum(np.log1p(scenario.economy.discount_rate.at(years)))
    discount = np.exp(growth[years == scenario.start] - growth)
    weights = discount[lives.entry_years[:, None] - years[0] + np.arange(span)]

    def value(flows: Array) -> Array:
        worth: Array = np.einsum("ca,cap->cp", weights, flows)
        return worth

    return value


def gains(scenario: Scenario, baseline: Lives, reformed: Lives) -> Array:
    """The change in each cohort's benefits less contributions, over its pay in the baseline.

    A cohort that more births or migrants make larger is taken at its size in the baseline.
    """
    value, everyone = _present_value(scenario, baseline), slice(None)
    size = ratio(_size(baseline), _size(reformed), otherwise=1)
    change = reformed.net_flows(None, everyone) * size - baseline.net_flows(None, everyone)
    return ratio(value(change), value(baseline.earnings))


def _size(lives: Lives) -> Array:
    """All who have joined each cohort by the usual age of retiring, as if none had died."""
    years = slice(max(int(lives.retirement_ages[0, 0]) - lives.entry_age, 1))
    joined = ratio(lives.people[:, years].sum(axis=2), lives.survival[:, years], otherwise=0)
    return np.asarray(joined.max(axis=1))[:, None, None]


def fifth_measures(whole: Lives) -> Series:
    """Each measure as [cohort, fifth of pay]."""
    fifths = whole.fifths
    assert fifths is not None
    lives = fifths.lives
    flows = lives.net_flows(None, slice(None))
    # What each would pay and get if the fifths stayed equal in number.
    if_equal = ratio(flows * lives.people.mean(axis=2, keepdims=True), lives.people, otherwise=0)
    return {
        "pay": fifths.pay,
        "first_pension": fifths.first_pension,
        "replacement_rate": ratio(fifths.first_pension, fifths.pay),
        "irr": internal_rate_of_return(flows.transpose(0, 2, 1)),
        "equal_lives_irr": internal_rate_of_return(if_equal.transpose(0, 2, 1)),
        "years_retired": fifths.years_retired,
    }


def cohort_measures(scenario: Scenario, lives: Lives) -> dict[str, Series]:
    """Each measure as [cohort, path]. Values are cohort totals, discounted to the start year."""
    value = _present_value(scenario, lives)
    earnings = value(lives.earnings)
    values = {
        name: np.array([value(paid), value(lives.benefits[name])])
        for name, paid in lives.contributions.items()
    }
    values[TOTAL] = np.sum(list(values.values()), axis=0)
    irr = {name: returns(lives, name) for name in lives.benefits}
    irr[TOTAL] = returns(lives, TOTAL) if len(irr) > 1 else next(iter(irr.values()))
    return {
        name: {
            "irr": irr[name],
            "present_value_ratio": ratio(received, paid),
            "net_present_value": received - paid,
            "implicit_tax": ratio(paid - received, earnings),
        }
        for name, (paid, received) in values.items()
    }
