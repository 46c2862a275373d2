"""Warnings for a change to a scenario that was probably meant as a reform, with the lines that say so.

A key keeps its meaning: a plain number also describes the past. So the result gives what was
written, and says how to ask for the other thing.
"""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from pensionlab.core.parameters import BySex, Index, Role, Schedule
from pensionlab.engine.people import Room
from pensionlab.engine.prepared import Prepared, prepare
from pensionlab.errors import PensionlabError
from pensionlab.measures.coverage import restating_lines, share_insured
from pensionlab.reforms.changes import Path, dotted, is_table, leaves, why_fixed
from pensionlab.reforms.dating import NumericKey, benefit_key, legal_age_keys, numeric_key
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import enact
from pensionlab.reforms.words import per_cent
from pensionlab.reforms.wrong_years import wrong_years
from pensionlab.scenario.catalogue import system_named
from pensionlab.scenario.description import roles_at
from pensionlab.scenario.layers import Layer, revised
from pensionlab.scenario.loading import from_layers, load
from pensionlab.scenario.merging import value_at
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.pillar import Pillar
from pensionlab.scenario.writing import toml_value

_LOOKS_LIKE_A_RATE = 0.1  # as a share of wage growth, this much or less is hardly ever meant
_SCALE_MOVED = 1e-3
_YEARS_BACK = 150


def misreadings(scenario: Scenario, like: Prepared | None = None) -> list[str]:
    found = [text for layers in scenario._edits if (text := _of_edit(layers, scenario.name, like))]
    years = wrong_years(scenario)
    found = [
        text for text in found if not any(f"\n{each.partition(':')[0]} =" in text for each in years)
    ]
    odd_indexes = [
        f'{key}: {_as_a_share(size)} For a margin on prices, write "{_margin(size)}".'
        for key, size in _small_shares(scenario)
        if not any(key in text for text in found)
    ]
    return [*years, *odd_indexes, *found]


def _small_shares(scenario: Scenario) -> Iterator[tuple[str, float]]:
    for name, pillar in scenario.pillars.items():
        for benefit, rule in pillar.benefits.items():
            for key, index in rule:
                if isinstance(index, Index) and (sizes := list(filter(_is_small, index.values))):
                    yield benefit_key(name, benefit, key), float(sizes[-1])


def _is_small(value: str | float) -> bool:
    return not isinstance(value, str) and 0 < abs(value) <= _LOOKS_LIKE_A_RATE


def _as_a_share(size: float) -> str:
    return f"{per_cent(size)} was read as that share of real wage growth, which is next to no change on prices."


def _margin(size: float) -> str:
    return f"prices {'-' if size < 0 else '+'} {per_cent(abs(size))}"


def _of_edit(layers: Sequence[Layer], label: str, like: Prepared | None) -> str | None:
    if all(path[0] in ("reform", "risk") or why_fixed(path) for path, _ in leaves(layers[-1].own)):
        return None
    try:
        old, new = (Baseline(from_layers(each, label)).scenario for each in (layers[:-1], layers))
        if _whose(old) != _whose(new):
            return None  # another system, and not a change to this one
        return _Edit(old, new, like).warning(layers[-1].is_file)
    except PensionlabError:  # a file that is only a part of a scenario
        return None


def _whose(scenario: Scenario) -> tuple[object, ...]:
    people = scenario.population
    return scenario.start, people.country, people.files, people.lifespan


