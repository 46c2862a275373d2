"""A contribution rate that is kept, whatever it brings in."""

from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from pensionlab.core.arrays import ratio
from pensionlab.core.timeline import Year
from pensionlab.financing.base import FinancingRule, PillarView, Settlement


class Fixed(FinancingRule):
    """Keeps contribution_rate; the reserve takes the difference."""

    allows_accounts: ClassVar[bool] = True

    rule: Literal["fixed"]
    on_depletion: Literal["borrow", "cut_benefits", "raise_rate", "transfer"] = Field(
        "borrow", description="Once the reserve is empty; a transfer is from the budget"
    )

    def cuts_benefits(self) -> bool:
        return self.on_depletion == "cut_benefits"

    def settle(self, pillar: PillarView, year: Year) -> Settlement:
        rate = pillar.scheduled_rate
        if self.on_depletion == "borrow":
            return Settlement(rate)
        # An inherited debt is carried, and not repaid out of one year's pensions.
        available = np.maximum(pillar.reserve, 0) + pillar.income() + pillar.surcharge_income(year)
        missing = np.maximum(pillar.cost - available, 0)
        if self.on_depletion == "transfer":
            return Settlement(rate, shortfall=missing, transfer=missing)
        if self.on_depletion == "raise_rate":
            return Settlement(rate + pillar.rate_for(missing), shortfall=missing)
        missing = np.minimum(missing, pillar.cost)
        return Settlement(rate, 1 - ratio(missing, pillar.cost, otherwise=0), shortfall=missing)
