"""Sweden's automatic balancing."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field, StrictBool

from pensionlab.core.arrays import Array, ratio, total
from pensionlab.core.parameters import share
from pensionlab.core.timeline import Outlook, Year
from pensionlab.demography.life_table import period_sum
from pensionlab.financing.base import FinancingRule, PillarView, Settlement

# However deep the debt, one year's brake leaves this share of the rights.
_DEEPEST_CUT = 0.01


class BalanceRatio(FinancingRule):
    """Slows all rights and pensions when contribution asset and reserve fall short of liability."""

    adjusts_rights = True

    rule: Literal["balance_ratio"]
    damping: Annotated[
        float, share("Part of the gap that acts in a year; Sweden's is a third", low=0.01)
    ] = 1 / 3
    catch_up: StrictBool = Field(True, description="Later surpluses restore what the brake took")

    def next_index(self, index: Array, balance_ratio: Array) -> Array:
        """The balance index as a share of the ordinary index, which it never exceeds."""
        damped = np.maximum(1 + self.damping * (balance_ratio - 1), _DEEPEST_CUT)
        return np.minimum(index * damped, 1 if self.catch_up else index)

    def adjustment(self, pillar: PillarView, year: Year) -> Array | None:
        """Last year's closing ratio acts on this year's indexation."""
        memory = pillar.memory
        before = memory.setdefault("index", np.ones((1, 1, 1)))
        if "ratio" not in memory:
            return None
        memory["index"] = self.next_index(before, memory["ratio"])
        if self.catch_up:
            # New rights are booked at the braked index, so that catching up only restores them.
            pillar.accrual_part = memory["index"]
        return memory["index"] / before

    def plan(self, pillar: PillarView, year: Year) -> Array:
        return turnover_duration(year.outlook, pillar.norm)

    def settle(self, pillar: PillarView, year: Year) -> Settlement:
        duration = year.read(pillar.plan(year))
        income = pillar.income()
        assets = income * duration + pillar.reserve + income - pillar.cost
        rights, pensions = pillar.against_wages().accrued(year)
        pillar.memory["ratio"] = ratio(assets, rights + pensions, otherwise=1)
        notes = {
            "turnover_duration": duration,
            "contribution_asset": income * duration,
            "balance_ratio": pillar.memory["ratio"],
            "balance_index": pillar.memory["index"],
        }
        return Settlement(pillar.scheduled_rate, notes=notes)


def turnover_duration(outlook: Outlook, norm: float) -> Array:
    """How long a contribution waits to be paid out, as [year, 1, 1, level of mortality].

    It is the mean age of pensions less that of contributions, weighted by money, in the
    stationary population of the year's life table, pay and retirement ages.
    """
    expected, ages = outlook, outlook.ages
    alive = np.cumprod(expected.survival[:, ages.work], axis=1)
    pay = ratio(expected.earnings, expected.people[:, ages.work], otherwise=0) * alive
    paying_age = total(pay * ages.of(ages.work)) / total(pay)

    carry = expected.survival / (1 + norm)
    mean_age = period_sum(ages.of(slice(0, ages.count)), carry) / period_sum(1.0, carry)
    retired = np.maximum.accumulate(expected.retired[:, ages.retiring_in_pension], axis=1)
    retiring = np.diff(retired, axis=1, prepend=0) * pay.sum(axis=1, keepdims=True)
    return total(retiring * mean_age[:, ages.retiring]) / total(retiring) - paying_age
