"""The arguments of `reform`, checked and turned into one value."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from pensionlab.errors import InputError
from pensionlab.parallel.workers import Workers
from pensionlab.reforms.sketch import FACTS, sketched
from pensionlab.scenario.catalogue import country_named, system_named
from pensionlab.scenario.loading import Source, load
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.reform import Reform
from pensionlab.scenario.settings import ResponseSettings
from pensionlab.studies.run.paths import Sampling, sampling_of

_INSTEAD = {
    "rate": "raise_rate",
    "age": "raise_age",
    "spending": "cut_new_pensions or indexation",
    "insured": "change, as in --change labour.insured=80%",
}


@dataclass(frozen=True)
class Request:
    scenario: Scenario  # with the levers in its `[reform]`
    sampling: Sampling | None
    has_levers: bool  # beyond those of its own file

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """An argument that has the name of a key of `[reform]` is that key."""
        workers = Workers(given["workers"], given["scheduler"], given["progress"])
        sampling = sampling_of(given["paths"], given["seed"], given["cohort_returns"], workers)
        if not isinstance(given["change"], Mapping | None):
            raise InputError('change: give keys and values, as in {"population.fertility": 1.5}.')
        named = {**given, "from": given["from_year"]}
        levers = {
            f"reform.{key}": named[key] for key in Reform.known_keys() if named[key] is not None
        }
        system = _system(given["system"], {name: given[name] for name in FACTS})
        scenario = load(system, {**(given["changes"] or {}), **levers})
        if given["response"] and scenario.response is None:
            scenario = scenario.model_copy(update={"response": ResponseSettings()})
        return cls(scenario, sampling, bool(levers))


def _system(given: Source, facts: dict[str, Any]) -> Source:
    """A country is its own system, or else a sketch of one."""
    code = None if isinstance(given, str) and os.path.isfile(given) else country_named(given)  # noqa: PTH113
    if code and not system_named(code):
        return sketched(code, facts)
    if stated := [name for name, value in facts.items() if value is not None]:
        raise InputError(
            f"{stated[0]}: describes a sketch of a country that has no system. "
            f"To reform this one, use {_INSTEAD[stated[0]]}."
        )
    return system_named(code) or given if code else given
