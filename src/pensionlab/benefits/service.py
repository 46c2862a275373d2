"""Whole careers as they stand at retirement, on which a rule works out its formula."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pensionlab.benefits.pay_scale import PayScale
from pensionlab.core.arrays import Array, ratio, share_above
from pensionlab.core.lazy import lazy
from pensionlab.core.parameters import Index, Schedule
from pensionlab.core.timeline import Outlook
from pensionlab.core.timeline.groups import half_widths

# Cohorts that were dead at the start, or that retire after all results, are like the nearest others.
_LONG_DEAD, _FAR_OFF = 10, 130
_MARGIN = 3  # ages of retirement beyond the central ones, which a path with a link may reach


class Service:
    """The central path's careers, as [cohort, sex, kind, age of retirement, pay cell].

    Arrays over a career have the years since entry in place of the last two axes.
    """

    def __init__(self, outlook: Outlook, before: "Service | None" = None) -> None:
        """`before` is that of the world which a reform has changed."""
        self.outlook, ages = outlook, outlook.ages
        self.groups, self.weights = outlook.groups, outlook.record.weights
        first = max(outlook.start_row - (ages.count - ages.entry) - _LONG_DEAD, 0)
        self.entered = np.arange(first, len(outlook.years) - _FAR_OFF)
        now, before_now = outlook.cohorts.retired, outlook.cohorts.retired_before
        self._retiring = outlook.newly_retired if self.weights is None else now - before_now
        used = np.flatnonzero(self._retiring[first:].any(axis=(0, 2, 3)))
        if not used.size:  # single careers that end later than a law before a reform has room for
            used = np.array([self._retiring.shape[1] - 1])
        self.positions = np.arange(  # among the retiring ages
            max(used[0] - _MARGIN, 0), min(used[-1] + _MARGIN + 1, self._retiring.shape[1])
        )
        self.length = self.positions + ages.first_pension - ages.entry
        self.since = np.arange(self.length[-1])
        # [retirement, since entry]
        self.at_work = (self.since < self.length[:, None]).astype(float)
        # Who has come by this year of a career counts as a member. A reform must not move it.
        self._settled: int = before._settled if before else int(self.length[0] - 1)

    @lazy
    def retiring(self) -> Array:
        return self.when_retiring(self._retiring)

    @lazy
    def _covered(self) -> Array:
        """The part of each year in which they were here, and would have been insured if at work."""
        insured = self.outlook.record.insured()
        present = self._presence() * (self.along(self.outlook.years) >= self.outlook.insured_since)
        return np.asarray(
            present * (insured if isinstance(insured, float) else self.along(insured))
        )

    @lazy
    def insured(self) -> Array:
        return self.along(self.outlook.record.at_work) * self._covered

    @lazy
    def years(self) -> Array:
        return np.asarray(self.insured @ self.at_work.T)[..., None]

    @lazy
    def idle(self) -> Array:
        record = self.outlook.record
        idle = self.along(1 - record.at_work if record.idle is None else record.idle)
        return np.asarray((idle * self._covered) @ self.at_work.T)[..., None]

    def along(self, table: Array) -> Array:
        """From [year, work age, sex, kind], or [year], to [cohort, sex, kind, years since entry]."""
        table = table[:, None, None, None] if table.ndim == 1 else table
        rows = np.minimum(self.entered[:, None] + self.since, len(table) - 1)
        return np.asarray(np.moveaxis(table[rows, self.since % table.shape[1]], 1, -1))

    def when_retiring(self, table: Array) -> Array:
        """From [year, retiring age, sex, kind] to [cohort, sex, kind, age of retirement, 1]."""
        rows = np.minimum(self.entered[:, None] + self.length, len(table) - 1)
        return np.asarray(
            np.moveaxis(table[rows, self.positions % table.shape[1]], 1, -1)[..., None]
        )

    def at_age(self, table: Array, age: int) -> Array:
        """A [year, 1, 1, 1] table in the year in which each cohort has that age."""
        rows = self.entered + age - self.outlook.ages.entry
        return table[np.clip(rows, 0, len(table) - 1), None]

    def retired_before(self, row: int) -> Array:
        return np.asarray(self.entered[:, None] + self.length < row)[:, None, None, :, None]

    def level(self, index: Index) -> Array:
        """[year, 1, 1, 1], in real terms."""
        expected = self.outlook
        return expected.economy.compounded(expected.growth(index))

    def law(self, schedule: Schedule) -> Array:
        """A term of the formula, as it stands for each retirement."""
        return self.when_retiring(self.outlook.at_award(schedule))

    def _presence(self) -> Array | float:
        """The part of those who retire who lived here in each year of their career."""
        if self.weights is None:
            return 1.0
        cohorts, work = self.outlook.cohorts, self.outlook.ages.work
        alive = np.cumprod(self.along(cohorts.survival[:, work, :, :1]), axis=-1)
        people, members = (
            ratio(self.along(each[:, work]), alive, otherwise=0)
            for each in (cohorts.people, cohorts.members)
        )
        return np.minimum(ratio(people, members[..., self._settled, None], otherwise=1), 1)

    def pay(self, scale: PayScale | None) -> Array:
        """A whole year's pay that counts, in money, as [cohort, sex, kind, years since entry, pay cell]."""
        expected = self.outlook
        pay = self.along(self.outlook.pay)[..., None] * self.groups.cell_pay
        if scale is not None:
            pay = np.asarray(
                sum(
                    self.along(weight)[..., None] * np.minimum(pay, self.along(limit)[..., None])
                    for limit, weight in scale.kinks(expected)
                )
            )
        return pay * self.along(expected.wage)[..., None]

    def summed(self, pay: Array) -> Array:
        """Over each career's years of contributions. Those before anyone retires are the same for all."""
        first, insured = self.length[0], np.ascontiguousarray(self.insured)[..., None, :]
        later = _product(insured[..., first:] * self.at_work[:, first:], pay[..., first:, :])
        later += _product(insured[..., :first], pay[..., :first, :])
        return later

    def mean_of(self, table: Array) -> Array:
        """The mean of a [year, 1, 1, 1] table over those years."""
        return ratio(self.summed(self.along(table)[..., None]), self.years, otherwise=0)

    def best(self, pay: Array, years: Array) -> Array:
        """The same over the best `years` of them."""
        usual = pay @ self.groups.cell_weights
        order = np.argsort(-usual, axis=-1, kind="stable")
        worked = np.take_along_axis(self.insured, order, -1)[..., None, :] * (
            order[..., None, :] < self.length[:, None]
        )
        counted = np.clip(years - (np.cumsum(worked, axis=-1) - worked), 0, worked)
        careers = np.indices(pay.shape[:-1], sparse=True)[:-1]
        return np.asarray(counted @ pay[(*careers, order)])

    def last_mean(self, pay: Array, years: Array) -> Array:
        """Its mean over the last `years` before retiring."""
        within = np.clip(self.since + 1 + np.maximum(years, 1) - self.length[:, None], 0, 1)
        # Someone who no longer works by then has the pay of those who do.
        counted = (self.insured[..., None, :] + 1e-12) * (within * self.at_work)
        return np.asarray(counted @ pay / counted.sum(axis=-1, keepdims=True))

    def reaching(self, years: Array, needed: Array | float) -> Array:
        """The share of each kind of career that has `needed` years."""
        reach = np.zeros(1)
        if self.weights is not None and self.weights.shape[1] > 2:
            widths = self.weights[:, None, None]
            by_kind = np.moveaxis(years, 2, -1)
            places = np.cumsum(widths, axis=-1) - widths / 2
            reach = np.moveaxis(half_widths(by_kind, places, widths / 2), -1, 2)
        return share_above(years - reach, years + reach, needed - 1e-9)

    def by_group(self, cells: Array) -> Array:
        """The mean over kinds and cells, as [cohort, age of retirement, group, 1].

        Single careers are not averaged, and take the place of paths.
        """
        if self.weights is None:
            return np.moveaxis(cells[..., 0], -1, 1)
        means = (cells * self.weights[..., None, None]).sum(axis=2)
        if means.shape[-1] > 1:
            means = means @ self.groups.averaging
        means = np.broadcast_to(means, (*means.shape[:-1], self.groups.per_sex))
        return np.moveaxis(means, 2, 1).reshape(len(means), means.shape[2], -1, 1)

    def by_year(self, by_group: Array) -> Array:
        """From what `by_group` gives to [year, retiring age, group, path]."""
        ages = self.outlook.ages
        own = np.clip(np.arange(ages.retiring.stop - ages.first_pension), *self.positions[[0, -1]])
        return np.asarray(by_group[self.cohorts[:, : len(own)], own - self.positions[0]])

    def as_they_retire(self, cells: Array) -> Array:
        """The mean over a cohort's ages of retirement, which leaves that axis with length 1."""
        every = np.broadcast_to(cells, (*cells.shape[:3], len(self.positions), cells.shape[4]))
        return np.asarray(self._mix.swapaxes(3, 4) @ every)

    @lazy
    def _mix(self) -> Array:
        shares = self.retiring + 1e-12
        return np.asarray(shares / shares.sum(axis=3, keepdims=True))

    @lazy
    def cohorts(self) -> NDArray[np.int_]:
        """[year, pension age]: where each cohort lies on the first axis."""
        ages = self.outlook.ages
        since = np.arange(ages.first_pension, ages.count) - ages.entry
        entered = np.arange(len(self.outlook.years))[:, None] - since
        return np.asarray(np.clip(entered - self.entered[0], 0, len(self.entered) - 1))

    def retired_in(self, row: int) -> slice | NDArray[np.int_]:
        """`cohorts[row]`, as a slice where it is one, which spares a copy."""
        youngest, oldest = self.cohorts[row, 0], self.cohorts[row, -1]
        if oldest and youngest - oldest == self.cohorts.shape[1] - 1:
            return slice(youngest, oldest - 1, -1)
        return np.asarray(self.cohorts[row])


