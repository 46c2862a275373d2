"""Who is retired at each age."""

import math

import numpy as np

from pensionlab.core.arrays import Array, ratio, total
from pensionlab.core.lazy import copied
from pensionlab.core.parameters import ByBirth, BySex
from pensionlab.core.roots import falling_roots
from pensionlab.core.timeline import Ages, Year
from pensionlab.core.timeline.groups import FIFTHS
from pensionlab.demography.life_table import annuity_due
from pensionlab.scenario.model import Amended, Scenario, starting_data

# A narrower spread is none, and would lose all its digits in `retired_share`.
_NO_SPREAD = 1e-6
_STEP = 1e-5  # of a year, for a slope
_NONE = np.zeros((1, 1, 1))


def age_bands(scenario: Scenario, margin: float = 0) -> Ages:
    """`margin` leaves room for individuals who retire that much earlier or later."""
    settings, entry, count = (
        scenario.retirement,
        scenario.labour.entry_age,
        scenario.population.age_count,
    )
    youngest, oldest = settings.limits(entry, count)
    half = settings.spread / 2
    first, last = math.floor(youngest - half - margin), math.ceil(oldest + half + margin)
    if settings.earliest_age is not None:
        # A link moves it in full, even where people follow only in part.
        room = oldest - max(settings.age.values) if settings.legal_link_share else 0
        last = max(last, math.ceil(max(settings.earliest_age.values) + room + margin))
    career = math.floor(min(settings.age.values) - half) - entry
    if isinstance(scenario, Amended):  # the books of one law pass to the next
        earlier = age_bands(scenario.before, margin)
        first, last = min(first, earlier.first_pension), max(last, earlier.last_retirement)
        career = earlier.career
    # A scheme's own data may have younger pensioners, and older people yet to claim.
    for own in starting_data(scenario):
        if own.pensioners is not None:
            first = int(
                np.flatnonzero(own.pensioners.within(np.arange(count)).any(axis=1)).min(
                    initial=first
                )
            )
        if own.total_balance is not None:
            last = (
                int(
                    np.flatnonzero(own.total_balance.within(np.arange(count)).any(axis=1)).max(
                        initial=last - 1
                    )
                )
                + 1
            )
    return Ages(
        entry=entry,
        first_pension=max(first, entry + 1),
        last_retirement=min(last, count - 1),
        count=count,
        career=career,
        groups=2 * (FIFTHS if scenario.labour.pay_differs else 1),
    )


def retired_share(ages: Array, retirement_age: Array, spread: float) -> Array:
    """`clip(age + 1 - r, 0, 1)`, averaged over r within `spread` around `retirement_age`."""
    past = ages + 1 - retirement_age
    if spread < _NO_SPREAD:
        return np.clip(past, 0, 1)
    past = np.clip(past, -spread / 2, 1 + spread / 2)
    share = (_ramp_area(past + spread / 2) - _ramp_area(past - spread / 2)) / spread
    return np.where(past == 1 + spread / 2, 1.0, np.clip(share, 0, 1))


def _ramp_area(x: Array) -> Array:
    within = np.clip(x, 0, 1)
    return np.asarray(within**2 / 2 + np.maximum(x - 1, 0))


def cohort_differences(age: BySex, years: Array, bands: Ages) -> Array | None:
    """Where the age is set by year of birth: each retiring cohort's less the year's, as [year, age, sex, 1]."""
    sexes, years, ages = (
        (age.female, age.male),
        years[:, None, None, None],
        bands.of(bands.retiring),
    )
    if not any(isinstance(each, ByBirth) for each in sexes):
        return None
    own = (
        each.of_age(years, ages) - each.at(years)
        if isinstance(each, ByBirth)
        else 0 * (years + ages)
        for each in sexes
    )
    return np.concatenate(list(own), axis=2)


def mean_age(year: Year) -> Array:
    """The mean age of retirement of both sexes, once those who would go too early have waited."""
    age, half = year.retirement_age, year.outlook.retirement_spread / 2
    if year.outlook.earliest_age is not None:
        wait = year.value(year.outlook.earliest_age) + year.legal_rise - age
        some = np.clip(wait + half, 0, 2 * half)
        age = age + ratio(some**2, 4 * half, otherwise=0) + np.maximum(wait - half, 0)
    return np.asarray(total(age) / age.shape[-2])


def carried(retired: Array) -> Array:
    """Last year's retired shares [..., retiring age, sex, path], a year older."""
    older = np.zeros(retired.shape)
    older[..., 1:, :, :] = retired[..., :-1, :, :]
    return older


