"""Each key's meaning, unit, range and default, read from the models."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from pensionlab.benefits.base import BenefitRule
from pensionlab.core.parameters import Number, Role, Table, Varying
from pensionlab.financing.base import FinancingRule
from pensionlab.scenario.rules import BENEFIT_RULES, FINANCING_RULES, Rules, users_rules


@dataclass(frozen=True)
class Key:
    name: str
    meaning: str
    required: bool
    default: Any  # as a file would hold it; None if there is none
    number: Number | None
    choices: tuple[Any, ...]

    @property
    def comment(self) -> str:
        words = self.number.words if self.number else self.choices
        listed = ", ".join(f'"{word}"' for word in words)
        if self.number is None:
            return f"{self.meaning}: {listed}" if listed else self.meaning
        if listed:
            return f"{self.meaning}: {listed}, or a {self.number.unit}"
        return f"{self.meaning} ({self.number.unit})"


def keys_of(table: type[Table]) -> Iterator[Key]:
    """The keys that hold values, leaving out `rule` and nested tables."""
    for name, field in table.model_fields.items():
        number = next((item for item in field.metadata if isinstance(item, Number)), None)
        meaning = number.meaning if number else field.description
        if meaning is not None:
            kinds = (field.annotation, *get_args(field.annotation))
            choices = next((get_args(kind) for kind in kinds if get_origin(kind) is Literal), ())
            yield Key(
                field.alias or name, meaning, field.is_required(), _default(field), number, choices
            )


def _default(field: FieldInfo) -> Any:
    if field.is_required() or field.default_factory:
        return None
    return field.default.written() if isinstance(field.default, Varying) else field.default


def tables_within(kind: Any) -> list[type[Table]]:
    """The classes of table that a field of this type may hold."""
    rules: dict[type, Rules[Any]] = {BenefitRule: BENEFIT_RULES, FinancingRule: FINANCING_RULES}
    if isinstance(kind, type) and issubclass(kind, Table):
        return [*rules[kind].values()] if kind in rules else [kind]
    return [table for inner in get_args(kind) for table in tables_within(inner)]


def numbers_within(root: type[Table]) -> dict[str, list[Number]]:
    """Every numeric key at any depth, by its last part."""
    return _numbers_within(root, users_rules())


@lru_cache(maxsize=4)
def _numbers_within(root: type[Table], added: Hashable) -> dict[str, list[Number]]:
    found, waiting = defaultdict(list), [root]
    for table in waiting:
        inner = (
            each
            for field in table.model_fields.values()
            for each in tables_within(field.annotation)
        )
        waiting += [each for each in inner if each not in waiting]
        for key in keys_of(table):
            if key.number:
                found[key.name].append(key.number)
    return dict(found)


def roles_at(root: type[Table], path: Iterable[str]) -> set[Role]:
    """The roles of a key, and of the tables that lead to it."""
    tables, roles, parts = [root], set(), iter(path)
    for part in parts:
        named = (item for each in tables for item in each.model_fields.items())
        fields = [field for name, field in named if part == (field.alias or name)]
        roles |= {mark for field in fields for mark in field.metadata if isinstance(mark, Role)}
        tables = [table for field in fields for table in tables_within(field.annotation)]
        if any(get_origin(field.annotation) is dict for field in fields):
            next(parts, None)  # a name of the user's choosing
    return roles
