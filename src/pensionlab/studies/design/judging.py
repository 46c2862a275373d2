"""Running designs on the same random paths, and their welfare."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from operator import itemgetter

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.engine.stepping import rights_key
from pensionlab.engine.world import world_key
from pensionlab.errors import ComputationError
from pensionlab.measures.fans import with_errors
from pensionlab.measures.outcome import Series
from pensionlab.measures.welfare import Preferences
from pensionlab.parallel.blocks import blocks
from pensionlab.parallel.tasks import Judging, judge_block
from pensionlab.parallel.workers import Workers
from pensionlab.risk.draws import BLOCK
from pensionlab.scenario.model import Scenario
from pensionlab.studies.run.paths import joined

_MOST_CELLS = 60_000_000  # in a worker's memory at once, at 8 bytes each
_MOST_TOGETHER = 16
FEWEST_TASKS = 6  # so that no worker is left idle for long


def judged(
    runs: list[tuple[Scenario, bool]], paths: int, seed: int, judging: Judging, pool: Workers
) -> list[Series]:
    """Each run is a scenario, and whether its lives are followed."""
    tasks, members = [], []
    for group in _groups(runs, paths, netted=judging.equal_terms is None):
        for block in blocks((runs[run][0] for run in group), paths, seed, runs[group[0]][1]):
            tasks.append((block, judging))
            members.append(group)
    parts: list[list[Series]] = [[] for _ in runs]
    for place, found in sorted(pool.map(judge_block, tasks), key=itemgetter(0)):
        for run, own in zip(members[place], found, strict=True):
            parts[run].append(own)
    return [joined(each) for each in parts]


def _groups(runs: list[tuple[Scenario, bool]], paths: int, netted: bool) -> Iterator[list[int]]:
    """The runs to step together: those of one world, and side by side where they promise the same."""
    worlds: dict[Hashable, dict[Hashable, list[int]]] = defaultdict(lambda: defaultdict(list))
    for run, (scenario, lives) in enumerate(runs):
        worlds[world_key(scenario), lives][rights_key(scenario)].append(run)
    cells = max(_cells(scenario, netted) for scenario, _ in runs) * min(paths, BLOCK)
    shared_out = math.ceil(len(runs) * math.ceil(paths / BLOCK) / FEWEST_TASKS)
    most = max(min(_MOST_CELLS // cells, _MOST_TOGETHER, shared_out), 1)
    for families in worlds.values():
        group: list[int] = []
        for part in (
            same[at : at + most] for same in families.values() for at in range(0, len(same), most)
        ):
            if len(group) + len(part) > most:
                yield group
                group = []
            group += part
        yield group


def _cells(scenario: Scenario, netted: bool) -> int:
    """What a run keeps of the lives on one path."""
    span = scenario.population.age_count - scenario.labour.entry_age
    tables = 1 if netted else 2 * len(scenario.pillars)
    return (scenario.end - scenario.start + span) * span * tables


@dataclass(frozen=True)
class Welfare:
    """One way to value designs. `place` is that of its preferences among those that the paths were run for."""

    preferences: Preferences
    place: int = 0
    leisure: float = 0.0  # the utility of a year without work

    def utility(self, own: Series, unreformed: Series) -> Array:
        more_work = own["working"] - unreformed["working"].mean()
        return np.asarray(own[f"utility {self.place}"] - self.leisure * more_work)

    def level(self, own: Series, unreformed: Series) -> float:
        utility = float(self.utility(own, unreformed).mean())
        if (1 - self.preferences.risk_aversion) * utility <= -1:
            raise ComputationError("Leisure outweighs all consumption in a design. Lower leisure.")
        return self.preferences.certainty_equivalent(utility)

    def gain(self, own: Series, other: Series, unreformed: Series) -> tuple[float, float]:
        """Over `other`, with its sampling error."""
        first, second = (self.level(each, unreformed) for each in (own, other))
        # A change in utility moves the log of the equivalent by this much, to first order.
        slope = self.preferences.risk_aversion - 1
        paired = (
            self.utility(own, unreformed) * first**slope
            - self.utility(other, unreformed) * second**slope
        )
        return first / second - 1, with_errors(paired)["mean_error"] * first / second

    def of_the_poorest(self, own: Series, unreformed: Series) -> float:
        """The lowest fifth's gain, from consumption alone."""
        alone = replace(self, place=0, leisure=0)
        mine, theirs = (
            {**each, "utility 0": each["poorest_utility"]} for each in (own, unreformed)
        )
        return alone.gain(mine, theirs, theirs)[0]


def scores(own: Series, unreformed: Series, welfare: Welfare) -> dict[str, float]:
    peak, lowest = (
        with_errors(own[key]) for key in ("peak_contribution_rate", "lowest_benefit_ratio")
    )
    gain, error = welfare.gain(own, unreformed, unreformed)
    return {
        "mean_contribution_rate": own["mean_contribution_rate"].mean(),
        "bad_case_peak_rate": peak["p95"],
        "bad_case_benefit_ratio": lowest["p5"],
        "irr_spread": own["irr_spread"].mean(),
        "welfare": welfare.level(own, unreformed),
        "welfare_gain": gain,
        "end_retirement_age": own["end_retirement_age"].mean(),
        "floor_share": own["floor_share"].mean(),
        "bad_case_peak_rate_error": peak["p95_error"],
        "bad_case_benefit_ratio_error": lowest["p5_error"],
        "welfare_gain_error": error,
    }