class Retirement:
    """Steps the retired shares of one block of paths. They never fall within a cohort."""

    def __init__(
        self, scenario: Scenario, years: Array, start_row: int, bands: Ages, survival: Array
    ) -> None:
        self.settings = settings = scenario.retirement
        self.bands = bands
        self.start_row, self.ages = start_row, bands.of(bands.retiring)
        self.limits = settings.limits(bands.entry, bands.count)
        self.scheduled = settings.age.at(years)[:, None, :, None]
        self.by_cohort = cohort_differences(settings.age, years, bands)
        own_ages = self.scheduled if self.by_cohort is None else self.scheduled + self.by_cohort
        self.scheduled_shares = retired_share(self.ages, own_ages, settings.spread)
        earliest = settings.earliest_age
        self.earliest = None if earliest is None else earliest.at(years)[:, None, None, None]
        # What the links have added to the scheduled age, and to the legal ages.
        self.shift = self.legal_rise = _NONE
        self.age, self.retired = self.scheduled[0], self._allowed(0, self.scheduled_shares[0])
        changed = (np.diff(self.scheduled, axis=0, prepend=self.scheduled[:1]) != 0).any(
            axis=(1, 2, 3)
        )
        self._prepare_links(scenario, years, survival)

        self.earlier: Retirement | None = None  # under the law before a reform
        self.reform_row = 0
        self.inherited_shift: Array | None = (
            None  # what the earlier law's link gave beyond this one
        )
        if isinstance(scenario, Amended) and settings != scenario.before.retirement:
            self.earlier = earlier = Retirement(scenario.before, years, start_row, bands, survival)
            self.reform_row = max(scenario.enacted - int(years[0]), start_row + 1)
            self.age, self.retired = earlier.age, earlier.retired
            changed[self.reform_row] = True
            if earlier.settings.is_linked and not settings.is_linked:
                self.limits = (
                    min(self.limits[0], earlier.limits[0]),
                    max(self.limits[1], earlier.limits[1]),
                )
        # Once the age has stood for as long as a cohort takes to retire, nothing changes.
        self.settled = (
            np.convolve(changed, np.ones(len(self.ages) + 1))[: len(changed)] == 0
        ).tolist()

    def _prepare_links(self, scenario: Scenario, years: Array, survival: Array) -> None:
        settings = self.settings
        linked_from = settings.link_from or scenario.start
        self.link_row = math.inf if settings.link == "none" else linked_from - years[0]
        # What the link holds on to: life expectancy, or the retired share of adults.
        self.anchor: Array | None = None
        if settings.target_ratio is not None:
            self.anchor = np.array(settings.target_ratio / (1 + settings.target_ratio))
        if settings.link == "life_expectancy":
            self.expectancy = _life_expectancy(survival, float(settings.age.at(linked_from).mean()))
        self.legal_row = math.inf  # the last year before gains in life count
        self.last_expectancy: Array | None = None
        if settings.legal_link_share is not None:
            self.legal_shares = settings.legal_link_share.at(years)
            self.legal_row = row = self._last_unlinked(self.legal_shares)
            # A reform that adds to a link measures life at the age at which the law already does.
            if isinstance(scenario, Amended) and (
                old := scenario.before.retirement.legal_link_share
            ):
                row = self._last_unlinked(old.at(years))
            self.legal_expectancy = _life_expectancy(survival, float(self.scheduled[row].mean()))

    def _last_unlinked(self, shares: Array) -> int:
        return self.start_row + int(np.argmax(shares[self.start_row + 1 :] != 0))

    def central(self, people: Array) -> tuple[Array, Array, Array]:
        """Each year's mean age, retired shares and legal rise. It is left standing in the start year."""
        laws, start = [self, *filter(None, [self.earlier])], self.start_row
        ages, retired = (
            self.scheduled.copy(),
            self._allowed(slice(None), self.scheduled_shares).copy(),
        )
        if (earlier := self.earlier) is not None:
            past = slice(self.reform_row)
            ages[past], retired[past] = (
                earlier.scheduled[past],
                earlier._allowed(past, earlier.scheduled_shares[past]),
            )
        for age in range(1, retired.shape[1]):
            np.maximum(retired[1:, age], retired[:-1, age - 1], out=retired[1:, age])
        for law in laws:
            law.age, law.retired = ages[start - 1].copy(), retired[start - 1].copy()
        self.step(start, people[start])
        rises, later = np.zeros((len(ages), 1, 1, 1)), self.fork()
        for row in range(start, len(ages)) if any(law.settings.is_linked for law in laws) else ():
            if row > start:
                later.step(row, people[row])
            ages[row], retired[row], rises[row] = later.age, later.retired, later.legal_rise
        return ages, retired, rises

    def fork(self) -> "Retirement":
        """A copy that can be stepped on its own."""
        return copied(self, earlier=self.earlier and self.earlier.fork())

    def step(self, row: int, people: Array, mortality_weights: Array | None = None) -> None:
        if self.earlier is None or row >= self.reform_row:
            self._step(row, people, mortality_weights)
            return
        # This law's own links run too, so that they know their base years.
        earlier, self.inherited_shift = self.earlier, None
        earlier.step(row, people, mortality_weights)
        self._step(row, people, mortality_weights)
        if self.settings.link != "dependency_ratio" and (earlier.shift != self.shift).any():
            self.inherited_shift = earlier.shift - self.shift
        self.age, self.retired, self.legal_rise = earlier.age, earlier.retired, earlier.legal_rise

    def _step(self, row: int, people: Array, weights: Array | None) -> None:
        if row >= self.legal_row:
            self._link_legal_ages(row, weights)
        moved = self.legal_rise is not _NONE or self.inherited_shift is not None
        if row < self.link_row and not moved:
            if self.earliest is not None or self.by_cohort is not None or not self.settled[row]:
                self.age = self.scheduled[row]
                allowed = self._allowed(row, self.scheduled_shares[row])
                self.retired = np.maximum(carried(self.retired), allowed)
            return
        before = carried(self.retired)
        if row >= self.link_row and self.settings.link == "life_expectancy":
            self.shift = self._share_of_gain(row, weights)
        elif row >= self.link_row:
            self.shift = self._holding_ratio(row, people, before)
        age = self.scheduled[row] + self.shift + self.settings.follows * self.legal_rise
        if self.inherited_shift is not None:
            age = age + self.inherited_shift
        self.age = np.clip(age, *self.limits)
        own_ages = self.age if self.by_cohort is None else self.age + self.by_cohort[row]
        shares = retired_share(self.ages, own_ages, self.settings.spread)
        self.retired = np.maximum(before, self._allowed(row, shares))

    def _allowed(self, row: int | slice, shares: Array) -> Array:
        """Those who would retire before the earliest legal age wait for it."""
        if self.earliest is None:
            return shares
        earliest = np.minimum(self.earliest[row] + self.legal_rise, self.bands.last_retirement)
        return np.where(self.ages + 1 > earliest, np.minimum(shares, self.ages + 1 - earliest), 0)

    def _link_legal_ages(self, row: int, weights: Array | None) -> None:
        table = self.legal_expectancy[row]
        now = table[:1] if weights is None else table @ weights
        if self.last_expectancy is not None:
            self.legal_rise = self.legal_rise + self.legal_shares[row] * (
                now - self.last_expectancy
            )
        self.last_expectancy = now

    def _share_of_gain(self, row: int, weights: Array | None) -> Array:
        now: Array = self.expectancy[row, :1] if weights is None else self.expectancy[row] @ weights
        if self.anchor is None:
            self.anchor = now
        return self.settings.link_share * (now - self.anchor)

    def _holding_ratio(self, row: int, people: Array, before: Array) -> Array:
        """The shift in the age that keeps retired over working adults as it was (Knell, eq. 2.14)."""
        bands, scheduled = self.bands, self.scheduled[row]
        adults, retiring = total(people[bands.entry :]), people[bands.retiring]
        older = total(people[bands.retiring.stop :])

        def retired(shift: Array) -> Array:
            age = np.clip(scheduled + shift, *self.limits)
            shares = np.maximum(before, retired_share(self.ages, age, self.settings.spread))
            return (older + total(retiring * shares)) / adults

        if self.anchor is None:
            self.anchor = retired(np.zeros((1, 1, 1)))
            return np.zeros((1, 1, 1))
        target = self.anchor

        def excess(shift: Array) -> tuple[Array, Array]:
            here = retired(shift)
            return here - target, (retired(shift + _STEP) - here) / _STEP

        # A rise of one year stops all retirement, and those already retired stay so.
        last = (self.age - scheduled).max(axis=1, keepdims=True) + 0 * adults
        high = np.minimum(last + 1, self.limits[1] - scheduled.min())
        low = np.minimum(self.limits[0] - scheduled.max(), high)
        low = np.where(retired(high) >= target, high, low)
        high = np.where(retired(low) <= target, low, high)
        return np.clip(falling_roots(excess, low, high, np.clip(last, low, high), 1e-8), low, high)


def _life_expectancy(survival: Array, age: float) -> Array:
    """Period life expectancy at a fractional age, up to a constant, as [year, level of mortality]."""
    years_left = annuity_due(survival, 1.0, cohort_weight=0).mean(axis=2)
    below, above = math.floor(age), math.ceil(age)
    return np.asarray(
        years_left[:, below] + (age - below) * (years_left[:, above] - years_left[:, below])
    )
