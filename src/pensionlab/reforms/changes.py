"""`[reform.change]`: any key of the scenario, changed from the reform's first year on."""

from collections.abc import Iterator, Mapping
from typing import Any

from pensionlab.core.arrays import SEXES
from pensionlab.core.parameters import BySex, Index, Number, Role, Schedule, Table, keys_in
from pensionlab.measures.coverage import share_insured
from pensionlab.reforms.dating import NumericKey, full_key
from pensionlab.reforms.draft import Draft
from pensionlab.scenario.description import keys_of, roles_at
from pensionlab.scenario.merging import OPERATIONS, is_value, merged
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.pillar import Pillar
from pensionlab.scenario.rules import BENEFIT_RULES
from pensionlab.scenario.writing import toml_key, toml_value

Path = tuple[str, ...]

# Keys that no reform can change, with the reason.
_FIXED = {
    Role.SHARED: "must be the same for the baseline and the reform",
    Role.OBSERVED: "is a fact of the start year, which a reform cannot alter",
    Role.FOR_LIFE: "says how people differ for life, and so cannot change in a given year",
}
_NOT_COPIED = ("opens", "closes", "inherited")
_AMOUNT = Number("", "an amount", -1e12, 1e12, "year", percent=True)


def dotted(path: Path) -> str:
    return ".".join(map(toml_key, path))


def is_table(given: Any) -> bool:
    """Whether this holds keys. A schedule is one value, and so is a pair for the sexes."""
    return not (is_value(given) or (given and set(given) <= set(SEXES)))


