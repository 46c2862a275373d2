"""The explorer's sliders, and the change that each makes to a scenario after its start year."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pensionlab.core.parameters import Role, keys_in
from pensionlab.core.search import Search
from pensionlab.engine.projection import Projection
from pensionlab.errors import PensionlabError
from pensionlab.reforms.changes import unused
from pensionlab.reforms.dating import (
    NumericKey,
    benefit_key,
    legal_age_keys,
    numeric_key,
    pillar_key,
    with_stated_fertility,
)
from pensionlab.reforms.designs.funded import ACCOUNT_FEES, relieve
from pensionlab.reforms.designs.matching import Match, limits_of
from pensionlab.reforms.draft import Baseline, Draft
from pensionlab.reforms.enacting import drafted, projected, written_out
from pensionlab.report.verdict import in_words
from pensionlab.scenario.layers import revised
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.pillar import Pillar
from pensionlab.scenario.problems import ScenarioError
from pensionlab.scenario.reform import Reform
from pensionlab.studies.reform.scores import score
from pensionlab.web.answers import LeverError

# Each lever's key, and the further years over which its change is phased in.
_SHIFTING = {
    "retirement_age": ("retirement.age", 9),
    "fund_return": ("economy.fund_return", 0),
    "fertility": ("population.fertility", 24),
}
_CLOSING = ("retirement_age", "contribution_rate", "indexation")


_LOST_COVER = (
    "Those who move to accounts also give up their disability and survivors' cover. "
    "`pensionlab reform --design accounts` keeps it."
)


@dataclass(frozen=True)
class Lever:
    label: str
    low: float
    high: float
    step: float
    percent: bool = True
    hint: str = ""
    value: float = 0  # where the scenario has it
    available: bool = True

    def at(self, value: float | None, hint: str, available: bool = True) -> "Lever":
        """Where a scenario has it. If that is outside the usual range, the range grows."""
        low, high, value = self.low, self.high, value or 0
        if available and not low <= value <= high:
            room = (high - low) / 4
            low = min(low, round((value - room) / self.step) * self.step)
            high = max(high, round((value + room) / self.step) * self.step)
        return replace(self, low=low, high=high, hint=hint, value=value, available=available)


_LEVERS = {
    "retirement_age": Lever("Retirement age", 55, 75, 0.25, percent=False),
    "contribution_rate": Lever("Contribution rate", 0, 0.5, 0.001),
    "indexation": Lever("Indexation", -0.5, 1.5, 0.05),
    "alpha": Lever("Alpha", 0, 1, 0.05),
    "funded_share": Lever("Funded share", 0, 1, 0.05),
    "fund_return": Lever("Fund return", -0.02, 0.08, 0.001),
    "fertility": Lever("Fertility", 0.8, 4, 0.05, percent=False),
}


class Levers:
    """The explorer's sliders for one scenario. They move the first pillar that is open and not wholly funded."""

    def __init__(self, base: Scenario) -> None:
        self.base, self.first_year = base, base.start + 1
        self.name = min(
            base.pillars, key=lambda name: not _still_promises(base.pillars[name], base.start)
        )
        self.pillar = base.pillars[self.name]
        self.baseline = Baseline(base)
        self.path = self.baseline.path
        self.indexed = [
            benefit_key(self.name, key, "indexation")
            for key, rule in self.pillar.benefits.items()
            if "indexation" in keys_in(rule, Role.INDEX)
            and (rule.follows_pensions or (rule.earned_by_pay and not rule.holds_assets))
        ]
        self.rate_key = pillar_key(self.name, "contribution_rate")
        self.past_rates = self.path.rates_until_start(self.name)

    @cached_property
    def _shifting(self) -> dict[str, tuple[NumericKey, int]]:
        stated = with_stated_fertility(self.base)
        return {name: (numeric_key(stated, key), years) for name, (key, years) in _SHIFTING.items()}

    @cached_property
    def all(self) -> dict[str, Lever]:
        base, year, rule = self.base, self.first_year, self.pillar.financing
        payg = rule.rule == "payg"
        when = {name: year + years for name, (_, years) in self._shifting.items()}
        now = {name: key.at(when[name]) for name, (key, _) in self._shifting.items()}
        rate = numeric_key(base, self.rate_key).at(year) if rule.uses_scheduled_rate() else None
        index = numeric_key(base, self.indexed[0]).at(year) if self.indexed else None
        alpha = (
            numeric_key(base, pillar_key(self.name, "financing.alpha")).at(year) if payg else None
        )
        points = any(benefit.rule == "points" for benefit in self.pillar.benefits.values())
        fundable = (
            rule.rule in ("payg", "fixed")
            and base.switch is None
            and _still_promises(self.pillar, base.start)
        )
        hints = {
            "retirement_age": f"In {when['retirement_age']}; later years move with it.",
            "contribution_rate": f"From {year}.",
            "indexation": f"Part of real wage growth that pensions{' and points' * points} get.",
            "alpha": "Part of a pay-as-you-go gap that pensions bear.",
            "funded_share": "Part of new rights bought in private accounts.",
            "fund_return": f"Real, in {year}; later years move with it.",
            "fertility": f"Children a woman in {when['fertility']}.",
        }
        if rate is None:
            rate = self.past_rates[base.start]
            hints["contribution_rate"] = "Now set each year. Moving this fixes it."
        values = now | {"contribution_rate": rate, "indexation": index, "alpha": alpha}
        available = {
            "indexation": index is not None,
            "alpha": payg,
            "funded_share": fundable,
            "fertility": base.population.is_real,
        }
        return {
            name: lever.at(values.get(name), hints[name], available.get(name, True))
            for name, lever in _LEVERS.items()
        }

    def applied(self, moved: Mapping[str, float]) -> Scenario:
        """The scenario with these levers moved. A fault is laid at the lever that causes it."""
        for name, value in moved.items():
            lever = self.all.get(name)
            if lever is None or not lever.available:
                raise LeverError(name, "This scenario has nothing for that to change. Reset it.")
            if not lever.low <= value <= lever.high:
                low, high = (
                    f"{x:.0%}" if lever.percent else f"{x:g}" for x in (lever.low, lever.high)
                )
                raise LeverError(name, f"Choose a value from {low} to {high}.")
        try:
            return self._moved(moved)
        except ScenarioError as error:
            culprit = next(
                (name for name in moved if not self._works({name: moved[name]})), next(iter(moved))
            )
            raise LeverError(
                culprit, error.faults[0].text.rpartition(": ")[2].capitalize()
            ) from None

    def _works(self, moved: Mapping[str, float]) -> bool:
        try:
            self._moved(moved)
        except PensionlabError:
            return False
        return True

    def _moved(self, moved: Mapping[str, float]) -> Scenario:
        """The sliders are its `[reform]`. If it has one already, they change the system under that."""
        if not moved:
            return self.base
        keys, notes = self._keys(moved), self.base.notes
        if share := moved.get("funded_share"):
            keys["change"] |= _leaving(
                drafted(self.baseline, Reform.model_validate(keys)), self.name, share
            )
            if not all(rule.old_age for rule in self.pillar.benefits.values()):
                notes = [*(notes or ()), _LOST_COVER]
        scenario = revised(self.baseline.scenario, {"reform": keys, "notes": notes})
        assert scenario.reform is not None
        if self.base.reform is None:
            drafted(self.baseline, scenario.reform)  # so that a fault shows now
            return scenario
        baseline = Baseline(scenario, self.baseline.prepared)
        # The past rates are kept, or fixing the rate would rewrite what was paid.
        if self._fixes_rate(moved) and not self.pillar.credits_contributions:
            baseline = Baseline(revised(scenario, {self.rate_key: self.past_rates}))
        return written_out(baseline, scenario.reform).model_copy(
            update={"reform": self.base.reform}
        )

    def _fixes_rate(self, moved: Mapping[str, float]) -> bool:
        rule = self.pillar.financing
        if "contribution_rate" not in moved or rule.rule != "payg":
            return "contribution_rate" in moved and not rule.uses_scheduled_rate()
        return not (moved["alpha"] > 0 if "alpha" in moved else rule.uses_scheduled_rate())

    def _keys(self, moved: Mapping[str, float]) -> dict[str, Any]:
        year = self.first_year
        # These shift the scenario's own path, so that what it already plans still happens.
        shifts = {
            name: {year - 1: 0, year + phase_in: moved[name] - self.all[name].value}
            for name, (_, phase_in) in _SHIFTING.items()
            if name in moved
        }
        levers: dict[str, Any] = {"from": year}
        change: dict[str, Any] = {_SHIFTING[name][0]: {"add": by} for name, by in shifts.items()}
        if "retirement_age" in moved and legal_age_keys(self.base):
            levers["raise_age"] = change.pop("retirement.age")["add"]
        if "indexation" in moved:
            change |= dict.fromkeys(self.indexed, moved["indexation"])
        if "contribution_rate" in moved:
            change[self.rate_key] = moved["contribution_rate"]
        if self._fixes_rate(moved):
            change[pillar_key(self.name, "financing")] = {"rule": "fixed"}
        elif "alpha" in moved:
            levers |= {"alpha": moved["alpha"], "pillar": self.name}
        return levers | {"change": change}

    def closing_the_gap(self, moved: Mapping[str, float]) -> tuple[str, dict[str, float | None]]:
        """What the gap is, and the value of each lever that alone would close it, if any would."""

        def path(moved: Mapping[str, float]) -> Projection:
            return projected(self.applied(moved), self.baseline.prepared)[1]

        if (gap := (now := path(moved)).gap()) is None:
            return in_words("gap", None), {}

        def closing(name: str) -> float | None:
            lever = self.all[name]
            search = Search(lambda value: gap.left_by(score(now, path({**moved, name: value}))))
            best = search.run(
                moved.get(name, lever.value), lever.low, lever.high, (lever.high - lever.low) / 8
            )
            return best if math.isclose(search(best), 0, abs_tol=1e-7) else None

        names = [
            name
            for name in _CLOSING
            if self.all[name].available and (gap.is_deficit or name != "contribution_rate")
        ]
        values, said = {name: closing(name) for name in names}, in_words("gap", gap)
        if all(value is None for value in values.values()):
            return f"{said} No one slider can close it. Try moving several.", {}
        return f"{said} Each of these alone would close it:", values


