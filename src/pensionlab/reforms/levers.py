"""The levers of `[reform]`, a function for each. The designs are in `designs/`."""

from collections.abc import Iterator
from typing import Any

from pensionlab.benefits.base import BenefitRule
from pensionlab.core.parameters import Index, Role, Schedule, keys_in
from pensionlab.reforms.dating import benefit_key, legal_age_keys, pillar_key
from pensionlab.reforms.draft import Draft
from pensionlab.reforms.words import counted, named, per_cent
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.writing import toml_value

_OWN_RATE = "'{}' sets its own rate, by the rule '{}'"


def _times(size: Schedule, factor: float) -> Schedule:
    return Schedule(size.points, tuple(value * factor for value in size.values))


def _following(draft: Draft, size: Schedule) -> str:
    follows, when = draft.law.retirement.follows, "earlier" if size.values[-1] < 0 else "later"
    if not legal_age_keys(draft.law) and not follows:
        raise draft.refusal(
            "would change nothing: no rule has a legal age, and retirement.follows is 0. "
            "Give a rule its normal_age, or let people follow."
        )
    if follows == 1:
        return f"People retire that much {when}, and work until then."
    return f"People retire {when} by {per_cent(follows)} of that."


def _rules(
    law: Scenario, pillars: list[str], role: Role
) -> Iterator[tuple[str, str, BenefitRule, str]]:
    """Each key in those pillars that has the role, after its pillar's name, its rule's name and its rule."""
    for name in pillars:
        for benefit, rule in law.pillars[name].benefits.items():
            for key in keys_in(rule, role):
                yield name, benefit, rule, key


def raise_age(draft: Draft, size: Schedule) -> None:
    legal, settings = legal_age_keys(draft.law), draft.law.retirement
    following = _following(draft, size)
    if settings.link == "dependency_ratio":
        if not legal:
            raise draft.refusal(
                "would be undone by the link to the dependency ratio, which sets the age. "
                "Change retirement.target_ratio instead."
            )
        following = "The link to the dependency ratio still sets when people retire."
    moves = dict.fromkeys(legal, size) | {"retirement.age": _times(size, settings.follows)}
    draft.set(
        {key: draft.key(key).shifted(by, draft.year, draft.phase_in) for key, by in moves.items()}
    )
    last = size.values[-1]
    verb = "fall" if last < 0 else "rise"

    draft.say(f"The legal ages {verb} by {counted(last, 'year')}, {draft.when(size)}. {following}")


def link_share(draft: Draft, size: Schedule) -> None:
    settings, following = draft.law.retirement, _following(draft, size)
    if settings.link == "dependency_ratio":
        raise draft.refusal(
            "would be undone by the link to the dependency ratio, which sets the age. "
            'Also change retirement.link to "none".'
        )
    if any(size.values):
        key = draft.key("retirement.legal_link_share")
        if (has := key.at(draft.law.end) or 0) + size.values[-1] > key.number.high:
            raise draft.refusal(
                f"adds to the {per_cent(has)} of each gain that the law links already, and both together may be "
                f"{per_cent(key.number.high)} at most. Choose a smaller share."
            )
        draft.set({key.key: key.shifted(size, draft.year, draft.phase_in)})
    verb = "fall" if size.values[-1] < 0 else "rise"
    draft.say(
        f"The legal ages {verb} by {per_cent(abs(size.values[-1]))} of each gain in life expectancy, "
        f"{draft.when(size)}{', on top of the link that there is' * settings.is_linked}. {following}"
    )


