"""One year as the rules see it, and the central outlook from which they form expectations."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self, cast

import numpy as np

from pensionlab.core.arrays import Array, ratio, total, widened
from pensionlab.core.lazy import copied, lazy
from pensionlab.core.parameters import WAGES, ByBirth, Index, Schedule
from pensionlab.core.parameters.formula import formula
from pensionlab.core.timeline.ages import Ages
from pensionlab.core.timeline.economy import Economy
from pensionlab.core.timeline.groups import Groups
from pensionlab.core.timeline.work import WorkRecord

_MOST_SERIES = 256  # that an outlook remembers; each takes a few kilobytes


@dataclass(slots=True)
class Cohorts:
    """Who there is, as [age, sex, path], in one year or with a leading axis of years."""

    people: Array
    survival: Array
    members: Array
    shares: Array  # [age, group, 1]: each group's part of its sex
    survival_ratios: Array | None  # likewise: its survival over that of its sex, where that differs
    pay: Array  # work ages: the mean relative pay of each sex
    retirement_age: Array
    retired: Array  # retiring ages
    retired_before: Array  # the same cohorts, a year earlier
    legal_rise: Array
    employed: Array  # work ages: of those not retired
    insured: Array | None  # of those at work; None if all are
    pay_to_gdp: Array

    def of(self, row: int) -> "Cohorts":
        """One year, at the central level of mortality."""
        cells = (getattr(self, name) for name in self.__slots__)
        one = Cohorts(*(None if each is None else each[row] for each in cells))  # type: ignore[arg-type]
        one.survival = one.survival[..., :1]
        return one


@dataclass
class Trail:
    """What a block of paths remembers of its years since the start, by row."""

    paths: int
    growth: dict[int, tuple[Array, Array]] = field(default_factory=dict)  # of payroll and of GDP
    relative: dict[Index, list[Array]] = field(default_factory=dict)


class Year:
    """Arrays are [age, group, path], over the band of ages noted; an axis that does not vary has
    length 1. Each is worked out from `cohorts` when it is first read.

    The outlook is a `Year` too, whose `row` is a slice and whose arrays have a leading year
    axis. So a rule's formula, written once, both pays this year's pensions and values the
    pensions to come.
    """

    mortality_weights: Array | None = None  # [level, path]; None on the central path
    trail: Trail | None = None  # likewise

    def __init__(self, outlook: "Outlook", economy: Economy, row: int, cohorts: Cohorts) -> None:
        self.outlook, self.economy, self.cohorts = outlook, economy, cohorts
        self.row: int | slice = row
        self.ages: Ages = outlook.ages
        self.groups: Groups = outlook.groups

    def having(self, **cells: Any) -> Self:
        """A copy in which these take the place of its own."""
        return copied(self, **cells)

    @lazy
    def people(self) -> Array:
        """All ages: residents."""
        return self.groups.split(self.cohorts.people, self.cohorts.shares)

    @lazy
    def members(self) -> Array:
        """All ages: residents, and emigrants who have worked here."""
        return self.groups.split(self.cohorts.members, self.cohorts.shares)

    @lazy
    def survival(self) -> Array:
        """All ages: from last year."""
        survival, ratios = self.cohorts.survival, self.cohorts.survival_ratios
        return self.groups.each(survival) if ratios is None else self.groups.split(survival, ratios)

    @lazy
    def retirement_age(self) -> Array:
        """[1, group, path]."""
        return self.groups.each(self.cohorts.retirement_age)

    @lazy
    def legal_rise(self) -> Array:
        """The years that a link to life expectancy has added to the legal ages."""
        return self.cohorts.legal_rise

    @lazy
    def retired(self) -> Array:
        """Pension ages: the share retired."""
        ages, (*years, _, sexes, paths) = self.ages, self.cohorts.retired.shape
        retired = np.ones((*years, ages.count - ages.first_pension, sexes, paths))
        retired[..., ages.retiring_in_pension, :, :] = self.cohorts.retired
        return self.groups.each(retired)

    @lazy
    def newly_retired(self) -> Array:
        """Retiring ages: the share of the cohort that retires now."""
        return self.groups.each(self.cohorts.retired - self.cohorts.retired_before)

    @lazy
    def retiring(self) -> Array:
        """The same, as a share of those not yet retired."""
        now, before = self.cohorts.retired, self.cohorts.retired_before
        return self.groups.each(ratio(now - before, 1 - before, otherwise=1))

    @lazy
    def _working(self) -> Array:
        ages, (*years, _, sexes, paths) = self.ages, self.cohorts.retired.shape
        working = np.ones((*years, ages.work.stop - ages.entry, sexes, paths))
        working[..., ages.retiring_in_work, :, :] -= self.cohorts.retired
        return working

    @lazy
    def working(self) -> Array:
        """Work ages: the share not retired."""
        return self.groups.each(self._working)

    @lazy
    def _workers(self) -> Array:
        cohorts = self.cohorts
        return cohorts.people[..., self.ages.work, :, :] * (self._working * cohorts.employed)

    @lazy
    def _insured(self) -> Array:
        insured = self.cohorts.insured
        return self._workers if insured is None else self._workers * insured

    @lazy
    def contributors(self) -> Array:
        """Work ages."""
        return self.groups.split(self._insured, self.cohorts.shares[..., self.ages.work, :, :])

    @lazy
    def earnings(self) -> Array:
        """Work ages: cohort totals."""
        relative = self.contributors * self.outlook.relative_pay[self.ages.work]
        earnings = widened(relative, self.pay_unit)
        earnings *= self.pay_unit
        return earnings

    @lazy
    def payroll(self) -> Array:
        """The insured's pay, before any ceiling."""
        return total(self._insured) * self.wage

    @lazy
    def gdp(self) -> Array:
        return total(self._workers) * self.wage / self.cohorts.pay_to_gdp

    @lazy
    def pay_unit(self) -> Array:
        """What relative pay of 1 is worth."""
        return self.payroll / total(self._insured * self.cohorts.pay)

    # On a path, whoever makes the year sets these three from the year before.

    @lazy
    def last_pay_unit(self) -> Array:
        return self.outlook.last_pay_unit[self.row]

    @lazy
    def payroll_growth(self) -> Array:
        return self.outlook.payroll_growth[self.row]

    @lazy
    def gdp_growth(self) -> Array:
        return self.outlook.gdp_growth[self.row]

    @lazy
    def wage(self) -> Array:
        return self.economy.wage[self.row]

    @property
    def fund_return(self) -> Array:
        return self.economy.fund_return[self.row]

    def legal_age(self, schedule: Schedule) -> Array:
        """An age that the law sets, for those who retire this year, over the retiring ages."""
        return self.at_award(schedule) + self.legal_rise

    def at_award(self, schedule: Schedule) -> Array:
        """A value by year or by year of birth, for those who retire this year, over the retiring ages."""
        if not isinstance(schedule, ByBirth):
            return self.value(schedule)
        years, ages = self.outlook.years[:, None, None, None], self.ages.retiring
        return self._series("born", schedule, lambda: schedule.of_age(years, self.ages.of(ages)))

    def change(self, schedule: Schedule) -> Array:
        """A schedule's value over last year's."""
        years = self.outlook.years[:, None, None, None]
        return self._series("change", schedule, lambda: schedule.at(years) / schedule.at(years - 1))

    def _series(self, kind: str, of: Schedule | Index, make: Callable[[], Array]) -> Array:
        """This year's part of a schedule or an index on the central path, which the year loop reads often."""
        known = self.outlook.series
        if (found := known.get((kind, of))) is None:
            if len(known) >= _MOST_SERIES:
                known.clear()
            found = known[kind, of] = make()
        return found[self.row]

    def value(self, schedule: Schedule) -> Array:
        return self._series(
            "value", schedule, lambda: schedule.at(self.outlook.years)[:, None, None, None]
        )

    def growth(self, index: Index) -> Array:
        """The real growth factor of an index since last year."""
        outlook = self.outlook
        if self.economy is outlook.economy and self.trail is None:
            return self._series("growth", index, lambda: outlook._growth(index))
        return self._growth(index)

    def _growth(self, index: Index) -> Array:
        if not index.points and isinstance(name := index.values[0], str):
            return self._growth_of(name)
        factor = self._growth_of("prices")
        for name, weight in index.weights.items():
            factor = factor + self.value(weight) * (self._growth_of(name) - 1)
        return factor

    def _growth_of(self, name: str) -> Array:
        if name == "wages":
            return self.economy.wage_growth[self.row]
        if name == "payroll":
            return self.payroll_growth
        if name == "none":
            return 1 / self.economy.inflation[self.row]
        if name == "prices":
            return self.outlook.ones[self.row]
        if name == "gdp":
            return self.gdp_growth
        inflation = self.economy.inflation[self.row]
        return (1 + formula(name)(self._nominal_rate)) / inflation

    def _nominal_rate(self, word: str, lag: int) -> Array:
        if lag and isinstance(self.row, slice):
            rates = self._nominal_rate(word, 0)
            return rates[np.maximum(np.arange(len(rates)) - lag, 0)]
        if not lag:
            return self._growth_of(word) * self.economy.inflation[self.row] - 1
        row = max(cast(int, self.row) - lag, 0)
        return np.asarray(self._growth_in(word, row) * self.economy.inflation[row] - 1)

    def _growth_in(self, word: str, row: int) -> Array:
        return self.outlook.ones[row] if word == "prices" else self._in_row(row)._growth_of(word)

    def _in_row(self, row: int) -> "Year":
        """An earlier year of the same paths, of which only the rates of growth may be read."""
        central = self.outlook.payroll_growth[row], self.outlook.gdp_growth[row]
        payroll, gdp = self.trail.growth.get(row, central) if self.trail else central
        return self.having(row=row, payroll_growth=payroll, gdp_growth=gdp)

    def relative(self, index: Index) -> Array:
        """An amount that follows `index`, over one that follows wages. It is 1 in the start year."""
        outlook, row = self.outlook, self.row
        if self.trail is None or isinstance(row, slice) or row <= outlook.start_row:
            return self._series(
                "relative",
                index,
                lambda: outlook.economy.compounded(outlook.growth(index) / outlook.growth(WAGES)),
            )
        known = self.trail.relative.setdefault(index, [outlook.ones[0]])
        for later in map(self._in_row, range(outlook.start_row + len(known), row + 1)):
            known.append(known[-1] * (later.growth(index) / later.growth(WAGES)))
        return known[row - outlook.start_row]

    def amount(self, wages: Schedule, index: Index | None) -> Array:
        """An amount that the law sets, in average wages. Its index acts from the start year on."""
        if index is None:
            return self.value(wages)
        started = self.outlook.years[self.row, None, None, None] > self.outlook.start_year
        return self.value(wages) * np.where(started, self.relative(index), 1)

    def read(self, table: Array, band: slice = slice(None)) -> Array:
        """This year's part of a table that was computed on the outlook.

        A table's last axis runs over levels of mortality, the central one first. Each path
        reads it at the level that it has reached, and so knows nothing of its own future.
        """
        if isinstance(self.row, slice):
            return table[:, band]
        return at_levels(table[self.row, band], self.mortality_weights)

    def total_at(self, cells: Array, table: Array, band: slice) -> Array:
        """`total(cells * read(table, band))` for one year, without reading the table for every path."""
        prices, weights = table[self.row, band], self.mortality_weights
        if cells.shape[-1] == 1 or prices.shape[:2] != cells.shape[:2]:
            return total(cells * at_levels(prices, weights))
        if weights is None or prices.shape[-1] == 1:
            prices, weights = prices[..., :1], np.ones((1, 1))
        by_level = prices.reshape(-1, prices.shape[-1]).T @ cells.reshape(-1, cells.shape[-1])
        return total((by_level * weights)[:, None])


