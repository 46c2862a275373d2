"""Pensions that pass to a partner."""

from functools import cache
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, StrictBool

from pensionlab.benefits.base import Basis, BenefitRule, Bequest, Book, Books, Values
from pensionlab.core import parameters
from pensionlab.core.arrays import Array, aged, ratio, share_higher, widened
from pensionlab.core.lazy import table
from pensionlab.core.parameters import (
    WAGES,
    Absent,
    BySex,
    Index,
    Number,
    Role,
    Schedule,
    both_sexes,
    index,
)
from pensionlab.core.timeline import Year
from pensionlab.demography.life_table import cohort_sum

# Our assumption: men more often die first, and fewer of either sex are partnered with age.
_PARTNERED = BySex(
    female=Schedule((60, 80, 100), (0.65, 0.3, 0.03)),
    male=Schedule((60, 80, 100), (0.75, 0.65, 0.25)),
)
_UNLIKE = 0.7  # our assumption: the standard deviation of the log of one partner's pension over the other's


class Survivor(BenefitRule):
    """Part of the pillar's old-age pensions passes to a partner of the other sex and the same fifth of pay."""

    old_age: ClassVar[bool] = False
    follows_pensions: ClassVar[bool] = True
    rule: Literal["survivor"]
    share: Annotated[Schedule, parameters.share("Part of the pension passed on", over="year")]
    partnered: Annotated[
        BySex, parameters.share("Pensioners who leave a partner", over="age", by_sex=True)
    ] = _PARTNERED
    offset: Annotated[
        float, parameters.share("Part of the survivor's own pension that is taken off")
    ] = 0.0
    take_up: Annotated[
        BySex | None,
        parameters.share(
            "Multiplies that for widows and widowers, as for a test of income or for orphans",
            "factor",
            0,
            3,
            "year",
            True,
        ),
        Absent(both_sexes(1)),
    ] = None
    age_gap: Annotated[
        int, Number("By which men are older than their partners", "years", 0, 20, whole=True)
    ] = 0
    before_retirement: StrictBool = Field(
        False,
        description="Those who die before retiring also leave a part of the pension earned so far",
    )
    indexation: Annotated[Index, index("How survivors' pensions are raised"), Role.INDEX] = WAGES

    def undated(self) -> Self:
        return self  # what passes on depends on its dates

    def open_book(self, basis: Basis) -> Book["Survivor"]:
        return _SurvivorBook(self, self.by_its_dates(basis))


