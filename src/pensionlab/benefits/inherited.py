"""A scheme's own starting data, as a book's opening state."""

from typing import Annotated, Self, final

import numpy as np
from pydantic import model_validator

from pensionlab.benefits.base import State
from pensionlab.core.arrays import ratio
from pensionlab.core.parameters import BySex, KeyProblem, Number, Table, count
from pensionlab.core.timeline import Year

_RECENT_YEARS = 5


@final
class Inherited(Table):
    """By age and sex in the start year. Whatever is left out is still modelled."""

    pensioners: Annotated[BySex | None, count("Those who draw this pension", "people")] = None
    average_pension: Annotated[
        BySex | None, Number("What each of them gets", "money a year", 0, 1e13, "age", by_sex=True)
    ] = None
    total_balance: Annotated[
        BySex | None, count("Accounts not yet converted, before the year's contributions", "money")
    ] = None
    average_balance: Annotated[
        BySex | None, Number("The same, for each contributor", "money", 0, 1e15, "age", by_sex=True)
    ] = None

    @model_validator(mode="after")
    def _keys_come_in_their_pairs(self) -> Self:
        if (self.pensioners is None) != (self.average_pension is None):
            missing = "pensioners" if self.pensioners is None else "average_pension"
            raise KeyProblem(
                missing, "is missing. Pensions in payment need both their number and size."
            )
        if self.total_balance is not None:
            self.refuse(("average_balance",), "beside total_balance. Keep one of them.")
        return self

    @property
    def has_balances(self) -> bool:
        return self.total_balance is not None or self.average_balance is not None

    def over(self, modelled: State, start: Year) -> State:
        """The modelled state, with these data in the place of its own."""
        ages, groups, state = start.ages, start.groups, dict(modelled)
        every_age, pay = np.arange(ages.count), 1e-30 * start.members * groups.mean_pay
        if self.total_balance is not None:
            balances = self.total_balance.within(every_age)[..., None]
            balances[ages.entry] += balances[: ages.entry].sum(axis=0)
            state["rights"] = groups.shared_out(balances, state["rights"] + pay)
        if self.average_balance is not None:
            contributors = ages.padded(groups.by_sex(start.contributors), ages.work)
            balances = self.average_balance.at(every_age)[..., None] * contributors
            state["rights"] = groups.shared_out(balances, state["rights"] + pay)
        if self.pensioners is None or self.average_pension is None:
            return state
        drawing = self.pensioners.within(every_age)[..., None]
        paid = drawing * self.average_pension.at(every_age)[..., None]
        state["drawing"] = groups.shared_out(drawing, start.members)
        state["paid"] = groups.shared_out(paid, state["paid"] + pay)
        state.pop("pots", None)
        if start.outlook.insured is None:  # or else careers say who draws the later pensions
            # Later cohorts are covered as fully as the youngest that have all retired.
            recent = (start.retired == 1) & (np.cumsum(start.retired == 1, axis=0) <= _RECENT_YEARS)
            covered, members = (
                (each[ages.pension] * recent).sum(axis=0)
                for each in (state["drawing"], start.members)
            )
            state["covered"] = np.where(
                covered > 0, ratio(covered, members * start.outlook.coverage, 0), 1
            )
        return state
