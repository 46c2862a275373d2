"""The standard reforms of any system, which `reform` scores when it is given no lever."""

from typing import Any

from pensionlab.core.parameters import UnknownKey
from pensionlab.errors import PensionlabError
from pensionlab.reforms.designs.matching import has_entrants
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import Enactment, enact
from pensionlab.scenario.layers import revised
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.problems import ScenarioError

_LATER = "Retire later"
STANDARD: dict[str, dict[str, Any]] = {
    "Share the adjustment": {"alpha": 0.5},
    _LATER: {"link_share": 2 / 3},
    "Notional accounts": {"design": "notional"},
    "Mixed scheme": {"design": "mixed"},
    "Funded public scheme": {"design": "funded"},
    "Private accounts": {"design": "accounts"},
    "Flexible prefunding": {"design": "flexible"},
}
# These stand in for those that have no meaning in a system.
_SPARE: dict[str, dict[str, Any]] = {
    "Pay-as-you-go": {"design": "payg"},
    "Lower new pensions": {"cut_new_pensions": 0.1, "phase_in": 9},
    "Index to prices": {"indexation": "prices"},
    "Two years later": {"raise_age": 2, "phase_in": 11},
    "Pay two points more": {"raise_rate": 0.02},
    "Pay two points less": {"raise_rate": -0.02},
    "Two years earlier": {"raise_age": -2, "phase_in": 11},
}


def standard_reforms(system: Scenario, baseline: Baseline) -> tuple[list[Enactment], list[str]]:
    """The reforms that can be enacted, and why any of the usual ones is missing.

    They begin when the system's own `[reform]`, which has no lever, says.
    """
    found: list[Enactment] = []
    missing = []
    for name, levers in (STANDARD | _SPARE).items():
        if len(found) == len(STANDARD):
            break
        if name == _LATER and system.retirement.is_linked:
            levers = _SPARE["Two years later"]
        wanted = _with(system, baseline, name, levers)
        if any(each.scenario.reform == wanted.reform for each in found):
            continue
        try:
            enactment = enact(wanted, baseline)
        except PensionlabError as error:
            if isinstance(error, ScenarioError) and error.faults[0].kind is UnknownKey:
                raise
            reason = error.faults[0].text if isinstance(error, ScenarioError) else str(error)
            missing += [f"'{name}' is left out, as it {reason.partition('. ')[0]}."] * (
                name in STANDARD
            )
        else:
            found.append(enactment)
    return found, missing


def presets(baseline: Baseline) -> dict[str, dict[str, Any]]:
    """The keys of each standard reform and of each plain one, whether or not it has a meaning here."""
    system = baseline.scenario
    linked = {_LATER} if system.retirement.is_linked else set()
    return {
        name: _keys(system, baseline, levers)
        for name, levers in (STANDARD | _SPARE).items()
        if name not in linked
    }


def _with(system: Scenario, baseline: Baseline, name: str, levers: dict[str, Any]) -> Scenario:
    return revised(baseline.scenario, {"name": name, "reform": _keys(system, baseline, levers)})


def _keys(system: Scenario, baseline: Baseline, levers: dict[str, Any]) -> dict[str, Any]:
    own = system.to_dict()["reform"] if system.reform else {}
    keys = levers | {
        key: value for key, value in own.items() if key in ("from", "phase_in") and value
    }
    if "design" in levers or "indexation" in levers:
        keys.pop("phase_in", None)
    if "raise_age" not in levers and "link_share" not in levers:
        year, public = system._reform_year, baseline.public_pillars
        # These go where rights are still earned, which need not be where most is spent.
        joined = [each for each in public if has_entrants(system, each, year)]
        lasting = ("design" in levers or "alpha" in levers) and joined and joined[0] != public[0]
        if pillar := own.get("pillar") or (lasting and joined[0]):
            keys["pillar"] = pillar
    return keys
