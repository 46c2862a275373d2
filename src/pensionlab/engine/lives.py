"""Yearly flows by age, rearranged into each cohort's whole life."""

from dataclasses import replace
from functools import lru_cache
from typing import cast, final

import numpy as np

from pensionlab.core.arrays import Array, ratio, total, widened
from pensionlab.core.timeline import Year
from pensionlab.engine import flows
from pensionlab.engine.pillar import RunningPillar
from pensionlab.engine.prepared import Prepared
from pensionlab.financing.base import Settlement
from pensionlab.measures.outcome import Fifths, Lives
from pensionlab.scenario.model import TOTAL


@lru_cache(maxsize=4096)
def _diagonal(newest: int, ages: int, count: int, span: int) -> tuple[slice, slice]:
    """Where the year in which cohort `newest` enters lies in the flattened table, and the ages that it has there."""
    youngest, oldest = max(newest - count + 1, 0), min(ages - 1, newest)
    if youngest > oldest:
        return slice(0), slice(0)
    first, last = (newest * span - since * (span - 1) for since in (oldest, youngest))
    return slice(first, last + 1, span - 1), slice(oldest, youngest - 1 if youngest else None, -1)


class _ByCohort:
    """[cohort, years since entry, path], filled a year at a time. `totals` has each year's, over all cohorts."""

    def __init__(self, past: Array, entries: range, start: int, span: int) -> None:
        self.first_row, self.start = entries.start, start
        self.cells = np.zeros((len(entries), span, past.shape[2]))
        self.totals = np.zeros((entries.stop + span - 1 - start, past.shape[2]))
        rows = np.add.outer(entries, np.arange(past.shape[1]))
        cohorts, since = np.nonzero(rows < start)
        self.cells[cohorts, since] = past[rows[cohorts, since], since]
        self._flat, self._ones = self.cells.reshape(-1, past.shape[2]), np.ones(span)

    def put(self, row: int, values: Array) -> None:
        """`values` is [years since entry, path]. It may stop short of the oldest age."""
        if values.shape[1] > self.totals.shape[1]:
            self._widen(row - self.first_row, values.shape[1])
        diagonal, ages = _diagonal(row - self.first_row, len(values), *self.cells.shape[:2])
        self._flat[diagonal] = values[ages]
        self.totals[row - self.start] = self._ones[: len(values)].dot(values)

    def _widen(self, newest: int, paths: int) -> None:
        known, self.cells = self.cells, np.zeros((*self.cells.shape[:2], paths))
        for cohort in range(min(newest, len(known))):
            self.cells[cohort, : newest - cohort] = known[cohort, : newest - cohort]
        self._flat, self.totals = self.cells.reshape(-1, paths), self.totals.repeat(paths, axis=1)


@final
class PeopleRecorder:
    """Keeps the pay and numbers of everyone alive at the start or at work by the end.

    With `by_fifth`, which needs a single path, the fifths of pay take the place of paths.
    """

    def __init__(self, prepared: Prepared, by_fifth: bool) -> None:
        self.outlook = outlook = (world := prepared.world).outlook
        self.entry = entry = outlook.ages.entry
        self.by_fifth = by_fifth and outlook.groups.per_sex > 1
        self._fold = flows.by_fifth if self.by_fifth else flows.everyone
        self._folded: dict[int, tuple[Array, Array]] = {}
        start, self.span = outlook.start_row, outlook.ages.count - entry
        expected = (world.before or world).outlook
        oldest = int(np.flatnonzero(expected.people[start].any(axis=(1, 2)))[-1])
        self.entries = range(start - oldest + entry, world.people.last_death_row + 2 - self.span)
        self.retirement_ages: list[Array] = []
        self.earnings = self.table(flows.by_fifth(expected.earnings[:start]))
        self.people = self.table(flows.by_fifth(expected.members[:start, entry:]))

    def table(self, past: Array | None = None) -> _ByCohort:
        """`past` is [year, years since entry, fifth of pay]."""
        past = np.zeros((0, 0, 1)) if past is None else past
        past = past if self.by_fifth else past.sum(axis=2, keepdims=True)
        return _ByCohort(past, self.entries, self.outlook.start_row, self.span)

    def fold(self, cells: Array) -> Array:
        """Over the groups, and once a year however many scenarios ask."""
        if id(cells) not in self._folded:
            self._folded[id(cells)] = cells, self._fold(cells)  # `cells` is kept for its id
        return self._folded[id(cells)][1]

    def add(self, year: Year) -> None:
        row, self._folded = cast(int, year.row), {}
        self.earnings.put(row, self.fold(year.earnings))
        self.people.put(row, self._fold(year.members[self.entry :]))
        self.retirement_ages.append(total(year.retirement_age) / year.retirement_age.shape[1])


