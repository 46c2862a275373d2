"""Enacting a `[reform]`: its levers are applied in order, and give the law that the engine runs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pensionlab.core.parameters import Schedule
from pensionlab.engine.prepared import Prepared
from pensionlab.engine.projection import Projection
from pensionlab.reforms import levers, limits
from pensionlab.reforms.changes import apply_changes, leaves
from pensionlab.reforms.dating import pillar_key
from pensionlab.reforms.designs import design
from pensionlab.reforms.draft import Baseline, Draft
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.reform import Reform
from pensionlab.scenario.writing import toml_value

# A design matches the pensions that the first group leaves, at the baseline's ages and financing.
_OF_PENSIONS: dict[str, Callable[[Draft, Any], None]] = {
    "change": apply_changes,
    "indexation": levers.indexation,
    "cut_new_pensions": levers.cut_new_pensions,
    "ceiling": limits.ceiling,
}
_OTHERS: dict[str, Callable[[Draft, Any], None]] = {
    "raise_age": levers.raise_age,
    "link_share": levers.link_share,
    "alpha": levers.alpha,
    "raise_rate": levers.raise_rate,
    "design": design,
    "minimum_pension": limits.minimum_pension,
}
# These would be overwritten by a design that sets the rate or the financing, and so wait for it.
_AFTER_DESIGN = {
    "payg": ("alpha", "raise_rate"),
    **dict.fromkeys(("mixed", "flexible", "funded", "accounts"), ("raise_rate",)),
}


@dataclass(frozen=True)
class Enactment:
    """A scenario as its user wrote it, and as the engine runs it."""

    scenario: Scenario
    law: Scenario
    year: int | None = None
    said: tuple[str, ...] = ()  # what each lever did, in words
    cautions: tuple[str, ...] = ()
    held_equal: str | None = None
    pillars: tuple[str, ...] = ()  # those that its levers acted on


def drafted(baseline: Baseline, reform: Reform) -> Draft:
    draft = Draft(baseline, reform)
    every, last = _OF_PENSIONS | _OTHERS, _AFTER_DESIGN.get(reform.design or "", ())
    for name, lever in sorted(every.items(), key=lambda item: item[0] in last):
        if (value := getattr(reform, name)) is not None:
            draft.lever = name
            lever(draft, value)
        if name in _OF_PENSIONS:
            draft.promised = draft.law
    return draft


def written_out(baseline: Baseline, reform: Reform) -> Scenario:
    """The reform as dated keys of one ordinary scenario.

    Unlike an enacted reform, this is foreseen: valuations and annuity prices allow for it beforehand.
    """
    return drafted(baseline, reform).law


def enact(scenario: Scenario, baseline: Baseline) -> Enactment:
    """`baseline` is the scenario's, apart from its name."""
    if scenario.reform is None:
        return Enactment(scenario, scenario)
    draft = drafted(baseline, scenario.reform)
    law = draft.amended().model_copy(update={"name": scenario.name})
    cautions = (*draft.cautions, *_cautions(draft))
    return Enactment(
        scenario,
        law,
        draft.year,
        tuple(draft.said),
        cautions,
        draft.held_equal,
        tuple(draft.touched),
    )


def _cautions(draft: Draft) -> list[str]:
    reform, found = draft.reform, []
    plain = [getattr(reform, name) for name in reform.levers] + [
        value for _, value in leaves(reform.change or {})
    ]
    if reform.phase_in and not reform.is_empty and not any(map(_can_be_phased, plain)):
        found.append(
            f"reform.phase_in has no effect: an index or a design takes full effect in {draft.year}, "
            "and a schedule keeps its own dates."
        )
    ages = draft.law.retirement
    sets_age = any(path[:2] == ("retirement", "age") for path, _ in leaves(reform.change or {}))
    no_link = reform.link_share is not None and not any(reform.link_share.values)
    legal = ages.legal_link_share is not None and ages.legal_link_share.values[-1] != 0
    if (sets_age or no_link) and (legal or ages.link != "none"):
        stop = "retirement.legal_link_share=0" if legal else "retirement.link=none"
        found.append(f"The law's own link still raises the age. To stop it, add --change {stop}.")
    for name, pillar in draft.law.pillars.items():
        old = draft.baseline.scenario.pillars.get(name)
        if old and (missed := pillar.financing.after(old.financing, draft.year)):
            lines = (
                f"{pillar_key(name, 'financing')}.{k} = {toml_value(v)}"
                for k, v in missed[1].items()
            )
            found.append(
                f"In '{name}', {missed[0]} To make it last, add {', '.join(lines)} to [reform.change]."
            )
    return found


def _can_be_phased(value: object) -> bool:
    if isinstance(value, Schedule):
        return not value.points
    if isinstance(value, dict):
        return not any(str(key).isdigit() for key in value)
    return isinstance(value, int | float) or (
        isinstance(value, str) and value.endswith(("%", "none"))
    )


def projected(scenario: Scenario, like: Prepared | None = None) -> tuple[Enactment, Projection]:
    """A scenario's central path, with any reform that it has."""
    baseline = Baseline(scenario, like)
    enactment = enact(scenario, baseline)
    return enactment, baseline.project(enactment.law)
