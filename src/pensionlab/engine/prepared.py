"""A scenario made ready to run: its world, its pillars and their opening state."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from pensionlab.core.lazy import lazy
from pensionlab.core.timeline import Outlook
from pensionlab.engine.opening import Opening
from pensionlab.engine.past import modelled_opening
from pensionlab.engine.people import People, Room, terms_of
from pensionlab.engine.pillar import RunningPillar
from pensionlab.engine.stepping import Stepper
from pensionlab.engine.succession import Succession
from pensionlab.engine.world import World, world_key
from pensionlab.errors import ComputationError
from pensionlab.scenario.model import Amended, Scenario


@contextmanager
def finite_arithmetic(scenario: Scenario) -> Iterator[None]:
    """Stop at an overflow or a division by zero, which would otherwise pass as a missing value."""
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            yield
    except FloatingPointError as error:
        raise ComputationError(
            f"{scenario.name}: the projection left the range of numbers ({error}). Check that "
            "someone works in every year, and use milder rates or a shorter horizon."
        ) from None


@dataclass(frozen=True, eq=False)
class Prepared:
    """Any number of runs may start from it, and none changes it. Nothing in it refers back to it.

    Under a reform, `pillars` and `openings` are the baseline's, and `succession` takes over from them.
    """

    scenario: Scenario
    room: Room
    world: World
    pillars: tuple[RunningPillar, ...]  # empty
    openings: Mapping[str, Opening]
    before: "Prepared | None" = None
    succession: Succession | None = None

    @property
    def outlook(self) -> Outlook:
        return self.world.outlook

    def opened(self) -> list[RunningPillar]:
        """The pillars as they stand in the start year."""
        return [pillar.holding(self.openings[pillar.name].state) for pillar in self.pillars]

    @lazy
    def main(self) -> str:
        """The public pillar that spends most, whose payroll is the whole system's."""
        if self.before is not None:
            return self.before.main
        return max(self.opened(), key=lambda each: (each.settings.public, each.spending())).name

    @property
    def scales(self) -> dict[str, float]:
        known = {name: opening.scale for name, opening in self.openings.items()}
        return dict.fromkeys(self.scenario.pillars, 1.0) | known

    def stepper(self, leader: Stepper | None = None) -> Stepper:
        return Stepper(self.opened(), self.succession, leader)


def prepare(scenario: Scenario, like: Prepared | None = None, room: Room | None = None) -> Prepared:
    """Each stage is taken from `like` if it would come out the same. So is `room`, unless it is given."""
    assert scenario.reform is None, "a reform must be enacted before it is run"
    room = room or (like.room if like else Room())
    if like is not None and like.scenario is scenario and like.room == room:
        return like
    known = [each for each in (like, like and like.before) if each]
    # Freeing one large array raises the size from which glibc returns memory to the system.
    # Otherwise every table and every year's arrays would be mapped and zeroed afresh.
    np.empty(4_000_000)
    with finite_arithmetic(scenario):
        if isinstance(scenario, Amended):
            return _reformed(scenario, prepare(scenario.before, like, room), known)
        world = _world(scenario, room, known, None)
        same = [each for each in known if each.world is world and each.before is None]
        for each in same:
            if (each.scenario.pillars, each.scenario.switch) == (scenario.pillars, scenario.switch):
                return replace(each, scenario=scenario)
        lenders = same[0].pillars if same else ()
        pillars = tuple(
            RunningPillar(scenario, name, world.careers, lenders) for name in scenario.pillars
        )
        return Prepared(scenario, room, world, pillars, modelled_opening(scenario, pillars))


def _world(scenario: Scenario, room: Room, known: list[Prepared], before: World | None) -> World:
    key, terms = world_key(scenario, room.years), terms_of(scenario, room)
    worlds = [each.world for each in known if each.world.people.terms == terms]
    if world := next((each for each in worlds if each.key == key), None):
        return world
    # People whom a reform has changed keep their ancestors' differences, and so serve no other.
    people = [each.people for each in worlds if each.before is None and before in (None, each)]
    return World(
        scenario,
        room,
        people[0] if people else People(scenario, room, before and before.people),
        before,
    )


def _reformed(law: Amended, before: Prepared, known: list[Prepared]) -> Prepared:
    world = _world(law, before.room, [before, *known], before.world)
    succession = Succession(law, world.careers, before.pillars)
    prepared = replace(before, scenario=law, world=world, before=before, succession=succession)
    if any(pillar.financing.forecasts for pillar in law.pillars.values()):
        # A rule keeps the plan that it makes in its first year, for every path to use.
        stepper, rows = prepared.stepper(), range(world.outlook.start_row, succession.row)
        for year in (*map(before.world.year, rows), world.year(succession.row)):
            stepper.step(year)
    return prepared