def leaves(table: Mapping[str, Any], path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Each value, with the keys that lead to it."""
    for key, value in table.items():
        if is_table(value):
            yield from leaves(value, (*path, key))
        else:
            yield (*path, key), value


def why_fixed(path: Path) -> str | None:
    if path[0] == "reform":
        return "is not a key that a reform can change"
    if path == ("labour", "entry_age"):
        return "cannot change over time, though labour.employment at young ages can"
    return next((_FIXED[role] for role in roles_at(Scenario, path) if role in _FIXED), None)


def closed(rule: Any, year: int) -> dict[str, int] | bool:
    """What to write so that a rule grants no rights from `year`. One that has yet to open is dropped."""
    if rule.opens is not None and rule.opens >= year:
        return False
    return {"closes": min(rule.closes or year, year)}


def unused(name: str, taken: Mapping[str, Any]) -> str:
    return unused(f"new {name}", taken) if name in taken else name


def apply_changes(draft: Draft, change: Mapping[str, Any]) -> None:
    for path, value in leaves(change):
        if path[0] not in Scenario.known_keys() and (hint := full_key(draft.law, path[0])):
            raise draft.refusal(f"is not a key here. {hint}", dotted(path))
        is_new = (
            path[0] == "pillars"
            and path[-1] == "public"
            and path[1] not in draft.baseline.scenario.pillars
        )
        if not is_new and (why := why_fixed(path)):
            raise draft.refusal(
                f"{why}. Set it outside [reform], where it holds for both.", dotted(path)
            )
        if Role.DATE in roles_at(Scenario, path) and isinstance(value, int) and value < draft.year:
            raise draft.refusal(
                f"lies before the reform begins in {draft.year}. Choose a later year.", dotted(path)
            )
    before = draft.law
    draft.set(_Dating(draft).table(change, draft.law, (), as_keys=True))
    _carry_on(draft, before)
    struck = {name: when for name, when in draft.law.risk.stress.years.items() if when < draft.year}
    if any(
        when < draft.year and name not in struck
        for name, when in draft.baseline.scenario.risk.stress.years.items()
    ):
        raise draft.refusal(
            "moves a stress test that has already struck. Remove it.", "risk.stress"
        )


def _carry_on(draft: Draft, before: Scenario) -> None:
    """What would start from the start year's state starts from that of the year before the reform."""
    law, start = draft.law, draft.law.start
    link = law.retirement.link
    undated = law.retirement.link_from == before.retirement.link_from
    if link not in ("none", before.retirement.link) and undated and draft.year > start + 1:
        draft.set({"retirement.link_from": draft.year - 1})
    for name, old in before.pillars.items():
        new = law.pillars[name]
        now_stated = new.financing.uses_scheduled_rate() and not old.financing.uses_scheduled_rate()
        first = start + 1 + old.financing.balances_yearly
        if now_stated and new.contribution_rate is None and draft.year >= first:
            draft.state_rate(name)
    if law.labour.employment_scale != before.labour.employment_scale and share_insured(
        before.labour
    ):
        draft.cautions.append(
            "reform.change: labour.employment_scale puts more people to work, so GDP grows with it. For "
            "more coverage, state the baseline with labour.insured, and change that."
        )
    if law.economy.payroll_to_gdp != before.economy.payroll_to_gdp:
        draft.cautions.append(
            "reform.change: economy.payroll_to_gdp only turns payroll into GDP. Raising it shrinks GDP, "
            "and brings in no contributions. For a wider base, change the ceiling or labour.insured."
        )


class _Dating:
    """Walks the changes beside the law, and gives each the form that leaves the past alone."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.year = draft, draft.year

    def table(
        self, change: Mapping[str, Any], now: Any, path: Path, as_keys: bool = False
    ) -> dict[str, Any]:
        found: dict[str, Any] = {}
        numbers = {key.name for key in keys_of(type(now)) if key.number}
        for key, value in change.items():
            here, old = (*path, key), dict(now).get(key)
            if here == ("pillars",) and isinstance(value, Mapping):
                found[key] = {
                    name: self._pillar(name, own, now.pillars.get(name))
                    for name, own in value.items()
                }
            elif isinstance(now, Pillar) and key == "benefits" and isinstance(value, Mapping):
                found[key] = self._benefits(value, now, here)
            elif here == ("switch",):
                found[key] = self._switches(value)
            elif key in numbers and value is not None:
                found[key] = self._number(here, value)
            elif value is False and isinstance(old, Table):
                found[key] = None
                self.draft.say(f"From {self.year}, {dotted(here)} no longer acts.")
            elif is_table(value) and isinstance(old, Table) and _same_rule(value, old):
                found[key] = self.table(value, old, here)
            else:
                found[key] = value
                self.draft.say(f"From {self.year}, {dotted(here)} is {_shown(value)}.")
        return {toml_key(key): value for key, value in found.items()} if as_keys else found

    def _number(self, path: Path, value: Any) -> Any:
        draft, name = self.draft, dotted(path)
        found = draft.key(name)
        # People and the economy are observed in the start year.
        year = self.year if path[0] == "pillars" else max(self.year, draft.law.start + 1)
        try:
            if isinstance(value, Mapping) and value and set(value) <= set(OPERATIONS):
                return self._operated(found, value, year)
            if (
                isinstance(found.value, BySex)
                and isinstance(value, Mapping)
                and set(value) < set(SEXES)
            ):
                value = {sex: getattr(found.value, sex).written() for sex in SEXES} | dict(value)
            new = found.number.read(value)
        except ValueError as problem:
            raise draft.refusal(str(problem), name) from None
        size: Any = new.female if isinstance(new, BySex) else new
        dated = found.keeps_past and isinstance(size, Schedule) and not size.points
        when = draft.when(size) if dated and isinstance(size, Schedule) else f"from {year}"
        draft.say(f"{name} is {_shown(value)} {when}.")
        if draft.phase_in and not found.keeps_past and not isinstance(new, Index):
            draft.cautions.append(
                f"reform.change: {name} cannot vary by year, so it changes at once in {year}."
            )
        if found.keeps_past and _acts_early(found, size, year):
            draft.cautions.append(
                f"reform.change: {name} has its first value from {year} on, and not only from "
                f"{size.points[0]}. To keep the baseline's until then, give that as a point too."
            )
        if dated and name.endswith("_scale") and len(set(found.value.values)) > 1:
            draft.cautions.append(
                f"reform.change: {name} = {_shown(value)} replaces the baseline's own schedule. To "
                f"multiply that schedule, write {{ times = {_shown(value)} }}."
            )
        return found.replaced_from(new, year, draft.phase_in)

    def _operated(self, found: NumericKey, value: Mapping[str, Any], year: int) -> Any:
        if len(value) > 1:
            raise ValueError("takes add or times, but not both. Keep one.")
        ((operation, given),) = value.items()
        size, relative = _AMOUNT.read(given), operation == "times"
        assert isinstance(size, Schedule)
        verb = "is multiplied by" if relative else "has added to it"
        when = self.draft.when(size) if found.keeps_past else f"from {year}"
        self.draft.say(f"{found.key} {verb} {_shown(given)} {when}.")
        amount = Schedule(size.points, tuple(each - relative for each in size.values))
        return found.shifted(amount, year, self.draft.phase_in, relative=relative)

    def _switches(self, value: Any) -> Any:
        """A reform's switch comes after any that the baseline has."""
        earlier = [
            each.model_dump(mode="json", by_alias=True, exclude_none=True)
            for each in self.draft.law.switches
        ]
        added = [
            {"year": self.year, **each} if isinstance(each, Mapping) else each
            for each in (value if isinstance(value, list) else [value])
        ]
        self.draft.say(f"People switch pillars: {_shown(value)}.")
        return earlier + added if earlier or len(added) != 1 else added[0]

    def _pillar(self, name: str, change: Any, now: Pillar | None) -> Any:
        path = ("pillars", name)
        if now is not None and change is False:
            self.draft.say(
                f"'{name}' grants no new rights from {self.year}, and still pays for the old ones."
            )
            return {
                "benefits": {key: closed(rule, self.year) for key, rule in now.benefits.items()}
            }
        if not isinstance(change, Mapping) or not isinstance(change.get("benefits", {}), Mapping):
            return change
        if now is not None:
            return self.table(change, now, path)
        if "benefits" not in change:
            known = ", ".join(self.draft.law.pillars)
            raise self.draft.refusal(
                f"is not one of the pillars ({known}). A new one needs benefits.", dotted(path)
            )
        self.draft.say(f"A new pillar, '{name}', starts empty in {self.year}.")
        return {
            **change,
            "benefits": {key: self._begun(own) for key, own in change["benefits"].items()},
        }

    def _benefits(self, change: Mapping[str, Any], pillar: Pillar, path: Path) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, own in change.items():
            now = pillar.benefits.get(name)
            if now is None:
                self.draft.say(f"A new benefit, '{name}', starts in '{path[1]}' in {self.year}.")
                found[name] = self._begun(own)
            elif own is False:
                kept = "Those earned are kept" if now.old_age else "Pensions in payment go on"
                self.draft.say(f"'{name}' grants no new rights from {self.year}. {kept}.")
                found[name] = closed(now, self.year)
            elif not isinstance(own, Mapping):
                found[name] = own
            elif _same_rule(own, now):
                found[name] = self.table(own, now, (*path, name))
            else:
                successor = unused(name, {**pillar.benefits, **change})
                old = now.model_dump(mode="json", exclude_none=True, exclude=set(_NOT_COPIED))
                found[name], found[successor] = (
                    closed(now, self.year),
                    self._begun(merged(old, own)),
                )
                self.draft.say(
                    f"From {self.year}, rights are earned under '{successor}': {_shown(own)}. "
                    f"Those earned under '{name}' are kept."
                )
        return found

    def _begun(self, rule: Any) -> Any:
        """A new rule that is earned opens with the reform. A set amount is paid at once, to all who qualify."""
        kind = BENEFIT_RULES.named(rule.get("rule")) if isinstance(rule, Mapping) else None
        if kind is None or "opens" in rule:
            return rule
        number = next((key.number for key in keys_of(kind) if key.name == "level"), None)
        if kind.earned_by_pay or number is None or "level" not in rule:
            return {**rule, "opens": self.year}
        try:
            level = number.read(rule["level"])
        except ValueError:
            return rule  # the scenario's own check names the fault
        first = max(self.year, self.draft.law.start + 1)
        unpaid = NumericKey("level", number, Schedule((), (0.0,)))
        return {**rule, "level": unpaid.replaced_from(level, first, self.draft.phase_in)}


def _acts_early(found: NumericKey, new: Any, year: int) -> bool:
    """Whether a schedule that begins after `year` changes the years before its first point."""
    if type(new) is not Schedule or not new.points or new.points[0] <= year:
        return False
    return abs(new.values[0] - (found.at(year) or 0)) > 1e-12


def _same_rule(change: Mapping[str, Any], now: Table) -> bool:
    return all(
        change[key] == getattr(now, key, None)
        for key in ("rule", *keys_in(now, Role.NATURE))
        if key in change
    )


def _shown(value: Any) -> str:
    text = "left out" if value is None else value if isinstance(value, str) else toml_value(value)
    return text if len(text) < 120 else f"{text[:60]} ... {text[-40:]}"
