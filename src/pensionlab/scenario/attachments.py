"""Files that a scenario names.

Profiles and histories are read while loading and written into the scenario, so that a saved
result reruns without them. Populations are too large for that, and stay references.
"""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from pensionlab.core.arrays import SEXES
from pensionlab.core.parameters import Number
from pensionlab.errors import InputError
from pensionlab.scenario.description import numbers_within
from pensionlab.scenario.files import DataFile
from pensionlab.scenario.merging import is_file
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.problems import ScenarioError, explained

Keys = tuple[str, ...]

_HISTORIES = (("risk", "mortality_history"), ("risk", "market_history"))
_HAS_SUFFIX = re.compile(r"\.[A-Za-z][A-Za-z0-9]*$")


def _profile_of(keys: Keys) -> Number | None:
    """The key's declaration, if it varies by age."""
    name = keys[-2] if keys[-1] in SEXES and len(keys) > 1 else keys[-1]
    return next(
        (each for each in numbers_within(Scenario).get(name, ()) if each.over == "age"), None
    )


def _visited(given: Any, visit: Callable[[Keys, dict[str, Any]], Any], keys: Keys = ()) -> Any:
    """`given` with each reference to a file replaced by what `visit` makes of it."""
    takes_files = keys in _HISTORIES or (keys[:2] == ("population", "files") and len(keys) == 3)
    if takes_files and isinstance(given, list):
        return [_visited(item, visit, keys) for item in given if not isinstance(item, list)]
    if isinstance(given, str | Path) and keys:
        if takes_files or (_profile_of(keys) and _HAS_SUFFIX.search(str(given))):
            return visit(keys, {"file": str(given)})
    elif keys and is_file(given) and (takes_files or _profile_of(keys)):
        return visit(keys, dict(given))
    elif isinstance(given, Mapping) and len(keys) < 8:
        return {key: _visited(value, visit, (*keys, str(key))) for key, value in given.items()}
    return given


def anchored(data: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """With every path absolute, taking relative ones from `folder`."""

    def absolute(keys: Keys, source: dict[str, Any]) -> dict[str, Any]:
        if "text" in source:
            return source
        return source | {"file": str((folder / Path(source["file"]).expanduser()).absolute())}

    return dict(_visited(data, absolute))


def named_files(data: Mapping[str, Any]) -> list[Keys]:
    """The keys that name a file."""
    found: list[Keys] = []
    _visited(data, lambda keys, source: found.append(keys))
    return found


def with_files_read(data: Mapping[str, Any], label: str) -> Mapping[str, Any]:
    if all(keys[:2] == ("population", "files") for keys in named_files(data)):
        return data
    from pensionlab.scenario import histories, profiles

    notes: list[str] = []

    def read(keys: Keys, source: dict[str, Any]) -> Any:
        try:
            file = DataFile.model_validate(source)
            if keys in _HISTORIES:
                return file
            if (number := _profile_of(keys)) is None:
                return source
            sex = keys[-1] if keys[-1] in SEXES else None
            points, assumed = profiles.read_profile(file, number, sex, data)
        except ValidationError as error:
            raise explained(error, label, keys) from None
        except InputError as error:
            raise ScenarioError(label, [(".".join(keys), str(error))]) from None
        notes.extend(f"{'.'.join(keys)}, from {Path(file.file).name}: {text}" for text in assumed)
        return points

    read_data = _visited(data, read)
    if isinstance(read_data.get("risk"), Mapping):
        read_data["risk"], assumed = histories.with_histories(
            read_data["risk"], profiles.country_of(data), label
        )
        notes += assumed
    earlier = read_data.get("notes", [])
    return dict(read_data) | (
        {"notes": [*earlier, *notes]} if notes and isinstance(earlier, list) else {}
    )
