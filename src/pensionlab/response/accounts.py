"""One run of the engine as national accounts. Yearly arrays go from the start to the horizon."""

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.engine.projection import Projection
from pensionlab.response.households import Budget
from pensionlab.scenario.model import TOTAL


class Accounts:
    """Labour's whole share of GDP goes to households in proportion to their insured pay.

    A tax on that pay meets each year's transfers from the budget.
    """

    def __init__(self, path: Projection, capital_share: float, moved: Array | None = None) -> None:
        """`moved` is the log shock that returns had, by year from the start to the last death."""
        model, outcome = path.prepared, path.outcome
        self.lives = lives = path.lives.fifths.lives if path.lives.fifths else path.lives
        self.start, whole = model.scenario.start, path.recorded[TOTAL]
        self.gdp, self.wage = outcome.world["gdp"][:, 0], outcome.world["average_wage"][:, 0]
        self.returns, self.fees = 1 + outcome.world["fund_return"][:, 0], whole["fees"][:, 0]
        self.funds = (whole["reserve"] + whole["transition_debt"])[:, 0]
        closing = whole["reserve"][:, 0]
        flow = whole["contributions"] + whole["transfers"] - whole["benefits"] - whole["fees"]
        self.reserves = np.r_[(closing[0] - flow[0, 0]) / self.returns[0], closing]

        self.rows = rows = lives.rows(self.start)
        self.within = np.clip(rows, 0, len(self.gdp) - 1)  # other years are like the nearest
        kept = (1 - capital_share) * self.gdp - whole["transfers"][:, 0]
        pay = lives.earnings * (kept / self.total(lives.earnings))[self.within, None]
        first = model.outlook.start_row
        returns = model.outlook.economy.fund_return.ravel().copy()
        if moved is not None:
            returns[first : first + len(moved)] *= np.exp(moved)
        returns[first : first + len(self.gdp)] = self.returns
        self.budget = Budget(
            pay + lives.net_flows(None, slice(None)),
            lives.people,
            returns[rows + first, None],
            rows[..., None] >= 0,
        )

    def total(self, cells: Array) -> Array:
        return self.lives.by_year(cells.sum(axis=2), self.start)[: len(self.gdp)]

    def wealth(self, held: Array) -> Array:
        """Households' and pillars' at the opening of each year, and then at the close of the last."""
        own = self.lives.by_year(held.sum(axis=2), self.start - 1)[: len(self.reserves)]
        return np.asarray(own + self.reserves)
