"""A scenario as layers: the files that extend one another, and then the keys that were set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from pensionlab.core.parameters import Idle
from pensionlab.scenario.merging import is_value, key_path, merged, value_at, with_key
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.problems import Fault, ScenarioError, explained


@dataclass(frozen=True)
class Layer:
    data: Mapping[str, Any]  # with all that lies under it
    own: Mapping[str, Any]  # what this layer itself wrote
    may_be_a_reform: bool = False  # a user's change, which might have been meant as one
    is_file: bool = True


def set_on(data: Mapping[str, Any], changes: Mapping[str, Any], by_user: bool) -> Layer:
    """The layer that sets dotted keys."""
    own: dict[str, Any] = {}
    for key, value in changes.items():
        data = with_key(data, key, value)
        own = merged(own, with_key(data, key, value, alone=True))
    return Layer(data, own, by_user, is_file=False)


def checked(data: Mapping[str, Any], label: str) -> Scenario:
    try:
        return Scenario.model_validate(data)
    except ValidationError as error:
        raise explained(error, label) from None


def checked_over(data: Mapping[str, Any], layers: list[Layer], label: str) -> Scenario:
    """An inherited key is dropped, and not refused, if a later layer has left it with no part to play."""
    while True:
        try:
            return checked(data, label)
        except ScenarioError as error:
            idle = [fault.key for fault in error.faults if _was_outdated(fault, layers)]
            rest = dict(data)
            for *tables, name in (key.split(".") for key in idle):
                rest = merged(rest, _nested(tables, {name: None}))
            if rest == data:
                raise
            data = rest


def _nested(tables: list[str], inner: dict[str, Any]) -> dict[str, Any]:
    return {tables[0]: _nested(tables[1:], inner)} if tables else inner


def _was_outdated(fault: Fault, layers: list[Layer]) -> bool:
    writers = [each for each in layers if value_at(each.own, fault.key.split(".")) is not None]
    if fault.kind is not Idle or not writers or writers[-1] is layers[-1]:
        return False
    try:
        checked(writers[-1].data, "")
    except ScenarioError as error:
        return fault not in error.faults
    return True


def revised(scenario: Scenario, keys: Mapping[str, Any]) -> Scenario:
    """The scenario with dotted keys set by the product itself. No file is read."""
    # Only the tables that the keys reach are written out and checked again.
    reached = {path[0] for path in map(key_path, keys)}
    data = scenario.model_dump(mode="json", exclude_none=True, by_alias=True, include=reached)
    data |= {key: own for key, own in scenario if key not in reached and own is not None}
    top = set_on(data, keys, by_user=False)
    return checked_over(top.data, [Layer(data, data), top], scenario.name)


def with_later_terms(layers: Sequence[Layer]) -> Mapping[str, Any]:
    """The top layer's data. `about.employee` loses each key that a later layer sets, or whose rule has gone."""
    data, where = layers[-1].data, ["about", "employee"]
    writers = [place for place, each in enumerate(layers) if value_at(each.own, where)]
    if not writers or not isinstance(stated := value_at(data, where), Mapping):
        return data
    first, *later = layers[writers[-1] :]
    if not later:
        return data

    def stands(*path: str) -> bool:
        was, now = (value_at(each, list(path[:-1])) for each in (first.data, data))
        same = was is None or (
            now is not None and value_at(was, ["rule"]) == value_at(now, ["rule"])
        )
        return same and all(value_at(each.own, list(path)) is None for each in later)

    kept = {}
    for key, own in stated.items():
        if is_value(own):
            if stands(*key_path(key)):
                kept[key] = own
        elif terms := {name: each for name, each in own.items() if stands(*key_path(key), name)}:
            kept[key] = terms
    return {**data, "about": {**data["about"], "employee": kept or None}}
