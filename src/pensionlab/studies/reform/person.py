"""One person's pension without a reform and with it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pensionlab.core.timeline import Outlook
from pensionlab.engine.prepared import prepare
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import enact
from pensionlab.scenario.model import Scenario
from pensionlab.studies.careers import followed, measured
from pensionlab.studies.careers.own_career import Person, earliest_age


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
    prepared = prepare(enact(scenario, baseline).law, baseline.prepared)
    outlook, entry = prepared.outlook, scenario.labour.entry_age
    age, caution = _allowed(person, outlook)
    person = replace(person, retirement_age=age)
    (life,), (age,), _ = followed(scenario, prepared, person, [(person.pay, 0)], 1)
    figures, by_age = measured(life, entry, scenario.measures.poverty_line)
    wages = outlook.wage.ravel()[person.born + by_age["age"] - int(outlook.years[0])]
    return Pension(
        pd.Series(figures | {"retirement_age": age}),
        pd.DataFrame(by_age).assign(money=by_age["benefit_ratio"] * wages),
        caution,
    )
