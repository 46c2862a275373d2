"""From a file, an example's name or plain data to a checked scenario."""

import json
import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pensionlab.core.spelling import suggest
from pensionlab.errors import InputError
from pensionlab.readers.cells.encoding import unicode_encoding
from pensionlab.readers.memory import carrying
from pensionlab.scenario.attachments import anchored, with_files_read
from pensionlab.scenario.catalogue import (
    country_named,
    example_files,
    example_notice,
    system_files,
    system_named,
    where_the_law_is,
)
from pensionlab.scenario.files import with_frames
from pensionlab.scenario.layers import Layer, checked_over, set_on, with_later_terms
from pensionlab.scenario.merging import merged, value_at, with_changes_nested
from pensionlab.scenario.model import Scenario

Source = Scenario | Mapping[str, Any] | str | os.PathLike[str]

LARGEST_SCENARIO = 1_000_000
_LARGEST_RESULT = 200_000_000
_LONGEST_CHAIN = 30
# No-break spaces come with text pasted from a page. Within quotes they are the user's own.
_ODD_SPACE = re.compile(r"""("[^"\n]*"|'[^'\n]*')|[\u00a0\u202f]""")


def load(source: Source, changes: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario: a pension system, its population and its economy.

    Args:
        source: A TOML or JSON scenario file, the name of a bundled example, a saved JSON result, a dictionary
            laid out like the file, or a `Scenario`. A pandas frame may stand wherever a data file does.
        changes: New values by dotted key, as in `{"retirement.age": 67}`; None removes a key. A plain number also
            describes the past, so give a reform by the keys of `[reform]`, as in `{"reform.raise_age": 2}`.

    Returns:
        The checked `Scenario`, with the data files that it names read in.

    Raises:
        InputError: The source cannot be read, or a key or a value is wrong.

    Example:
        >>> scenario = pensionlab.load("reference", {"population.country": "POL", "end": 2070})
        >>> scenario.population.country, scenario.start, scenario.end
        ('POL', 2025, 2070)
    """
    edits: tuple[Sequence[Layer], ...] = ()
    if isinstance(source, Scenario):
        if not changes:
            return source
        data = source.to_dict()
        label, layers, edits = source.name, [Layer(data, data)], source._edits
    elif isinstance(source, Mapping):
        label, layers = "scenario", _with_ancestors(with_frames(source), "scenario", Path(), ())
    elif isinstance(source, str | os.PathLike):
        label, layers = str(source), _from_file(os.fspath(source), Path(), ())
    else:
        raise InputError(
            f"A scenario is a file, a name or a dictionary, not {type(source).__name__}."
        )
    if changes:
        layers.append(set_on(layers[-1].data, with_frames(changes), by_user=True))
    with carrying() as read:
        scenario = from_layers(layers, label)
    earlier = source._files if isinstance(source, Scenario) else ()
    scenario._files = (*earlier, *(each.credit for each in read.values()))
    scenario._notice, scenario._extends = _taken(source, layers)
    scenario._edits = edits + tuple(
        tuple(layers[: place + 1]) for place, layer in enumerate(layers) if layer.may_be_a_reform
    )
    return scenario


def _taken(source: Source, layers: Sequence[Layer]) -> tuple[str | None, bool]:
    """What to say of the bundled file that a word names, and whether a user's own file extends another."""
    if isinstance(source, Scenario):
        return source._notice, source._extends
    own_file = sum(layer.is_file for layer in layers) > 1
    if not isinstance(source, str) or os.path.isfile(source):  # noqa: PTH113 (never raises)
        return None, own_file
    if source in example_files():
        return example_notice(source), False
    name, law = system_named(source), value_at(layers[0].data, ["about", "law_of"])
    return (
        f"This is the system {name}, on the law of {law}. `pensionlab systems {name}` gives its sources and limits.",
        False,
    )


def from_layers(layers: Sequence[Layer], label: str) -> Scenario:
    data = with_files_read(anchored(with_later_terms(layers), Path()), label)
    return checked_over(data, list(layers), label)


def _from_file(
    name: str, folder: Path, chain: tuple[Path, ...], extended: bool = False
) -> list[Layer]:
    path = _locate(name, folder, chain, extended)
    if path in chain:
        cycle = " -> ".join(step.name for step in (*chain[chain.index(path) :], path))
        raise InputError(
            f"{chain[-1]}: extends: the files form a cycle, {cycle}. Remove one extends."
        )
    if len(chain) > _LONGEST_CHAIN:
        raise InputError(f"{chain[0]}: extends: over {_LONGEST_CHAIN} files deep. Merge some.")
    if path.suffix.lower() == ".json":
        data = _saved_scenario(path)
    else:
        data = parse_toml(_read_bytes(path, LARGEST_SCENARIO), str(path))
    data.setdefault("name", path.stem)
    if path in map(Path.resolve, example_files().values()):
        data["restates"] = True
    return _with_ancestors(data, str(path), path.parent, (*chain, path))


def _with_ancestors(
    data: Mapping[str, Any], label: str, folder: Path, chain: tuple[Path, ...]
) -> list[Layer]:
    own = {key: value for key, value in data.items() if key not in ("extends", "restates")}
    own = anchored(with_changes_nested(own), folder)
    if not isinstance(restates := data.get("restates", False), bool):
        raise InputError(f"{label}: restates: must be true or false, without quotes.")
    if "extends" not in data:
        return [Layer(own, own)]
    if not isinstance(data["extends"], str):
        raise InputError(f"{label}: extends: must be one file or example name, in quotes.")
    under = _from_file(data["extends"], folder, chain, extended=True)
    return [*under, Layer(merged(under[-1].data, own), own, not restates)]


def _locate(name: str, folder: Path, chain: tuple[Path, ...], extended: bool) -> Path:
    examples = example_files()
    path = folder / name
    if os.path.exists(path) and not os.path.isdir(path):  # noqa: PTH110, PTH112 (never raise)
        return path.absolute() if path.is_fifo() else path.resolve()
    if name in examples:
        return examples[name].resolve()
    where = f"{chain[-1]}: extends: " if chain else "extends: " * extended
    if system := system_named(name):
        if extended and system != name.upper():
            raise InputError(
                f"{where}'{name}' would change with each new edition. Write its dated name, \"{system}\"."
            )
        return system_files()[system].resolve()
    hint = "Check the path." if path.suffix else suggest(name, [*examples, *system_files()])
    if code := country_named(name):
        hint = (
            f"That country has no system of its own yet. {where_the_law_is(code)} For the reference "
            f"scheme, use `pensionlab compare {code}` alone, or `pensionlab new {code}`."
        )
    raise InputError(f"{where}'{name}' is neither a scenario file nor a bundled example. {hint}")


def _read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}. Check the path.") from None


