"""Pay-as-you-go with a sustainability factor (Knell 2014, eqs. 2.7-2.8)."""

from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, model_validator

from pensionlab.core.arrays import ratio
from pensionlab.core.parameters import Role, Schedule, constant, share
from pensionlab.core.timeline import Year
from pensionlab.financing.base import FinancingRule, PillarView, Settlement


class PayAsYouGo(FinancingRule):
    """Balances every year, by moving the rate, that year's benefits, or both."""

    allows_accounts: ClassVar[bool] = True
    past_follows_cost = balances_yearly = True

    rule: Literal["payg"]
    alpha: Annotated[
        Schedule,
        share("Part of a gap that benefits bear; the rate bears the rest", over="year"),
        Role.GAP_SHARE,
    ] = constant(0)
    chained: StrictBool = Field(
        False,
        description="Each year's adjustment builds on the last, so one that was skipped stays skipped",
    )

    @model_validator(mode="after")
    def _only_adjustments_are_chained(self) -> Self:
        if not self.uses_scheduled_rate():
            self._refuse_idle(("chained",), "without alpha. Add that.")
        return self

    def uses_scheduled_rate(self) -> bool:
        return any(self.alpha.values)

    def cuts_benefits(self) -> bool:
        return self.uses_scheduled_rate()

    def after(self, earlier: FinancingRule, year: int) -> tuple[str, dict[str, object]] | None:
        """A pause in alpha was probably meant to last."""
        if self.chained or not isinstance(earlier, PayAsYouGo):
            return None
        years = np.arange(year, max((year, *earlier.alpha.points, *self.alpha.points)) + 2)
        lower = self.alpha.at(years) < earlier.alpha.at(years) - 1e-12
        if not lower.any() or lower[-1]:
            return None
        return (
            f"alpha adjusts each year's pensions afresh. So in {years[lower][-1] + 1} they drop to "
            "where they would have been without the pause, which then costs nothing more."
        ), {"chained": True}

    def settle(self, pillar: PillarView, year: Year) -> Settlement:
        alpha, memory = year.value(self.alpha), pillar.memory
        balancing, given = pillar.rate_for(pillar.cost), pillar.rate_for(pillar.transfers)
        scheduled = pillar.scheduled_rate + given
        spent = balancing + alpha * (scheduled - balancing)
        covered = ratio(scheduled, balancing, otherwise=1)
        if self.chained and "covered" in memory:
            # Only the change since last year counts, under this year's alpha.
            as_last_year = 1 + alpha * (memory["covered"] - 1)
            spent = spent * ratio(memory["paid"], as_last_year, otherwise=1)
        paid = ratio(spent, balancing, otherwise=1)
        memory["covered"], memory["paid"] = covered, paid
        return Settlement(np.maximum(spent - given, 0), benefit_factor=paid)

    def settle_past(self, pillar: PillarView, years: Year) -> Settlement:
        return self.settle(pillar, years)
