"""Dated changes: what to write so that one numeric key changes from a given year, and keeps its past."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pensionlab.core.arrays import SEXES
from pensionlab.core.parameters import (
    NO_LIMIT,
    ByBirth,
    BySex,
    Index,
    Number,
    Role,
    Schedule,
    Table,
    constant,
    keys_in,
)
from pensionlab.core.parameters.formula import formula
from pensionlab.core.spelling import suggest
from pensionlab.demography.countries import LAST_YEAR
from pensionlab.errors import InputError
from pensionlab.scenario.description import keys_of, roles_at
from pensionlab.scenario.layers import revised
from pensionlab.scenario.merging import key_path
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.reform import Reform
from pensionlab.scenario.writing import toml_key

_LEVER_FOR = {
    **dict.fromkeys(("rate", "contribution_rate", "contributions"), "raise_rate"),
    **dict.fromkeys(("age", "retirement_age", "pension_age"), "raise_age"),
    **dict.fromkeys(("pension", "pensions", "benefits"), "cut_new_pensions"),
}


@dataclass(frozen=True)
class NumericKey:
    key: str
    number: Number
    value: Any  # as the scenario holds it; None if it is left out

    def at(self, year: int) -> float | None:
        """A number that stands for the key's value in `year`."""
        value = self.value
        if isinstance(value, Index):
            return sum(
                float(part.at(year)) * _of_wages(name) for name, part in value.weights.items()
            )
        if isinstance(value, Schedule | BySex):
            over_years = self.number.over == "year"
            return (
                float(value.at(year).mean())
                if over_years
                else sum(value.values) / len(value.values)
            )
        return None if value is None else float(value)

    @property
    def keeps_past(self) -> bool:
        return (
            self.number.over == "year"
            and self.value is not None
            and not self.key.startswith("reform.")
        )

    @property
    def rewrites_past(self) -> bool:
        return not self.keeps_past and not roles_at(Scenario, key_path(self.key)) & {
            Role.FORWARD,
            Role.DATE,
        }

    def set_from(self, value: float, year: int, phase_in: int = 0) -> Any:
        """What to write so that the key moves to `value` between `year` and `phase_in` years later."""
        if not self.keeps_past:
            return round(value) if self.number.whole else value
        return _per_sex(
            self.value, lambda old: _until(old, year - 1) | {str(year + phase_in): value}
        )

    def replaced_from(self, new: Any, year: int, phase_in: int = 0) -> Any:
        """As `set_from`, for any value that the key can hold. A schedule keeps its own dates."""
        if not self.keeps_past:
            return new.written() if isinstance(new, Schedule | BySex | Index) else new
        if isinstance(new, BySex):
            by_sex = {
                sex: replace(self, value=getattr(self.value, sex)).replaced_from(
                    getattr(new, sex), year, phase_in
                )
                for sex in SEXES
            }
            return by_sex if by_sex["female"] != by_sex["male"] else by_sex["male"]
        if isinstance(new, ByBirth):
            return new.written()
        if not new.points:
            return self.set_from(new.values[0], year, phase_in if isinstance(new, Schedule) else 0)
        later = {str(p): value for p, value in zip(new.points, new.values, strict=True) if p > year}
        return _until(self.value, year - 1) | {str(year): _until(new, year)[str(year)]} | later

    def replaced_between(self, new: Index, first: int, last: int) -> Any:
        """As `replaced_from`, after which the key's own values return."""
        old, changed = self.value, self.number.read(self.replaced_from(new, first))
        assert isinstance(changed, Index)
        later = {
            str(p): value for p, value in zip(old.points, old.values, strict=False) if p > last
        }
        return _until(changed, last) | {str(last + 1): self.written_at(last + 1)} | later

    def written_at(self, year: int) -> Any:
        return _until(self.value, year)[str(year)]

    def shifted(
        self, amount: float | Schedule, year: int, phase_in: int = 0, *, relative: bool = False
    ) -> Any:
        """What to write so that all values from `year`, or birth year, on are `amount` higher.

        A `relative` amount is a share of each value.
        """
        steps = amount if isinstance(amount, Schedule) else constant(amount)
        rise = increments(steps, year, phase_in)

        def raised(value: float, by: float) -> float:
            return value + by * (value if relative else 1)

        def edit(old: Schedule | Index) -> Any:
            if isinstance(old, ByBirth) and not relative:
                plus = replace(self, value=old.plus or constant(0)).shifted(steps, year, phase_in)
                return old.written() | {"plus": plus}
            numbers = _numbers(self.key, old)
            if self.number.over == "age":
                higher = (raised(value, rise.values[-1]) for value in numbers.values)
                return Schedule(old.points, tuple(higher)).written()
            later = sorted({year, *(point for point in old.points + rise.points if point > year)})
            moved = {str(p): raised(float(numbers.at(p)), float(rise.at(p))) for p in later}
            return _until(old, year - 1) | moved

        if self.value is None:
            raise InputError(f"{self.key}: has no value to change. Give it one in the scenario.")
        if isinstance(self.value, int | float):
            return raised(self.value, rise.values[-1])
        return _per_sex(self.value, edit)


def increments(size: Schedule, year: int, phase_in: int) -> Schedule:
    """What is added in each year: nothing before `year`, nor before a schedule's first point."""
    if not size.points:
        return Schedule((year - 1, year + phase_in), (0.0, size.values[0]))
    first = max(year, size.points[0])
    later = (first, *(point for point in size.points if point > first))
    return Schedule((first - 1, *later), (0.0, *size.at(later).tolist()))


