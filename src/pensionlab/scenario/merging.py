"""How one scenario's data is laid over another's."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from pensionlab.core.arrays import SEXES
from pensionlab.errors import InputError
from pensionlab.scenario.rules import rule_named

_PLAIN_KEY = re.compile(r"[\w-]+(\.[\w-]+)*", re.ASCII)
_NAMED_TABLES = ("pillars", "benefits")
# In `[reform.change]`, these act on the value that the baseline has.
OPERATIONS = ("add", "times")


def is_value(given: object) -> bool:
    """Whether this is one value, as a number or a schedule is, and not a table of keys."""
    if not isinstance(given, Mapping):
        return True
    if "born" in given or (given and set(given) <= {*OPERATIONS, "money"}):
        return all(map(is_value, given.values()))  # or else these are names of pillars
    is_schedule = bool(given) and all(str(key).lstrip("-").isdigit() for key in given)
    holds_tables = any(isinstance(item, Mapping) for item in given.values())
    return is_schedule and not holds_tables


def is_file(given: object) -> bool:
    return isinstance(given, Mapping) and isinstance(given.get("file"), str)


def merged(base: Mapping[str, Any], over: Mapping[str, Any], name: str = "") -> dict[str, Any]:
    """Tables merge key by key and a schedule replaces whole. `false` drops a pillar or benefit."""
    out = dict(base)
    if over.get("rule") != base.get("rule") and (rule := rule_named(over.get("rule"))):
        shared = set(rule.known_keys()) - set(getattr(rule, "own_keys", ()))
        out = {key: value for key, value in base.items() if key in shared}
    for key, value in over.items():
        if value is None or (value is False and name in _NAMED_TABLES and out.get(key)):
            out.pop(key, None)
        elif is_value(value) or is_file(value) or key not in out:
            out[key] = value
        elif not is_value(out[key]) and not (is_file(out[key]) and set(value) <= set(SEXES)):
            out[key] = merged(out[key], value, key)
        elif value and set(value) <= set(SEXES):
            out[key] = dict.fromkeys(SEXES, out[key]) | dict(value)
        else:
            out[key] = value
    return out


def key_path(key: str) -> list[str]:
    """The parts of a dotted key, which may be quoted as in TOML."""
    if _PLAIN_KEY.fullmatch(key):
        return key.split(".")
    try:
        nested: Any = tomllib.loads(f"{key} = 0")
    except tomllib.TOMLDecodeError:
        raise InputError(f"'{key}' is not a key. Write one such as retirement.age.") from None
    parts = []
    while isinstance(nested, dict):
        part, nested = next(iter(nested.items()))
        parts.append(part)
    return parts


def value_at(data: Mapping[str, Any], parts: list[str]) -> Any:
    """What `data` holds at a key path, or None."""
    found: Any = data
    for part in parts:
        found = found.get(part) if isinstance(found, Mapping) else None
    return found


def with_key(data: Mapping[str, Any], key: str, value: Any, alone: bool = False) -> dict[str, Any]:
    """Set one dotted key. A last part that is a year or an age sets that point of a schedule.

    With `alone`, the result holds that key and no other.
    """
    parts = key_path(key)
    if parts[:2] == ["reform", "change"] and len(parts) > 2:
        parts[2:3] = key_path(parts[2])
    if parts[-1].lstrip("-").isdigit() and is_value({parts[-1]: value}) and len(parts) > 1:
        points = value_at(data, parts[:-1])
        if not (isinstance(points, Mapping) and is_value(points)):
            whole = ".".join(parts[:-1])
            raise InputError(
                f"{key}: {whole} is not a schedule yet, so one point would hold for all years. "
                f"Give all its points, as in {whole}={{2025=..., {parts[-1]}=...}}."
            )
        value = {**{str(point): item for point, item in points.items()}, parts.pop(): value}
    for part in reversed(parts):
        value = {part: value}
    own = with_changes_nested(value)
    return own if alone else merged(data, own)


def with_changes_nested(data: Mapping[str, Any]) -> dict[str, Any]:
    """Dotted keys in `[reform.change]` become tables, and so merge and name files as others do."""
    change = value_at(data, ["reform", "change"])
    if not isinstance(change, Mapping):
        return dict(data)
    return {**data, "reform": {**data["reform"], "change": nested(change)}}


def nested(change: Mapping[str, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in change.items():
        parts = key_path(str(key))
        if parts[-1].lstrip("-").isdigit() and is_value({parts[-1]: value}):
            whole = ".".join(parts[:-1])
            raise InputError(
                f"reform.change: {key}: sets one point of a schedule. Give all the points from the "
                f"reform on, as in {whole} = {{ 2030 = ..., {parts[-1]} = ... }}."
            )
        for part in reversed(parts):
            value = {part: value}
        found = merged(found, value) if found else value
    return found


def parse_value(text: str) -> Any:
    """A value typed on a command line: TOML, or else the bare text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (tomllib.TOMLDecodeError, ValueError, RecursionError):
        return text.strip()
