"""What a design replaces in a pillar, and what it takes to pay the same pension in another way."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from pensionlab.benefits.base import BenefitRule
from pensionlab.core.arrays import Array, ratio
from pensionlab.core.parameters import WAGES, Index, Role, Schedule, keys_in
from pensionlab.measures.outcome import Series
from pensionlab.reforms.changes import unused
from pensionlab.reforms.dating import benefit_key, pillar_key
from pensionlab.reforms.draft import Draft
from pensionlab.reforms.words import named
from pensionlab.scenario.layers import revised
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.pillar import Pillar

_TRIAL_RATE, _TRIAL_ACCRUAL = 0.1, 0.01


def still_earned(pillar: Pillar, year: int, accounts_too: bool = False) -> list[str]:
    """The old-age rules that a design replaces. A flat pension stays, unless it is the only one."""
    rules = {key: rule for key, rule in pillar.benefits.items() if (rule.closes or np.inf) > year}
    if any(rule.earned_by_pay for rule in pillar.benefits.values()):
        return [
            key
            for key, rule in rules.items()
            if rule.earned_by_pay and (accounts_too or not rule.holds_assets)
        ]
    return [key for key, rule in rules.items() if rule.old_age and not rule.tops_up]


def has_entrants(law: Scenario, name: str, year: int) -> bool:
    """Whether those who start work in `year` earn old-age rights in a pillar."""
    born = year - law.labour.entry_age
    gone = any(each.source == name and each.share.at(born) == 1 for each in law.switches)
    return not gone and bool(still_earned(law.pillars[name], year, accounts_too=True))


def replaced_rules(draft: Draft, name: str, accounts_too: bool = False) -> list[str]:
    if rules := still_earned(draft.law.pillars[name], draft.year, accounts_too):
        return rules
    others = [
        key for key, own in draft.law.pillars.items() if still_earned(own, draft.year, accounts_too)
    ]
    mend = f'Name another, as in pillar = "{others[0]}".' if others else "Choose another design."
    kind = "" if accounts_too else " unfunded"
    raise draft.refusal(
        f"has nothing to replace: nobody earns{kind} old-age rights in '{name}' any more. {mend}"
    )


def what_stays(pillar: Pillar, replaced: Iterable[str], go_along: bool = False) -> str:
    """In words, what becomes of the benefits that a design does not replace."""
    others = {
        key: rule
        for key, rule in pillar.benefits.items()
        if key not in replaced and not rule.earned_by_pay
    }
    moving = [key for key, rule in others.items() if go_along and rule.follows_pensions]
    staying = [key for key in others if key not in moving]
    said = ["Survivors' pensions go along."] * bool(moving)
    return " ".join(said + [f"Unchanged: {named(staying or [''])}."] * bool(staying))


def limits_of(pillar: Pillar, for_accounts: bool = False) -> dict[str, Any]:
    """The keys that give a new pillar the same ceiling and floor. Accounts take those of rights."""
    keys = pillar.model_dump(
        mode="json", exclude_none=True, include=set(keys_in(pillar, Role.PAY_LIMIT))
    )
    for key in ("ceiling", "floor", "slices") if for_accounts else ():
        if f"rights_{key}" in keys:
            keys[key] = keys.pop(f"rights_{key}")
    return keys


def without_minimums(law: Scenario) -> Scenario:
    """A minimum would make up for whatever a trial of another size pays, and so hide it."""
    levels = {
        benefit_key(name, key, "take_up"): 0
        for name, pillar in law.pillars.items()
        for key in pillar.minimums
    }
    return revised(law, levels) if levels else law


def pension_index(pillar: Pillar, rules: list[str]) -> object:
    """What the newest of these rules' pensions follow, as a scenario would write it."""
    rule = max((pillar.benefits[key] for key in rules), key=lambda rule: rule.opens or -np.inf)
    index: Index = next((rule._value_of(key) for key in keys_in(rule, Role.INDEX)), WAGES)
    return index.plus(-rule.norm_taken).written()


def with_switch(law: Scenario, switch: dict[str, Any]) -> Any:
    earlier = law.to_dict().get("switch", [])
    every = [*(earlier if isinstance(earlier, list) else [earlier]), switch]
    return every if len(every) > 1 else switch


