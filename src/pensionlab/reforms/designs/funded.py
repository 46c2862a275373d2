"""Designs that move new rights to a funded pillar: one public fund, or private accounts."""

from typing import Any

import numpy as np

from pensionlab.core.parameters import Schedule
from pensionlab.reforms.changes import unused
from pensionlab.reforms.dating import benefit_key, pillar_key
from pensionlab.reforms.designs.matching import (
    Match,
    at_the_level_paid,
    limits_of,
    pension_index,
    replaced_rules,
    what_stays,
    with_switch,
    yearly,
)
from pensionlab.reforms.draft import Draft
from pensionlab.reforms.words import per_cent
from pensionlab.scenario.model import TOTAL, Scenario
from pensionlab.scenario.pillar import Pillar

# Our assumptions for a well-run fund, and for a well-run system of private accounts.
_FUND_FEES = {"admin_cost": 0.01, "asset_fee": 0.001}
ACCOUNT_FEES = {"contribution_fee": 0.01, "asset_fee": 0.005, "annuity_fee": 0.03}


def _fees(draft: Draft, fees: dict[str, float]) -> dict[str, Any]:
    return {key: fee * draft.reform.fee_scale for key, fee in fees.items()}


def _copied(rule: Any, year: int) -> dict[str, Any]:
    keys = rule.model_dump(mode="json", exclude_none=True, exclude={"inherited"})
    return dict(keys) | {"opens": max(rule.opens or year, year)}


def _survivors(pillar: Pillar, year: int) -> dict[str, Any]:
    """Survivors' pensions follow the old-age pensions of their own pillar, so they go along."""
    return {
        key: _copied(rule, year)
        for key, rule in pillar.benefits.items()
        if rule.follows_pensions and (rule.closes or np.inf) > year
    }


def public_fund(draft: Draft, name: str) -> None:
    pillar, rules = draft.law.pillars[name], replaced_rules(draft, name)
    if not pillar.financing.allows_notional:
        raise draft.refusal(
            f"would change nothing: '{name}' is fully funded already. Choose another design."
        )
    match, year = Match(draft, draft.promised, name, rules), draft.year
    draft.held_equal = "The promised pensions."
    terms = limits_of(pillar)
    if any(pillar.benefits[key].credits_contributions for key in rules):
        benefits = {rules[0]: match.defined_benefit(pension_index(pillar, rules)) | {"opens": year}}
        draft.held_equal = f"The first pension of those who start work in {year}."
    else:
        benefits = {key: _copied(pillar.benefits[key], year) for key in rules}
        if pillar.brake is not None:
            terms["brake"] = pillar.brake.model_dump(mode="json", exclude_none=True)
        for key in rules if pillar.financing.uses_scheduled_rate() else ():
            if lower := at_the_level_paid(match, pillar.benefits[key]):
                benefits[key] |= lower
                draft.held_equal = "Each generation's first pension, as the baseline pays it."
    fund = _fees(draft, _FUND_FEES) | {
        **terms,
        "financing": {"rule": "entry_age"},
        "benefits": benefits | _survivors(pillar, year),
    }
    _move(draft, match, "fund", fund, "are prefunded in one public fund")


def private_accounts(draft: Draft, name: str) -> None:
    pillar, rules = draft.law.pillars[name], replaced_rules(draft, name)
    match = Match(draft, draft.promised, name, rules)
    account = {
        "rule": "account",
        "indexation": pension_index(pillar, rules),
        **_fees(draft, ACCOUNT_FEES),
    }
    rate = draft.reform.design_rate or match.saving_rate(account)
    survivors = _survivors(pillar, draft.year)
    accounts = {
        **limits_of(pillar, for_accounts=True),
        "contribution_rate": rate,
        "public": False,
        "financing": {"rule": "payg" if survivors else "fixed"},
        "benefits": {unused("savings", survivors): account | {"opens": draft.year}, **survivors},
    }
    if draft.reform.design_rate is None:
        draft.held_equal = f"The first pension of those who start work in {draft.year}, after fees."
    _move(
        draft,
        match,
        "accounts",
        accounts,
        f"are bought in private accounts, at {per_cent(rate * _share(draft))} of pay"
        + f" (that share of {per_cent(rate)})" * (_share(draft) < 1),
    )


def _share(draft: Draft) -> float:
    return 1 if draft.reform.funded_share is None else draft.reform.funded_share


