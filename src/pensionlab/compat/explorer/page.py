"""A projection beside its baseline, as the explorer shows it."""

from dataclasses import replace

from pensionlab.report import findings, risk_views
from pensionlab.report.content import Exhibit, Page
from pensionlab.report.formats import cell, percent
from pensionlab.report.projection_charts import (
    DEPENDENCY,
    YEARLY,
    returns_chart,
    totals,
    yearly_chart,
)
from pensionlab.report.verdict import gap_of
from pensionlab.results import Result

_CHARTED = {key: YEARLY[key] for key in YEARLY if key != "liability_to_gdp"}
_CHARTED["dependency_ratio"] = DEPENDENCY
_FIGURES = {
    "peak_contribution_rate": "Peak contribution rate",
    "end_benefit_ratio": "Final pension, of the average wage",
    "end_benefits_to_gdp": "Final spending, of GDP",
    "actuarial_balance": "Actuarial balance, of payroll",
}


def beside_baseline(baseline: Result, current: Result) -> Page:
    """Always the same charts in the same order, so that the page holds still as sliders move."""
    pair = {"Baseline": baseline, "Now": current}
    years, summary = {name: totals(result.years) for name, result in pair.items()}, current.summary
    end = years["Now"]["year"].iloc[-1]
    said = [
        findings.contributions(summary, end),
        findings.pensions(summary),
        *findings.solvency(summary, current.years, gap_of(current)),
    ]
    rows = [
        [label, *(percent(each.summary[key]) for each in pair.values())]
        for key, label in _FIGURES.items()
    ]
    depleted = (cell("year", each.summary["depletion_year"]) for each in pair.values())
    rows.append(["Reserve runs out", *depleted])
    fans = None
    if "fans" in current.tables:
        said += risk_views.findings(current)
        fans = totals(current.fans)
    charts = [
        yearly_chart(title, unit, risk_views.over_bands(years, column, fans))
        for column, (title, unit) in _CHARTED.items()
    ]
    returns = returns_chart({name: totals(result.cohorts) for name, result in pair.items()})
    charts.insert(-1, replace(returns, note=""))
    return Page(said, [Exhibit("", ("", *pair), rows)], charts)


def at_a_glance(result: Result) -> str:
    rate, pension, balance = (
        percent(result.summary[key])
        for key in ("peak_contribution_rate", "end_benefit_ratio", "actuarial_balance")
    )
    return f"Peak rate {rate}, final pension {pension}, balance {balance}"
