"""The same pension for every retired resident."""

from typing import Literal, cast

import numpy as np

from pensionlab.benefits.base import Basis, Book, Books, Values
from pensionlab.benefits.set_amount import RetireesBook, SetForRetirees
from pensionlab.benefits.valuation import old_age_values
from pensionlab.core.arrays import Array, aged, ratio
from pensionlab.core.timeline import Year


class Flat(SetForRetirees):
    """A share of the average wage for each retired resident, earned evenly over working age."""

    rule: Literal["flat"]

    @property
    def one_amount(self) -> str:
        return "revaluation"

    def open_book(self, basis: Basis) -> Book["Flat"]:
        return _FlatBook(self, basis)


class _FlatBook(RetireesBook[Flat]):
    """Holds the part of a full pension that each resident of a cohort has earned."""

    state = RetireesBook.state | {"earned": None, "units": "pension"}

    def __init__(self, rule: Flat, basis: Basis) -> None:
        super().__init__(rule, basis)
        ages = self.ages
        served = np.clip((ages.of(slice(0, ages.count)) + 1 - ages.entry) / ages.career, 0, 1)
        self.yearly_part = np.diff(served, axis=0, prepend=0)[ages.work]
        # Someone who retires before the scheduled age still gets a whole pension.
        self.served = served[ages.first_pension - 1 : -1]
        self.earned = ages.zeros(slice(0, ages.count))
        self.units = self.paid  # retired residents x part earned x average wage

    def advance(self, year: Year, pillar: Books) -> None:
        self.earned = aged(self.earned, year.outlook.ones[year.row])
        part = self.earned[self.band] / self.served
        if self.by_years is not None:
            part = part * self.by_years.part(cast(int, year.row))
        self.units = year.people[self.band] * (self.step_held(year) * part) * year.wage
        self.paid = self.units * year.value(self.rule.level)

    def new_rights(self, year: Year, rate: Array) -> Array:
        part = self.yearly_part * self.accruing[year.row]
        return year.people[..., year.ages.work, :, :] * year.working * part * self.unit(year)

    def accrue(self, year: Year, rate: Array, part: Array | None) -> None:
        earned = self.yearly_part * self.accruing[year.row] * (1 if part is None else part)
        self.earned = self.earned + year.ages.padded(earned, year.ages.work)

    def scale(self, factor: Array) -> None:
        self.earned = self.earned * factor
        self.units = self.units * factor
        self.paid = self.paid * factor

    def scale_pensions(self, factor: Array) -> None:
        assert self.held is not None
        self.held, self.drifts = self.held * factor, True
        self.units, self.paid = self.units * factor, self.paid * factor

    def forfeit(self, year: Year, kept: Array) -> None:
        self.earned = self.earned * (
            1 - year.ages.padded((1 - kept) * year.working, year.ages.work)
        )

    def holdings(self, year: Year) -> tuple[Array, Array]:
        work = year.ages.work
        return year.people[work] * (year.working * self.earned[work]) * self.unit(year), self.units

    def present_values(self, discount: Array, bequest: Array | None = None) -> Values:
        expected = self.outlook
        factor = self.award(expected)
        if self.by_years is not None:
            factor = self.by_years.factor * (1 if factor is None else factor)
        return old_age_values(
            self.outlook,
            discount,
            self.basis.first_valued,
            rights_growth=self.rule.revalued(expected) * expected.survival,
            conversion=self.outlook.ones if factor is None else factor,
            indexation=self.rule.indexed(expected),
            payment=expected.value(self.rule.level),
            bequest=bequest,
        )

    def recipients(self, year: Year) -> Array:
        entitled = self.paid[..., : year.retired.shape[-1]] > 0
        share = 1 if self.by_years is None else self.by_years.drawing(cast(int, year.row))
        return year.people[self.band] * (year.retired * entitled * share)

    def awards(self, year: Year) -> tuple[Array, Array]:
        amounts, people = super().awards(year)
        return amounts, people if self.by_years is None else people * self.by_years.joining[
            year.row
        ]

    def per_retiree(self, year: Year) -> tuple[Array, Array | None]:
        each = ratio(self.paid, year.people[self.band] * year.retired, otherwise=0)
        if self.by_years is None or self.outlook.record.kinds == 1:
            return each, None
        return each, self.by_years.spread(cast(int, year.row))
