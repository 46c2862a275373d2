"""The share of each age that contributes."""

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.scenario.labour import LabourSettings

# Where fewer have yet to retire, those still contributing say little about the age's own rate.
_MOSTLY_WORKING = 0.5


def employment_rates(
    labour: LabourSettings, years: Array, start_row: int, people: Array, working: Array
) -> Array:
    """[year, adult age, sex, 1], from the start year's residents and their share not retired."""
    ages = labour.entry_age + np.arange(len(people))
    scale = labour.employment_scale.at(years)[:, None, None, None]
    if labour.contributors is None:
        return np.minimum(labour.employment_in(years, ages)[..., None] * scale, 1)
    observed = labour.contributors.within(np.arange(ages[-1] + 1))[..., None]
    rates = ratio(observed[ages], people * working, otherwise=0)
    # Older ages take the last telling rate, which matters once the retirement age rises.
    telling = np.maximum.accumulate(
        (working >= _MOSTLY_WORKING) * np.arange(len(ages))[:, None, None]
    )
    rates = np.take_along_axis(rates, telling, axis=0)
    # Contributors too young or too old for the model are shared out, so that the total holds.
    rates = rates * ratio(observed.sum(axis=0), (rates * people * working).sum(axis=0), otherwise=0)
    # A scheme may count people who are not residents, so its own rates are never capped.
    return np.asarray(np.minimum(rates * scale / scale[start_row], np.maximum(rates, 1)))


def own_average_wage(labour: LabourSettings, modelled: Array) -> float | None:
    """The mean of the scheme's own earnings: over its own contributors, or else the `modelled` ones."""
    if labour.average_earnings is None:
        return None
    ages = np.arange(len(modelled))
    people = modelled[..., 0] if labour.contributors is None else labour.contributors.within(ages)
    return float(np.average(labour.average_earnings.at(ages), weights=people))
