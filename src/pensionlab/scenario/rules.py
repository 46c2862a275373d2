"""The rules that a scenario may name: our own, and those that users add."""

from collections.abc import Iterable, Mapping
from importlib.metadata import entry_points
from typing import Any, TypeVar, get_args

from pydantic_core import CoreSchema, core_schema

from pensionlab import benefits, financing
from pensionlab.benefits.base import BenefitRule
from pensionlab.core.parameters import KeyProblem, Table
from pensionlab.core.spelling import suggest
from pensionlab.errors import InputError
from pensionlab.financing.base import FinancingRule

Kind = TypeVar("Kind", bound=Table)
_ENTRY_POINTS = "pensionlab.rules"


class Rules(dict[str, type[Kind]]):
    """The classes of one kind of rule, by name. It also annotates the field that holds such a rule."""

    def __init__(self, own: Iterable[type[Kind]]) -> None:
        super().__init__({_name_of(rule): rule for rule in own})
        self.own = dict(self)

    def __hash__(self) -> int:  # type: ignore[override]
        return id(self)

    def named(self, name: object) -> type[Kind] | None:
        if not isinstance(name, str):
            return None
        for point in () if name in self else entry_points(group=_ENTRY_POINTS, name=name):
            try:
                register(point.load())
            except (ImportError, AttributeError) as error:
                raise InputError(
                    f"The rule '{name}' cannot be loaded from {point.value}: {error}."
                ) from None
        return self.get(name)

    def _read(self, given: object) -> object:
        if isinstance(given, Table):
            return given
        if not isinstance(given, Mapping):
            raise ValueError(f'must be a table, such as {{ rule = "{next(iter(self))}" }}.')
        if "rule" not in given:
            raise KeyProblem("rule", f"is missing. Choose from: {', '.join(self)}.")
        if (rule := self.named(name := given["rule"])) is None:
            raise KeyProblem(
                "rule",
                f"'{name}' is not a known rule. {suggest(str(name), self)} "
                "For one of your own, call pensionlab.register first.",
            )
        return rule.model_validate(given)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        as_its_own_class = core_schema.simple_ser_schema("any")
        return core_schema.no_info_plain_validator_function(
            self._read, serialization=as_its_own_class
        )

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: Any) -> dict[str, Any]:
        for rule in self.own.values():
            rule.model_rebuild()
        return {"oneOf": [handler(rule.__pydantic_core_schema__) for rule in self.own.values()]}


def _name_of(rule: type[Table]) -> str:
    field = rule.model_fields.get("rule")
    names = get_args(field.annotation) if field else ()
    if len(names) != 1 or not isinstance(names[0], str):
        raise InputError(
            f'{rule.__name__} has no name. Give it a field such as rule: Literal["mine"].'
        )
    return names[0]


BENEFIT_RULES = Rules[BenefitRule](benefits.RULES)
FINANCING_RULES = Rules[FinancingRule](financing.RULES)


def register(rule: type[Kind]) -> type[Kind]:
    """Let scenarios name a benefit rule or a financing rule of your own.

    It then works with the levers, on random paths and on workers. A package can register its rules by an entry
    point in the group `pensionlab.rules`, under the rule's name, and the command line then finds them too.

    Args:
        rule: A subclass of `BenefitRule` or of `FinancingRule`, whose field `rule` is a `Literal` of its name.
            It replaces an earlier rule of yours that has that name.

    Returns:
        The class, so that this can be its decorator.

    Raises:
        InputError: It is no such class, it lacks a method, or its name is that of another rule.

    Example:
        >>> from typing import Literal
        >>> from pensionlab.financing.base import FinancingRule, Settlement
        >>> @pensionlab.register
        ... class Tithe(FinancingRule):
        ...     rule: Literal["tithe"]
        ...
        ...     def settle(self, pillar, year):
        ...         return Settlement(0 * pillar.cost + 0.1)
        >>> scenario = pensionlab.load("reference", {"pillars.state.financing.rule": "tithe"})
        >>> round(pensionlab.project(scenario).summary["end_contribution_rate"], 6)
        0.1
    """
    if not (isinstance(rule, type) and issubclass(rule, BenefitRule | FinancingRule)):
        raise InputError(
            f"register takes a subclass of BenefitRule or FinancingRule, not {rule!r:.60}."
        )
    if missing := sorted(rule.__abstractmethods__):
        raise InputError(f"{rule.__name__} lacks {', '.join(missing)}. Write each as a method.")
    known: list[Rules[Any]] = [BENEFIT_RULES, FINANCING_RULES]
    name, (own, other) = _name_of(rule), known if issubclass(rule, BenefitRule) else known[::-1]
    if name in own.own or name in other:
        raise InputError(
            f"{rule.__name__}: '{name}' is the name of another rule. Choose a new one."
        )
    own[name] = rule
    return rule


def rule_named(name: object) -> type[Table] | None:
    return BENEFIT_RULES.named(name) or FINANCING_RULES.named(name)


def users_rules() -> tuple[type[Table], ...]:
    """What a worker must register before it can read this process's scenarios."""
    known: list[Rules[Any]] = [BENEFIT_RULES, FINANCING_RULES]
    return tuple(rule for rules in known for name, rule in rules.items() if name not in rules.own)
