"""The return at which funding would cost a generation what pay-as-you-go does."""

import numpy as np

from pensionlab.core.returns import internal_rate_of_return
from pensionlab.engine.projection import Projection
from pensionlab.scenario.model import LONGEST_HORIZON


def break_even_return(central: Projection, year: int) -> float | None:
    """For those who start work in `year`: the real return on paying each year's full cost.

    The cost stands in for the rate charged, so that a deficit does not flatter pay-as-you-go.
    A fund that earns this after fees buys the same benefits with the same contributions.
    """
    baseline = central.scenario
    unfunded = [
        name
        for name, pillar in baseline.pillars.items()
        if not pillar.only_accounts and pillar.financing.allows_notional
    ]
    ages = central.prepared.outlook.ages
    last = min(year + ages.last_retirement - ages.entry, baseline.start + LONGEST_HORIZON)
    if not unfunded:
        return None
    longer, lives = central.run.outcome(max(last, baseline.end)), central.lives
    (cohort,) = np.flatnonzero(lives.entry_years == year)
    pay = lives.earnings[cohort, :, 0]
    rows = np.minimum(year + np.arange(len(pay)), max(last, baseline.end)) - baseline.start
    all_pay = longer.world["contributors"] * longer.world["average_wage"]
    flows = sum(
        lives.benefits[name][cohort, :, 0]
        - (longer.pillars[name]["benefits"] / all_pay)[rows, 0] * pay
        for name in unfunded
    )
    found = float(internal_rate_of_return(np.asarray(flows)))
    return found if np.isfinite(found) else None
