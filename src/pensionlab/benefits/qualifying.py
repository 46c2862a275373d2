"""Years needed to qualify for an old-age pension, and years that are credited without pay."""

from typing import Annotated

import numpy as np

from pensionlab.benefits.service import Service
from pensionlab.core.arrays import Array
from pensionlab.core.parameters import (
    Absent,
    Needs,
    Schedule,
    Table,
    amount,
    constant,
    service,
    share,
)

_NONE = Absent(constant(0))


class Qualifying(Table):
    """The keys of every old-age rule. Years of contributions count under any rule of the system."""

    min_years: Annotated[Schedule | None, service("Needed to get any pension"), _NONE] = None
    credited_years: Annotated[
        Schedule | None, service("Added to every career, as for raising children", 30), _NONE
    ] = None
    credited_gaps: Annotated[
        Schedule | None,
        share("Part of the years out of work that is added too", over="year"),
        _NONE,
    ] = None

    @property
    def credits_years(self) -> bool:
        return self.credited_years is not None or self.credited_gaps is not None

    def credited(self, careers: Service) -> Array:
        """The years that count without pay."""
        years = np.zeros(1)
        if self.credited_years is not None:
            years = careers.law(self.credited_years) * np.minimum(careers.years, 1)
        if self.credited_gaps is not None:
            years = years + careers.law(self.credited_gaps) * careers.idle
        return years

    def qualified(self, careers: Service) -> Array:
        """The share of each kind of career that has enough years."""
        if self.min_years is None:
            return np.ones(careers.years.shape)
        return careers.reaching(careers.years + self.credited(careers), careers.law(self.min_years))


class CreditedPay(Qualifying):
    """The keys of an earnings-related rule, in which credited years also earn a pension."""

    credited_pay: Annotated[
        Schedule | None,
        amount("The pay at which credited years count; left out, the person's own mean"),
        Needs("credited_years", "credited_gaps"),
    ] = None
    refund_if_short: Annotated[
        float,
        share("Cash for those who lack min_years", "share of the account, or of revalued pay"),
        Needs("min_years"),
    ] = 0.0
