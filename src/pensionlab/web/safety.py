"""The limits on what a request may ask for. None can name a file."""

from collections.abc import Mapping
from typing import Any

from pensionlab.errors import InputError
from pensionlab.scenario.attachments import named_files
from pensionlab.scenario.catalogue import bundled_file
from pensionlab.scenario.layers import Layer, checked_over
from pensionlab.scenario.loading import load
from pensionlab.scenario.merging import merged, with_changes_nested
from pensionlab.scenario.model import Scenario
from pensionlab.web.answers import LeverError

MOST_PATHS = 2000
# Paths times years times benefit rules: a few seconds' work.
_MOST_WORK = MOST_PATHS * 100 * 6


def check_work(scenario: Scenario, paths: int | None) -> None:
    rules = sum(len(pillar.benefits) for pillar in scenario.pillars.values())
    if (paths or 0) * (scenario.end - scenario.start) * rules > _MOST_WORK:
        raise LeverError(
            "risk", "That is too much work for the explorer. Save the scenario and use --paths."
        )


def safely_loaded(data: Mapping[str, Any]) -> Scenario:
    own = with_changes_nested({k: v for k, v in data.items() if k not in ("extends", "restates")})
    if files := named_files(own):
        raise InputError(
            f"{'.'.join(files[0])}: names a file, and the explorer reads none. "
            "Remove it, or use the command line."
        )
    if "extends" in data and str(data["extends"]).lower().endswith((".toml", ".json")):
        raise InputError(
            "extends: names a file, and the explorer reads none. Copy its keys in, or use the command line."
        )
    under = load(bundled_file(str(data["extends"]))).to_dict() if "extends" in data else {}
    whole = merged(under, own)
    scenario = checked_over(whole, [Layer(under, under), Layer(whole, own)], "The scenario")
    if scenario.population.named_files:
        raise InputError("population.files: the explorer reads no files. Use the command line.")
    return scenario