def at_levels(cells: Array, weights: Array | None) -> Array:
    """From [..., level of mortality] to [..., path]."""
    if weights is None or cells.shape[-1] == 1:
        return cells[..., :1]
    return (cells.reshape(-1, cells.shape[-1]) @ weights).reshape(*cells.shape[:-1], -1)


@dataclass(eq=False)
class Outlook(Year):
    """The central projection of people and wages, from the modelled past to the far future."""

    years: Array
    start_row: int
    ages: Ages
    groups: Groups
    economy: Economy
    cohorts: Cohorts
    relative_pay: Array  # [age, group, 1]
    retirement_spread: float
    earliest_age: Schedule | None
    # [year, retiring age, group, 1]: their age of retirement less the year's
    cohort_ages: Array | None
    coverage: float  # pensioners of an earnings-related rule, for each retired member
    insured_since: float  # the year in which the system's first old-age rule opened
    record: WorkRecord

    def __post_init__(self) -> None:
        self.row = slice(None)
        self.ones = np.ones((len(self.years), 1, 1, 1))
        self.series: dict[tuple[str, Schedule | Index], Array] = {}

    @property
    def outlook(self) -> "Outlook":  # type: ignore[override]
        return self

    # Rules written for release 0.2.0 reach the whole span by this name.
    expected = outlook

    @property
    def start_year(self) -> float:
        return float(self.years[self.start_row])

    @lazy
    def life_table(self) -> Array:
        """The expected survival, with each group as its sex is."""
        alike = self.cohorts.survival_ratios is None
        return self.survival if alike else self.groups.each(self.cohorts.survival)

    @lazy
    def insured(self) -> Array | None:
        """[year, work age, group, 1]: of those at work."""
        return None if self.cohorts.insured is None else self.groups.each(self.cohorts.insured)

    @lazy
    def pay(self) -> Array:
        """[year, work age, sex, kind]: a whole year's, at a lifetime pay of 1, in average wages."""
        return self.record.pay * (
            self.ones if self.record.pay_in_wages else self.pay_unit / self.wage
        )

    @lazy
    def last_pay_unit(self) -> Array:
        return _a_year_before(self.pay_unit)

    @lazy
    def payroll_growth(self) -> Array:
        return self.payroll / _a_year_before(self.payroll)

    @lazy
    def gdp_growth(self) -> Array:
        return self.gdp / _a_year_before(self.gdp)

    def year(self, row: int) -> Year:
        """One year of the central path."""
        year = Year(self, self.economy, row, self.cohorts.of(row))
        vars(year).update(payroll=self.payroll[row], gdp=self.gdp[row], pay_unit=self.pay_unit[row])
        return year


def _a_year_before(series: Array) -> Array:
    return np.concatenate([series[:1] ** 2 / series[1:2], series[:-1]])
