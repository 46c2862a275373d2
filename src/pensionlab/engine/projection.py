"""A scenario's central path with its measures, each of which is computed when it is first read."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.core.lazy import Lazy, copied, lazy, parts_of
from pensionlab.engine.prepared import Prepared, finite_arithmetic
from pensionlab.engine.runs import CentralRun
from pensionlab.measures import coverage, solvency, summary
from pensionlab.measures.cautions import cautions, own_contributors
from pensionlab.measures.generations import cohort_measures
from pensionlab.measures.outcome import Lives, Outcome, Series
from pensionlab.measures.spending import EFFECTS, spending_effects
from pensionlab.measures.verdict import Gap
from pensionlab.measures.years import VITALS, measures_by_pillar, with_total
from pensionlab.scenario.model import TOTAL


class Projection:
    """Making one runs the yearly flows to the horizon. Liabilities, poverty and whole lives wait."""

    def __init__(self, prepared: Prepared, prices: dict[str, Array] | None = None) -> None:
        """`prices` are shocks to wages and returns."""
        self.prepared, self.scenario = prepared, prepared.scenario
        self.run = CentralRun(prepared, prices)
        outcome, self.vitals = self.run.outcome(), parts_of(self.run.vitals, (*VITALS, "people"))
        world = Lazy(outcome.world, {key: self.vitals.later(key) for key in VITALS})
        self.outcome = Outcome(world, outcome.pillars)
        self.recorded = with_total(self.outcome)
        with finite_arithmetic(self.scenario):
            self.years = measures_by_pillar(self.scenario, self.outcome)
            for own in self.recorded.values():  # so that a fault of discounting shows now
                solvency.fund_discount(world, own)
        self._own = _OfLives(self.run)
        self.spending_effects = parts_of(
            partial(spending_effects, world, self.years[TOTAL]), EFFECTS
        )

    @property
    def lives(self) -> Lives:
        return self._own.lives

    def with_lives(self) -> Outcome:
        return replace(self.outcome, lives=self.lives)

    @lazy
    def cohorts(self) -> dict[str, Series]:
        return self._own.cohorts

    @lazy
    def depletions(self) -> dict[str, dict[str, Any]]:
        world = self.outcome.world
        return {
            name: summary.depletion(self.scenario, world, own)
            for name, own in self.outcome.pillars.items()
        }

    @property
    def first_depleted(self) -> str:
        """One pillar's surplus does not pay another's pensions, so the first to run out counts."""
        return min(
            self.depletions, key=lambda name: self.depletions[name]["depletion_year"] or np.inf
        )

    def figures(self, name: str = TOTAL) -> Lazy[Any]:
        """The headline figures of one pillar, or of the system."""
        scenario, yearly, of_lives = self.scenario, self.years[name], self._own
        found = summary.headline(scenario, self.outcome.world, self.recorded[name], yearly)
        spread = parts_of(
            lambda: summary.spread_of_returns(of_lives.cohorts[name]["irr"]), summary.SPREADS
        )
        if name == TOTAL:
            effects = self.spending_effects
            ends = parts_of(lambda: {key: effects[key][-1].item() for key in effects}, EFFECTS)
            loss = summary.deadweight_loss(scenario, yearly)
            return Lazy(found, spread, loss, ends, self.depletions[self.first_depleted])
        if "beta" in yearly:
            admin_cost = scenario.pillars[name].admin_cost
            found["condition_holds"] = lambda: summary.angrisani_margin(yearly, admin_cost) >= -1e-9
        return Lazy(
            found, self.depletions[name], {"scale_factor": self.prepared.scales[name]}, spread
        )

    def summary(self) -> dict[str, Any]:
        """All the system's figures, with each pillar's under `pillars`."""
        pillars = {name: dict(self.figures(name)) for name in self.scenario.pillars}
        return dict(self.figures()) | {"pillars": pillars}

    def gap(self, first_year: int | None = None) -> Gap | None:
        return Gap.of(self.scenario, self.outcome.world, self.recorded[TOTAL], first_year)

    def with_columns(self, years: Series, cohorts: Series) -> "Projection":
        """A copy with further measures of the whole system."""
        return copied(
            self,
            years=self.years | {TOTAL: Lazy(self.years[TOTAL], years)},
            cohorts=self.cohorts | {TOTAL: {**self.cohorts[TOTAL], **cohorts}},
        )

    def rates_until_start(self, pillar: str) -> dict[int, float]:
        """The rates that a pillar charged those now alive, as a schedule that keeps its past."""
        outlook, past = self.prepared.outlook, self.prepared.openings[pillar].past_rates
        rows = range(
            outlook.start_row - (outlook.ages.count - outlook.ages.entry), outlook.start_row
        )
        now = {self.scenario.start: self.years[pillar]["contribution_rate"][0].item()}
        return {int(outlook.years[row]): past[row].item() for row in rows} | now

    @property
    def warnings(self) -> list[str]:
        return [
            *self.prepared.world.population.warnings,
            *own_contributors(self.scenario, self.prepared.outlook),
            *cautions(self.scenario, self.years, self.prepared.scales),
            *self._of_coverage(),
        ]

    def _of_coverage(self) -> Iterator[str]:
        scenario, outlook = self.scenario, self.prepared.outlook
        start = outlook.year(outlook.start_row)
        contributing = (
            start.contributors.sum() / (start.people[outlook.ages.work] * start.working).sum()
        )
        for name, opening in self.prepared.openings.items():
            counted = (
                own for own in opening.state.books.values() if "covered" in own and "drawing" in own
            )
            if covered := [np.mean(own["covered"]) * outlook.coverage for own in counted]:
                yield from coverage.few_own_pensioners(
                    scenario, name, float(max(covered)), contributing, self.years[name]
                )
        yield from coverage.new_pensioners(scenario, self.years)
        yield from coverage.unused_differences(scenario)


class _OfLives:
    """Kept apart, so that a figure which waits for it does not keep its projection in a cycle."""

    def __init__(self, run: CentralRun) -> None:
        self.run = run

    @lazy
    def lives(self) -> Lives:
        return self.run.lives()

    @lazy
    def cohorts(self) -> dict[str, Series]:
        with finite_arithmetic(self.run.scenario):
            return cohort_measures(self.run.scenario, self.lives)