def _move(draft: Draft, match: Match, name: str, pillar: dict[str, Any], how: str) -> None:
    share = _share(draft)
    source, before, by_debt = match.pillar, draft.law, draft.reform.transition == "debt"
    name = unused(name, before.pillars)
    if share:
        switch = {
            "from": source,
            "to": name,
            "share": share,
            "year": draft.year,
            "benefits": match.rules,
        }
        draft.set({"pillars": {name: pillar}, "switch": with_switch(before, switch)})
        _test_too(draft, source, name)
        relieve(draft, match, share)
    if share and by_debt:
        _borrow(draft, source, before)
        draft.held_equal = f"{draft.held_equal or ''} Each year's contribution rate.".strip()
    paid = (
        "The state borrows whatever that adds to the contribution rate, at the fund's expected return."
        if by_debt
        else "Workers also pay for the old rights, until those have run off."
    )
    draft.say(
        f"From {draft.year}, {per_cent(share) + ' of' if share < 1 else 'all'} new old-age rights of '{source}' "
        f"{how}. {paid} {what_stays(before.pillars[source], match.rules or (), go_along=True)}".strip()
    )


def _test_too(draft: Draft, source: str, new: str) -> None:
    """A minimum that tests the old pillar's pensions tests those that have moved, too."""
    keys = {
        benefit_key(name, key, "tested"): [*rule.pillars_tested, new]
        for name, pillar in draft.law.pillars.items()
        for key, rule in pillar.benefits.items()
        if source in rule.pillars_tested
    }
    if keys:
        draft.set(keys)


def relieve(draft: Draft, match: Match, share: float) -> None:
    """Lower a scheduled rate as the pillar's cost is meant to fall, so that no surplus comes of the move."""
    name = match.pillar
    pillar, start = draft.law.pillars[name], draft.law.start
    if pillar.financing.forecasts:  # a steady state needs a scheme that goes on
        draft.set(
            {
                pillar_key(name, "contribution_rate"): draft.baseline.rates_until(name, start)
                | yearly(start, (match.kept["contributions"] / match.kept["payroll"])[:, 0]),
                pillar_key(name, "financing"): {"rule": "fixed"},
            }
        )
        draft.say(f"'{name}' has no steady state left, so its rate falls in step with its cost.")
        pillar = draft.law.pillars[name]
    if not pillar.financing.uses_scheduled_rate():
        return
    if pillar.financing.adjusts_rights:
        draft.set({pillar_key(name, "financing"): {"rule": "fixed"}})
        draft.say(
            f"The rule '{pillar.financing.rule}' needs new contributors, so '{name}' now pays old rights in full."
        )
    own = draft.key(pillar_key(name, "contribution_rate")).value
    left = 1 - share + share * match.cost_left()
    years = start + np.arange(len(left))
    left = np.where(years < draft.year, 1, left)
    # Accounts that stay open are credited at the scheduled rate, which must then stand.
    credited = any(
        rule.credits_contributions
        and (rule.closes or np.inf) > draft.year
        and (share < 1 or rule.holds_assets)
        for rule in pillar.benefits.values()
    )
    if not credited or match.rules is None:
        earlier = {
            point: rate
            for point, rate in zip(own.points, own.values, strict=False)
            if point < start
        }
        draft.set(
            {pillar_key(name, "contribution_rate"): earlier | yearly(start, own.at(years) * left)}
        )
    elif pillar.financing.balances_yearly:
        raise draft.refusal(
            f"cannot move a part of '{name}', whose one rate is both credited to accounts and the anchor "
            "of alpha. Move all new rights, or set alpha to 0."
        )
    else:
        _add(draft, pillar_key(name, "surcharge"), own.at(years) * (left - 1))


def _add(draft: Draft, key: str, amounts: Any) -> None:
    points = yearly(draft.law.start, amounts)
    size = Schedule(tuple(points), tuple(points.values()))
    draft.set({key: draft.key(key).shifted(size, draft.year)})


def _borrow(draft: Draft, name: str, before: Scenario) -> None:
    """Hold the whole system's rate where it was before the move, on the central path."""
    old, new = (draft.trial(law) for law in (before, draft.law))
    more = new[TOTAL]["contributions"] - old[TOTAL]["contributions"]
    _add(draft, pillar_key(name, "borrowed_rate"), (more / new[name]["payroll"])[:, 0])