class _Edit:
    """Each changed key gives its line of a reform, and some also say how they were understood."""

    def __init__(self, old: Scenario, new: Scenario, like: Prepared | None) -> None:
        self.old, self.new, self.baseline = old, new, Baseline(old, like, Room())
        self.basis = old  # of the reform that is meant
        self.understood: list[str] = []
        self.in_the_past: list[str] = []
        self.years: list[int] = []  # in which each change first shows
        self.levers: dict[str, Any] = {}
        self.change: dict[str, Any] = {}
        self.has_facts = False
        self.restated: dict[str, Any] = {}  # keys of the baseline that the reform needs
        self.lines: list[str] = []  # the same as they are written

    def warning(self, in_a_file: bool) -> str | None:
        for path, value in _differences(self.old.to_dict(), self.new.to_dict(), self.new):
            self._read(path, value)
        if self.levers or self.change:
            self._check_the_past()
        if not self.understood:
            return None
        first = max(min(self.years, default=0), self.basis._reform_year)
        reform = {"from": min(first, self.old.end), **self.levers}
        self.change = {key: _from_year(value, first) for key, value in self.change.items()}
        lines = [*self.lines, "[reform]", *(f"{k} = {toml_value(v)}" for k, v in reform.items())]
        if self.change:
            lines += [
                "[reform.change]",
                *(f"{key} = {toml_value(v)}" for key, v in self.change.items()),
            ]
        try:
            meant = revised(
                self.basis, self.restated | {"reform": reform | {"change": self.change}}
            )
            enact(meant, Baseline(meant) if self.lines else self.baseline)
        except PensionlabError:
            return " ".join(self.understood)
        mend = (
            "If you meant that, add restates = true to your file. If you meant a reform, write this instead:"
            if in_a_file
            else "If you meant a reform, extend the scenario with these lines, or give them to `pensionlab reform`:"
        )
        return "\n".join([" ".join([*self.understood, mend]), *lines])

    def _read(self, path: Path, value: Any) -> None:
        key, inner = dotted(path), leaves({path[-1]: value}, path[:-1])
        if path[0] == "risk" or any(why_fixed(each) for each, _ in inner):
            self.has_facts = self.has_facts or path[0] in ("pillars", "economy", "labour")
            return
        old, new = (_numeric(each, key) for each in (self.old, self.new))
        first = self._first_difference(old, new)
        if first <= self.old.start and (new is None or new.rewrites_past or new.keeps_past):
            self.in_the_past.append(key)
        self.years.append(first)
        self.change[key] = False if value is None and len(path) in (2, 4) else value
        if value is None and self.change[key] is None:
            del self.change[key]
        if path[0] == "retirement" and path[1] in ("age", "link", "link_share"):
            self._retirement(key, old, new)
        elif old is not None and new is not None:
            self._number(path, old, new, first)

    def _first_difference(self, old: NumericKey | None, new: NumericKey | None) -> int:
        start = self.old.start
        if old is None or new is None or not (old.keeps_past and new.keeps_past):
            return start
        years = np.arange(start - _YEARS_BACK, max(self.new.end, start + 1) + 1)
        before, after = _by_year(old.value, years), _by_year(new.value, years)
        differs = [np.abs(before.get(k, 0) - after.get(k, 0)) > 1e-12 for k in before | after]
        return int(years[np.any(differs, axis=0)].min(initial=years[-1])) if differs else start

    def _retirement(self, key: str, old: NumericKey | None, new: NumericKey | None) -> None:
        legal, settings = legal_age_keys(self.old), self.new.retirement
        if not legal or any(_numeric(self.old, each) != _numeric(self.new, each) for each in legal):
            return
        if key == "retirement.age" and old and new:
            years = sorted(
                {*old.value.male.points, *new.value.male.points, *new.value.female.points}
            )
            years = [self.old.start + 1, *(year for year in years if year > self.old.start + 1)]
            rises = {
                str(year): round((new.at(year) or 0) - (old.at(year) or 0), 3) for year in years
            }
            self.levers["raise_age"] = (
                rises if len(set(rises.values())) > 1 else rises[str(years[0])]
            )
        elif settings.link == "life_expectancy":
            had = self.old.retirement.link_share * (self.old.retirement.link == "life_expectancy")
            self.levers["link_share"] = round(settings.link_share - had, 4)
        else:
            return
        del self.change[key]
        text = (
            f"[retirement] says when people do retire. The legal age, {legal[0]}, has stayed as it was, "
            "so those who retire later earn a bonus, and those who retire earlier are cut."
        )
        self.understood += [text] * (text not in self.understood)

    def _number(self, path: Path, old: NumericKey, new: NumericKey, first: int) -> None:
        key, name, start, roles = new.key, path[-1], self.old.start, roles_at(Scenario, path)
        if isinstance(new.value, Index) and _is_small(size := new.value.values[-1]):
            self.understood.append(f"{key}: {_as_a_share(float(size))}")
            self.change[key] = _margin(float(size))
            if Role.INDEX in roles:
                self.levers["indexation"] = self.change.pop(key)
        elif (
            name.endswith("_scale") and old.keeps_past and old.value.points and not new.value.points
        ):
            self.understood.append(
                f"{key} = {new.value.values[0]:g} has replaced the scenario's own schedule, which runs from "
                f"{old.value.values[0]:g} to {old.value.values[-1]:g}. It has not multiplied it."
            )
            self.change[key] = {"times": new.value.values[0]}
        elif Role.GAP_SHARE in roles:
            before, after = (each.financing for each in self._pillars(path[1]))
            if missed := after.after(before, start):
                self.understood.append(f"In '{path[1]}', {missed[0]}")
                self.change |= {dotted((*path[:-1], key)): own for key, own in missed[1].items()}
        elif name == "contribution_rate" and old.value is not None and new.value is not None:
            self._rate(path[1], old, new)
        elif name == "employment_scale" and (insured := share_insured(self.old.labour)):
            self._coverage(new, insured)
        elif name == "payroll_to_gdp" and first > start:
            self.understood.append(
                f"{key} only turns payroll into GDP. Raising it shrinks GDP, and brings in no contributions."
            )
            self._ceiling(key, rises=(new.at(self.old.end) or 0) > (old.at(self.old.end) or 0))

    def _ceiling(self, key: str, rises: bool) -> None:
        """A wider base is probably meant, which needs a system that has a ceiling."""
        if not rises:
            return
        del self.change[key]
        self.levers["ceiling"] = "none"
        own = system_named(self.old.population.country or "")
        if own and not any(pillar.ceiling for pillar in self.old.pillars.values()):
            self.understood.append(
                f"This scenario has no ceiling to remove, but the system {own} has its own."
            )
            self.lines, self.basis = [f'extends = "{own}"'], load(own)

    def _coverage(self, scale: NumericKey, insured: float) -> None:
        self.understood.append(
            f"{scale.key} puts more people to work, so GDP grows with it, and the number of pensioners "
            "does not. More coverage is a rise in labour.insured, which the baseline must first state."
        )
        self.lines = restating_lines(self.old.labour, insured)
        self.restated = {"labour": tomllib.loads("\n".join(self.lines))["labour"]}
        years = sorted(
            {self.old.start, *(year for year in scale.value.points if year > self.old.start)}
        )
        self.change["labour.insured"] = {
            str(year): round(min(insured * (scale.at(year) or 0), 1), 4) for year in years
        }
        del self.change[scale.key]

    def _pillars(self, name: str) -> tuple[Pillar, Pillar]:
        return self.old.pillars[name], self.new.pillars[name]

    def _rate(self, name: str, old: NumericKey, new: NumericKey) -> None:
        before, after = self._pillars(name)
        if not (
            before.financing.balances_yearly
            and after.financing.balances_yearly
            and before.financing.uses_scheduled_rate()
        ):
            return
        end = self.old.end
        paid = before.statutory_rate or old.at(end) or 0
        law = f" The law's own rate is {per_cent(paid)}." if before.statutory_rate else ""
        self.understood.append(
            f"{new.key} is not what people pay here. It is the anchor from which alpha measures the gap, "
            f"and it was {per_cent(old.at(end) or 0)}, so a lower anchor cuts pensions.{law}"
        )
        del self.change[new.key]
        self.levers["raise_rate"] = per_cent((new.at(end) or 0) - paid)
        if name != self.baseline.public_pillars[0]:
            self.levers["pillar"] = name

    def _check_the_past(self) -> None:
        scaled = any(
            pillar.spending_to_gdp or pillar.only_accounts for pillar in self.new.pillars.values()
        )
        if not (self.in_the_past or (scaled and not self.has_facts)):
            return
        old = self.baseline.prepared
        new = prepare(self.new, old)
        moved = [
            f"The scale factor of '{name}' moves from {own.scale:.3f} to {new.openings[name].scale:.3f}, "
            "which rescales all inherited rights."
            for name, own in old.openings.items()
            if name in new.openings and abs(new.openings[name].scale / own.scale - 1) > _SCALE_MOVED
        ]
        before, after = _assets(old), _assets(new)
        if abs(after - before) > 0.005:
            moved.append(
                f"Assets in {self.old.start} are {after:.0%} of GDP, in place of {before:.0%}."
            )
        if self.in_the_past and (
            moved or not np.allclose(_past_flows(old), _past_flows(new), rtol=1e-6)
        ):
            listed = ", ".join(self.in_the_past[:4]) + " and more" * (len(self.in_the_past) > 4)
            moved.insert(
                0,
                f"Your change to {listed} was taken to hold in the past too, and not from now on.",
            )
        self.understood += moved


