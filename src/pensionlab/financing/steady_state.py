"""Partial funding, as in the Canada Pension Plan."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from pensionlab.core import parameters
from pensionlab.core.arrays import Array, ratio
from pensionlab.core.parameters import KeyProblem
from pensionlab.core.timeline import Year
from pensionlab.errors import ComputationError
from pensionlab.financing.base import FinancingRule, PillarView, Settlement

# Canada compares the years 10 and 60 years after a three-year review period.
_FIRST_AFTER, _SECOND_AFTER = 13, 63
_FURTHEST_PAST_END = 100


class SteadyState(FinancingRule):
    """The constant rate that leaves reserve over benefits equal in two years, set at the start."""

    forecasts = watches_reserve = True

    rule: Literal["steady_state"]
    first_year: Annotated[
        int | None, parameters.year(f"The earlier year; left out, {_FIRST_AFTER} after the start")
    ] = None
    second_year: Annotated[
        int | None, parameters.year(f"The later year; left out, {_SECOND_AFTER} after the start")
    ] = None
    review_years: Annotated[
        int | None,
        parameters.Number(
            "Set the rate anew this often, for two years as far ahead", "years", 1, 50, whole=True
        ),
    ] = None

    def uses_scheduled_rate(self) -> bool:
        return False

    def is_set_once(self) -> bool:
        return self.review_years is None

    def _offsets(self, start: int) -> tuple[int, int]:
        return (
            _FIRST_AFTER if self.first_year is None else self.first_year - start,
            _SECOND_AFTER if self.second_year is None else self.second_year - start,
        )

    def check_years(self, start: int, end: int) -> None:
        first, second = self._offsets(start)
        if first < 0:
            raise KeyProblem("first_year", f"must not be before start ({start}).")
        if not first < second <= end - start + _FURTHEST_PAST_END:
            latest = end + _FURTHEST_PAST_END
            raise KeyProblem("second_year", f"must lie between {start + first + 1} and {latest}.")

    def settle(self, pillar: PillarView, year: Year) -> Settlement:
        assert isinstance(year.row, int)
        memory = pillar.memory
        plan = pillar.plan(year)
        if year.row == plan.row:
            memory["rate"], memory["cover"], memory["years"] = plan.rate, plan.cover, plan.years
        elif self.review_years and (year.row - int(memory["years"][0])) % self.review_years == 0:
            memory["rate"], memory["cover"], memory["years"] = self._review(pillar, year, plan)
        return Settlement(memory["rate"])

    def plan(self, pillar: PillarView, year: Year) -> "_Plan":
        """The central forecast and rate, made in the start year and again when a reform begins."""
        assert isinstance(year.row, int)
        row, outlook, memory = year.row, year.outlook, pillar.memory
        start = int(outlook.years[outlook.start_row])
        first, second = self._offsets(start)
        years = np.array([row, row + first, row + second], dtype=float)
        if "years" in memory and memory["years"][2] > row:  # a reform keeps to the years in force
            years = memory["years"][0] + np.array([0, first, second], dtype=float)
            years = years if years[2] > row else row + years - years[0]
        elif self.second_year is not None and self.second_year > outlook.years[row]:
            years[1:] -= row - outlook.start_row
        last = len(outlook.years) - 1
        years = np.minimum(years, last)
        forecast = pillar.forecast(year, last if self.review_years else int(years[2]))
        rate, cover = _steady(pillar, row, forecast[..., None], years, memory.get("cover"))
        return _Plan(row, forecast, rate, cover, years)

    def _review(self, pillar: PillarView, year: Year, plan: "_Plan") -> tuple[Array, Array, Array]:
        """Each path expects the central growth of cost and earnings, from the levels that it has reached."""
        assert isinstance(year.row, int)
        years = pillar.memory["years"] - pillar.memory["years"][0] + year.row
        central = plan.forecast[:, year.row - plan.row :, None]
        if years[2] - year.row >= central.shape[1]:  # beyond anyone's life in the results
            return pillar.memory["rate"], pillar.memory["cover"], years
        cost, base = (
            ratio(now.ravel(), expected[0], otherwise=1)
            for now, expected in ((pillar.cost, central[0]), (pillar.base, central[1]))
        )
        own = np.array(np.broadcast_arrays(central[0] * cost, central[1] * base, central[2] * base))
        return *_steady(pillar, year.row, own, years, None), years


@dataclass(frozen=True)
class _Plan:
    row: int
    forecast: Array
    rate: Array
    cover: Array  # reserve over benefits in the two years
    years: Array  # as rows: that in which the rate was set, and the two that it compares


def _steady(
    pillar: PillarView, row: int, forecast: Array, years: Array, cover: Array | None
) -> tuple[Array, Array]:
    """The rate and its cover. The reserve is linear in the rate, so the two years give one equation.

    If the first year has gone by, the second is held to the `cover` that was planned.
    """
    first, second = (int(each) - row for each in years[1:])
    cost, base, other_income = forecast[:, : second + 1]
    growth = np.cumprod(pillar.net_return[row : row + second + 1, 0, 0], axis=0)
    growth /= growth[0]
    spent = np.cumsum((cost - other_income) / growth, axis=0)
    without_rate = growth * (pillar.reserve.ravel() - spent)
    per_rate = growth * np.cumsum(base * pillar.net_share / growth, axis=0)
    if first < 0 and cover is not None:
        missing, gained = cover * cost[second] - without_rate[second], per_rate[second]
    else:
        first = max(first, 0)
        missing = without_rate[first] * cost[second] - without_rate[second] * cost[first]
        gained = per_rate[second] * cost[first] - per_rate[first] * cost[second]
    if (gained <= 0).any():
        raise ComputationError(
            f"pillars.{pillar.name}.financing: no steady-state rate exists, because benefits "
            "grow faster between the two years than any contributions accumulate. "
            "Choose later years, when the scheme has matured."
        )
    rate = np.maximum(missing / gained, 0)
    reached = ratio(without_rate[second] + rate * per_rate[second], cost[second], otherwise=0)
    return rate.reshape(1, 1, -1), reached