def _decoded(content: bytes) -> str:
    # Keys and numbers are ASCII, so a wrong guess of code page can only touch names.
    return content.decode(unicode_encoding(content) or "cp1252", errors="replace")


def parse_toml(content: bytes, label: str) -> dict[str, Any]:
    if len(content) > LARGEST_SCENARIO:
        raise InputError(
            f"{label}: is too large: a scenario may hold 1 MB at most. "
            "Check that this is the scenario, and keep long tables in files of their own."
        )
    lines = _decoded(content).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    try:
        return tomllib.loads(_ODD_SPACE.sub(lambda found: found[1] or " ", lines))
    except (ValueError, RecursionError) as error:
        if unicode_encoding(content) is None:
            raise InputError(f"{label}: is not UTF-8 text ({error}). Save it as UTF-8.") from None
        raise InputError(
            f"{label}: is not valid TOML: {error}. Mend that line: text and per cents go in "
            'straight quotes, as in "18.6%", and decimals take a point.'
        ) from None


def _saved_scenario(path: Path) -> dict[str, Any]:
    """The scenario in a JSON file: the file itself, or the one that a saved result came from."""
    content = _read_bytes(path, _LARGEST_RESULT)
    try:
        data = json.loads(_decoded(content))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not valid JSON: {error}. Save the result again.") from None
    if isinstance(data, dict) and "provenance" in data:
        data = value_at(data, ["provenance", "scenario"])
    elif len(content) > LARGEST_SCENARIO:
        data = None
    if not isinstance(data, dict):
        raise InputError(f"{path}: holds no single scenario of up to 1 MB. Use a result of `run`.")
    return data