def _leaving(draft: Draft, name: str, share: float) -> dict[str, Any]:
    """The changes by which a share of people leave the pillar, and all its benefits, for accounts.

    From a fixed rate they take their contributions with them. Otherwise they save on top.
    """
    base, pillar = draft.baseline.scenario, draft.law.pillars[name]
    indexes = (getattr(rule, "indexation", None) for rule in base.pillars[name].benefits.values())
    index = next((each.written() for each in indexes if each is not None), "wages")
    account = {"rule": "account", "indexation": index, **ACCOUNT_FEES}
    match, carve_out = Match(draft, base, name, None), pillar.financing.rule == "fixed"
    if not carve_out:
        rate = match.saving_rate(account)
        relieve(draft, match, share)
    elif pillar.contribution_rate:
        rate = float(pillar.contribution_rate.at(draft.year))
    else:
        rate = draft.baseline.rates_until(name, base.start)[base.start]
    new, relieved = unused("accounts", base.pillars), draft.law.pillars[name]
    moved = relieved.model_dump(
        mode="json", include={key for key, own in relieved if own != getattr(pillar, key)}
    )
    accounts = {"contribution_rate": rate, "public": False, "benefits": {"savings": account}}
    return {
        "pillars": {new: limits_of(pillar, for_accounts=True) | accounts},
        "switch": {"from": name, "to": new, "share": share, "carve_out": carve_out},
    } | {pillar_key(name, key): own for key, own in moved.items()}


def _still_promises(pillar: Pillar, year: int) -> bool:
    rules = pillar.benefits.values()
    return any(
        not rule.holds_assets and (rule.closes is None or rule.closes > year) for rule in rules
    )
