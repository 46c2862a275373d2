"""Validation errors in the user's terms: the file, the key and the mend."""

from collections.abc import Sequence
from typing import NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from pensionlab.core.parameters import KeyProblem
from pensionlab.errors import InputError

_MOST_SHOWN = 8
_MESSAGES = {
    "missing": "is missing. Add it; `pensionlab new DEU` shows a whole scenario.",
    "model_type": "must be a table of keys.",
    "dict_type": "must be a table of named tables.",
    "too_short": "is empty. Add at least one.",
    "string_type": "must be text in quotes.",
    "bool_type": "must be true or false, without quotes.",
}


class Fault(NamedTuple):
    key: str
    text: str
    kind: type[Exception] = ValueError


class ScenarioError(InputError):
    """Keeps each fault with its key, so that a form can show it beside the field."""

    def __init__(self, source: str, faults: Sequence[Fault | tuple[str, str]]) -> None:
        self.source, self.faults = source, [Fault(*each) for each in faults]
        lines = [": ".join(filter(None, (source, key, text))) for key, text, _ in self.faults]
        if len(lines) > _MOST_SHOWN:
            lines[_MOST_SHOWN:] = [f"... and {len(lines) - _MOST_SHOWN} more."]
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type, tuple[str, list[Fault]]]:
        return type(self), (self.source, self.faults)


def explained(error: ValidationError, source: str, within: tuple[str, ...] = ()) -> ScenarioError:
    return ScenarioError(source, [_fault(details, within) for details in error.errors()])


def _fault(details: ErrorDetails, within: tuple[str, ...]) -> Fault:
    path = [str(part) for part in (*within, *details["loc"])]
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, KeyProblem):
        path.append(cause.key)
    if cause is not None:
        return Fault(".".join(path), str(cause), type(cause))
    fallback = details["msg"].replace("Input should", "must") + "."
    return Fault(".".join(path), _MESSAGES.get(details["type"], fallback))
