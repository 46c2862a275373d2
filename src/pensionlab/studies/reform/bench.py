"""One system kept ready, so that reform after reform of it is scored at once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from pensionlab.core.search import Search
from pensionlab.engine.projection import Projection
from pensionlab.measures.verdict import Verdict
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import Enactment, enact
from pensionlab.reforms.standard import presets
from pensionlab.results import Result
from pensionlab.scenario.layers import revised
from pensionlab.scenario.model import Scenario
from pensionlab.studies.careers.own_career import Person
from pensionlab.studies.reform import scores
from pensionlab.studies.reform.person import Pension, pension_of
from pensionlab.studies.reform.scoring import result_of
from pensionlab.studies.run.paths import Sampling

_NEAR_ENOUGH = 1e-4  # of the gap


@dataclass(frozen=True)
class Trial:
    """A reform up to the horizon, without the economy's response."""

    enactment: Enactment
    path: Projection
    score: dict[str, float]
    verdict: Verdict  # without the generations


class Bench:
    """Its methods take a reform as the keys of `[reform]`."""

    def __init__(self, system: Scenario) -> None:
        self.baseline = Baseline(system)
        self.path, self.presets = self.baseline.path, presets(self.baseline)
        self.gap = self.path.gap()

    def scenario(self, keys: Mapping[str, Any]) -> Scenario:
        system = self.baseline.scenario
        return revised(system, {"reform": dict(keys)}) if keys else system

    def trial(self, keys: Mapping[str, Any]) -> Trial:
        enactment = enact(self.scenario(keys), self.baseline)
        path = self.baseline.project(enactment.law)
        score = scores.score(self.path, path)
        return Trial(
            enactment,
            path,
            score,
            Verdict.of(self.path.gap(enactment.year), score, cautions=enactment.cautions),
        )

    def result(self, keys: Mapping[str, Any], sampling: Sampling | None) -> Result:
        """As `reform` gives it. With no lever, the reform is the baseline itself."""
        return result_of(self.scenario(keys), sampling, baseline=self.baseline, standard=False)

    def pensions(self, keys: Mapping[str, Any], person: Person) -> list[Pension]:
        """Without the reform, and with it."""
        return [pension_of(person, self.scenario(each), self.baseline) for each in ({}, keys)]

    def closing(
        self, keys_at: Callable[[float], Mapping[str, Any]], low: float, high: float
    ) -> tuple[float, float]:
        """The size from `low` to `high` that comes nearest to closing the gap, and the share that it closes."""

        def left(size: float) -> float:
            share = 1 - (self.trial(keys_at(size)).verdict.closed or 0)
            return share if abs(share) > _NEAR_ENOUGH else 0.0

        search, step = Search(left), (high - low) / 8
        size = search.run(step, low, high, step)
        return size, 1 - search(size)
