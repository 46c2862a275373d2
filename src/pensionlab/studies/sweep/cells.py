"""One cell of a sweep, as it is sent to a worker and run there."""

import json
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pensionlab.core.parameters import Table
from pensionlab.errors import PensionlabError
from pensionlab.parallel.workers import Workers
from pensionlab.readers.memory import Cargo, carrying
from pensionlab.report.output import plain
from pensionlab.scenario.attachments import anchored, named_files
from pensionlab.scenario.loading import load
from pensionlab.scenario.merging import key_path, value_at, with_key
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.rules import register, users_rules
from pensionlab.studies.run import result_of
from pensionlab.studies.run.paths import sampling_of

COUNTRY = "population.country"


@dataclass(frozen=True)
class Cell:
    base: str  # the scenario, as JSON
    changes: dict[str, Any]
    paths: int | None
    seed: int
    cargo: Cargo = ()  # what the files that it names hold
    error: str | None = None  # of reading them
    anchored: dict[str, Any] | None = None  # the changes, with full paths
    rules: tuple[type[Table], ...] = field(default_factory=users_rules)


def names_files(axis: tuple[str, list[Any]]) -> bool:
    key, values = axis
    if key_path(key)[-1].lstrip("-").isdigit():  # a point of a schedule
        return False
    return any(
        named_files(with_key({}, key, each)) for each in values if not isinstance(each, float)
    )


def laden(cell: Cell) -> Cell:
    """With its files read here, by their full paths, since a worker may not have them."""
    changes = {key: _anchored(key, value) for key, value in cell.changes.items()}
    with carrying() as held:
        try:
            _scenario(replace(cell, anchored=changes)).population.sources()
        except PensionlabError as error:
            return replace(cell, error=str(error))
    return replace(cell, anchored=changes, cargo=tuple(held.values()))


def _anchored(key: str, value: Any) -> Any:
    if not names_files((key, [value])):
        return value
    return value_at(anchored(with_key({}, key, value), Path()), key_path(key)) or value


def _scenario(cell: Cell) -> Scenario:
    keys = dict(cell.anchored or cell.changes)
    country = {COUNTRY: keys.pop(COUNTRY)} if COUNTRY in keys else {}
    return load(load(json.loads(cell.base), country), keys)


def run_cell(cell: Cell) -> dict[str, Any]:
    if cell.error is not None:
        return {"warnings": None, "error": cell.error}
    try:
        with carrying(cell.cargo):
            for rule in cell.rules:
                register(rule)
            result = result_of(
                _scenario(cell), sampling_of(cell.paths, cell.seed, False, Workers(1))
            )
            summary, warnings = result.summary, result.warnings
    except PensionlabError as error:
        return {"warnings": None, "error": str(error)}
    row = {key: value for key, value in summary.items() if key != "pillars"}
    for spread in result.risks.to_dict("records") if cell.paths else ():
        row |= {f"{name}_{spread['measure']}": spread[name] for name in ("p5", "p50", "p95")}
    return dict(plain(row | {"warnings": " ".join(warnings) or None, "error": None}))
