"""What flat, minimum and disability pensions share: an amount that the law sets, with its own indexes."""

from typing import Annotated, Any, Self, TypeVar

import numpy as np
from pydantic import model_validator

from pensionlab.benefits.awards import Awarded
from pensionlab.benefits.base import NOTHING, Basis, BenefitRule, Book, State
from pensionlab.benefits.pay_scale import PayScale
from pensionlab.benefits.qualifying import Qualifying
from pensionlab.benefits.service import Earned, Formula, Service
from pensionlab.core.arrays import Array, aged, ratio, widened
from pensionlab.core.parameters import (
    WAGES,
    Index,
    Needs,
    Role,
    Schedule,
    amount,
    index,
    service,
    share,
)
from pensionlab.core.timeline import Year


class SetAmount(Awarded, BenefitRule):
    own_keys = ("revaluation", "indexation")

    level: Annotated[Schedule, amount("The pension", 2)]
    revaluation: Annotated[
        Index | None, index("What the amount follows from the start year on; left out, wages")
    ] = None
    indexation: Annotated[
        Index | None,
        index("How pensions in payment are raised; left out, as revaluation"),
        Role.INDEX,
    ] = None

    @property
    def follows_wages(self) -> bool:
        """Whether everyone gets `level` times this year's average wage."""
        return not (
            self.revaluation or self.indexation or self.award_factor or self.life_coefficient
        )

    def _value_of(self, key: str) -> Any:
        given = super()._value_of(key)
        return given or self.revaluation or WAGES if key in self.own_keys else given

    def revalued(self, year: Year) -> Array:
        return year.growth(self.revaluation or WAGES)

    def indexed(self, year: Year) -> Array:
        return year.growth(self.indexation or self.revaluation or WAGES)


Rule = TypeVar("Rule", bound=SetAmount, covariant=True)


class SetAmountBook(Book[Rule]):
    """Holds pensions as multiples of `level` times the average wage, from which an index lets them drift."""

    state = Book.state | {"drifts": None}

    def __init__(self, rule: Rule, basis: Basis) -> None:
        super().__init__(rule, basis)
        self.drifts = not rule.follows_wages

    def restore(self, state: State) -> None:
        super().restore(state | {"drifts": self.drifts or state["drifts"]})

    def step_amount(self, year: Year) -> tuple[Array, Array]:
        """Against wages: the growth of pensions in payment, and the size of a new one."""
        rule = self.rule
        drift, factor = year.relative(rule.revaluation or WAGES), self.award(year)
        return rule.indexed(year) / year.growth(WAGES), drift if factor is None else drift * factor

    def unit(self, year: Year) -> Array:
        """The money in a new pension at a `level` of 1."""
        index = self.rule.revaluation
        return year.wage if index is None else year.wage * year.relative(index)


class RetireesBook(SetAmountBook[Rule]):
    """A set amount for the retired, which may need years of contributions."""

    state = SetAmountBook.state | {"held": "pension", "joining": "retiring"}

    def __init__(self, rule: Rule, basis: Basis) -> None:
        super().__init__(rule, basis)
        # The retired share of each age, weighted by its pension; and that of this year's retirees.
        self.held: Array | None = None
        self.joining = NOTHING

    @property
    def by_years(self) -> Formula | None:
        """Where years of contributions matter, or did under an earlier law."""
        return self.formula if self.is_successor or self.has_formula else None

    def step_held(self, year: Year) -> Array:
        if not self.drifts:
            self.held, self.joining = year.retired, year.newly_retired
            return self.held
        growth, size = self.step_amount(year)
        self.joining = year.newly_retired * size
        if self.held is None:
            self.held = year.retired * size
        else:
            self.held = widened(aged(self.held, growth), self.joining)
            self.held[year.ages.retiring_in_pension] += self.joining
        return self.held

    def awards(self, year: Year) -> tuple[Array, Array]:
        here = year.ages.retiring_in_pension
        assert self.held is not None
        new_share = ratio(self.joining, self.held[here], otherwise=0)
        return self.paid[here] * new_share, year.people[year.ages.retiring] * year.newly_retired


class SetForRetirees(Qualifying, SetAmount):
    """What flat and minimum pensions share."""

    full_years: Annotated[
        Schedule | None, service("With fewer years than these, the amount is cut in proportion")
    ] = None

    long_bonus: Annotated[
        float,
        share("Rise for each year beyond full_years", "share of the amount", high=0.25),
        Needs("full_years"),
    ] = 0.0

    @model_validator(mode="after")
    def _credits_have_a_use(self) -> Self:
        if not self.needs_years:
            self._refuse_idle(
                ("credited_years", "credited_gaps"), "without min_years or full_years. Add one."
            )
        return self

    @property
    def needs_years(self) -> bool:
        return self.min_years is not None or self.full_years is not None

    def has_formula(self, scale: PayScale | None) -> bool:
        return self.needs_years

    def outside_the_formula(self) -> set[str]:
        return super().outside_the_formula() | {"level", "revaluation", "indexation"}

    def earned(self, careers: Service, scale: PayScale | None) -> Earned:
        """The part of the amount that each career gets."""
        drawing = part = self.qualified(careers)
        if self.full_years is not None:
            years = careers.years + self.credited(careers)
            full = careers.law(self.full_years)
            bonus = self.long_bonus * np.maximum(years - full, 0)
            part = drawing * (np.minimum(ratio(years, full, otherwise=1), 1) + bonus)
            drawing = drawing * np.minimum(years, 1)
        return Earned(np.ones(part.shape), part, drawing)
