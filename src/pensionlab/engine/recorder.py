"""Readings of the years that a run steps through, gathered into series."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from pensionlab.benefits.base import NOTHING
from pensionlab.core.arrays import Array
from pensionlab.core.lazy import Lazy
from pensionlab.engine import flows
from pensionlab.engine.prepared import Prepared
from pensionlab.engine.recording import Figures, Reading
from pensionlab.engine.stepping import Step
from pensionlab.measures.outcome import Outcome
from pensionlab.measures.years import ADDITIVE
from pensionlab.scenario.model import TOTAL, Scenario

Gathered = dict[str, dict[str, Array]]  # by pillar, with the whole system's under `TOTAL`


class Recorder:
    """Takes one reading of each step."""

    def __init__(self, reading: Reading, scenario: Scenario) -> None:
        self.reading, self.scenario = reading, scenario
        self._rows: dict[str, list[Figures]] = {name: [] for name in (TOTAL, *scenario.pillars)}

    def add(self, step: Step) -> None:
        whole, *own = self.reading.take(step, self.scenario)
        self._rows[TOTAL].append(whole)
        for pillar, figures in zip(step.pillars, own, strict=False):
            self._rows[pillar.name].append(figures)

    def gathered(self) -> Gathered:
        years = len(self._rows[TOTAL])
        return {name: _series(rows, years) for name, rows in self._rows.items()}


def _series(rows: list[Figures], years: int) -> dict[str, Array]:
    """A pillar has no flows before a reform creates it, and a financing rule's notes only while it rules."""
    if rows and (len(rows) < years or rows[0].keys() != rows[-1].keys()):
        blank = {
            key: NOTHING if key in _NONE_YET else NOTHING + np.nan for key in rows[0] | rows[-1]
        }
        rows = [blank] * (years - len(rows)) + [blank | row for row in rows]
    return {
        key: flows.stacked([row[key] for row in rows])[:, 0] for key in (rows[0] if rows else ())
    }


_NONE_YET = {
    *ADDITIVE,
    "contributors",
    "pensioners",
    "paid_of_those",
    "from_accounts",
    "in_accounts",
    "borrowed_rate",
}


def outcome_of(
    prepared: Prepared, flows: Gathered, others: Mapping[Reading, Callable[[], Gathered]]
) -> Outcome:
    """Each of the `others` is called when one of its figures is first read."""
    world = dict(flows[TOTAL])
    world |= {
        "contributors": world.pop("all_pay") / world["average_wage"],
        "fund_return": world.pop("fund_growth") - 1,
        "expected_return": world.pop("expected_growth") - 1,
        "payroll": flows[prepared.main]["payroll"],
    }
    found = {
        name: Lazy(_completed(flows[name], world["payroll"])) for name in prepared.scenario.pillars
    }
    found[TOTAL] = Lazy(world)
    for reading, take in others.items():
        gathered = Lazy[Gathered]({"": take})
        for name, series in found.items():
            for key in reading.of_the_whole if name == TOTAL else reading.of_pillars:
                series[key] = partial(_figure, gathered, name, key)
    return Outcome(found.pop(TOTAL), dict(found))


def _figure(gathered: Lazy[Gathered], name: str, key: str) -> Array:
    return gathered[""][name][key]


def _completed(recorded: dict[str, Array], main_payroll: Array) -> dict[str, Array]:
    own = dict(recorded)
    payroll = np.where(np.isnan(own["payroll"]), main_payroll, own["payroll"])
    from_accounts = own.pop("from_accounts")
    return {
        "benefits": own.pop("paid_of_those") + from_accounts,
        "scheduled_benefits": own["financed_benefits"] + from_accounts,
        "reserve": own["buffer"] + own.pop("in_accounts") - own["transition_debt"],
        "borrowed": own.pop("borrowed_rate") * payroll,
        **own,
        "payroll": payroll,
    }