def indexation(draft: Draft, index: Index) -> None:
    keys: dict[str, Any] = {}
    pillars, bought, until = draft.pillars(every_public=True), [], draft.reform.indexation_until
    if until is not None and until < draft.year:
        raise draft.refusal(
            f"would end in {until}, before it begins in {draft.year}. Choose a later indexation_until."
        )
    differs: dict[str, bool] = {}
    replaced = []
    for name, benefit, rule, key in _rules(draft.law, pillars, Role.INDEX):
        if rule.holds_assets:
            bought.append(benefit)
            continue
        own = draft.key(benefit_key(name, benefit, key))
        differs[benefit] = differs.get(benefit) or own.value != index
        replaced.append(_in_words(own.written_at(max(draft.year, draft.law.end))))
        new, others = rule.indexed_by(index, for_good=until is None)
        keys[own.key] = (
            own.replaced_from(new, draft.year)
            if until is None
            else own.replaced_between(new, draft.year, until)
        )
        keys |= {benefit_key(name, benefit, other): value for other, value in others.items()}
    if not keys:
        raise draft.refusal(
            f"has no meaning for {named(pillars)}: funded annuities pay what their assets allow. Name another pillar."
        )
    draft.set(keys)
    rules = (rule for name in pillars for rule in draft.law.pillars[name].benefits.values())
    ages = [age for rule in rules if (age := rule.first_indexed_at)]
    first = f"the pension at {ages[0]}" if ages else "first pensions"
    draft.say(
        f"From {draft.year} {'on' if until is None else f'to {until}'}, pensions in payment in {named(pillars)} "
        f"follow {_in_words(index.written())}, in place of {'; '.join(dict.fromkeys(replaced))}. "
        f"That does not change {first}"
        + (f", or the funded annuities of {named(bought)}." if bought else ".")
    )
    draft.cautions += _left_as_they_are(draft, pillars, index)
    if index.points and until is None and set(replaced) != {_in_words(index.values[-1])}:
        draft.cautions.append(
            f"The last index, {_in_words(index.values[-1])}, replaces the law's own for good. For a change "
            "that ends, give indexation_until."
        )
    if any(differs.values()) and not all(differs.values()):
        some = named(benefit for benefit in differs if differs[benefit])
        draft.cautions.append(
            f"reform.indexation is new only to {some}. The others have it already."
        )


def _in_words(index: object) -> str:
    if isinstance(index, float):
        return f"prices and {per_cent(index)} of real wage growth"
    return {"none": "no index"}.get(index, index) if isinstance(index, str) else toml_value(index)


def _left_as_they_are(draft: Draft, pillars: list[str], index: Index) -> list[str]:
    """What a reader may take the new index to reach, or to spare, and it does not."""
    said, spared, before = [], {}, draft.baseline.scenario
    laws = draft.law.model_copy(update={"pillars": draft.law.pillars | before.pillars})
    for name, benefit, rule, key in _rules(laws, pillars, Role.INDEX):
        was, now = rule._value_of(key), draft.law.pillars[name].benefits.get(benefit)
        if rule.holds_assets or rule.closes or was == index:
            continue
        if (
            now
            and (of_new := rule.one_amount)
            and was == now._value_of(of_new) == rule._value_of(of_new)
        ):
            spared[benefit] = benefit_key(name, benefit, of_new)
        if rule.tops_up:
            said.append(f"The minimum '{benefit}' takes the new index too, once it is in payment.")
        if rule.norm_taken and draft.reform.indexation_until is None:
            said.append(
                f"The norm of '{benefit}' is no longer taken off its index, which raises those pensions."
            )
    if spared:
        said.insert(
            0,
            f"New pensions in {named(spared)} still rise by the old index. If the reform is to move them too, "
            f"which changes spending far more, give the new index to {' and '.join(spared.values())} with "
            "--change or in [reform.change].",
        )
    return said


