"""The year loop: once on the central path, where every step is kept, or on a block of paths, where none is."""

import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import cast

import numpy as np

from pensionlab.core.arrays import Array, total
from pensionlab.core.timeline import Year
from pensionlab.engine.lives import LifeRecorder, PeopleRecorder
from pensionlab.engine.prepared import Prepared, finite_arithmetic
from pensionlab.engine.recorder import Gathered, Recorder, outcome_of
from pensionlab.engine.recording import (
    AWARDS,
    FLOWS,
    LIABILITY,
    PENSIONERS,
    PEOPLE,
    PERSONS,
    Reading,
)
from pensionlab.engine.stepping import Step, Stepper, rights_key
from pensionlab.measures.outcome import Lives, Outcome


class CentralRun:
    """It steps as far as it is asked to, and takes each further reading from the steps that it has kept."""

    def __init__(self, prepared: Prepared, prices: dict[str, Array] | None = None) -> None:
        """`prices` are shocks to wages and returns."""
        self.prepared, self.scenario = prepared, prepared.scenario
        self._prices, self._turn = prices, threading.Lock()
        self._begin()

    def _begin(self) -> None:
        world = self.prepared.world
        furthest = None if self._prices else len(world.outlook.years) - 1
        self._years, self._stepper = world.years(self._prices, furthest), self.prepared.stepper()
        self._steps: list[Step] = []
        self._pensioners = Recorder(
            PENSIONERS, self.scenario
        )  # a minimum's cannot be counted later

    def steps(self, last_year: int | None = None) -> list[Step]:
        """From the start to that year, or else to the last death."""
        start, people = self.scenario.start, self.prepared.world.people
        count = 1 + (
            people.last_death_row - people.start_row if last_year is None else last_year - start
        )
        with self._turn, finite_arithmetic(self.scenario):
            try:
                for year in islice(self._years, max(count - len(self._steps), 0)):
                    step = self._stepper.step(year)
                    if start + len(self._steps) <= self.scenario.end:
                        self._pensioners.add(step)
                    self._steps.append(step.at_rest())
            except BaseException:  # Ctrl-C too would leave the pillars in the middle of a year
                self._begin()
                raise
            return self._steps[:count]

    def _counted(self) -> Gathered:
        self.steps(self.scenario.end)
        return self._pensioners.gathered()

    def _read(self, reading: Reading, last_year: int) -> Gathered:
        recorder, steps = Recorder(reading, self.scenario), self.steps(last_year)
        with finite_arithmetic(self.scenario):
            for step in steps:
                recorder.add(step)
        return recorder.gathered()

    def outcome(self, last_year: int | None = None) -> Outcome:
        """To the scenario's end, or to a later year, for which pensioners are not counted."""
        last = self.scenario.end if last_year is None else last_year
        others: dict[Reading, Callable[[], Gathered]] = {
            reading: partial(self._read, reading, last)
            for reading in (PEOPLE, AWARDS, LIABILITY, PERSONS)
        }
        if last == self.scenario.end:
            others[PENSIONERS] = self._counted
        return outcome_of(self.prepared, self._read(FLOWS, last), others)

    def lives(self) -> Lives:
        people = PeopleRecorder(self.prepared, by_fifth=True)
        recorder, steps = LifeRecorder(people, self.prepared, netted=False), self.steps()
        with finite_arithmetic(self.scenario):
            for step in steps:
                people.add(step.year)
                recorder.add(*step)
            return recorder.lives()

    def vitals(self) -> dict[str, Array]:
        """Births, deaths and net migration as [year, 1], and the `people` as [year, age, sex, 1]."""
        years = [step.year.cohorts for step in self.steps(self.scenario.end)]
        world = self.prepared.world
        people = np.array(
            [world.population.people[world.outlook.start_row - 1], *(each.people for each in years)]
        )
        survival = np.array([each.survival for each in years])
        before, now = people[:-1], people[1:]
        survivors, births = before[:, :-1] * survival[:, 1:], total(now[:, :1] / survival[:, :1])
        flows = {
            "births": births,
            "deaths": total(before) - total(survivors) + births - total(now[:, :1]),
            "net_migration": total(now[:, 1:] - survivors),
        }
        return {key: each[:, 0, 0] for key, each in flows.items()} | {"people": now}


def run_together(
    every: Sequence[Prepared],
    years: Iterable[Year],
    liability: bool = True,
    lives: bool = False,
    netted: bool = False,
) -> list[Outcome]:
    """Step several scenarios of one world through the same years. Each ends as it would alone.

    Where `lives` are `netted`, they are one table: all benefits less all contributions.
    """
    people = PeopleRecorder(every[0], by_fifth=False) if lives else None
    readings = (FLOWS, PENSIONERS, PEOPLE, AWARDS, *[LIABILITY] * liability)
    leaders: dict[Hashable, Stepper] = {}
    runs = []
    for each in every:
        key = rights_key(each.scenario) if len(every) > 1 else None
        leaders.setdefault(key, stepper := each.stepper(leaders.get(key)))
        recorders = [Recorder(reading, each.scenario) for reading in readings]
        runs.append((each, stepper, recorders, people and LifeRecorder(people, each, netted)))
    for year in years:
        if people:
            people.add(year)
        for each, stepper, recorders, by_age in runs:
            step = stepper.step(year)
            if by_age:
                by_age.add(*step)
            for recorder in recorders if cast(int, year.row) <= each.world.end_row else ():
                recorder.add(step)
    return [
        replace(
            outcome_of(each, flows.gathered(), {r.reading: r.gathered for r in others}),
            lives=by_age and by_age.lives(),
        )
        for each, _, (flows, *others), by_age in runs
    ]
