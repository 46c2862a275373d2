"""A system and its reforms, run and gathered into one result."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.core.lazy import Lazy, lazy
from pensionlab.engine.projection import Projection
from pensionlab.errors import InputError
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import Enactment, enact
from pensionlab.reforms.misreadings import misreadings
from pensionlab.reforms.standard import standard_reforms
from pensionlab.results import Result, Workings
from pensionlab.scenario.model import Scenario
from pensionlab.studies.compare import combined, with_scenarios
from pensionlab.studies.reform import paired, scores
from pensionlab.studies.reform.break_even import break_even_return
from pensionlab.studies.reform.parts import each_alone
from pensionlab.studies.reform.response import responses
from pensionlab.studies.run import Case, central_result, gap_kept, notice_of
from pensionlab.studies.run.paths import Sampling, in_turn, simulated, with_paths
from pensionlab.studies.run.responding import NOT_ON_PATHS

BASELINE = "Baseline"


class Scoring:
    """The central paths of a baseline, which comes first, and of its reforms."""

    def __init__(
        self, scenario: Scenario, own_name: bool, baseline: Baseline | None, standard: bool
    ) -> None:
        self.baseline = baseline = baseline or Baseline(scenario)
        self.year, self.missing = scenario._reform_year, list[str]()
        if standard and (scenario.reform is None or scenario.reform.is_empty):
            reforms, self.missing = standard_reforms(scenario, baseline)
            if not reforms:
                raise InputError(
                    f"{scenario.name}: no standard reform applies. {' '.join(self.missing)} Give a lever."
                )
            self.title = f"Standard reforms: {scenario.name}"
        else:
            name = scenario.name if own_name and scenario.name != BASELINE else "Reform"
            reforms = [enact(_named(scenario, name), baseline)]
            plain = name == scenario.name or scenario.reform is None or scenario.reform.is_empty
            self.title = scenario.name if plain else f"A reform: {scenario.name}"
        self.reforms, self.names = reforms, [each.scenario.name for each in reforms]
        self.stated = paths = [baseline.path, *(baseline.project(each.law) for each in reforms)]
        settings = baseline.scenario.response
        self.responses = settings and responses(self.names, paths, settings, self.year)
        self.first, *self.others = paths = self.responses.paths if self.responses else paths
        everything = [enact(_named(baseline.scenario, BASELINE), baseline), *reforms]
        self.cases = [Case(*pair) for pair in zip(everything, paths, strict=True)]

    @lazy
    def rows(self) -> list[dict[str, float]]:
        return [scores.score(self.first, path) for path in self.others]

    def table(self) -> pd.DataFrame:
        gap = self.first.gap(self.year)
        return pd.DataFrame(
            {
                "scenario": each.scenario.name,
                **row,
                "gap_closed": gap.closed_by(row) if gap else np.nan,
                **_words(each),
            }
            for row, each in zip(self.rows, self.reforms, strict=True)
        )

    def by_reform(self, table: Callable[[Projection, Projection], pd.DataFrame]) -> pd.DataFrame:
        return with_scenarios(self.names, [table(self.first, path) for path in self.others])

    @lazy
    def levers(self) -> tuple[pd.DataFrame, list[str]]:
        """Each lever alone, without the economy's response; and the levers and reforms that change nothing."""
        first, rows, idle = self.baseline.path, [], []
        for enactment, whole in zip(self.reforms, self.stated[1:], strict=True):
            rest, own, nothing_alone = scores.score(first, whole), [], []
            for lever, path in each_alone(enactment.scenario, self.baseline):
                alone = {} if path is None else scores.score(first, path)
                rest = {key: size - alone.get(key, 0) for key, size in rest.items()}
                own.append({"lever": lever, **alone})
                if path is not None and scores.changes_nothing(first, path):
                    nothing_alone.append(lever)
            if not any(
                abs(size) > 1e-11 for size in rest.values()
            ):  # or it may act through another
                idle += nothing_alone
            if enactment.scenario.reform and scores.changes_nothing(first, whole):
                idle.append(enactment.scenario.name)
            own += [{"lever": "interaction", **rest}] if own else []
            rows += [{"scenario": enactment.scenario.name, **row} for row in own]
        return pd.DataFrame(rows, columns=["scenario", "lever", *self.rows[0]]), idle

    def warnings(self) -> Iterator[str]:
        yield from self.missing
        for name in self.levers[1]:
            yield (
                f"'{name}' changes nothing by {self.first.scenario.end}. Either the law already says so, "
                "or nothing depends on it."
            )
        before, *afters = (
            path.figures()["actuarial_balance"] for path in (self.first, *self.others)
        )
        for name, row, after in zip(self.names, self.rows, afters, strict=True):
            if row["actuarial_balance_change"] * (after - before) < -1e-9:
                yield (
                    f"'{name}' changes payroll itself, so its balance moves one way over the baseline's payroll, "
                    "as scored, and the other way over its own. Look at both."
                )
        yield from self.responses.warnings if self.responses else ()

    def to_know(self) -> dict[str, Any]:
        """What a report's first screen needs beside the tables."""
        cases, prepared = (
            {case.enactment.scenario.name: case for case in self.cases},
            self.first.prepared,
        )
        return {
            "from": self.year,
            "gap": gap_kept(self.first, self.year),
            "cautions": {name: list(case.enactment.cautions) for name, case in cases.items()},
            "first_depleted": {name: case.path.first_depleted for name, case in cases.items()},
            "scale_factor": prepared.scales[prepared.main],
        }