class _SurvivorBook(Book[Survivor]):
    state = Book.state | {"paid": "adult"}

    def __init__(self, rule: Survivor, basis: Basis) -> None:
        super().__init__(rule, basis)
        self.partnered = self.outlook.groups.each(
            rule.partnered.at(np.arange(self.ages.count))[..., None]
        )

    @table
    def part(self) -> Array:
        """What passes on, by the deceased's year, age and group."""
        rule, outlook = self.rule, self.outlook
        part: Array = outlook.value(rule.share) * self.accruing
        if rule.members is not None:
            ages = outlook.ages.of(slice(0, outlook.ages.count))
            part = part * rule.members.at(outlook.years[:, None, None, None] - ages)
        if rule.offset:
            part = part * self._left_by_offset()
        if rule.take_up is not None:
            part = part * rule.take_up.at(outlook.years)[:, None, ::-1, None]
        return outlook.groups.each(part)

    def _left_by_offset(self) -> Array:
        """By the deceased's year, age and sex: the part that the survivors' own pensions leave (Margrabe 1978)."""
        outlook, expected, ages = self.outlook, self.outlook, self.outlook.ages
        by_sex = outlook.groups.by_sex
        pay = ratio(
            by_sex(expected.earnings), by_sex(expected.people[:, ages.work]) * expected.wage, 0
        )
        lifetime = cohort_sum(pay, np.ones(pay.shape))[:, 0]
        own_over_theirs = ratio(lifetime[:, ::-1], lifetime, otherwise=1)
        entered = np.arange(len(pay))[:, None] + ages.entry - np.arange(ages.count)
        shares, which = np.unique(self.rule.share.at(outlook.years), return_inverse=True)
        taken = self.rule.offset * own_over_theirs
        sizes = np.linspace(-8, 8, 161)  # the log of that over the share passed on
        scores = _UNLIKE / 2 - sizes / _UNLIKE
        left = share_higher(-scores) - np.exp(sizes) * share_higher(_UNLIKE - scores)
        logs = np.log(np.maximum(ratio(taken, shares[:, None, None, None], 1), 1e-9))
        return np.asarray(
            np.interp(logs, sizes, left)[which[:, None], np.clip(entered, 0, len(pay) - 1)]
        )

    def _of_partners(self, cells: Array) -> Array:
        """Over any run of ages, what each age and group's partners have."""
        half, gap = self.outlook.groups.per_sex, self.rule.age_gap
        out, kept = np.zeros(cells.shape), cells.shape[-3] - gap
        out[..., :kept, :half, :] = cells[..., gap:, half:, :]
        out[..., gap:, half:, :] = cells[..., :kept, :half, :]
        return out

    def advance(self, year: Year, pillar: Books) -> None:
        """Runs before the old-age books, whose `paid` and rights are therefore still last year's."""
        survival, left = year.survival[self.band], year.ages.zeros(self.band)
        for book in pillar.values():
            if book.rule.old_age and not book.rule.tops_up:
                left = self._with(left, book.paid, book.band)
                if self.rule.before_retirement and (own := book.accrued_pension(year)) is not None:
                    left = self._with(left, own, year.ages.work)
        passing = (1 - survival) * (self.partnered * self.part[year.row])[self.band]
        growth = year.growth(self.rule.indexation)
        paid = widened(widened(self._of_partners(aged(left, passing)), self.paid), growth)
        paid[1:] += self.paid[:-1]
        paid *= survival
        paid *= growth
        self.paid = paid

    def _with(self, cells: Array, more: Array, band: slice) -> Array:
        """Add `more`, which covers `band`, in place unless `cells` has too few paths."""
        cells, first = widened(cells, more), band.start - self.band.start
        cells[max(first, 0) : first + len(more)] += more[max(-first, 0) :]
        return cells

    def widowed(self, year: Year) -> Array:
        return self._widowed[year.row]

    @table
    def _widowed(self) -> Array:
        """On the central path, and as if everyone had a pension to leave."""
        expected, ages, band = self.outlook, self.outlook.ages, self.band
        survival, people = expected.survival[:, band, :, :1], expected.people[:, band]
        leaving = people * (1 / np.maximum(survival, 1e-9) - 1) * self.partnered[band]
        if not self.rule.before_retirement:
            leaving = leaving * ages.padded(expected.retired, ages.pension)[:, band]
        share = ratio(
            self._of_partners(leaving * (self.part > 0).any(axis=1, keepdims=True)),
            people,
            otherwise=0,
        )
        for age in range(1, share.shape[1]):
            share[1:, age] += share[:-1, age - 1]
        return np.minimum(share, 1)

    def scale(self, factor: Array) -> None:
        self.paid = self.paid * factor

    def holdings(self, year: Year) -> tuple[Array, Array]:
        ages = year.ages
        younger = ages.first_pension - ages.entry
        return ages.padded(self.paid[:younger], slice(ages.entry, ages.first_pension))[
            ages.work
        ], self.paid[younger:]

    def _annuities(self, discount: Array) -> Array:
        expected = self.outlook
        return cohort_sum(1.0, expected.survival * expected.growth(self.rule.indexation) * discount)

    def present_values(self, discount: Array, bequest: Array | None = None) -> Values:
        later = self._annuities(discount) - 1
        return Values(later, later)

    def reversions(self, discount: Array, pillar: Books) -> dict[str, Values]:
        @cache
        def worth() -> Array:
            expected = self.outlook
            annuities = self._of_partners(expected.survival * self._annuities(discount))
            return self.partnered * self.part * expected.growth(self.rule.indexation) * annuities

        heirs = Bequest(self.rule, worth)
        return {
            name: values
            for name, book in pillar.items()
            if book.rule.old_age and (values := book.values(discount, heirs)) is not None
        }
