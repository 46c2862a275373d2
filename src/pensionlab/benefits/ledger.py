"""The one ledger of earnings-related benefits: accrue, revalue, convert, index."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Annotated, ClassVar, Self, TypeVar, cast

import numpy as np
from pydantic import model_validator

from pensionlab.benefits.base import Basis, BenefitRule, Book, Books, State, Values
from pensionlab.benefits.inherited import Inherited
from pensionlab.benefits.pay_scale import PayScale
from pensionlab.benefits.qualifying import CreditedPay
from pensionlab.benefits.service import Earned, Service
from pensionlab.benefits.valuation import old_age_values
from pensionlab.core.arrays import Array, aged, ratio, widened
from pensionlab.core.parameters import (
    Absent,
    KeyProblem,
    Needs,
    Number,
    Role,
    Schedule,
    constant,
    share,
)
from pensionlab.core.timeline import Year


class EarningsRelated(CreditedPay, BenefitRule):
    """A rule that fills in the ledger's four steps. Each also serves the whole outlook."""

    earned_by_pay: ClassVar[bool] = True
    lump_sum_share: Annotated[
        Schedule | None,
        share("Part of a new pension that is given up for cash at retirement", over="year"),
        Absent(constant(0)),
    ] = None
    lump_sum_years: Annotated[
        float | None,
        Number(
            "Cash for each 1 of pension given up; left out, an account's balance", "years", 0, 60
        ),
        Needs("lump_sum_share"),
    ] = None
    inherited: Annotated[Inherited | None, Role.OBSERVED] = None

    @model_validator(mode="after")
    def _lump_sums_have_a_price(self) -> Self:
        if self.holds_assets:
            self.refuse(("lump_sum_years",), "here, since an account pays its balance. Remove it.")
        elif self.lump_sum_share and self.lump_sum_years is None and not self.credits_contributions:
            raise KeyProblem(
                "lump_sum_years", "is missing. Say how many years' pension the cash is, such as 12."
            )
        return self

    @model_validator(mode="after")
    def _only_accounts_have_balances(self) -> Self:
        if self.inherited and self.inherited.has_balances and not self.credits_contributions:
            raise KeyProblem(
                "inherited",
                "has balances, which only notional and account rules keep. Remove them.",
            )
        return self

    @property
    def own_data(self) -> Callable[[State, Year], State] | None:
        return self.inherited and self.inherited.over

    @abstractmethod
    def accrued(self, year: Year, rate: Array) -> Array:
        """The rights that the year's work earns, over work ages."""

    @abstractmethod
    def revalued(self, year: Year) -> Array:
        """The growth factor of rights not yet converted."""

    @abstractmethod
    def converted(self, year: Year, rights: Array) -> Array:
        """The yearly pension for each unit of `rights`, over the retiring ages."""

    @abstractmethod
    def indexed(self, year: Year) -> Array:
        """The growth factor of pensions in payment."""

    def refunds(self) -> bool:
        return False

    def ends_at_death(self) -> bool:
        """Whether the rights of those who die before retiring leave their cohort."""
        return True

    def has_formula(self, scale: PayScale | None) -> bool:
        return self.min_years is not None or self.credits_years

    def earned(self, careers: Service, scale: PayScale | None) -> Earned:
        """What whole careers earn. Only its ratio to the ledger's plain sum is used."""
        expected = careers.outlook
        level = expected.economy.compounded(self.revalued(expected) + 0 * expected.wage)
        pay = careers.pay(scale) / careers.along(level)[..., None]
        booked = careers.summed(pay) * careers.when_retiring(level)
        return self.if_qualified(careers, booked, self.with_credits(careers, booked))

    def with_credits(self, careers: Service, pay: Array) -> Array:
        """A career's revalued pay, with that of its credited years."""
        if not self.credits_years:
            return pay
        if self.credited_pay is None:
            return pay * (1 + ratio(self.credited(careers), careers.years, otherwise=0))
        wage = careers.when_retiring(careers.outlook.wage)
        return pay + self.credited(careers) * careers.law(self.credited_pay) * wage

    def if_qualified(self, careers: Service, booked: Array, pension: Array) -> Earned:
        qualified, cash = self.qualified(careers), self.cash_if_short(careers)
        refunded = None if cash is None else booked * (1 - qualified) * cash
        # Of a kind that expects a tenth of a year's contributions, one in ten has any.
        drawing = qualified * np.where(careers.years > 1e-6, np.minimum(careers.years, 1), 0)
        return Earned(booked, pension * qualified, drawing, refunded)

    def cash_if_short(self, careers: Service) -> Array | float | None:
        """For each unit of rights of those who lack `min_years`."""
        return self.refund_if_short or None

    def open_book(self, basis: Basis) -> Book[Self]:
        return Ledger(self, basis)


