"""One person's pension without a reform and with it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pensionlab.core.timeline import Outlook
from pensionlab.engine.prepared import prepare
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import enact
from pensionlab.scenario.model import Scenario
from pensionlab.studies.careers import careers
from pensionlab.studies.careers.own_career import earliest_age


@dataclass(frozen=True)
class Person:
    born: int
    pay: float = 1.0  # in average wages, all through the career
    sex: str = "both"
    start_age: float | None = None
    gaps: tuple[tuple[float, float], ...] = ()
    retirement_age: float | None = None  # or else the usual one of their cohort, under each law


@dataclass(frozen=True)
class Pension:
    figures: pd.Series  # a row of the table `careers`
    by_age: pd.DataFrame  # `benefit_ratio`, and `money` a year in the prices of the start
    caution: str | None


def _allowed(person: Person, outlook: Outlook) -> tuple[float | None, str | None]:
    """Someone who would go too early waits, where the system says how long."""
    if (age := person.retirement_age) is None:
        return None, None
    if (first := earliest_age(outlook, person.born)) is not None:
        waits = f"the law allows no pension before {first:.3g}, so they work until then."
        return max(age, first), waits if age < first else None
    row = np.clip(person.born + int(age) - int(outlook.years[0]), 0, len(outlook.years) - 1)
    usual = float(outlook.retirement_age[row].mean())
    unknown = f"most retire at about {usual:.0f}. The system has no earliest age, so check that {age:g} is allowed."
    return age, unknown if age < usual else None


def pension_of(person: Person, scenario: Scenario, baseline: Baseline) -> Pension:
    outlook = prepare(enact(scenario, baseline).law, baseline.prepared).outlook
    age, caution = _allowed(person, outlook)
    result = careers(
        scenario,
        birth_year=person.born,
        sex=person.sex,
        pay=(person.pay,) * 3,
        pay_by_age=1,
        years_apart=0,
        start_age=person.start_age,
        gaps=person.gaps,
        retirement_age=age,
    )
    own = "earner == 'average' and timing == 'on time'"
    by_age = result.pensions.query(own)
    wages = outlook.wage.ravel()[person.born + by_age["age"] - int(outlook.years[0])]
    return Pension(
        result.careers.query(own).iloc[0],
        by_age.assign(money=by_age["benefit_ratio"] * wages),
        caution,
    )
