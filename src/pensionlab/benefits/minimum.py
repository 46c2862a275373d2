"""Minimum, means-tested and universal pensions."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self, cast

import numpy as np
from pydantic import Field, StrictStr

from pensionlab.benefits.base import NOTHING, Basis, Book, Books
from pensionlab.benefits.retirees import Retirees
from pensionlab.benefits.set_amount import RetireesBook, SetForRetirees
from pensionlab.core.arrays import Array, mean_excess, ratio, share_above
from pensionlab.core.lazy import copied
from pensionlab.core.parameters import Absent, Role, Schedule, age, amount, constant, share
from pensionlab.core.timeline import Year

_A_TRACE = 1e-9  # of the average wage


class Minimum(SetForRetirees):
    """Pays each retired resident `level` less `taper` times their other pensions, charged as it falls due."""

    tops_up: ClassVar[bool] = True
    rule: Literal["minimum"]
    taper: Annotated[
        Schedule, share("Taken off for each 1 of other pensions; 0 pays everyone", over="year")
    ] = constant(1)
    disregard: Annotated[
        Schedule | None,
        amount("Other pensions up to this do not count; it is indexed as level is"),
        Absent(constant(0)),
    ] = None
    tested: tuple[StrictStr, ...] | None = Field(
        None, description="The pillars whose pensions count; left out, all"
    )
    from_age: Annotated[Schedule | None, age("Nobody younger gets it"), Role.LEGAL_AGE] = None
    take_up: Annotated[
        Schedule,
        share(
            "Those who get it, where others have a partner's income or do not claim", over="year"
        ),
    ] = constant(1)

    @property
    def pillars_tested(self) -> tuple[str, ...]:
        return self.tested or ()

    def open_book(self, basis: Basis) -> Book["Minimum"]:
        return MinimumBook(self, self.by_its_dates(basis))


class MinimumBook(RetireesBook[Minimum]):
    """Its `paid` is set by `top_up`, once the year's other pensions are known."""

    def __init__(self, rule: Minimum, basis: Basis) -> None:
        super().__init__(rule, basis)
        self.drifts = self.drifts or rule.closes is not None
        self.started = np.maximum.accumulate(self.accruing)
        self._drawing: Callable[[], Array] | None = None

    def at_rest(self) -> Self:
        return copied(self, _drawing=None)  # it would keep every cell's pensions alive

    def step_amount(self, year: Year) -> tuple[Array, Array]:
        growth, size = super().step_amount(year)
        closed = self.started[year.row] - self.accruing[year.row]
        return growth, size * (1 - closed)

    def advance(self, year: Year, pillar: Books) -> None:
        self.step_held(year)
        self.paid, self._drawing = year.ages.zeros(self.band), None

    def scale(self, factor: Array) -> None:
        self.paid = self.paid * factor

    def per_retiree(self, year: Year) -> None:
        return None

    def take_up(self, year: Year) -> Array:
        """A single career claims what it may."""
        return (
            np.ones((1, 1, 1))
            if self.outlook.record.weights is None
            else year.value(self.rule.take_up)
        )

    def _terms(self, year: Year) -> tuple[Array, Array]:
        """Over pension ages: the money in a `level` of 1, and the share of the retired who are old enough."""
        assert self.held is not None
        unit, eligible = (
            ratio(self.held, year.retired, otherwise=0) * year.wage,
            self.started[year.row],
        )
        if self.rule.members is not None:
            born = self.outlook.years[year.row] - year.ages.of(self.band)
            eligible = eligible * self.rule.members.at(born)
        if self.rule.from_age is not None:
            reached = year.ages.of(self.band) + 1 - year.value(self.rule.from_age) - year.legal_rise
            eligible = eligible * np.minimum(ratio(np.clip(reached, 0, 1), year.retired, 0), 1)
        return unit, eligible

    def _gap(self, year: Year, retirees: Retirees, unit: Array, tested: Array) -> "_Gap":
        rule, row, qualified = self.rule, cast(int, year.row), None
        unit = self._by_sex(retirees, unit)
        most = unit * year.value(rule.level)
        if self.by_years is not None:
            qualified = self.by_years.drawing(row, by_cell=True)
            most = most * ratio(self.by_years.part(row, by_cell=True), qualified, otherwise=0)
        taper, limit = year.value(rule.taper), most
        if rule.disregard is not None:
            limit = most + taper * unit * year.value(rule.disregard)
        return _Gap(most, limit - taper * tested, qualified, rule.disregard is not None)

    def _by_sex(self, retirees: Retirees, by_group: Array) -> Array:
        return retirees.typical(self.outlook.groups.of_sex(by_group))[:, :, None, None]

    def top_up(self, year: Year, retirees: Retirees, pillar: str) -> None:
        """Set `paid`, and add it to the retirees' pensions, where a later minimum may test it."""
        if self.held is None:  # it has yet to open
            return
        unit, eligible = self._terms(year)
        eligible, tested = eligible * self.take_up(year), retirees.total(self.rule.tested)
        gap = typical = self._gap(year, retirees, unit, tested)
        by_path: Callable[[Array], Array] = np.asarray
        size: Array | float = 1.0
        if retirees.sampled:
            # Only the ratio of other pensions to the amount matters, and a path's is interpolated.
            size = ratio(unit, retirees.typical(unit), otherwise=0)
            samples, tested = retirees.samples(self.rule.tested, size)
            gap, by_path = self._gap(year, retirees, unit, tested), samples.interpolated
        each = np.maximum(by_path(retirees.mean(gap.paid())), 0) * (size * eligible)
        retired = year.people[self.band] * year.retired
        self.paid = retired * each

        def drawing() -> Array:
            share = by_path(retirees.mean(gap.drawing(_A_TRACE * retirees.typical(year.wage))))
            return np.asarray(retired * (np.clip(share, 0, 1) * eligible))

        self._drawing = drawing
        retirees.add(pillar, typical.ends() * self._by_sex(retirees, eligible), each)

    def grant(self, year: Year, retirees: Retirees, pillar: str) -> None:
        """Add it to the pensions of retirees who all take it up."""
        unit, eligible = self._terms(year)
        gap = self._gap(year, retirees, unit, retirees.total(self.rule.tested))
        retirees.add(pillar, gap.ends() * self._by_sex(retirees, eligible), NOTHING)

    def recipients(self, year: Year) -> Array | None:
        return None if self._drawing is None else self._drawing()


@dataclass(frozen=True)
class _Gap:
    """What a minimum leaves to be paid in each cell."""

    most: Array
    left: Array  # at the cell's two ends; it may be below zero, or with a disregard above the most
    qualified: Array | None
    capped: bool

    def _if_qualified(self, cells: Array) -> Array:
        return cells if self.qualified is None else cells * self.qualified

    def paid(self) -> Array:
        low, high = self.left[-1], self.left[0]
        each = mean_excess(low, high)
        if self.capped:
            each = each - mean_excess(low - self.most, high - self.most)
        return self._if_qualified(each)

    def ends(self) -> Array:
        ends = np.maximum(self.left, 0)
        return self._if_qualified(np.minimum(ends, self.most) if self.capped else ends)

    def drawing(self, trace: Array) -> Array:
        return self._if_qualified(
            share_above(self.left[-1], self.left[0], trace) * (self.most > trace)
        )
