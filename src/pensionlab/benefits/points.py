"""Points for pay relative to the average, paid at the point's value."""

from typing import Annotated, Any, Literal

import numpy as np

from pensionlab.benefits.base import Basis, Book, Books
from pensionlab.benefits.early_late import AdjustedForAge
from pensionlab.benefits.ledger import Ledger
from pensionlab.benefits.service import Service
from pensionlab.core.arrays import Array
from pensionlab.core.parameters import WAGES, Index, Number, Role, Schedule, index
from pensionlab.core.timeline import Year


class Points(AdjustedForAge):
    """A year at the average wage earns one point; every point pays the current point value."""

    own_keys = ("revaluation",)

    rule: Literal["points"]
    point_value: Annotated[
        Schedule,
        Number(
            "Yearly pension for a point, before indexation since the start year",
            "money a year",
            1e-9,
            1e12,
            "year",
        ),
    ]
    indexation: Annotated[Index, index("How the point value is raised"), Role.INDEX] = WAGES
    revaluation: Annotated[
        Index | None, index("The same for points not yet drawn, if that differs")
    ] = None

    def _value_of(self, key: str) -> Any:
        return (
            self.revaluation or self.indexation if key == "revaluation" else super()._value_of(key)
        )

    @property
    def one_amount(self) -> str:
        return "revaluation"

    def indexed_by(self, index: Index, for_good: bool) -> tuple[Index, dict[str, object]]:
        return index, {"revaluation": self.revaluation or self.indexation}

    def accrued(self, year: Year, rate: Array) -> Array:
        return year.earnings / year.wage

    def revalued(self, year: Year) -> Array:
        return year.change(self.point_value) * year.growth(self.revaluation or self.indexation)

    def converted(self, year: Year, rights: Array) -> Array:
        return self.age_factor(year)

    def indexed(self, year: Year) -> Array:
        return year.change(self.point_value) * year.growth(self.indexation)

    def yearly_accrual(self, careers: Service) -> Array:
        expected = careers.outlook
        return careers.mean_of(self.expected_value(expected) / expected.wage)

    def expected_value(self, expected: Year) -> Array:
        at_start = expected.value(self.point_value)[expected.outlook.start_row]
        return np.asarray(at_start * expected.economy.compounded(self.revalued(expected)))

    def open_book(self, basis: Basis) -> Book["Points"]:
        return _PointsLedger(self, basis)


class _PointsLedger(Ledger[Points]):
    """Holds points times their current value, so rights and pensions both follow that value."""

    state = Ledger.state | {"value": None}

    def __init__(self, rule: Points, basis: Basis) -> None:
        super().__init__(rule, basis)
        self.expected_value = rule.expected_value(self.outlook)
        self.value = self.expected_value[0]

    def advance(self, year: Year, pillar: Books) -> None:
        super().advance(year, pillar)
        if isinstance(year.row, int) and year.row <= self.outlook.start_row:
            self.value = self.expected_value[year.row]
        else:
            self.value = self.value * self.rule.revalued(year)

    def new_rights(self, year: Year, rate: Array) -> Array:
        value: Array = self.expected_value if isinstance(year.row, slice) else self.value
        return super().new_rights(year, rate) * value
