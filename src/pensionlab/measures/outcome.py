"""What a run of the engine leaves to be measured."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import final

import numpy as np
from numpy.typing import NDArray

from pensionlab.core.arrays import Array

Series = Mapping[str, Array]  # each [year, path]; a series that is the same on all paths has one


@dataclass(frozen=True)
class Lives:
    """Cohort totals as [cohort, years since entry, path], over whole lives."""

    entry_years: NDArray[np.int_]
    entry_age: int
    earnings: Array
    contributions: dict[str, Array]
    benefits: dict[str, Array]
    survival: Array  # [cohort, years since entry]: from entry, on the central path
    entry_wages: Array  # [cohort]: the central average wage
    people: Array  # members alive
    mean_income: (
        Array  # [year from the start, path]: adults' pay net of contributions, and benefits
    )
    retirement_ages: Array  # [year from the start, path]
    fifths: "Fifths | None" = None

    @property
    def birth_years(self) -> NDArray[np.int_]:
        return self.entry_years - self.entry_age

    def net_flows(self, pillar: str | None, cohorts: slice | int) -> Array:
        """Benefits less contributions, of one pillar or of all. A netted run has only their sum."""
        names = list(self.benefits) if pillar is None else [pillar]
        flows = reduce(np.add, (self.benefits[name][cohorts] for name in names))
        paid = (own[cohorts] for name, own in self.contributions.items() if name in names)
        return reduce(np.subtract, paid, flows)

    @cached_property
    def pay_by_year(self) -> Array:
        """`by_year` of the earnings, from the start."""
        last = self.entry_years[-1] + self.earnings.shape[1]
        return self.by_year(self.earnings, last - len(self.mean_income))

    def rows(self, first_year: int) -> NDArray[np.int_]:
        """Each cell's year less `first_year`, as [cohort, years since entry]."""
        return self.entry_years[:, None] + np.arange(self.earnings.shape[1]) - first_year

    def by_year(self, cells: Array, first_year: int) -> Array:
        """Totals as [year from `first_year`, path]. After the horizon they lack the later cohorts."""
        count, span = cells.shape[:2]
        totals = np.zeros((count + span - 1, *cells.shape[2:]))
        for age in range(span):
            totals[age : age + count] += cells[:, age]
        return totals[first_year - self.entry_years[0] :]


@final
@dataclass(frozen=True)
class Fifths:
    """Where pay differs: the central path's figures as [cohort, fifth of lifetime pay]."""

    lives: Lives  # with the fifths in place of paths
    pay: Array  # the mean over years of contributions, in average wages
    first_pension: Array  # likewise; NaN for cohorts that began to retire before the start
    years_retired: Array


@dataclass(frozen=True)
class Outcome:
    world: Series
    pillars: dict[str, Series]
    lives: Lives | None = None  # only where they have been followed
