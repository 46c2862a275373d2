"""What a reform comes to: the gap, the share of it that is closed, who pays, and what to beware of."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any, Self, final

import numpy as np

from pensionlab.core.arrays import ratio
from pensionlab.measures import solvency
from pensionlab.measures.outcome import Series
from pensionlab.scenario.model import Scenario

_SMALLEST_GAP = 5e-4  # of payroll
VISIBLE = 5e-5  # half of the last digit that is shown of a score
FELT = 5e-4  # of lifetime pay


@final
@dataclass(frozen=True)
class Gap:
    """A system's actuarial deficit or, where contributions follow the cost, the rise of their mean rate above today's.

    Both are shares of payroll, over all the years from `start` to `end`.
    """

    size: float
    is_deficit: bool
    balance: float
    start: int
    end: int
    first_year: int  # of a reform
    from_first_year: float  # the share of each year's payroll that would close it from then on
    net_share: float = 1.0  # the least that administration leaves of a contribution

    @classmethod
    def of(
        cls, scenario: Scenario, world: Series, whole: Series, first_year: int | None = None
    ) -> "Gap | None":
        """`whole` is the total of the pillars, as they were recorded."""
        balance = solvency.actuarial_balance(world, whole, scenario.measures.ending_reserve).item()
        rate, year = (
            (whole["contributions"] / whole["payroll"])[:, 0],
            first_year or scenario._reform_year,
        )
        is_deficit = balance <= -_SMALLEST_GAP
        if (size := -balance if is_deficit else float(rate.mean() - rate[0])) < _SMALLEST_GAP:
            return None
        weights = (
            (whole["payroll"] * solvency.fund_discount(world, whole))[:, 0]
            if is_deficit
            else 1 + 0 * rate
        )
        later = float(size * ratio(weights.sum(), weights[year - scenario.start :].sum()))
        net = min(1 - pillar.admin_cost for pillar in scenario.pillars.values())
        return cls(size, is_deficit, balance, scenario.start, scenario.end, year, later, net)

    def closed_by(self, score: Mapping[Any, float]) -> float:
        """Holding the rate down by running a deficit closes nothing."""
        gained = score["actuarial_balance_change"]
        if self.is_deficit:
            return gained / self.size
        deficit = max(min(self.balance, 0) - min(self.balance + gained, 0), 0)
        # As the rate is, it is counted before administration, and at least as a plain mean over the years.
        deficit = (
            deficit and deficit * max(score["mean_balance_change"] / gained, 1) / self.net_share
        )
        return (-score["mean_contribution_rate_change"] - deficit) / self.size

    def left_by(self, score: Mapping[Any, float]) -> float:
        """As a share of payroll."""
        return self.size * (1 - self.closed_by(score))


@dataclass(frozen=True)
class Generations:
    """Generations in a row that all gain, or all lose."""

    first: int
    last: int | None  # None if all later ones do too
    most: float  # the largest change, as a share of lifetime pay
    most_born: int
    size: float  # the sum of the changes


@dataclass(frozen=True)
class Verdict:
    gap: Gap | None
    closed: float | None  # the share of it
    unpaid: bool = False  # whether some of the cost falls on the reserve or the budget
    generations: tuple[Generations, ...] = ()  # the three that matter most, in order of birth
    cautions: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        gap: Gap | None,
        score: Mapping[Any, float],
        gains: Mapping[Any, float] | None = None,
        more_transfers: float = 0,
        cautions: Iterable[str] = (),
    ) -> Self:
        """`gains` are by year of birth. `more_transfers` is the mean change in those from the budget, over GDP."""
        unpaid = score["actuarial_balance_change"] <= -VISIBLE or more_transfers >= VISIBLE
        runs = sorted(_in_a_row(gains or {}), key=lambda run: -abs(run.size))[:3]
        by_birth = tuple(sorted(runs, key=attrgetter("first")))
        return cls(gap, gap and gap.closed_by(score), bool(unpaid), by_birth, tuple(cautions))

    @property
    def losers(self) -> list[Generations]:
        return [run for run in self.generations if run.most < 0]


def _in_a_row(gains: Mapping[int, float]) -> Iterator[Generations]:
    known = {born: gain for born, gain in gains.items() if not math.isnan(gain)}
    for sign, group in groupby(
        known, lambda born: np.sign(known[born]) * (abs(known[born]) >= FELT)
    ):
        born = list(group)
        most = max(born, key=lambda each: abs(known[each]))
        if sign:
            last = None if born[-1] == max(known) else born[-1]
            yield Generations(born[0], last, known[most], most, sum(known[each] for each in born))
