"""Why spending changes."""

import numpy as np

from pensionlab.core.arrays import ratio
from pensionlab.measures.outcome import Series

EFFECTS = ("ageing_effect", "coverage_effect", "benefit_effect", "employment_effect")


def spending_effects(world: Series, yearly: Series) -> Series:
    """The change in benefits over GDP since the start, split into four effects that sum to it.

    Spending is the product of four ratios. Each year's change is shared in proportion to their
    log changes, which leaves no residual. Where a ratio is zero or undefined, as before a
    scheme's first pension, the change counts as coverage.
    """
    old, working_age = world["old_age"], world["working_age"]
    pensioners, contributors = yearly["pensioners"], yearly["contributors"]
    ratios = {
        "ageing_effect": ratio(old, working_age),
        "coverage_effect": ratio(pensioners, old),
        "benefit_effect": ratio(yearly["benefits"] * contributors, pensioners * yearly["gdp"]),
        "employment_effect": ratio(working_age, contributors),
    }
    stacked = np.array(np.broadcast_arrays(*ratios.values()))
    logs = np.diff(np.log(np.where(stacked > 0, stacked, np.nan)), axis=1)
    spending = yearly["benefits_to_gdp"]
    growth = logs.sum(axis=0)
    shares = np.nan_to_num(logs * spending[:-1] * ratio(np.expm1(growth), growth, otherwise=1))
    shares[1] += np.diff(spending, axis=0) * np.isnan(growth)
    since_start = np.cumsum(
        np.concatenate([np.zeros(spending[None, :1].shape).repeat(4, 0), shares], 1), 1
    )
    return dict(zip(ratios, since_start, strict=True))
