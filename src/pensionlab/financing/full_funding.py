"""What entry-age and unit-credit funding share: normal cost, and a shortfall paid off."""

from abc import abstractmethod
from typing import Annotated, ClassVar

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import Number, Role, Schedule, share
from pensionlab.core.timeline import Year
from pensionlab.financing.base import FinancingRule, PillarView, Settlement


class FullFunding(FinancingRule):
    allows_notional: ClassVar[bool] = False
    values_the_past = watches_reserve = True

    amortisation_years: Annotated[
        int, Number("Period over which each new shortfall is paid off", "years", 1, 100, whole=True)
    ] = 30
    valuation_rate: Annotated[
        Schedule | None,
        share("The return assumed; left out, fund_return less fees", "a year", -0.2, 0.45, "year"),
    ] = None
    initial_funded_ratio: Annotated[
        float | None,
        share("Starting reserve, in place of reserve_to_gdp", "share of target", 0, 3),
        Role.OBSERVED,
    ] = None

    @abstractmethod
    def normal_cost(self, pillar: PillarView, year: Year) -> Array:
        """What this year's work costs in money."""

    def prepaid(self, pillar: PillarView, year: Year) -> Array | float:
        """What the fund should hold beyond the rights accrued."""
        return 0.0

    def uses_scheduled_rate(self) -> bool:
        return False

    def sets_opening_reserve(self) -> bool:
        return self.initial_funded_ratio is not None

    def _target(self, pillar: PillarView, year: Year) -> tuple[Array, Array]:
        """The year's own cost, and the reserve needed once that is in and the benefits are out."""
        valuation = pillar.valued_at(self.valuation_rate)
        rights, pensions = valuation.accrued(year)
        own_cost = self.normal_cost(pillar, year) + valuation.unreserved()
        return own_cost, rights + pensions + self.prepaid(pillar, year)

    def opening_reserve(self, pillar: PillarView, year: Year) -> Array:
        own_cost, target = self._target(pillar, year)
        return (self.initial_funded_ratio or 0) * (target - own_cost + pillar.cost)

    def settle(self, pillar: PillarView, year: Year) -> Settlement:
        own_cost, target = self._target(pillar, year)
        shortfall = target - (pillar.reserve + own_cost - pillar.cost)
        instalment = self._instalment(pillar, year, shortfall)
        notes = {
            "normal_cost_rate": pillar.rate_for(own_cost) * pillar.base / pillar.payroll,
            "funding_target": target,
        }
        rate = pillar.rate_for(own_cost + instalment - pillar.transfers)
        return Settlement(np.maximum(rate, 0), notes=notes)

    def _instalment(self, pillar: PillarView, year: Year, shortfall: Array) -> Array:
        """Each year's new shortfall is spread over its own period, as a level share of payroll."""
        assert isinstance(year.row, int)
        period = slice(year.row + 1, year.row + self.amortisation_years)
        discount = pillar.valued_at(self.valuation_rate).discount[period]
        growth = (year.outlook.payroll_growth[period] * discount)[:, 0]
        payrolls = np.cumprod(np.concatenate([np.ones((1, 1, 1)), growth]), axis=0)
        planned = pillar.memory.get("instalments")
        if planned is None or len(planned) != len(payrolls):  # a reform has changed the period
            planned = np.zeros(payrolls.shape)
        unplanned = shortfall / year.payroll - (planned * payrolls).sum(axis=0)
        planned = planned + unplanned / payrolls.sum()
        pillar.memory["instalments"] = np.concatenate([planned[1:], np.zeros(planned[:1].shape)])
        return np.asarray(planned[:1] * year.payroll)

    def settle_past(self, pillar: PillarView, years: Year) -> Settlement:
        """A scheme that starts partly funded is taken to have been funded to that degree all along."""
        funded = min(self.initial_funded_ratio or 0, 1)
        if pillar.states_rate or not funded:
            return Settlement(pillar.scheduled_rate)
        normal = pillar.rate_for(self.normal_cost(pillar, years)[..., :1])
        return Settlement(funded * normal + (1 - funded) * pillar.scheduled_rate)