def cut_new_pensions(draft: Draft, size: Schedule) -> None:
    pillars = draft.pillars(every_public=True)
    keys = {
        benefit_key(name, benefit, key): name
        for name, benefit, rule, key in _rules(draft.law, pillars, Role.LEVEL)
        if not rule.tops_up
    }
    if not keys:
        raise draft.refusal(
            f"has no meaning for {named(pillars)}: "
            + (
                "it leaves minimum pensions alone. Change their level in [reform.change]."
                if any(draft.law.pillars[name].minimums for name in pillars)
                else "funded accounts are their members' own. Lower the rate instead."
            )
        )
    if any(size.values):
        cut, dates = _times(size, -1), (draft.year, draft.phase_in)
        draft.set({key: draft.key(key).shifted(cut, *dates, relative=True) for key in keys})
    last, reached = size.values[-1], dict.fromkeys(keys.values())
    draft.say(
        f"New pensions in {named(reached)} are {per_cent(abs(last))} {'higher' if last < 0 else 'lower'} "
        f"for life, {draft.when(size)}. Any disability pensions are included, and survivors get their "
        "share of the changed pension."
        + " Minimum pensions stay as they are."
        * any(own.minimums for own in draft.law.pillars.values())
    )


def alpha(draft: Draft, size: Schedule) -> None:
    for name in draft.pillars():
        pillar = draft.law.pillars[name]
        rule, note = pillar.financing, ""
        if pillar.only_accounts:
            raise draft.refusal(
                f"has no meaning for '{name}': funded accounts have no gap. Name another pillar."
            )
        if not keys_in(rule, Role.GAP_SHARE):
            if not rule.uses_scheduled_rate():
                raise draft.refusal(
                    f"has no meaning here: {_OWN_RATE.format(name, rule.rule)}, and leaves no gap. "
                    'Add design = "payg", or cut new pensions.'
                )
            draft.set({pillar_key(name, "financing"): {"rule": "payg"}})
            note = f" This replaces the rule '{rule.rule}', and any reserve or debt is left to earn its return."
        elif pillar.contribution_rate is None and draft.year > draft.law.start + 1:
            draft.state_rate(name)
        own, *_ = keys_in(draft.law.pillars[name].financing, Role.GAP_SHARE)
        key = draft.key(pillar_key(name, f"financing.{own}"))
        draft.set({key.key: key.replaced_from(size, draft.year, draft.phase_in)})
        draft.say(
            f"'{name}' balances each year from {draft.year}. Pensions bear {per_cent(size.values[-1])} "
            f"of any gap or surplus{'' if draft.when(size).startswith('from') else ', reached ' + draft.when(size)}, "
            f"and the rate bears the rest.{note}"
        )


def raise_rate(draft: Draft, size: Schedule) -> None:
    for name in draft.pillars():
        pillar, last = draft.law.pillars[name], size.values[-1]
        rule = pillar.financing
        if draft.reform.design == "flexible":
            raise draft.refusal(
                'would be undone by design = "flexible", which sets the rate. Raise funded_share instead.'
            )
        what, keys = (
            "The contribution rate",
            [f"financing.{key}" for key in keys_in(rule, Role.RATE)],
        )
        if keys:
            what, note = f"The {' and '.join(keys_in(rule, Role.RATE))}", ""
        elif rule.balances_yearly or not (rule.uses_scheduled_rate() or rule.watches_reserve):
            keys = ["surcharge"]
            note = " The pillar balances each year without this, so it goes to the reserve and leaves pensions alone."
        elif rule.uses_scheduled_rate():
            keys = ["contribution_rate"]
            note = " Accounts are credited at the new rate." * pillar.credits_contributions
        else:
            raise draft.refusal(
                f"would be undone: {_OWN_RATE.format(name, rule.rule)}. Change that rule's keys, "
                f'or fix the rate with {pillar_key(name, "financing.rule")} = "fixed" in [reform.change].'
            )
        for key in keys if any(size.values) else ():
            found = draft.key(pillar_key(name, key))
            draft.set({found.key: found.shifted(size, draft.year, draft.phase_in)})
        if (law := pillar.statutory_rate) is not None:
            note = f" The law's {per_cent(law)} becomes {per_cent(law + last)}.{note}"
        draft.say(
            f"{what} of '{name}' {'falls' if last < 0 else 'rises'} by "
            f"{counted(last * 100, 'point')}, {draft.when(size)}.{note}"
        )
