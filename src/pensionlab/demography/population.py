"""A population by year, age and sex, with the components that carry it forward."""

from dataclasses import dataclass, replace

import numpy as np

from pensionlab.core.arrays import Array, aged, widened
from pensionlab.core.parameters import Schedule

# Our assumption: migrants are young adults and their children.
MIGRANT_AGES = np.interp(np.arange(50), (0, 16, 25, 50), (0.3, 0.3, 1, 0))[:, None, None]


@dataclass(frozen=True)
class Population:
    """A population by year, age and sex, with its survival, migration and births.

    Surfaces are [year, age, sex, 1]; the last axis leaves room for paths.

    Net immigration is a number of people. Net emigration is a share of the cohort, so that it
    can never take more people than there are.
    """

    years: Array
    people: Array
    survival: Array  # from last year; at age 0, from birth
    staying: Array  # one less the share who emigrate
    arriving: Array
    fertility: Array  # [year, age]: births per woman
    newborn: Array  # [year, sex, 1]: children of each sex per birth that `fertility` gives
    given_births: Array  # [year, sex, 1]: births that do not depend on mothers
    warnings: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()

    def step(
        self,
        row: int,
        previous: Array,
        survival: Array,
        fertility_factor: Array | None = None,
        migration_factor: Array | None = None,
    ) -> Array:
        """The people of year `row` as [age, sex, path], by cohort components."""
        people = aged(previous, survival)
        people *= self.staying[row]
        if migration_factor is not None:
            people = widened(people, migration_factor)
            people[: len(migration_factor)] *= migration_factor
        people += self.arriving[row]
        births = self.newborn[row] * (self.fertility[row] @ people[:, 0]) + self.given_births[row]
        if fertility_factor is not None:
            births = births * fertility_factor
        people = widened(people, births)
        people[0] = births * survival[0]
        return people

    def with_fertility(self, children: Schedule | None, start: int) -> "Population":
        """After `start`, these children a woman, at the same ages. The people are not yet recomputed."""
        if children is None:
            return self
        scale = np.where(
            self.years > start, children.at(self.years) / self.fertility.sum(axis=1), 1
        )
        return replace(self, fertility=self.fertility * scale[:, None])

    def projected(self, first_row: int) -> "Population":
        """The same population with everyone from `first_row` on recomputed from the components."""
        people = self.people.copy()
        for row in range(first_row, len(people)):
            people[row] = self.step(row, people[row - 1], self.survival[row])
        return replace(self, people=people)

    def rows(self, first_year: int, last_year: int) -> "Population":
        first, stop = np.searchsorted(self.years, [first_year, last_year + 1])
        cut = {
            name: value[first:stop]
            for name, value in vars(self).items()
            if isinstance(value, np.ndarray)
        }
        return replace(self, **cut)  # type: ignore[arg-type]
