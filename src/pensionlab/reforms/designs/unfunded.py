"""Designs that stay within the pillar: notional accounts, the mixed scheme, pay-as-you-go, flexible prefunding."""

import math
from typing import Any

import numpy as np

from pensionlab.measures.summary import needed_rate
from pensionlab.reforms.changes import closed, unused
from pensionlab.reforms.dating import benefit_key, increments, pillar_key
from pensionlab.reforms.designs.matching import (
    Match,
    at_the_level_paid,
    has_entrants,
    pension_index,
    replaced_rules,
    what_stays,
)
from pensionlab.reforms.draft import Draft
from pensionlab.reforms.words import per_cent
from pensionlab.scenario.layers import revised

_NOTIONAL = {"rule": "notional", "revaluation": "payroll"}
_USUAL_PAYOUT_YEARS = 28  # liability over a year's pensions, as a first guess
_MARGIN = 1.02
_FEEDBACK = 0.2  # a lower rate leaves a smaller liability, and so needs somewhat more
_MOST_TRIALS = 10


def _replacing(
    draft: Draft, name: str, rules: list[str], new: str, rule: dict[str, Any]
) -> dict[str, Any]:
    benefits = draft.law.pillars[name].benefits
    keys: dict[str, Any] = {
        benefit_key(name, key): closed(benefits[key], draft.year) for key in rules
    }
    return keys | {benefit_key(name, unused(new, benefits)): rule | {"opens": draft.year}}


def _rate_now(draft: Draft, name: str) -> float:
    """The pillar's scheduled rate, or else the last one that it charged."""
    if (stated := draft.law.pillars[name].contribution_rate) is not None:
        return float(stated.at(draft.year))
    return [*draft.baseline.rates_until(name, draft.year - 1).values()][-1]


def _credited_share(draft: Draft, name: str, rules: list[str]) -> float:
    """The part of the rate that goes to the replaced kind of pension, and not to the benefits that stay."""
    benefits, year = draft.law.pillars[name].benefits, draft.year
    if all(benefits[key].credits_contributions for key in rules):
        return min(sum(float(benefits[key].undated().share_credited(year)) for key in rules), 1)
    kinds, opening = (
        {type(benefits[key]) for key in rules},
        draft.baseline.prepared.openings.get(name),
    )
    paid = (
        {key: float(own["paid"].sum()) for key, own in opening.state.books.items()}
        if opening
        else {}
    )
    staying = sum(
        amount
        for key, amount in paid.items()
        if key in benefits and type(benefits[key]) not in kinds and not benefits[key].earned_by_pay
    )
    own_accounts = sum(
        float(rule.share_credited(year)) for key, rule in benefits.items() if key not in rules
    )
    return round(1 - staying / sum(paid.values()) if staying else 1, 4) * (1 - own_accounts)


def _open_accounts(draft: Draft, name: str, cohort_weight: float, rate: float | None) -> float:
    """Close the pillar's old-age rules for notional accounts, and give the share of pay that is credited."""
    pillar, rules = draft.law.pillars[name], replaced_rules(draft, name, accounts_too=True)
    if not pillar.financing.allows_notional:
        raise draft.refusal(
            f"has no meaning for '{name}', whose rule '{pillar.financing.rule}' funds promised pensions. "
            f'Also change {pillar_key(name, "financing.rule")} to "fixed".'
        )
    if pillar.contribution_rate is None and draft.year > draft.law.start + 1:
        draft.state_rate(name)
    whole = _rate_now(draft, name)
    share = _credited_share(draft, name, rules) if rate is None else rate / max(whole, 1e-9)
    if share > 1:
        raise draft.refusal(
            f"credits more than the {per_cent(whole)} that '{name}' charges. Also raise the rate."
        )
    rule = _NOTIONAL | {"cohort_weight": cohort_weight, "credited_share": share}
    draft.set(_replacing(draft, name, rules, "notional", rule | _levers_on_pensions(draft)))
    return share * whole


def _levers_on_pensions(draft: Draft) -> dict[str, Any]:
    """The keys by which the reform's other levers reach the new accounts too."""
    cut, index, keys = draft.reform.cut_new_pensions, draft.reform.indexation, {}
    if cut is not None:
        steps = increments(cut, draft.year, draft.phase_in)
        keys["award_factor"] = {year: 1 - float(steps.at(year)) for year in steps.points}
    return keys | ({} if index is None else {"indexation": index.written(), "deduct_norm": False})


def _is_notional(draft: Draft, name: str) -> bool:
    benefits = draft.law.pillars[name].benefits
    return all(
        benefits[key].notional_terms() for key in replaced_rules(draft, name, accounts_too=True)
    )


def notional(draft: Draft, name: str) -> None:
    if _is_notional(draft, name):
        raise draft.refusal(
            f"would change nothing: '{name}' already keeps notional accounts. Choose another design."
        )
    others = what_stays(draft.law.pillars[name], replaced_rules(draft, name, accounts_too=True))
    credited = _open_accounts(draft, name, 0.5, draft.reform.design_rate)
    draft.say(
        f"From {draft.year}, new old-age rights in '{name}' are notional accounts, credited with "
        f"{per_cent(round(credited, 3))} of pay and growing with payroll. {others}".strip()
    )
    if draft.reform.design_rate is None:
        draft.held_equal = (
            "The share of pay that goes to old-age pensions today. Pensions are what that buys."
        )


