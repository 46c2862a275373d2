"""The levers at the two ends of pay: the ceiling on contributions, and a minimum pension."""

from typing import Any

import numpy as np

from pensionlab.core.parameters import NO_LIMIT, Schedule, constant
from pensionlab.reforms.changes import unused
from pensionlab.reforms.dating import NumericKey, benefit_key, increments, pillar_key
from pensionlab.reforms.draft import Draft
from pensionlab.reforms.words import per_cent
from pensionlab.scenario.pillar import Pillar


def ceiling(draft: Draft, size: Schedule) -> None:
    earns, last = draft.reform.ceiling_earns_rights, size.values[-1]
    for name in draft.pillars():
        pillar = draft.law.pillars[name]
        if pillar.ceiling is None and min(size.values) == NO_LIMIT:
            others = (
                f'Name one that has, as in pillar = "{key}".'
                for key, own in draft.law.pillars.items()
                if own.ceiling
            )
            mend = "Give it one, and labour.pay_spread, or start from a country's own system: see `pensionlab systems`."
            raise draft.refusal(
                f"would change nothing: '{name}' has no ceiling. {next(others, mend)}"
            )
        paid, rights = (draft.key(pillar_key(name, key)) for key in ("ceiling", "rights_ceiling"))
        keys = {paid.key: _moved(draft, paid, size)}
        if not earns:
            keys[rights.key] = _lower_of(rights, paid.number.read(keys[paid.key]), draft.year)
        elif pillar.rights_ceiling is not None:
            keys[rights.key] = _moved(draft, rights, size)
        draft.set(keys)
        was = float(paid.value.at(draft.year))
        new = "has no ceiling" if last == NO_LIMIT else f"has a ceiling of {last:.3g} average wages"
        added = f" The added pay earns {'' if earns else 'no '}rights." * (last > was)
        draft.say(
            f"'{name}' {new}, {draft.when(size)}"
            + (f", in place of {was:.3g} average wages." if was < NO_LIMIT else ".")
            + added
        )


def _moved(draft: Draft, key: NumericKey, size: Schedule) -> Any:
    """A ceiling is phased in by even steps of its inverse, so that one that goes does not go at once."""
    if not size.points and draft.phase_in:
        years = np.arange(draft.year, draft.year + draft.phase_in + 1)
        done = increments(constant(1), draft.year, draft.phase_in).at(years)
        steps = 1 / ((1 - done) / key.value.at(years) + done / max(size.values[0], 1e-9))
        size = Schedule(tuple(years.tolist()), _writable(steps))
    return key.replaced_from(size, draft.year)


def _writable(ceilings: Any) -> tuple[float, ...]:
    return tuple(np.where(ceilings > 100, NO_LIMIT, ceilings).tolist())


def _lower_of(rights: NumericKey, paid: Any, year: int) -> Any:
    """The ceiling for rights stays, unless that on contributions falls below it."""
    years = np.arange(year, max(year, *rights.value.points, *paid.points) + 1)
    lower = np.minimum(rights.value.at(years), paid.at(years))
    return rights.replaced_from(Schedule(tuple(years.tolist()), _writable(lower)), year)


def _can_carry_a_minimum(pillar: Pillar) -> bool:
    """A pillar that cuts its pensions, or must foresee them, would cut or miss the minimum too."""
    rule = pillar.financing
    return not (rule.cuts_benefits() or rule.forecasts or pillar.only_accounts or pillar.brake)


def minimum_pension(draft: Draft, size: Schedule) -> None:
    name, *others = draft.pillars()
    if others:
        raise draft.refusal("is paid by one pillar, though it tests them all. Name just one.")
    law, first = draft.law, max(draft.year, draft.law.start + 1)
    steps = increments(size, first, draft.phase_in)
    rule = {"rule": "minimum", "level": steps.written(), "opens": first}
    later = list(law.pillars)[list(law.pillars).index(name) + 1 :]
    # Minimums are paid in the order of the scenario, and this one tops up all the others.
    if _can_carry_a_minimum(law.pillars[name]) and not any(law.pillars[n].minimums for n in later):
        payer = f"'{name}' pays for it"
    else:
        name = unused("minimum", law.pillars)
        payer = f"A new pay-as-you-go pillar, '{name}', pays for it, so it shows in the rate and not in the balance"
        draft.touched = [*draft.touched[:-1], name]
    taken = law.pillars[name].benefits if name in law.pillars else {}
    draft.set({benefit_key(name, unused("minimum", taken)): rule})
    draft.say(
        f"Every retired resident's pensions together are topped up to {per_cent(size.values[-1])} of "
        f"the average wage, {draft.when(size)}, whatever they paid in and whatever else they have. {payer}."
    )
