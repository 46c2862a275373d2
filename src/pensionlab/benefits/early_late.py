"""Reductions for early retirement and for a short career, and bonuses for late, shared by two rules."""

from abc import abstractmethod
from dataclasses import replace
from typing import Annotated

import numpy as np

from pensionlab.benefits.awards import Awarded
from pensionlab.benefits.ledger import EarningsRelated
from pensionlab.benefits.pay_scale import PayScale
from pensionlab.benefits.service import Earned, Service
from pensionlab.core.arrays import Array, ratio
from pensionlab.core.parameters import Needs, Role, Schedule, age, service, share
from pensionlab.core.timeline import Year

_OF_THE_AGE = {"normal_age", "early_reduction", "late_bonus", "late_bonus_until", "cohort_factor"}


class AdjustedForAge(Awarded, EarningsRelated):
    normal_age: Annotated[
        Schedule | None,
        age("Age at which the pension is neither reduced nor raised"),
        Role.LEGAL_AGE,
        Needs("early_reduction", "late_bonus"),
    ] = None
    early_reduction: Annotated[
        float,
        share("Cut for each year before the normal age", "share of the pension", high=0.25),
        Needs("normal_age"),
    ] = 0.0
    late_bonus: Annotated[
        float,
        share("Rise for each year after the normal age", "share of the pension", high=0.25),
        Needs("normal_age"),
    ] = 0.0
    late_bonus_until: Annotated[
        Schedule | None,
        age("Age beyond which no more is earned"),
        Role.LEGAL_AGE,
        Needs("late_bonus"),
    ] = None

    cohort_factor: Annotated[
        Schedule | None, share("Multiplies each cohort's pensions", "factor", 0, 5, "birth year")
    ] = None
    max_years: Annotated[Schedule | None, service("No more than these count")] = None
    full_years: Annotated[
        Schedule | None,
        service("A career shorter than this is reduced"),
        Needs("short_reduction", "long_bonus"),
    ] = None
    short_reduction: Annotated[
        float,
        share("Cut for each year that it lacks", "share of the pension", high=0.25),
        Needs("full_years"),
    ] = 0.0
    short_until_age: Annotated[
        Schedule | None,
        age("The years lacking count only as far as they fall before this age"),
        Role.LEGAL_AGE,
        Needs("short_reduction"),
    ] = None
    long_bonus: Annotated[
        float,
        share("Rise for each year beyond full_years", "share of the pension", high=0.25),
        Needs("full_years"),
    ] = 0.0

    def has_formula(self, scale: PayScale | None) -> bool:
        return (
            super().has_formula(scale) or self.max_years is not None or self.full_years is not None
        )

    def outside_the_formula(self) -> set[str]:
        return super().outside_the_formula() | _OF_THE_AGE

    def earned(self, careers: Service, scale: PayScale | None) -> Earned:
        plain, years = super().earned(careers, scale), careers.years + self.credited(careers)
        counted = ratio(self.counted(careers, years), years, otherwise=0)
        return replace(plain, pension=plain.pension * counted * self.length_factor(careers))

    def counted(self, careers: Service, years: Array) -> Array:
        return years if self.max_years is None else np.minimum(years, careers.law(self.max_years))

    def length_factor(self, careers: Service) -> Array | float:
        """For a career that is shorter or longer than `full_years`."""
        if self.full_years is None:
            return 1.0
        beyond = careers.years + self.credited(careers) - careers.law(self.full_years)
        lacking, expected = np.maximum(-beyond, 0), careers.outlook
        if self.short_until_age is not None:
            early = expected.legal_age(self.short_until_age) - expected.ages.of(
                expected.ages.retiring
            )
            lacking = np.minimum(lacking, np.maximum(careers.when_retiring(early), 0))
        return np.asarray(
            np.maximum(1 - self.short_reduction * lacking, 0)
            + self.long_bonus * np.maximum(beyond, 0)
        )

    @abstractmethod
    def yearly_accrual(self, careers: Service) -> Array:
        """The pension that a unit of revalued pay has earned, on average over each career."""

    def cash_if_short(self, careers: Service) -> Array | None:
        if not self.refund_if_short:
            return None
        return ratio(self.refund_if_short, self.yearly_accrual(careers), otherwise=0)

    def award(self, year: Year) -> Array | None:
        factor = super().award(year)
        if self.cohort_factor is None:
            return factor
        born = year.outlook.years[year.row, None, None, None] - year.ages.of(year.ages.retiring)
        return self.cohort_factor.at(born) * (1 if factor is None else factor)

    def age_factor(self, year: Year) -> Array:
        if self.normal_age is None:
            return year.outlook.ones[year.row]
        # Those who retire at 66.25 are booked at 66 and at 67, but are 66.25 in both.
        half = year.outlook.retirement_spread / 2
        booked = year.ages.of(year.ages.retiring)
        usual, by_cohort = year.retirement_age, year.outlook.cohort_ages
        usual = usual if by_cohort is None else usual + by_cohort[year.row]
        when = np.minimum(np.maximum(booked, usual - half), usual + half)
        if year.outlook.earliest_age is not None:
            when = np.maximum(when, year.legal_age(year.outlook.earliest_age))
        normal = year.legal_age(self.normal_age)
        if self.late_bonus_until is not None:
            when = np.minimum(when, np.maximum(year.legal_age(self.late_bonus_until), normal))
        late = when - normal
        return np.maximum(1 + late * np.where(late < 0, self.early_reduction, self.late_bonus), 0)
