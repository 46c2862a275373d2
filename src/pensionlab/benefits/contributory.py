"""What notional and funded accounts have in common."""

from abc import abstractmethod
from typing import Annotated, ClassVar, TypeVar

from numpy.typing import ArrayLike
from pydantic import Field, StrictBool

from pensionlab.benefits.ledger import EarningsRelated, Ledger
from pensionlab.benefits.valuation import pooled_price
from pensionlab.core.arrays import Array
from pensionlab.core.lazy import table
from pensionlab.core.parameters import Schedule, constant, share
from pensionlab.core.timeline import Outlook, Year

COHORT_WEIGHT = share("Weight of the cohort life table; the rest is on the period table")


class Contributory(EarningsRelated):
    credits_contributions: ClassVar[bool] = True

    credited_share: Annotated[
        Schedule, share("Part of the pillar's contribution_rate that is credited", over="year")
    ] = constant(1)
    unisex: StrictBool = Field(True, description="Whether both sexes get the same annuity")
    refund_at_death: StrictBool = Field(
        False, description="Pay out the accounts of those who die before retiring"
    )

    @abstractmethod
    def annuities(self, outlook: Outlook) -> Array:
        """The price of a pension of 1, as a table by group."""

    def refunds(self) -> bool:
        return self.refund_at_death

    def ends_at_death(self) -> bool:
        return self.refund_at_death

    def converted(self, year: Year, rights: Array) -> Array:
        """The part of the balance that buys the annuity."""
        return year.outlook.ones[year.row]

    def share_credited(self, years: ArrayLike) -> Array:
        return self.credited_share.at(years) * self.is_open(years)

    def outside_the_formula(self) -> set[str]:
        return super().outside_the_formula() | {"indexation", "deduct_norm"}


Rule = TypeVar("Rule", bound=Contributory, covariant=True)


class AccountLedger(Ledger[Rule]):
    """A ledger whose rights buy an annuity."""

    @table
    def annuities(self) -> Array:
        return self.rule.annuities(self.outlook)

    def converted(self, year: Year, rights: Array) -> Array:
        price = year.read(self.annuities, year.ages.retiring)
        return super().converted(year, rights) / pooled_price(
            price, rights, year.groups, self.rule.unisex
        )