def _product(worked: Array, pay: Array) -> Array:
    if pay.shape[2] > 1:
        return np.asarray(worked @ pay)
    # One large product for all kinds is several times as fast as one for each.
    flat = worked.reshape(*worked.shape[:2], worked.shape[2] * worked.shape[3], worked.shape[4])
    return np.asarray((flat @ pay[:, :, 0]).reshape(*worked.shape[:-1], -1))


@dataclass(frozen=True)
class Earned:
    """What careers have earned under one rule, in any one unit for each cohort and age of retirement."""

    booked: Array  # the rights that the ledger holds
    pension: Array  # those that the formula turns into a pension
    drawing: Array  # the share who get any
    refunded: Array | None = None  # cash for those who fall short, in the unit of the rights

    def until(self, earlier: "Earned", before: Array) -> "Earned":
        """With the `earlier` law's pensions where `before` is true."""
        pension, drawing = (
            np.where(before, old, new)
            for old, new in (
                (earlier.pension * ratio(self.booked, earlier.booked, 1), self.pension),
                (earlier.drawing, self.drawing),
            )
        )
        return Earned(self.booked, pension, drawing)


class Formula:
    """A rule's `Earned`, as the tables that its ledger reads."""

    def __init__(self, service: Service, earned: Earned) -> None:
        self.service, self.earned = service, earned
        # As `factor`, for cash. It is made now, since what it is made from is large.
        self.refund = None if earned.refunded is None else self._per_right(earned.refunded)
        self.earned = replace(earned, refunded=None)

    def after(self, earlier: "Formula", row: int) -> "Formula":
        """With what `earlier` gave those who retired before `row`."""
        both = Formula(
            self.service, self.earned.until(earlier.earned, self.service.retired_before(row))
        )
        both.refund = self.refund
        return both

    def _per_right(self, amounts: Array) -> Array:
        service = self.service
        booked = service.by_group(self.earned.booked)
        return service.by_year(ratio(service.by_group(amounts), booked, otherwise=0))

    @lazy
    def factor(self) -> Array:
        """[year, retiring age, group, path]: on the rights of those who retire."""
        return self._per_right(self.earned.pension)

    @lazy
    def joining(self) -> Array:
        """The same for the share who get a pension."""
        return self.service.by_year(self.service.by_group(self.earned.drawing))

    @lazy
    def _drawing(self) -> tuple[Array, Array]:
        by_kind = self.service.as_they_retire(self.earned.drawing)
        return self.service.by_group(by_kind)[:, 0], self._in_cells(by_kind)

    def drawing(self, row: int, by_cell: bool = False) -> Array:
        """The share of the retired who draw it, as [pension age, group, path] or [pension age, sex, kind, 1, path]."""
        return np.asarray(self._drawing[by_cell][self.service.retired_in(row)])

    @lazy
    def _part(self) -> tuple[Array, Array]:
        by_kind = self.service.as_they_retire(self.earned.pension)
        return self.service.by_group(by_kind)[:, 0], self._in_cells(by_kind)

    def part(self, row: int, by_cell: bool = False) -> Array:
        """As `drawing`, for the part of a set amount that they get."""
        return np.asarray(self._part[by_cell][self.service.retired_in(row)])

    def _in_cells(self, mixed: Array) -> Array:
        if self.service.weights is None:
            return np.moveaxis(mixed, 2, -1)
        return mixed[:, :, :, 0, :, None]

    @lazy
    def _spread(self) -> Array:
        service, groups = self.service, self.service.groups
        cells = service.as_they_retire(self.earned.pension)[:, :, :, 0]
        cells = np.broadcast_to(cells, (*cells.shape[:-1], len(groups.fifth_of)))
        means = groups.in_sexes(service.by_group(cells[:, :, :, None])[:, 0])[..., 0]
        ends = cells + np.multiply.outer([-1, 1], groups.half_widths(cells))
        ends = ends[: 1 + (groups.per_sex > 1)]
        return ratio(ends, means[:, :, None, groups.fifth_of], otherwise=0)[..., None]

    def spread(self, row: int) -> Array:
        """Each cell's lowest and highest pension over its group's mean, as [end, pension age, sex, kind, cell, 1]."""
        return np.asarray(self._spread[:, self.service.retired_in(row)])
