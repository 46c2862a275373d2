"""A share of pay for each year of work."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, model_validator

from pensionlab.benefits.early_late import AdjustedForAge
from pensionlab.benefits.pay_scale import PayScale, Slices, kinks
from pensionlab.benefits.service import Earned, Service
from pensionlab.core.arrays import Array, ratio
from pensionlab.core.parameters import (
    NO_LIMIT,
    WAGES,
    Absent,
    Index,
    Needs,
    Number,
    Role,
    Schedule,
    amount,
    constant,
    index,
    service,
    share,
)
from pensionlab.core.timeline import Year

_ONE = constant(1)
_OF_CAREER_PAY = ("best_years", "last_years", "revalued_until_age")
_TERMS = (*_OF_CAREER_PAY, "bands", "indexed_from_age", "max_pension", "formula_index_above")


def _whole_age(meaning: str) -> Number:
    return Number(meaning, "years", 1, 100, whole=True)


class DefinedBenefit(AdjustedForAge):
    """A share of career-average or final pay, or a flat amount, for each year of contributions."""

    rule: Literal["defined_benefit"]
    accrual: Annotated[
        Schedule, share("Pension earned by a year of work", "share of pay", 0, 0.9, "year")
    ]
    basis: Annotated[Literal["career", "final", "flat"], Role.NATURE] = Field(
        "career",
        description="Whether each year's pay counts, or the last year's alone, or the average wage for all",
    )
    revaluation: Annotated[
        Index, index("How past pay is raised until retirement; if flat, what the amount follows")
    ] = WAGES
    indexation: Annotated[Index, index("How pensions in payment are raised"), Role.INDEX] = WAGES
    bands: Slices = Field(
        None,
        description="Weights on slices of career-average pay, as [{ up_to = 0.2, weight = 0.9 }, { weight = 0.3 }]",
    )
    best_years: Annotated[Schedule | None, service("Pay is averaged over the best of these")] = None
    last_years: Annotated[
        Schedule | None, service("Or over those of the last calendar years before retiring")
    ] = None
    count_zeros: Annotated[StrictBool, Needs("best_years")] = Field(
        False, description="A career shorter than best_years is filled up with years of no pay"
    )
    revalued_until_age: Annotated[
        int | None,
        _whole_age("The formula is in money of this age, and later pay counts at face value"),
    ] = None
    indexed_from_age: Annotated[
        int | None,
        _whole_age("From this age the pension is indexed, though not yet drawn"),
        Needs("revalued_until_age"),
    ] = None
    max_pension: Annotated[
        Schedule | None, amount("The highest first pension", NO_LIMIT), Absent(constant(NO_LIMIT))
    ] = None
    max_pension_index: Annotated[
        Index | None,
        index("What that follows from the start year on; left out, wages"),
        Absent(WAGES),
        Needs("max_pension"),
    ] = None
    formula_index: Annotated[
        Index | None,
        index("What new pensions follow from the start year on; left out, wages"),
        Absent(WAGES),
    ] = None
    formula_index_above: Annotated[
        Schedule | None,
        amount("Progressive indexing: the pension on average pay up to this still follows wages"),
        Needs("formula_index"),
    ] = None

    @model_validator(mode="after")
    def _terms_fit_together(self) -> Self:
        if self.basis != "career":
            self._refuse_idle(_OF_CAREER_PAY, f'when basis is "{self.basis}". Remove it.')
        if self.basis == "flat":
            self._refuse_idle(("bands",), 'when basis is "flat". Remove it.')
        if self.best_years is not None:
            self.refuse(("last_years",), "beside best_years. Keep one.")
        return self

    # Final-pay rights are years of service, held at the average wage until they are converted.

    def accrued(self, year: Year, rate: Array) -> Array:
        if self.basis == "career":
            return year.earnings * year.value(self.accrual)
        wage = year.wage if self.basis == "final" else year.wage * year.relative(self.revaluation)
        return year.contributors * (year.value(self.accrual) * wage)

    def revalued(self, year: Year) -> Array:
        return year.growth(WAGES if self.basis == "final" else self.revaluation)

    def converted(self, year: Year, rights: Array) -> Array:
        if self.basis != "final":
            return self.age_factor(year)
        retiring = year.ages.retiring
        last_pay = year.outlook.relative_pay[retiring.start - 1 : retiring.stop - 1]
        in_wages = year.last_pay_unit * year.growth(self.revaluation) / year.wage
        return self.age_factor(year) * last_pay * in_wages

    def indexed(self, year: Year) -> Array:
        return year.growth(self.indexation)

    def award(self, year: Year) -> Array | None:
        factor = super().award(year)
        if self.formula_index is None or self.formula_index_above is not None:
            return factor
        lag = year.amount(_ONE, self.formula_index)
        return lag if factor is None else factor * lag

    def has_formula(self, scale: PayScale | None) -> bool:
        limited = self.basis == "final" and scale is not None
        return super().has_formula(scale) or limited or any(map(self.changed, _TERMS))

    def outside_the_formula(self) -> set[str]:
        index = set() if self.indexed_from_age else {"indexation"}
        return index | (super().outside_the_formula() if self.max_pension is None else set())

    @property
    def first_indexed_at(self) -> int | None:
        return self.indexed_from_age

    @property
    def one_amount(self) -> str | None:
        return "revaluation" if self.basis == "flat" else None

    def yearly_accrual(self, careers: Service) -> Array:
        return careers.mean_of(careers.outlook.value(self.accrual))

    def earned(self, careers: Service, scale: PayScale | None) -> Earned:
        """Years that count, times the weighted mean pay. All is in money of the year of retirement."""
        years = careers.years + self.credited(careers)
        booked, mean, wage = self._mean_pay(careers, scale, years)
        if self.count_zeros and self.best_years is not None:
            years = np.maximum(years, careers.law(self.best_years))
        pension = self._weighted(careers, scale, mean, wage)
        pension = pension * (self.counted(careers, years) * self.length_factor(careers))
        if self.max_pension is not None:
            pension = np.minimum(pension, self._most(careers, self.max_pension))
        return self.if_qualified(careers, booked, pension)

    def _mean_pay(
        self, careers: Service, scale: PayScale | None, years: Array
    ) -> tuple[Array, Array, Array]:
        """The ledger's sum of pay, the formula's mean pay, and the average wage of its bands."""
        expected = careers.outlook
        wage, index = careers.when_retiring(expected.wage), careers.level(self.revaluation)
        if self.basis == "flat":
            flat = wage * careers.when_retiring(expected.relative(self.revaluation))
            return careers.years * flat, flat, wage
        pay, raised = careers.pay(scale), careers.when_retiring(index)
        revalued = pay / careers.along(index)[..., None]
        if self.basis == "final":
            last = (..., careers.length - 1, slice(None))
            unlimited = (careers.pay(None) / careers.along(index)[..., None])[last]
            return careers.years * unlimited * raised, revalued[last] * raised, wage
        booked = summed = careers.summed(revalued) * raised
        if (age := self.revalued_until_age) is not None:
            prices = expected.economy.prices
            at_face = pay * careers.along(prices)[..., None] / careers.at_age(prices * index, age)
            later = careers.since[:, None] + careers.outlook.ages.entry > age
            revalued, since = np.where(later, at_face, revalued), self._growth_since(careers, age)
            raised, wage = (careers.at_age(each, age) * since for each in (index, expected.wage))
            summed = careers.summed(revalued) * raised
        if self.last_years is not None:
            return booked, careers.last_mean(revalued, careers.law(self.last_years)) * raised, wage
        if self.best_years is None:
            return booked, ratio(self.with_credits(careers, summed), years, otherwise=0), wage
        best = careers.law(self.best_years)
        counted = best if self.count_zeros else np.minimum(best, careers.years)
        return booked, ratio(careers.best(revalued, best) * raised, counted, otherwise=0), wage

    def _growth_since(self, careers: Service, age: int) -> Array:
        """What becomes by retirement of a sum of money that is fixed at `age`, in real terms."""
        prices = careers.outlook.economy.prices
        if self.indexed_from_age is None:
            return careers.at_age(prices, age) / careers.when_retiring(prices)
        index = careers.level(self.indexation)
        eroded = careers.at_age(prices, age) / careers.at_age(prices * index, self.indexed_from_age)
        return eroded * careers.when_retiring(index)

    def _weighted(
        self, careers: Service, scale: PayScale | None, mean: Array, wage: Array
    ) -> Array:
        expected = careers.outlook

        # The terms are those of the year in which the pension is first indexed.
        def term(table: Array) -> Array:
            age = self.indexed_from_age
            return careers.when_retiring(table) if age is None else careers.at_age(table, age)

        def banded(pay: Array) -> Array:
            if self.bands is None:
                return pay
            parts = kinks(self.bands, expected)
            return np.asarray(sum(term(w) * np.minimum(pay, term(end) * wage) for end, w in parts))

        whole = banded(mean)
        if self.formula_index_above is None:
            return whole
        # The pension at the ceiling follows the index, and those in between move in proportion.
        most = NO_LIMIT if scale is None else sum(w * end for end, w in scale.kinks(expected))
        kept = banded(term(expected.value(self.formula_index_above)) * wage)
        top = banded(term(most * careers.outlook.ones) * wage)
        lag = term(expected.amount(_ONE, self.formula_index))
        rest = np.maximum(ratio(lag * top - kept, top - kept, otherwise=1), 0)
        return np.asarray(np.minimum(whole, kept) + rest * np.maximum(whole - kept, 0))

    def _most(self, careers: Service, highest: Schedule) -> Array:
        """The sum of pay that earns the highest pension, after any factors for age and year."""
        expected, groups = careers.outlook, careers.groups
        factors = self.age_factor(expected) * careers.outlook.ones
        for factor in (self.award(expected), self.life_factors(expected)):
            factors = factors if factor is None else factors * factor[..., :1]
        each = careers.when_retiring(groups.of_sex(factors)) * self.yearly_accrual(careers)
        most = expected.amount(highest, self.max_pension_index) * expected.wage
        return ratio(careers.when_retiring(most), each, otherwise=np.inf)
