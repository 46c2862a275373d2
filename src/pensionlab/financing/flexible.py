"""Conditional prefunding (Orszag and Orszag 2001, eq. 23)."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, model_validator

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import Number, share
from pensionlab.core.timeline import Year
from pensionlab.financing.base import FinancingRule, PillarView, Settlement


class Flexible(FinancingRule):
    """Builds a reserve while the fund earns more than payroll grows, and spends it while not."""

    watches_reserve = True
    rule: Literal["flexible"]
    target: Annotated[float, share("The reserve aimed at", "share of the liability", 0, 2)] = 0.5
    build_share: Annotated[float, share("Part of the gap to the target closed in a year")] = 0.02
    trigger: Annotated[
        float,
        share("Funding pays while return less payroll growth exceeds this", "a year", -0.2, 0.2),
    ] = 0.0
    memory_years: Annotated[
        float, Number("Mean age of the experience by which that is judged", "years", 1, 100)
    ] = 15.0
    drawdown_share: Annotated[
        float, share("Part of the reserve spent in a year when it does not")
    ] = 0.1
    floor: Annotated[float, share("The lowest contribution rate", "share of earnings", 0, 0.99)] = (
        0.0
    )
    reversible: StrictBool = Field(True, description="If false, it builds whatever happens")

    @model_validator(mode="after")
    def _only_a_reversible_rule_judges(self) -> Self:
        if not self.reversible:
            self._refuse_idle(
                ("trigger", "memory_years", "drawdown_share"), "when reversible is false."
            )
        return self

    def uses_scheduled_rate(self) -> bool:
        return False

    def settle(self, pillar: PillarView, year: Year) -> Settlement:
        expected, reserve = year.outlook, pillar.reserve
        # What keeps up with payroll if the return was as expected; the rest may pay pensions.
        held = reserve * expected.payroll_growth[year.row] / pillar.net_return[year.row]
        built = held + self.build_share * (self.target * pillar.liability(year) - held)
        pays = self._funding_pays(pillar, year)
        saved = np.where(pays, built - reserve, -self.drawdown_share * reserve)
        rate = np.maximum(pillar.rate_for(pillar.cost + saved - pillar.transfers), self.floor)
        return Settlement(rate, notes={"prefunding": pays})

    def _funding_pays(self, pillar: PillarView, year: Year) -> Array:
        if not self.reversible:
            return np.ones((1, 1, 1))
        after_fees = pillar.net_return[year.row] / year.outlook.fund_return[year.row]
        advantage = np.log(year.fund_return * after_fees / year.payroll_growth)
        known = pillar.memory.get("advantage", advantage)
        pillar.memory["advantage"] = known + (advantage - known) / self.memory_years
        return np.asarray(pillar.memory["advantage"] > np.log1p(self.trigger), dtype=float)
