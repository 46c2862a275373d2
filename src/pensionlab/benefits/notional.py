"""Notional accounts (Knell 2014, eqs. 6.1-6.4)."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, model_validator

from pensionlab.benefits.awards import Awarded
from pensionlab.benefits.base import Basis, Book, NotionalTerms, Values
from pensionlab.benefits.contributory import COHORT_WEIGHT, AccountLedger, Contributory
from pensionlab.core import parameters
from pensionlab.core.arrays import Array
from pensionlab.core.lazy import table
from pensionlab.core.parameters import WAGES, Index, Needs, Number, Role, Schedule, index, share
from pensionlab.core.timeline import Outlook, Year
from pensionlab.demography.life_table import annuity_due


class Notional(Awarded, Contributory):
    """Contributions are credited to an unfunded account, which a divisor turns into a pension."""

    rule: Literal["notional"]
    revaluation: Annotated[Index, index("The notional interest rate")] = WAGES
    indexation: Annotated[
        Index | None,
        index("How pensions are raised, before the norm; left out, as revaluation"),
        Role.INDEX,
    ] = None
    cohort_weight: Annotated[float, COHORT_WEIGHT] = 0.0
    norm: Annotated[
        float, share("Interest paid in advance and taken off indexation", "a year", -0.1, 0.1)
    ] = 0.0
    deduct_norm: StrictBool = Field(
        True, description="If false, the norm is in the divisor but is not taken off indexation"
    )
    divisor: Annotated[
        Schedule | None,
        Number("As the law prints it, in place of the life table's", "years", 1, 80, "age"),
    ] = None
    divisor_year: Annotated[
        int | None,
        parameters.year(
            "The year for which it is printed, from which it moves with the life table's; left out, fixed"
        ),
        Needs("divisor"),
    ] = None
    inheritance_gains: StrictBool = Field(
        True, description="The accounts of those who die before retiring pass to their cohort"
    )

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        if self.refund_at_death:
            self._refuse_idle(("inheritance_gains",), "when refund_at_death is true.")
        return self

    def ends_at_death(self) -> bool:
        return self.refund_at_death or not self.inheritance_gains

    def _value_of(self, key: str) -> Any:
        return (
            self.indexation or self.revaluation if key == "indexation" else super()._value_of(key)
        )

    @property
    def norm_taken(self) -> float:
        return self.norm * self.deduct_norm

    def indexed_by(self, index: Index, for_good: bool) -> tuple[Index, dict[str, object]]:
        # Where the law's own index returns, the norm is still taken off, so these years get it back.
        return (index, {"deduct_norm": False}) if for_good else (index.plus(self.norm_taken), {})

    def notional_terms(self) -> NotionalTerms:
        return self

    def annuities(self, outlook: Outlook) -> Array:
        by_sex = outlook.groups.of_sex(outlook.life_table)
        fair = outlook.groups.each(annuity_due(by_sex, 1 / (1 + self.norm), self.cohort_weight))
        if self.divisor is None:
            return fair
        both = fair.mean(axis=2, keepdims=True)
        base = both[
            int(
                np.clip(
                    (self.divisor_year or outlook.start_year) - outlook.years[0], 0, len(fair) - 1
                )
            )
        ]
        # Beyond the printed ages it falls as the life table's does.
        ages, printed = np.arange(fair.shape[1]), self.divisor
        nearest = np.clip(
            ages, *(printed.points[0], printed.points[-1]) if printed.points else (0, None)
        )
        by_age = printed.at(ages)[:, None, None] * base[..., :1] / base[nearest, :, :1]
        moved = both / base[..., :1] if self.divisor_year else np.ones(fair[..., :1].shape)
        return np.asarray(by_age * moved * np.ones((fair.shape[2], 1)))

    def accrued(self, year: Year, rate: Array) -> Array:
        return year.earnings * (rate * year.value(self.credited_share))

    def revalued(self, year: Year) -> Array:
        return year.growth(self.revaluation)

    def indexed(self, year: Year) -> Array:
        chosen = self.revaluation if self.indexation is None else self.indexation
        return year.growth(chosen) / (1 + self.norm_taken)

    def open_book(self, basis: Basis) -> Book["Notional"]:
        return _NotionalLedger(self, basis)


class _NotionalLedger(AccountLedger[Notional]):
    def book_values(self) -> Values:
        """Accounts at their balance and pensions at the divisor, unless the two no longer match."""
        return self._book_values

    @table
    def _book_values(self) -> Values:
        rule, expected = self.rule, self.outlook
        prices = divisors = self.annuities
        worth = np.ones((*divisors.shape[:-1], 1))
        if not rule.deduct_norm or rule.divisor is not None:
            against_accounts = rule.indexed(expected) / rule.revalued(expected)
            prices = annuity_due(self.outlook.life_table, against_accounts, rule.cohort_weight)
            usual_age = np.rint(expected.retirement_age).astype(int)
            worth = worth * np.take_along_axis(prices / divisors, usual_age, axis=1)
        if (factor := self.award(expected)) is not None:
            worth = worth * factor
        later, valued = np.zeros(prices.shape), slice(self.outlook.start_row, None)
        np.subtract(prices[valued], 1, out=later[valued])  # the past's pages are never touched
        return Values(worth, later)