@final
class LifeRecorder:
    """Keeps what those people pay and get under one scenario: by pillar, or `netted` into one table."""

    def __init__(self, shared: PeopleRecorder, prepared: Prepared, netted: bool) -> None:
        openings, pillars = prepared.openings, list(prepared.scenario.pillars)
        self.shared, self.netted, table = shared, netted, shared.table
        self.outlook, self.entry, self.entries = shared.outlook, shared.entry, shared.entries
        paid = {name: own.past_contributions for name, own in openings.items()}
        received = {name: own.past_benefits[:, self.entry :] for name, own in openings.items()}
        self.contributions = {name: table(paid.get(name)) for name in pillars if not netted}
        if netted:
            net = np.sum(list(received.values()), axis=0)
            for each in paid.values():
                net[:, : each.shape[1]] -= each
            pillars, received = [TOTAL], {TOTAL: net}
        self.benefits = {name: table(received.get(name)) for name in pillars}
        if shared.by_fifth:
            self.awarded, self.retirees = table(), table()

    def add(self, year: Year, pillars: list[RunningPillar], settlements: list[Settlement]) -> None:
        row, fold, ages = cast(int, year.row), self.shared.fold, year.ages
        received = np.zeros((ages.count, 1))
        for pillar, settlement in zip(pillars, settlements, strict=True):
            paid = fold(pillar.earnings) * flows.rate_by_age(pillar, year, settlement)
            received = flows.with_benefits(received, pillar, settlement, fold)
            if self.netted:
                received = widened(received, paid)
                received[ages.work] -= paid
            else:
                self.contributions[pillar.name].put(row, paid)
                self.benefits[pillar.name].put(row, received[self.entry :])
                received.fill(0)
        if self.netted:
            self.benefits[TOTAL].put(row, received[self.entry :])
        if self.shared.by_fifth:
            self._add_awards(year, pillars, settlements)

    def _add_awards(
        self, year: Year, pillars: list[RunningPillar], settlements: list[Settlement]
    ) -> None:
        ages = year.ages
        awarded = retirees = ages.zeros(ages.retiring)
        for pillar, settlement in zip(pillars, settlements, strict=True):
            for key, book in pillar.books.items():
                if (new := book.awards(year)) is not None:
                    factor = 1.0 if key in pillar.funded else settlement.benefit_factor
                    awarded = awarded + new[0] * (factor / year.wage)
                    retirees = np.maximum(retirees, new[1] * new[0].any())
        for table, cells in ((self.awarded, awarded), (self.retirees, retirees)):
            by_age = flows.by_fifth(ages.padded(cells, ages.retiring))
            table.put(cast(int, year.row), by_age[self.entry :])

    def lives(self) -> Lives:
        outlook, entry, entries = self.outlook, self.entry, self.entries
        earnings, people = self.shared.earnings, self.shared.people
        income = earnings.totals + sum(each.totals for each in self.benefits.values())
        income = income - sum(each.totals for each in self.contributions.values())
        lives = Lives(
            entry_years=outlook.years[entries].astype(int),
            entry_age=entry,
            earnings=earnings.cells,
            contributions={name: table.cells for name, table in self.contributions.items()},
            benefits={name: table.cells for name, table in self.benefits.items()},
            survival=self._alive(outlook.groups.of_sex(outlook.life_table)).mean(axis=2),
            entry_wages=outlook.wage[entries].ravel(),
            people=people.cells,
            mean_income=income / people.totals,
            retirement_ages=flows.stacked(self.shared.retirement_ages)[:, 0],
        )
        if not self.shared.by_fifth:
            return lives
        return replace(
            lives,
            earnings=_summed(lives.earnings),
            contributions={name: _summed(own) for name, own in lives.contributions.items()},
            benefits={name: _summed(own) for name, own in lives.benefits.items()},
            people=_summed(lives.people),
            mean_income=_summed(income) / _summed(people.totals),
            fifths=self._fifths(lives),
        )

    def _along(self, table: Array, band: slice) -> Array:
        """From the outlook's [year, age in band, group, ...] to [cohort, age in band, group]."""
        ages = np.arange(band.stop - band.start)
        rows = np.add.outer(self.entries, ages + band.start - self.entry)
        return np.asarray(table[rows, ages, :, 0])

    def _alive(self, survival: Array) -> Array:
        yearly = self._along(survival[:, self.entry :], slice(self.entry, self.outlook.ages.count))
        yearly[:, 0] = 1
        return np.cumprod(yearly, axis=1, dtype=float)

    def _fifths(self, lives: Lives) -> Fifths:
        expected, ages = self.outlook, self.outlook.ages

        def summed(cells: Array) -> Array:
            return flows.by_fifth(cells.sum(axis=1)[..., None])

        alive = self._alive(expected.survival)[:, ages.first_pension - self.entry :]
        joining = self._along(expected.newly_retired, ages.retiring)
        retired = summed(alive * self._along(expected.retired, ages.pension))
        first_row = np.add(self.entries, joining.any(axis=2).argmax(axis=1)) + ages.first_pension
        seen = (first_row - self.entry >= self.outlook.start_row)[:, None]
        awarded, retirees = (each.cells.sum(axis=1) for each in (self.awarded, self.retirees))
        return Fifths(
            lives,
            pay=ratio(
                summed(self._along(expected.earnings / expected.wage, ages.work)),
                summed(self._along(expected.contributors, ages.work)),
            ),
            first_pension=np.where(seen, ratio(awarded, retirees, otherwise=0), np.nan),
            years_retired=ratio(retired, summed(alive[:, : joining.shape[1]] * joining)),
        )


def _summed(by_fifth: Array) -> Array:
    return np.asarray(by_fifth.sum(axis=-1, keepdims=True))
