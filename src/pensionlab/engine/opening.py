"""The opening state: what a pillar holds, as data. The modelled past makes one, and a reform hands one on."""

from collections.abc import Mapping
from dataclasses import dataclass

from pensionlab.benefits.base import State
from pensionlab.core.arrays import Array
from pensionlab.financing.base import FinancingRule


@dataclass(frozen=True)
class PillarState:
    """Members, rights and pensions in payment by age, and the pillar's own money."""

    books: Mapping[str, State]
    reserve: Array
    debt: Array
    fees: Array
    rates: Array  # [year, 1, 1, 1]: the scheduled rate, or the one that was found to balance
    fit: Array | None  # the start year's scale factor, where new rights have it too
    financing: type[FinancingRule]
    memory: Mapping[str, Array]  # that rule's own
    brake_memory: Mapping[str, Array]


@dataclass(frozen=True)
class Opening:
    """A pillar in the start year, with its pensions due but nothing yet collected or paid."""

    state: PillarState
    scale: float
    past_rates: Array  # [year, 1, 1, 1], apart from what goes to funded accounts
    past_contributions: Array  # [year, work age, fifth of pay]
    past_benefits: Array  # [year, age, fifth of pay]
