"""Which design is best, within a user's limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.errors import InputError
from pensionlab.theory._numbers import checked

# Each criterion's columns, with the sign that makes more better. The first decides a choice.
CRITERIA = {
    "welfare": {"welfare": 1},
    "cost": {"mean_contribution_rate": -1, "bad_case_peak_rate": -1},
    "adequacy": {"bad_case_benefit_ratio": 1},
    "fairness": {"irr_spread": -1},
}
LIMITS = {
    "max_rate": ("bad_case_peak_rate", -1, 1),
    "min_pension": ("bad_case_benefit_ratio", 1, 2),
    "max_age": ("end_retirement_age", -1, 100),
}
AXES = ("funded_share", "alpha", "link_share")


@dataclass(frozen=True)
class Choice:
    criterion: str
    limits: dict[str, float]

    def __post_init__(self) -> None:
        for name, limit in self.limits.items():
            checked(name, limit, 0, LIMITS[name][2])

    def allowed(self, table: pd.DataFrame) -> pd.Series:
        within = pd.Series(True, table.index)
        for name, limit in self.limits.items():
            column, sign, _ = LIMITS[name]
            within &= sign * (table[column] - limit) >= -1e-9
        return within

    def without_limits(self, table: pd.DataFrame) -> dict[str, Any] | None:
        """The row that would be best, and the limits that it breaks, if it breaks any."""
        row = int(self.merit(table).argmax())
        alone = {name: replace(self, limits={name: limit}) for name, limit in self.limits.items()}
        broken = [name for name, each in alone.items() if not each.allowed(table).iloc[row]]
        return {"row": row, "broken": broken} if broken else None

    def merit(self, table: pd.DataFrame) -> pd.Series:
        column, sign = next(iter(CRITERIA[self.criterion].items()))
        return sign * table[column]

    def marked(self, table: pd.DataFrame, among: pd.Series | bool = True) -> pd.DataFrame:
        """With `on_frontier`, `within_limits` and `chosen`."""
        within = self.allowed(table)
        if not (open_to_us := table[within & among]).size:
            nearest = (
                f"{name} {(sign * (sign * table[column]).max()):.3g}"
                for name, (column, sign, _) in LIMITS.items()
                if name in self.limits
            )
            raise InputError(
                f"No design is within those limits. Taken one by one, the most that can be met is: "
                f"{', '.join(nearest)}. Ease a limit, or widen the grid."
            )
        best = self.merit(open_to_us[_unbeaten(open_to_us)]).idxmax()
        return table.assign(
            on_frontier=_unbeaten(table), chosen=table.index == best, within_limits=within
        )


def _unbeaten(table: pd.DataFrame) -> list[bool]:
    signs = {column: sign for columns in CRITERIA.values() for column, sign in columns.items()}
    scores = (table[list(signs)] * pd.Series(signs)).round(12).to_numpy()
    return [not ((scores >= own).all(axis=1) & (scores > own).any(axis=1)).any() for own in scores]


def cautions(table: pd.DataFrame, leisure: float) -> Iterator[str]:
    best = table[table["chosen"]].iloc[0]
    if table["link_share"].nunique() > 1 and not leisure:
        yield (
            "Welfare puts no value on leisure, so it favours later retirement. "
            "Compare designs at the same link, or count leisure with --leisure 1."
        )
    if best["floor_share"] > 0.001:
        yield (
            f"In the chosen design {best['floor_share']:.1%} of life is at the welfare floor, "
            "so the ranking depends on it."
        )
    grid = table.iloc[1:]
    edges = [
        f"{axis} {best[axis]:g}"
        for axis in AXES
        if grid[axis].nunique() > 1 and best[axis] and not np.isnan(best[axis])
        if best[axis] in (grid[axis].min(), grid[axis].max())
    ]
    if edges:
        yield f"The best design lies on the edge of the grid, at {' and '.join(edges)}. One beyond it may be better."
