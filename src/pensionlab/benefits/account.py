"""Funded individual accounts."""

from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from pensionlab.benefits.base import Basis, Book, Books, State, Values
from pensionlab.benefits.contributory import COHORT_WEIGHT, AccountLedger, Contributory
from pensionlab.benefits.ledger import Ledger
from pensionlab.benefits.service import Service
from pensionlab.core.arrays import Array, aged, total, widened
from pensionlab.core.parameters import PRICES, Index, Role, index, share
from pensionlab.core.timeline import Outlook, Year
from pensionlab.demography.life_table import annuity_due


class Account(Contributory):
    """Contributions are invested, and buy a life annuity that passes on later gains and losses."""

    holds_assets: ClassVar[bool] = True

    rule: Literal["account"]
    contribution_fee: Annotated[float, share("Fee on contributions", high=0.9)] = 0.0
    asset_fee: Annotated[float, share("Fee on assets", "a year", high=0.1)] = 0.0
    annuity_fee: Annotated[float, share("Fee on the balance at retirement", high=0.9)] = 0.0
    indexation: Annotated[
        Index, index("The rise in pensions that the annuity buys"), Role.INDEX
    ] = PRICES
    cohort_weight: Annotated[float, COHORT_WEIGHT] = 1.0

    @model_validator(mode="after")
    def _holds_only_what_was_paid(self) -> Self:
        self.refuse(
            ("credited_pay", "refund_if_short"), "here: an account holds and pays its own balance."
        )
        if self.min_years is None:
            self._refuse_idle(("credited_years", "credited_gaps"), "without min_years. Add that.")
        return self

    def with_credits(self, careers: Service, pay: Array) -> Array:
        return pay

    def cash_if_short(self, careers: Service) -> float | None:
        return None if self.min_years is None else 1.0

    def annuities(self, outlook: Outlook) -> Array:
        return annuity_due(
            outlook.survival, self.indexed(outlook) / self.revalued(outlook), self.cohort_weight
        )

    def accrued(self, year: Year, rate: Array) -> Array:
        net_rate = rate * year.value(self.credited_share) * (1 - self.contribution_fee)
        return year.earnings * net_rate

    def revalued(self, year: Year) -> Array:
        return year.fund_return * (1 - self.asset_fee)

    def converted(self, year: Year, rights: Array) -> Array:
        return (1 - self.annuity_fee) * super().converted(year, rights)

    def indexed(self, year: Year) -> Array:
        return year.growth(self.indexation)

    def open_book(self, basis: Basis) -> Book["Account"]:
        return _FundedLedger(self, basis)


class _FundedLedger(AccountLedger[Account]):
    """Each retired cohort draws on its own pot, so assets always equal what is owed."""

    state = Ledger.state | {"pots": "pension"}

    def __init__(self, rule: Account, basis: Basis) -> None:
        super().__init__(rule, basis)
        self.pots = self.ages.zeros(self.band)  # after this year's pensions

    def advance(self, year: Year, pillar: Books) -> None:
        ages, rule = year.ages, self.rule
        self.fees = self.assets() * year.fund_return * rule.asset_fee
        leaving = self._retire(year)
        self._award(year, leaving)
        if self.lump_sums is not None:
            leaving = leaving - self.lump_sums
        self.fees = self.fees + total(leaving) * rule.annuity_fee
        price = year.read(self.annuities, ages.pension)
        pots = widened(widened(aged(self.pots, rule.revalued(year)), self.awarded), price)
        pots[ages.retiring_in_pension] += self.awarded * price[ages.retiring_in_pension]
        self.paid = pots / price
        self.pots = pots - self.paid

    def restore(self, state: State) -> None:
        super().restore(state)
        if "pots" not in state:  # a scheme's own data give only the pensions
            self.pots = self.paid * (self.annuities[self.outlook.start_row, self.band, :, :1] - 1)

    def accrue(self, year: Year, rate: Array, part: Array | None) -> None:
        if self.accrues[year.row]:
            net, fee = self.new_rights(year, rate), self.rule.contribution_fee
            self.rights = self.rights + net
            self.fees = self.fees + total(net) * (fee / (1 - fee))

    def scale(self, factor: Array) -> None:
        super().scale(factor)
        self.pots = self.pots * factor
        self.fees = self.fees * factor

    def assets(self) -> Array:
        return total(self.rights) + total(self.pots)

    def deposited(self, year: Year) -> Array:
        return np.asarray(year.value(self.rule.credited_share) * self.accruing[year.row])

    def present_values(self, discount: Array, bequest: Array | None = None) -> Values | None:
        """What is owed is `assets`; only what survivors get from the pillar needs valuing."""
        return None if bequest is None else super().present_values(discount, bequest)