def _of_wages(index: str) -> float:
    """The part of a point of real wage growth that an index passes on."""

    def growth(wages: float) -> float:
        return float(formula(index)(lambda word, lag: {"prices": 0.02, "none": 0}.get(word, wages)))

    return round((growth(0.04) - growth(0.03)) / 0.01, 9)


def _per_sex(value: Any, edit: Callable[[Any], Any]) -> Any:
    if not isinstance(value, BySex):
        return edit(value)
    if value.female == value.male:
        return edit(value.female)
    return {sex: edit(getattr(value, sex)) for sex in SEXES}


def _numbers(key: str, old: Schedule | Index) -> Schedule:
    if isinstance(old, Schedule):
        return old
    if set(old.weights) - {"wages"}:
        raise InputError(
            f"{key}: cannot be shifted, as it is not a share of wage growth. Choose another."
        )
    return old.weights.get("wages", Schedule((), (0.0,)))


def _until(old: Schedule | Index, last: int) -> dict[str, Any]:
    """The points that keep `old` as it is up to the year `last`."""
    kept: dict[str, Any] = {
        str(point): value
        for point, value in zip(old.points, old.values, strict=False)
        if point <= last
    }
    if isinstance(old, Schedule):
        now = float(old.at(last))
        return kept | {str(last): NO_LIMIT if NO_LIMIT in old.values and now > 100 else now}
    if set(old.weights) <= {"wages"} and old.points:
        return kept | {str(last): float(_numbers("", old).at(last))}
    return kept | {str(last): list(kept.values())[-1] if kept else old.values[0]}


def numeric_key(scenario: Scenario, key: str) -> NumericKey:
    *tables, name = key_path(key)
    holder: Any = scenario
    if tables[:2] == ["reform", "change"]:
        inner_key = ".".join(map(toml_key, [*tables[2:], name])) if tables[2:] else name
        changed = numeric_key(scenario, inner_key)
        return replace(changed, key=f"reform.change.{inner_key}")
    if tables == ["reform"]:
        holder, tables = scenario.reform or Reform(), []
    for part in tables:
        inner = dict(holder) if isinstance(holder, Table | Mapping) else {}
        known = [item for item, value in inner.items() if isinstance(value, Table | Mapping)]
        if part not in known:
            raise InputError(
                f"{key}: the scenario has no table '{part}' there. {suggest(part, known)}"
            )
        holder = inner[part]
    numbers = (
        {k.name: k.number for k in keys_of(type(holder)) if k.number}
        if isinstance(holder, Table)
        else {}
    )
    if name not in numbers:
        hint = suggest(name, numbers) if numbers else "Name one."
        raise InputError(
            f"{key}: is not a numeric key. {(holder is scenario and full_key(scenario, name)) or hint}"
        )
    field = next(
        own for own, info in type(holder).model_fields.items() if name == (info.alias or own)
    )
    return NumericKey(key, numbers[name], holder._value_of(field))


def full_key(scenario: Scenario, word: str) -> str | None:
    """A hint for a word that lacks its table, such as `fertility` or `rate`."""
    tables = {name: own for name, own in scenario if isinstance(own, Table)} | {"reform": Reform()}
    keys = [f"{name}.{key}" for name, own in tables.items() for key in own.known_keys()]
    lever = _LEVER_FOR.get(word)
    found = [f"reform.{lever}"] * bool(lever) + [key for key in keys if key.endswith(f".{word}")]
    return f"Did you mean {' or '.join(map(repr, found))}?" if found else None


def with_stated_fertility(scenario: Scenario) -> Scenario:
    """The same scenario with the data's fertility written into it, so that it can be changed."""
    settings, start = scenario.population, scenario.start
    if settings.fertility is not None or not settings.is_real:
        return scenario
    data = settings.build(start - 1, start, max(scenario.end, LAST_YEAR))
    totals = zip(data.years.astype(int).tolist(), data.fertility.sum(axis=1).tolist(), strict=True)
    return revised(scenario, {"population.fertility": dict(list(totals)[1:])})


def legal_age_keys(scenario: Scenario) -> list[str]:
    """The ages that the law sets, as against that at which people do retire."""
    in_rules = [
        benefit_key(name, benefit, key)
        for name, pillar in scenario.pillars.items()
        for benefit, rule in pillar.benefits.items()
        for key in keys_in(rule, Role.LEGAL_AGE)
        if getattr(rule, key) is not None
    ]
    own = scenario.retirement
    return in_rules + [
        f"retirement.{key}" for key in keys_in(own, Role.LEGAL_AGE) if getattr(own, key)
    ]


def legal_age_cautions(scenario: Scenario, moved: str) -> list[str]:
    keys = legal_age_keys(scenario)
    if moved != "retirement.age" or not keys:
        return []
    return [
        f"retirement.age is when people retire. The legal age, {keys[0]}, stays as it is, so a later "
        "pension earns a bonus and an earlier one is cut. To change the law, use the key reform.raise_age."
    ]


def benefit_key(pillar: str, benefit: str, key: str = "") -> str:
    return pillar_key(pillar, f"benefits.{toml_key(benefit)}{key and '.'}{key}")


def pillar_key(pillar: str, key: str) -> str:
    """A dotted key, whatever the pillar is called."""
    return f"pillars.{toml_key(pillar)}.{key}"
