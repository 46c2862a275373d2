"""What the page sends, and the scenarios that it stands for."""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from pensionlab.compat.explorer.sliders import Levers
from pensionlab.demography.countries import find_country
from pensionlab.parallel.workers import Workers
from pensionlab.reforms.reference import reference_scheme
from pensionlab.results import Result
from pensionlab.scenario.catalogue import example_file
from pensionlab.scenario.loading import load
from pensionlab.scenario.model import Scenario
from pensionlab.studies.run import Case, on_paths
from pensionlab.studies.run.paths import Sampling
from pensionlab.web.safety import MOST_PATHS, check_work, safely_loaded


class Choice(BaseModel):
    """A scenario: the loaded one, else the example, else the reference scheme on the country."""

    model_config = ConfigDict(extra="forbid")

    country: str = Field("DEU", max_length=100)
    example: str | None = Field(None, max_length=100)
    scenario: dict[str, Any] | None = None
    levers: dict[str, FiniteFloat] = Field(default_factory=dict, max_length=20)

    def all_levers(self) -> Levers:
        return _levers(self.model_dump_json(exclude={"levers"}))

    def resolved(self) -> Scenario:
        return self.all_levers().applied(self.levers)


class State(BaseModel):
    model_config = ConfigDict(extra="forbid")

    current: Choice = Field(default_factory=Choice)
    pinned: Choice | None = None  # by default, the current one before its levers moved
    paths: int | None = Field(None, ge=1, le=MOST_PATHS)

    def results(self) -> tuple[Result, Result]:
        """The baseline's projection, and the current scenario's."""
        pinned = self.pinned or self.current.model_copy(update={"levers": {}})
        check_work(self.current.resolved(), self.paths)
        baseline = _whole(pinned.model_dump_json(), None)
        return baseline, _whole(self.current.model_dump_json(), self.paths)


@lru_cache(maxsize=1)
def _levers(source: str) -> Levers:
    choice = Choice(**json.loads(source))
    if choice.scenario is not None:
        return Levers(safely_loaded(choice.scenario))
    if choice.example is not None:
        return Levers(load(example_file(choice.example)))
    country = find_country(choice.country)
    return Levers(reference_scheme(country.code, {"name": f"Reference scheme, {country.name}"}))


@lru_cache(maxsize=4)
def _whole(source: str, paths: int | None) -> Result:
    """Read in full, so that it holds only its tables."""
    choice = Choice(**json.loads(source))
    case = Case.of(choice.resolved(), choice.all_levers().baseline.prepared)
    return replace(
        on_paths(lambda: case, None if paths is None else Sampling(paths, 0, Workers(1)))
    )