class Match:
    """Two trial projections of `law`: as it is, and with `rules` of the pillar wholly moved to a new one.

    With `rules` as None, every benefit of the pillar is moved.
    """

    def __init__(
        self, draft: Draft, law: Scenario, pillar: str, rules: Iterable[str] | None
    ) -> None:
        self.draft, self.law, self.pillar = draft, law, pillar
        self.rules = None if rules is None else list(rules)
        self.new = unused("trial", law.pillars)
        self._moved: dict[str, dict[str, Series]] = {}

    @cached_property
    def kept(self) -> Series:
        return self.draft.trial(self.law)[self.pillar]

    @cached_property
    def earned(self) -> Series:
        """The same, apart from any minimum."""
        return self.draft.trial(without_minimums(self.law))[self.pillar]

    @property
    def share_paid(self) -> Array:
        """The part of the promised pensions that the pillar's financing lets it pay, by year."""
        return ratio(self.kept["benefits"], self.kept["scheduled_benefits"], otherwise=1)[:, 0]

    def _with(self, rule: dict[str, Any]) -> dict[str, Series]:
        if repr(rule) not in self._moved:
            year = self.draft.year
            switch = {"from": self.pillar, "to": self.new, "share": 1, "year": year}
            keys = {
                pillar_key(self.pillar, "financing"): {"rule": "fixed", "on_depletion": "borrow"},
                "pillars": {
                    self.new: {
                        **limits_of(self.law.pillars[self.pillar], for_accounts=True),
                        "contribution_rate": _TRIAL_RATE,
                        "benefits": {"new": rule | {"opens": year}},
                    }
                },
                "switch": with_switch(
                    self.law, switch | ({"benefits": self.rules} if self.rules else {})
                ),
            }
            self._moved[repr(rule)] = self.draft.trial(revised(without_minimums(self.law), keys))
        return self._moved[repr(rule)]

    def _size(self, rule: dict[str, Any]) -> float:
        """How many times the trial rule it takes to give an entrant the same first pension.

        That is the mean of all who retire, so those who do not qualify count with nothing.
        """
        law, moved = self.law, self._with(rule)
        career = (
            int(max(law.retirement.age.values) + law.retirement.spread) + 2 - law.labour.entry_age
        )
        rows = slice(self.draft.year + career - law.start + 1)
        promised = _promised(self.earned) * self.share_paid
        if self.rules:
            promised = promised - _promised(moved[self.pillar]) * self.share_paid
        sizes = ratio(promised, _promised(moved[self.new]))[rows]
        sizes = sizes[np.isfinite(sizes)]
        if not sizes.size or sizes[-1] <= 0:
            raise self.draft.refusal(
                f"has nothing to match: nobody retires on new rights from '{self.pillar}'."
            )
        return float(sizes[-1])

    def saving_rate(self, account: dict[str, Any]) -> float:
        return float(np.clip(round(_TRIAL_RATE * self._size(account), 3), 0.001, 0.99))

    def defined_benefit(self, indexation: object) -> dict[str, Any]:
        rule = {"rule": "defined_benefit", "accrual": _TRIAL_ACCRUAL, "indexation": indexation}
        return rule | {"accrual": min(round(_TRIAL_ACCRUAL * self._size(rule), 6), 0.9)}

    def cost_left(self) -> Array:
        """The part of each year's cost that stays with the pillar, from the start year on."""
        moved = next(iter(self._moved.values()), None) or self._with({"rule": "account"})
        minimums = self.kept["scheduled_benefits"] - self.earned["scheduled_benefits"]
        left = moved[self.pillar]["scheduled_benefits"] + minimums
        return ratio(left, self.kept["scheduled_benefits"], otherwise=0)[:, 0]


def _promised(pillar: Series) -> Array:
    """The year's first pensions, before any cut that the financing makes."""
    return pillar["awarded"][:, 0]


def yearly(start: int, values: Array) -> dict[int, float]:
    """A schedule with a point for each year, until the values stop changing."""
    settled = int(np.flatnonzero(values != values[-1]).max(initial=-1)) + 2
    return {start + row: float(f"{value:.9g}") for row, value in enumerate(values[:settled])}


def at_the_level_paid(match: Match, rule: BenefitRule) -> dict[str, Any]:
    """The keys with which a rule's new pensions are those that its old financing would have paid."""
    paid, start, levels = match.share_paid, match.law.start, keys_in(rule, Role.LEVEL)
    if np.allclose(paid, 1, rtol=1e-9) or not levels:
        return {}
    years, own = start + np.arange(len(paid)), rule._value_of(levels[0])
    own = own.at(years) if isinstance(own, Schedule) else own
    return {
        levels[0]: yearly(start, np.minimum(own * np.where(years < match.draft.year, 1, paid), 5))
    }
