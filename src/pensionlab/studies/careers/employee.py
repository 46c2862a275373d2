"""The law as one employee meets it, where a system's keys are averages over people."""

from typing import Any

from pensionlab.core.parameters import Schedule
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import enact
from pensionlab.scenario.layers import revised
from pensionlab.scenario.model import Amended, Scenario

_MOST = 0.5


def _wholly(members: Schedule) -> Any:
    """Someone is a member where most of their cohort are."""
    if not members.points:
        return int(members.values[0] >= _MOST)
    years = range(members.points[0], members.points[-1] + 1)
    return {year: int(members.at(year) >= _MOST) for year in years}


def _member_keys(scenario: Scenario) -> dict[str, Any]:
    pillars = {
        name: {
            "benefits": {
                key: {"members": _wholly(rule.members)}
                for key, rule in own.benefits.items()
                if rule.members
            }
        }
        | ({"members": _wholly(own.members)} if own.members else {})
        for name, own in scenario.pillars.items()
        if own.members or any(rule.members for rule in own.benefits.values())
    }
    return {"pillars": pillars} if pillars else {}


def _stated(scenario: Scenario) -> dict[str, Any]:
    return dict((scenario.about and scenario.about.employee) or {})


def _with_new_rules(own: Scenario, real: Scenario) -> Scenario:
    """The pillars and rules that a reform creates keep the sizes that it found for the real system."""
    if not isinstance(real, Amended):
        return own
    pillars = dict(real.pillars)
    for name, old in real.before.pillars.items():
        new = {key: rule for key, rule in pillars[name].benefits.items() if key not in old.benefits}
        kept = own.pillars[name]
        pillars[name] = kept.model_copy(update={"benefits": kept.benefits | new})
    return own.model_copy(update={"pillars": pillars})


def as_an_employee(scenario: Scenario, law: Scenario) -> Scenario:
    """`law` is the enacted scenario, which stands if nothing in it is an average.

    A reform is sized on the real system, so membership is rounded only once it is enacted.
    """
    stated = _stated(scenario)
    joined = {key: value for key, value in stated.items() if key.endswith(".members")}
    if terms := {key: value for key, value in stated.items() if key not in joined}:
        law = _with_new_rules(
            enact(own_terms := revised(scenario, terms), Baseline(own_terms)).law, law
        )

    def own(each: Scenario) -> Scenario:
        return revised(each, keys) if (keys := _member_keys(each) | joined) else each

    if isinstance(law, Amended):
        return Amended.of(own(law.alone()), own(law.before), law.enacted)
    return own(law)