def mixed(draft: Draft, name: str) -> None:
    pillar = draft.law.pillars[name]
    if pillar.financing.needs_notional:
        raise draft.refusal(
            f"would change nothing: '{name}' is already a mixed scheme. Choose another design."
        )
    if not _is_notional(draft, name):
        _open_accounts(draft, name, 1, None)
    if not has_entrants(draft.law, name, draft.year):
        raise draft.refusal(
            f"needs new contributors, and they all leave '{name}'. Name another pillar."
        )
    key, today = draft.key(pillar_key(name, "contribution_rate")), _rate_now(draft, name)
    if not pillar.financing.uses_scheduled_rate() and name in draft.baseline.scenario.pillars:
        today = [*draft.baseline.rates_until(name, draft.year - 1).values()][-1]
    draft.set({pillar_key(name, "financing"): {"rule": "mixed_return"}})
    rate = draft.reform.design_rate or _sustaining_rate(draft, name, today)
    draft.set({key.key: key.set_from(rate, draft.year)})
    enough = "" if draft.reform.design_rate else ", enough to keep a fund by Angrisani's condition"
    draft.say(
        f"From {draft.year}, '{name}' keeps notional accounts and charges {per_cent(rate)}{enough}. All "
        f"rights, old ones too, earn a mix of the fund's return and payroll growth."
    )
    draft.held_equal = "The unfunded liability against payroll. Neither rate nor pension is held."


def _sustaining_rate(draft: Draft, name: str, today: float) -> float:
    """A little above the least rate that meets Angrisani's condition (a), and above today's.

    Below it, a fast-ageing country's fund turns into a debt that eats up all rights. What the
    condition needs moves a little with the rate, so the two are brought together by trial.
    """
    law, key = draft.law, draft.key(pillar_key(name, "contribution_rate"))
    row, needed = max(draft.year - 1 - law.start, 0), 0.0
    if (old := draft.baseline.path.years.get(name)) is not None:
        needed = ((old["liability"] - old["reserve"]) / old["payroll"])[
            row, 0
        ] / _USUAL_PAYOUT_YEARS
    for _ in range(_MOST_TRIALS):
        rate = min(math.ceil(1000 * _MARGIN * max(needed, today)) / 1000, 0.99)
        trial = draft.baseline.project(
            draft.unstressed(revised(law, {key.key: key.set_from(rate, draft.year)}))
        )
        needed = np.nanmax(needed_rate(trial.years[name])) / (1 - law.pillars[name].admin_cost)
        if needed <= rate <= max(needed, today) * _MARGIN**3 + 0.001:
            break
        needed += _FEEDBACK * (rate - needed)
    return rate


def pay_as_you_go(draft: Draft, name: str) -> None:
    pillar, rules = draft.law.pillars[name], replaced_rules(draft, name, accounts_too=True)
    accounts = [key for key in rules if pillar.benefits[key].credits_contributions]
    was_payg = draft.promised.pillars[name].financing.balances_yearly
    if was_payg and not accounts:
        raise draft.refusal(
            f"would change nothing: '{name}' already promises pensions on pay-as-you-go. Choose another design."
        )
    keys: dict[str, Any] = {pillar_key(name, "financing"): {"rule": "payg"}}
    promise, draft.held_equal = "", "The promised pensions."
    if accounts:
        match = Match(draft, draft.promised, name, accounts)
        rule = match.defined_benefit(pension_index(pillar, accounts))
        keys |= _replacing(draft, name, accounts, "defined", rule)
        promise = f" A year's work earns a pension of {per_cent(rule['accrual'])} of pay, in place of an account."
        draft.held_equal = f"The first pension of those who start work in {draft.year}."
    draft.set(keys)
    draft.say(
        f"From {draft.year}, the rate of '{name}' follows each year's cost, and any reserve or debt "
        f"is left to earn its return.{promise}"
    )


def flexible(draft: Draft, name: str) -> None:
    pillar = draft.law.pillars[name]
    if pillar.only_accounts:
        raise draft.refusal(
            f"has no meaning for '{name}', whose accounts are funded already. Name another pillar."
        )
    target = 0.5 if draft.reform.funded_share is None else draft.reform.funded_share
    keys: dict[str, Any] = {pillar_key(name, "financing"): {"rule": "flexible", "target": target}}
    draft.held_equal = "The promised pensions."
    if pillar.financing.uses_scheduled_rate():  # so it may not have paid all that it promised
        match = Match(draft, draft.promised, name, None)
        for key, rule in pillar.benefits.items():
            if lower := at_the_level_paid(match, rule):
                keys[benefit_key(name, key)] = lower
                draft.held_equal = "Each generation's first pension, as the baseline pays it."
    draft.set(keys)
    draft.say(
        f"From {draft.year}, '{name}' pays its cost and builds a reserve towards {per_cent(target)} of its "
        "liability while the fund earns more than payroll grows. While it does not, it spends the reserve."
    )
