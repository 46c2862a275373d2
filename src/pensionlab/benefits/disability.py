"""Disability pensions, by prevalence at working ages."""

from typing import Annotated, ClassVar, Literal

import numpy as np

from pensionlab.benefits.base import Basis, Book, Books
from pensionlab.benefits.set_amount import SetAmount, SetAmountBook
from pensionlab.core.arrays import Array, aged, ratio
from pensionlab.core.parameters import BySex, Schedule, share
from pensionlab.core.timeline import Year


class Disability(SetAmount):
    """A share of the average wage for the disabled until they retire, charged as it falls due."""

    old_age: ClassVar[bool] = False
    rule: Literal["disability"]
    prevalence: Annotated[
        BySex,
        share("Those who draw it", "share of the insured not retired", over="age", by_sex=True),
    ]
    incidence: Annotated[
        Schedule | None, share("Multiplies the number of new awards", "factor", 0, 5, "year")
    ] = None

    def open_book(self, basis: Basis) -> Book["Disability"]:
        return _DisabilityBook(self, basis)


class _DisabilityBook(SetAmountBook[Disability]):
    """Prevalence builds up within a cohort, so that a closed rule still pays its old awards."""

    state = SetAmountBook.state | dict.fromkeys(("paid", "drawing", "full_pensions"), "work")

    def __init__(self, rule: Disability, basis: Basis) -> None:
        super().__init__(rule, basis)
        prevalence = rule.prevalence.at(np.arange(self.band.start, self.band.stop))[..., None]
        prevalence = self.outlook.groups.each(prevalence)
        change = np.diff(prevalence, axis=0, prepend=0)
        self.onsets = np.maximum(change, 0)
        self.remaining = np.minimum(ratio(prevalence, prevalence - change, otherwise=1), 1)
        self.drawing = self.full_pensions = self.paid

    def advance(self, year: Year, pillar: Books) -> None:
        awards = self.onsets * self.accruing[year.row]
        if self.rule.incidence is not None:
            awards = awards * year.value(self.rule.incidence)
        if self.outlook.insured is not None:
            awards = awards * self.outlook.insured[year.row]
        self.drawing = aged(self.drawing, self.remaining) + awards
        remaining = self.remaining
        if self.drifts:
            growth, size = self.step_amount(year)
            remaining, awards = remaining * growth, awards * size
        if self.fit is not None:
            awards = awards * self.fit
        self.full_pensions = aged(self.full_pensions, remaining) + awards
        pension = year.value(self.rule.level) * year.wage
        self.paid = year.people[self.band] * (year.working * self.full_pensions) * pension

    def scale(self, factor: Array) -> None:
        self.full_pensions = self.full_pensions * factor
        self.paid = self.paid * factor

    def recipients(self, year: Year) -> Array:
        return year.people[self.band] * (year.working * self.drawing)