def result_of(
    scenario: Scenario,
    sampling: Sampling | None,
    own_name: bool = False,
    baseline: Baseline | None = None,
    standard: bool = True,
) -> Result:
    """The scenario's reform. If it has none, then the `standard` ones, or else one that does nothing.

    With `own_name`, the scenario's name is that of the reform.
    """
    scoring = Workings(partial(Scoring, scenario, own_name, baseline, standard))
    now = scoring()
    results = [central_result(partial(_case, scoring, place)) for place in range(len(now.cases))]
    tables = Lazy[pd.DataFrame]({"response": now.responses.table} if now.responses else {})
    tables |= {
        "levers": lambda: scoring().levers[0],
        "differences": lambda: scoring().by_reform(scores.differences),
        "gains": lambda: scoring().by_reform(scores.gains),
    }
    if sampling is not None:
        everything = [case.enactment for case in now.cases]
        results, fans, risks = map(
            list, zip(*_on_paths(everything, results, sampling), strict=True)
        )
        tables["difference_fans"] = with_scenarios(now.names, fans[1:])
        tables["score_risks"] = with_scenarios(now.names, risks[1:])
    whole = combined(now.title, results, [NOT_ON_PATHS] * bool(sampling and now.responses))

    def warnings() -> list[str]:
        return [
            *misreadings(scenario, scoring().first.prepared),
            *scoring().warnings(),
            *whole.warnings,
        ]

    about = whole.provenance | now.to_know() | {"scenario": scenario.to_dict()}
    return Result._lazy(
        "reform",
        now.title,
        Lazy[pd.DataFrame]({"scores": now.table()}, whole._tables, tables),
        {"break_even_return": lambda: break_even_return(scoring().stated[0], scoring().year)},
        warnings,
        about | ({"notice": notice} if (notice := notice_of(scenario)) else {}),
    )


def _case(scoring: Workings[Scoring], place: int) -> Case:
    return scoring().cases[place]


def _named(scenario: Scenario, name: str) -> Scenario:
    renamed = scenario.model_copy(update={"name": name})
    renamed._edits = ()  # the result speaks of those once, and not for each scenario
    return renamed


def _words(enactment: Enactment) -> dict[str, str | None]:
    return {
        "pillar": ", ".join(enactment.pillars) or None,
        "description": " ".join(enactment.said),
        "held_equal": enactment.held_equal,
    }


def _on_paths(
    everything: list[Enactment], results: list[Result], sampling: Sampling
) -> Iterator[tuple[Result, pd.DataFrame | None, pd.DataFrame | None]]:
    """The baseline's paths are kept, and each reform's are set against them in turn."""
    samplings = in_turn(sampling, len(everything))
    with simulated(everything[0].law, next(samplings)) as baseline:
        yield with_paths(results[0], baseline), None, None
        for enactment, result, own in zip(everything[1:], results[1:], samplings, strict=True):
            with simulated(enactment.law, own) as paths:
                yield (
                    with_paths(result, paths),
                    paired.difference_fans(baseline, paths),
                    paired.score_risks(baseline, paths),
                )
