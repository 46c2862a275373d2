"""A scenario's pillars, stepped a year at a time."""

from collections.abc import Hashable, Iterator
from operator import methodcaller
from typing import NamedTuple

from pensionlab.core.timeline import Year
from pensionlab.engine import means_test
from pensionlab.engine.pillar import RunningPillar
from pensionlab.engine.succession import Succession
from pensionlab.financing.base import Settlement
from pensionlab.scenario.model import Amended, Scenario


class Step(NamedTuple):
    """A year, with the pillars as they stand at its end and what each has settled."""

    year: Year
    pillars: list[RunningPillar]
    settlements: list[Settlement]

    def at_rest(self) -> "Step":
        """A copy that later years leave as it is."""
        return Step(self.year, [pillar.snapshot() for pillar in self.pillars], self.settlements)

    def each(self) -> Iterator[tuple[RunningPillar, Settlement]]:
        return zip(self.pillars, self.settlements, strict=True)


class Stepper:
    """`leader` has the same world and `rights_key`, and steps first. Its books then serve this one too."""

    def __init__(
        self,
        pillars: list[RunningPillar],
        succession: Succession | None,
        leader: "Stepper | None" = None,
    ) -> None:
        self.pillars = pillars
        self._succession, self._leader = succession, leader

    def step(self, year: Year) -> Step:
        """The first call is for the start year, whose pensions are already due."""
        if self._succession and year.row == self._succession.row:
            self.pillars, self._succession = self._succession.taking_over(self.pillars, year), None
        if year.row != year.outlook.start_row:
            if self._leader and not self._succession:
                for pillar, same in zip(self.pillars, self._leader.pillars, strict=True):
                    pillar.follow(same)
                self._leader = None
            for pillar in self.pillars:
                pillar.earn_return(year)
                pillar.advance(year)
        return Step(
            year,
            self.pillars,
            means_test.settled(self.pillars, year, methodcaller("finance", year)),
        )


def rights_key(scenario: Scenario) -> Hashable:
    """Equal for laws that promise the same, and differ only in the terms of their financing."""
    promises = []
    for name, pillar in scenario.pillars.items():
        terms = {"financing"}
        if pillar.financing.past_follows_cost and not pillar.credits_contributions:
            terms.add("contribution_rate")
        promises.append((name, pillar.financing.rule, pillar.model_dump_json(exclude=terms)))
    earlier = (scenario.before, scenario.enacted) if isinstance(scenario, Amended) else None
    return tuple(promises), scenario.model_dump_json(include={"switch"}), earlier
