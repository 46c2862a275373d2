"""Entry-age funding, as in the cost formula."""

from typing import Literal

import numpy as np

from pensionlab.core.arrays import Array, ratio, total
from pensionlab.core.timeline import Year
from pensionlab.demography.life_table import cohort_sum
from pensionlab.financing.base import PillarView
from pensionlab.financing.full_funding import FullFunding


class EntryAge(FullFunding):
    """Full funding in which each cohort's pensions cost a level share of its pay from entry."""

    rule: Literal["entry_age"]

    def normal_cost(self, pillar: PillarView, year: Year) -> Array:
        rates, _ = pillar.plan(year)
        return total(year.earnings * year.read(rates))

    def prepaid(self, pillar: PillarView, year: Year) -> Array:
        _, per_head = pillar.plan(year)
        return total(year.people[year.ages.work] * year.read(per_head)) * year.wage

    def plan(self, pillar: PillarView, year: Year) -> tuple[Array, Array]:
        """Over work ages: the level rate, and later accruals less later contributions in wages a head."""
        valuation, outlook = pillar.valued_at(self.valuation_rate), year.outlook
        rates = prepaid = np.zeros(outlook.earnings.shape)
        for earned, accruing in valuation.expected_accruals():
            pay = outlook.earnings * accruing
            cost_to_come = cohort_sum(earned + 0 * pay, valuation.discount)
            pay_to_come = cohort_sum(pay, valuation.discount)
            level = _kept_for_life(ratio(cost_to_come[:, 0], pay_to_come[:, 0], 0), pay.shape[1])
            rates = rates + level * accruing
            prepaid = prepaid + (cost_to_come - earned) - level * (pay_to_come - pay)
        return rates, ratio(prepaid, outlook.people[:, outlook.ages.work] * outlook.wage, 0)


def _kept_for_life(at_entry: Array, ages: int) -> Array:
    """From [year of entry, ...] to [year, years since entry, ...]."""
    entered = np.maximum(np.arange(len(at_entry))[:, None] - np.arange(ages), 0)
    return np.asarray(at_entry[entered])