def _differences(
    old: Mapping[str, Any], new: Mapping[str, Any], scenario: Scenario
) -> Iterator[tuple[Path, Any]]:
    """A pillar, rule or table that is new, gone or of another kind counts as one difference."""
    written = scenario.model_dump(
        mode="json", by_alias=True, exclude_none=True, exclude_defaults=True
    )

    def walk(before: Any, after: Any, path: Path) -> Iterator[tuple[Path, Any]]:
        if is_table(before) and is_table(after) and before.get("rule") == after.get("rule"):
            for key in {**before, **after}:
                yield from walk(before.get(key), after.get(key), (*path, key))
        elif before != after:
            briefly = value_at(written, list(path))
            yield path, after if briefly is None else briefly

    return walk(old, new, ())


def _from_year(value: Any, year: int) -> Any:
    """A schedule with its first value stated for `year` too, where it holds anyway."""
    points = [int(key) for key in value if key.isdigit()] if isinstance(value, dict) else []
    return {str(year): value[str(min(points))]} | value if min(points, default=0) > year else value


def _numeric(scenario: Scenario, key: str) -> NumericKey | None:
    try:
        return numeric_key(scenario, key)
    except PensionlabError:
        return None


def _by_year(value: Schedule | BySex | Index, years: Any) -> dict[str, Any]:
    if isinstance(value, Index):
        return {name: weight.at(years) for name, weight in value.weights.items()}
    sexes = value if isinstance(value, BySex) else BySex(value, value)
    return {"female": sexes.female.at(years), "male": sexes.male.at(years)}


def _assets(model: Prepared) -> float:
    held = sum((own.reserve + own.assets()).item() for own in model.opened())
    return float(held / model.outlook.year(model.outlook.start_row).gdp.item())


def _past_flows(model: Prepared) -> list[float]:
    """What those now alive have paid and drawn, and the pensions due at the start."""
    openings = model.openings.values()
    return [
        sum(float(own.past_contributions[-30:].sum()) for own in openings),
        sum(float(own.past_benefits[-30:].sum()) for own in openings),
        sum(own.spending() for own in model.opened()),
    ]
