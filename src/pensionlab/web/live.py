"""What the explorer shows of a reform while its levers move, and of one person under it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from pensionlab.engine.projection import Projection
from pensionlab.measures.verdict import Verdict
from pensionlab.measures.years import calendar
from pensionlab.report import risk_views
from pensionlab.report.content import Chart, Exhibit, Page
from pensionlab.report.formats import is_missing, percents
from pensionlab.report.pages.reform.exhibits import side_by_side
from pensionlab.report.pages.reform.view import View
from pensionlab.report.projection_charts import YEARLY, series_of, totals, yearly_chart
from pensionlab.report.verdict import in_words
from pensionlab.scenario.model import TOTAL
from pensionlab.studies.reform.bench import Trial
from pensionlab.studies.reform.person import Pension

_SIDES = ("Baseline", "Reform")
_CHARTED = ("benefits_to_gdp", "contribution_rate", "benefit_ratio", "reserve_to_gdp")
_OLD_AGE, _OLDEST_SHOWN = 85, 100


@dataclass(frozen=True)
class Sides:
    """The baseline and the reform: from a quick trial, or from the whole result, which agree."""

    years: list[pd.DataFrame]
    summaries: Sequence[Mapping[str, Any]]
    score: Mapping[str, Any]
    verdict: Verdict
    depleted: list[str | None]  # the pillar that runs out first, where there are several
    fans: pd.DataFrame | None = None  # the reform's

    @classmethod
    def of_trial(cls, baseline: Projection, trial: Trial) -> Self:
        paths, year = (baseline, trial.path), {"year": calendar(baseline.scenario)[:, 0]}
        years = [{key: path.years[TOTAL][key][:, 0] for key in _CHARTED} | year for path in paths]
        several = len(trial.path.scenario.pillars) > 1
        depleted = [path.first_depleted if several else None for path in paths]
        summaries = [path.figures() for path in paths]
        return cls([*map(pd.DataFrame, years)], summaries, trial.score, trial.verdict, depleted)

    @classmethod
    def of_view(cls, view: View) -> Self:
        fans = totals(view.result.fans) if view.on_paths else None
        return cls(
            [*view.years.values()],
            [*view.summaries.values()],
            view.scores[view.reforms[0]],
            view.verdict(view.reforms[0]),
            [*map(view.depleted, view.years)],
            None if fans is None else fans[fans["scenario"] == view.reforms[0]],
        )


def gauge(verdict: Verdict) -> dict[str, Any]:
    """`share` is None where there is no gap."""
    return {
        "share": verdict.closed,
        "headline": in_words("closed", verdict),
        "text": in_words("gap", verdict.gap),
    }


def at_once(sides: Sides, end: int) -> Page:
    """Always the same charts in the same order, so that the page holds still."""
    before, after = sides.summaries
    score = side_by_side(before, after, sides.score, end)
    start = sides.years[0]["year"].iloc[0]

    def runs_out(summary: Mapping[str, Any], pillar: str | None) -> str:
        if is_missing(year := summary["depletion_year"]):
            return "no"
        when = "has none" if year == start else f"{year:.0f}"
        return when if pillar is None else f"{when} ({pillar})"

    last = ["A reserve runs out", *map(runs_out, sides.summaries, sides.depleted), ""]
    table = Exhibit("", score.header, [*score.rows, last])
    return Page(exhibits=[table], charts=[_chart(sides, column) for column in _CHARTED])


def _chart(sides: Sides, column: str) -> Chart:
    title, unit = YEARLY[column]
    series = risk_views.over_bands(dict(zip(_SIDES, sides.years, strict=True)), column, sides.fans)
    return yearly_chart(title.partition(",")[0], unit, series, scenarios=True)


def of_a_person(pensions: list[Pension], money_of: int | None) -> Page:
    """`money_of` is the year of the prices, if the system's wages are in money."""
    old = [each.by_age.set_index("age")["benefit_ratio"].get(_OLD_AGE) for each in pensions]
    figures = pd.DataFrame([each.figures for each in pensions])
    rows = [
        ["Retires at", *(f"{age:.1f}" for age in figures["retirement_age"])],
        ["First pension, of own last pay", *percents(figures["replacement_rate"])],
        ["First pension, of the average wage", *percents(figures["benefit_ratio"])],
        [f"Pension at {_OLD_AGE}, of the average wage", *percents(old)],
        ["Paid in by them and their employer, of pay", *percents(figures["paid_in"])],
        ["Real return on contributions", *percents(figures["irr"])],
    ]
    if money_of is not None:
        monthly = (f"{each.by_age['money'].iloc[0] / 12:,.0f}" for each in pensions)
        rows.insert(1, [f"First pension a month, in prices of {money_of}", *monthly])
    sides = dict(zip(_SIDES, pensions, strict=True))
    shown = {side: each.by_age[each.by_age["age"] <= _OLDEST_SHOWN] for side, each in sides.items()}
    lines, unit = series_of(shown, "benefit_ratio", "age"), "% of the average wage"
    note = (
        "Before tax, on central wages and returns, and in full even after a reserve has run out, unless the law "
        "then cuts it. Money is in the system's own currency."
    )
    chart = Chart("Pension by age", "Age", unit, lines, from_zero=True, scenarios=True)
    said = [f"{side}: {each.caution}" for side, each in sides.items() if each.caution]
    return Page(said, [Exhibit("", ("", *_SIDES), rows, note)], [chart])
