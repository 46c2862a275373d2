"""The base of every table in a scenario file."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, model_validator

from pensionlab.core.parameters.roles import Absent, Needs, Role
from pensionlab.core.spelling import suggest


class KeyProblem(ValueError):
    """A fault of one key, named relative to the table that finds it."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class UnknownKey(KeyProblem):
    """The table has no such key."""


class Idle(KeyProblem):
    """The key only qualifies another, which is absent or leaves it no part to play."""


class Table(BaseModel):
    """Frozen, validated, and closed to keys that it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def known_keys(cls) -> list[str]:
        return [field.alias or name for name, field in cls.model_fields.items()]

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, Mapping):
            known = cls.known_keys()
            for key in given:
                if key not in known:
                    owner = f"of the rule '{given['rule']}'" if "rule" in known else "here"
                    raise UnknownKey(str(key), f"is not a key {owner}. {suggest(str(key), known)}")
        return given

    @model_validator(mode="after")
    def _keys_have_what_they_need(self) -> Self:
        for key in filter(self.model_fields_set.__contains__, type(self).model_fields):
            for mark in type(self).model_fields[key].metadata:
                if isinstance(mark, Needs) and not any(map(self.changed, mark.keys)):
                    mend = "Add one." if mark.keys[1:] else "Add that."
                    self._refuse_idle((key,), f"without {' or '.join(mark.keys)}. {mend}")
        return self

    def changed(self, key: str) -> bool:
        """Whether a key differs from its default."""
        return bool(getattr(self, key) != type(self).model_fields[key].default)

    def refuse(self, keys: tuple[str, ...], reason: str) -> None:
        """Refuse any of `keys` that was changed although it would be ignored."""
        for key in filter(self.changed, keys):
            raise KeyProblem(key, f"would be ignored {reason}")

    def _refuse_idle(self, keys: tuple[str, ...], reason: str) -> None:
        """The same for keys that may be dropped unasked, where a scenario only inherits them."""
        for key in filter(self.changed, keys):
            raise Idle(key, f"would be ignored {reason}")

    def _value_of(self, key: str) -> Any:
        """A key's value, or what stands in for it where it is left out."""
        field = type(self).model_fields[key]
        absent = next((each.value for each in field.metadata if isinstance(each, Absent)), None)
        return absent if getattr(self, key) is None else getattr(self, key)


def keys_in(table: Table | type[Table], role: Role) -> list[str]:
    """The table's own keys that have this role."""
    kind = table if isinstance(table, type) else type(table)
    return [name for name, field in kind.model_fields.items() if role in field.metadata]
