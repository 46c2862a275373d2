"""A block of random paths: the unit of work that a worker is sent."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from pensionlab.core.parameters import Table
from pensionlab.engine.people import Room
from pensionlab.engine.prepared import Prepared, finite_arithmetic, prepare
from pensionlab.engine.runs import run_together
from pensionlab.errors import InputError
from pensionlab.measures.outcome import Outcome
from pensionlab.parallel.workers import is_whole
from pensionlab.readers.memory import Cargo, carrying
from pensionlab.risk.draws import BLOCK, Draws
from pensionlab.risk.settings import SOURCES
from pensionlab.scenario.layers import checked
from pensionlab.scenario.model import Amended, Scenario
from pensionlab.scenario.rules import register, users_rules

MOST_PATHS = 1_000_000


@dataclass(frozen=True)
class Packed:
    """A scenario as it travels, and the key of a worker's caches."""

    text: str  # JSON
    cargo: Cargo  # what its files hold
    rules: tuple[type[Table], ...]  # the user's own

    @classmethod
    def of(cls, scenario: Scenario) -> "Packed":
        laws = [scenario, scenario.before] if isinstance(scenario, Amended) else [scenario]
        cargo = dict.fromkeys(source for law in laws for _, source in law.population.sources())
        return cls(json.dumps(scenario.to_dict()), tuple(cargo), users_rules())


@dataclass(frozen=True)
class Block:
    """Its scenarios have one world, which is stepped once for them all."""

    scenarios: tuple[Packed, ...]
    seed: int
    index: int
    paths: int
    lives: bool
    sources: tuple[str, ...] = SOURCES

    def run(
        self, liability: bool = True, netted: bool = False
    ) -> Iterator[tuple[Scenario, Outcome]]:
        first, *_ = every = prepared(self.scenarios, self.lives)
        world, lives = first.world, self.lives and self.sources == SOURCES
        last_row = world.people.last_death_row if lives else world.end_row
        draws = Draws(self.seed, self.index, self.paths, last_row - first.outlook.start_row + 1)
        with finite_arithmetic(first.scenario):
            # NumPy then broadcasts along paths without copying. It is restored on exit.
            np.setbufsize(BLOCK)
            years = world.years(world.shocks(draws, self.sources), last_row)
            outcomes = run_together(every, years, liability, lives, netted)
        return zip((each.scenario for each in every), outcomes, strict=True)

    def with_only(self, source: str) -> "Block":
        return replace(self, sources=(source,))


def check_paths(paths: int, seed: int) -> None:
    if not (is_whole(paths) and 1 <= paths <= MOST_PATHS):
        raise InputError(f"paths: must be a whole number from 1 to {MOST_PATHS:,}, not {paths}.")
    if not (is_whole(seed) and seed >= 0):
        raise InputError(f"seed: must be a whole number, 0 or more, not {seed}.")


def blocks(scenarios: Iterable[Scenario], paths: int, seed: int, lives: bool) -> Iterator[Block]:
    packed = tuple(map(Packed.of, scenarios))
    for index, first in enumerate(range(0, paths, BLOCK)):
        yield Block(packed, int(seed), index, min(BLOCK, int(paths) - first), lives)


_latest: list[Prepared] = []  # a worker's next task is mostly in the same world


@lru_cache(maxsize=1)
def prepared(scenarios: tuple[Packed, ...], lives: bool) -> list[Prepared]:
    """A worker keeps these for all the blocks of one task."""
    for rule in scenarios[0].rules:
        register(rule)
    cargo = tuple(dict.fromkeys(source for packed in scenarios for source in packed.cargo))
    every = [] if cargo else _latest[-1:]  # a file may have changed since
    with carrying(cargo):
        for packed in scenarios:
            every.append(
                prepare(_unpacked(packed), every[-1] if every else None, Room(True, lives))
            )
    _latest[:] = every[-1:]
    return every[-len(scenarios) :]


def _unpacked(packed: Packed) -> Scenario:
    data = json.loads(packed.text)
    return Amended.model_validate(data) if "before" in data else checked(data, "scenario")