Rule = TypeVar("Rule", bound=EarningsRelated, covariant=True)


class Ledger(Book[Rule]):
    """Rights over work ages and pensions over pension ages."""

    state = Book.state | {
        "rights": "work",
        "awarded": "retiring",
        "drawing": "pension",
        "covered": None,
    }

    def __init__(self, rule: Rule, basis: Basis) -> None:
        super().__init__(rule, basis)
        self.everyone_accrues = np.asarray((self.accruing == 1).all(axis=(1, 2, 3))).tolist()
        self.refunds, self.ends_at_death = rule.refunds(), rule.ends_at_death()
        self.rights, self.awarded = map(self.ages.zeros, (self.ages.work, self.ages.retiring))
        self.by_formula = self.has_formula
        self.some_lack = (
            rule.min_years is not None or self.outlook.record.kinds > 1
        )  # a pension from it
        # Where the scheme's own count is known: its pensioners, and its coverage over the scenario's.
        self.drawing: Array | None = None
        self.covered: Array | float = 1.0

    @property
    def coverage(self) -> Array | float:
        return self.covered * self.outlook.coverage

    def succeed(self, earlier: Self, row: int) -> None:
        super().succeed(earlier, row)
        self.some_lack = self.some_lack or earlier.some_lack

    def converted(self, year: Year, rights: Array) -> Array:
        return self.rule.converted(year, rights)

    def _at_retirement(self, year: Year, rights: Array) -> tuple[Array, Array | None]:
        """The yearly pension and any lump sum for each unit of `rights`, over the retiring ages."""
        rule, pension, cash = self.rule, self.converted(year, rights), None
        factor = self.award(year)
        if self.by_formula:
            formula = self.formula.factor[year.row]
            factor = formula if factor is None else factor * formula
        pension = pension if factor is None else pension * factor
        if rule.lump_sum_share is not None:
            given_up = year.value(rule.lump_sum_share)
            worth = factor if rule.lump_sum_years is None else pension * rule.lump_sum_years
            pension, cash = (
                pension * (1 - given_up),
                given_up if worth is None else given_up * worth,
            )
        if self.by_formula and (refund := self.formula.refund) is not None:
            cash = refund[year.row] if cash is None else cash + refund[year.row]
        return pension, cash

    def advance(self, year: Year, pillar: Books) -> None:
        ages = self.ages
        self._award(year, self._retire(year))
        paid = aged(self.paid, year.survival[ages.pension] * self.rule.indexed(year))
        self.paid = widened(paid, self.awarded)
        self.paid[ages.retiring_in_pension] += self.awarded

    def _award(self, year: Year, leaving: Array) -> None:
        pension, cash = self._at_retirement(year, leaving)
        self.awarded = leaving * pension
        self.lump_sums = None if cash is None else leaving * cash
        if self.lump_sums is not None:
            paid = self.ages.padded(self.lump_sums, self.ages.retiring)[self.ages.work]
            self.refunded = paid if self.refunded is None else self.refunded + paid

    def _retire(self, year: Year) -> Array:
        """Age and revalue the rights, and take out those of people who retire now."""
        ages, growth = self.ages, self.rule.revalued(year)
        self.refunded = None
        if self.refunds:
            self.refunded = aged(self.rights, (1 - year.survival[ages.work]) * growth)
        if self.ends_at_death:
            growth = year.survival[ages.work] * growth
        self.rights = widened(aged(self.rights, growth), year.retiring)
        if self.drawing is not None:
            joining = self._joining(year)
            self.drawing = widened(aged(self.drawing, year.survival[ages.pension]), joining)
            self.drawing[ages.retiring_in_pension] += joining
        leaving = self.rights[ages.retiring_in_work] * year.retiring
        self.rights[ages.retiring_in_work] -= leaving
        return leaving

    def new_rights(self, year: Year, rate: Array) -> Array:
        if self.basis.pay is not None:
            year = year.having(earnings=year.earnings * self.basis.pay.share(year))
        earned = self.rule.accrued(year, rate)
        if isinstance(year.row, int) and self.everyone_accrues[year.row]:
            return earned
        return earned * self.accruing[year.row]

    def accrue(self, year: Year, rate: Array, part: Array | None) -> None:
        if self.accrues[year.row]:
            earned = self.new_rights(year, rate)
            self.rights = self.rights + (earned if part is None else earned * part)

    def scale(self, factor: Array) -> None:
        self.rights = self.rights * factor
        self.paid = self.paid * factor
        self.awarded = self.awarded * factor
        if self.refunded is not None:
            self.refunded = self.refunded * factor
        if self.lump_sums is not None:
            self.lump_sums = self.lump_sums * factor

    def scale_pensions(self, factor: Array) -> None:
        self.paid = self.paid * factor
        self.awarded = self.awarded * factor[self.ages.retiring_in_pension]

    def forfeit(self, year: Year, kept: Array) -> None:
        self.rights = self.rights * kept

    def holdings(self, year: Year) -> tuple[Array, Array]:
        return self.rights, self.paid

    def present_values(self, discount: Array, bequest: Array | None = None) -> Values | None:
        expected, rule = self.outlook, self.rule
        growth = rule.revalued(expected)
        if self.ends_at_death:
            growth = growth * expected.survival
        pension, cash = self._at_retirement(expected, expected.people[:, expected.ages.retiring])
        return old_age_values(
            self.outlook,
            discount,
            self.basis.first_valued,
            rights_growth=growth,
            conversion=pension,
            cash=cash,
            indexation=rule.indexed(expected),
            bequest=bequest,
        )

    def recipients(self, year: Year) -> Array:
        # Unless retirement differs between paths, one path tells which cohorts have a pension.
        entitled = self.paid[..., : year.retired.shape[-1]] > 0
        if self.drawing is not None:
            return self.drawing * entitled
        share = self.coverage * (self.formula.drawing(cast(int, year.row)) if self.some_lack else 1)
        return year.members[self.band] * (year.retired * (entitled * share))

    def _joining(self, year: Year) -> Array:
        share = self.coverage * (self.formula.joining[year.row] if self.some_lack else 1)
        return year.members[year.ages.retiring] * (year.newly_retired * share)

    def awards(self, year: Year) -> tuple[Array, Array]:
        return self.awarded, self._joining(year)

    def accrued_pension(self, year: Year) -> Array | None:
        if self.rule.holds_assets or self.refunds or not self.rights.any():
            return None
        retiring = year.newly_retired + 1e-9
        pension, _ = self._at_retirement(year, year.people[self.ages.retiring])
        return np.asarray(self.rights * ((pension * retiring).sum(axis=0) / retiring.sum(axis=0)))

    def per_retiree(self, year: Year) -> tuple[Array, Array | None]:
        each = ratio(self.paid, year.members[self.band] * year.retired, otherwise=0)
        outlook, spread = self.outlook, None
        if outlook.groups.per_sex > 1 or outlook.record.kinds > 1:
            spread = self.formula.spread(cast(int, year.row))
        if outlook.coverage >= 1:
            return each / outlook.coverage, spread
        covered = np.array([1 / outlook.coverage, 0])[:, None, None]
        return each, covered if spread is None else spread * covered
