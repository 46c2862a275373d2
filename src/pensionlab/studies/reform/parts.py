"""Each lever's own effect within a reform, and their interaction."""

from collections.abc import Iterator
from typing import Any

from pensionlab.engine.projection import Projection
from pensionlab.errors import PensionlabError
from pensionlab.reforms.changes import dotted, leaves
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import enact
from pensionlab.scenario.layers import revised
from pensionlab.scenario.merging import nested
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.reform import COMPANIONS

_AGES = ("raise_age", "link_share")
_MOST_CHANGES = 8  # beyond this, all of `[reform.change]` is one part


def _parts(scenario: Scenario, baseline: Baseline) -> dict[str, dict[str, Any]]:
    """Each lever, and each changed key, as a `[reform]` of its own."""
    assert scenario.reform is not None
    written = scenario.to_dict()["reform"]

    def only(*keys: str) -> dict[str, Any]:
        return {key: written[key] for key in ("from", "phase_in", *keys) if key in written}

    parts = {
        name: only(name, *COMPANIONS.get(name, ()), *(() if name in _AGES else ("pillar",)))
        for name in scenario.reform.levers
    }
    groups: dict[str, dict[str, Any]] = {}
    for path, value in leaves(written.get("change", {})):
        groups.setdefault(dotted(_whole_thing(baseline.scenario, path)), {})[dotted(path)] = value
    changes = {name: only() | {"change": nested(keys)} for name, keys in groups.items()}
    if len(changes) > _MOST_CHANGES or not all(_works(baseline, each) for each in changes.values()):
        changes = {"change": only("change")}
    return parts | changes


def _whole_thing(scenario: Scenario, path: tuple[str, ...]) -> tuple[str, ...]:
    """The keys of one new pillar, one new benefit or one financing rule make one change."""
    if path[0] != "pillars" or len(path) < 3:
        return path[:1] if path[0] == "switch" else path
    if path[1] not in scenario.pillars:
        return path[:2]
    if path[2] == "benefits" and path[3:4] and path[3] not in scenario.pillars[path[1]].benefits:
        return path[:4]
    return path[:3] if path[2] in ("financing", "brake") else path


def _works(baseline: Baseline, reform: dict[str, Any]) -> bool:
    try:
        enact(revised(baseline.scenario, {"reform": reform}), baseline)
    except PensionlabError:
        return False
    return True


def each_alone(scenario: Scenario, baseline: Baseline) -> Iterator[tuple[str, Projection | None]]:
    """Nothing for a reform of one lever. A lever that has no meaning without the others gives None."""
    parts = _parts(scenario, baseline) if scenario.reform else {}
    for name, reform in parts.items() if len(parts) > 1 else ():
        try:
            law = enact(revised(baseline.scenario, {"reform": reform}), baseline).law
            yield name, baseline.project(law)
        except PensionlabError:
            yield name, None
