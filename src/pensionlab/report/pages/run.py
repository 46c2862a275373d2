"""The report of `run`: one scenario's projection."""

import pandas as pd

from pensionlab.report import findings, people_views, risk_views
from pensionlab.report.content import Exhibit, Page
from pensionlab.report.formats import numbers, percents
from pensionlab.report.official import against_official
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import YEARLY, lines_by, projection_charts, totals
from pensionlab.report.prose import paragraphs
from pensionlab.report.verdict import gap_of


def describe(result: Output) -> Page:
    years, summary = totals(result.years), result.summary
    start, end = years["year"].iloc[[0, -1]]
    born = start - result.provenance["scenario"]["labour"]["entry_age"]
    gap = gap_of(result) if result.kind == "run" else None
    said = [
        *result.provenance.get("reform", ()),
        *findings.ageing(summary, start, end),
        findings.contributions(summary, end),
        findings.pensions(summary) + _wider_coverage(years),
        *findings.solvency(summary, result.years, gap),
        *paragraphs(
            "run.txt", summary=summary, cohorts=totals(result.cohorts), start=start, born=born
        ),
    ]
    charts = against_official(result.provenance["scenario"], {"pensionlab": result.years})
    charts += projection_charts(result.pyramid, _lines(result.years), _lines(result.cohorts))
    exhibits = [_milestones(years)]
    if "quintiles" in result.tables:
        line = result.provenance["scenario"]["measures"]["poverty_line"]
        said += people_views.findings(years, result.quintiles, born, line)
        exhibits.append(people_views.exhibit(result.quintiles, born))
        charts += people_views.charts(years, result.quintiles)
    if "fans" in result.tables:
        said += risk_views.findings(result)
        exhibits += risk_views.exhibits(result)
        charts += risk_views.fans(totals(result.fans), YEARLY)
        charts += risk_views.chance_charts({"total": totals(result.chances)})
    if "cohort_fans" in result.tables:
        charts.append(risk_views.cohort_fan(result.cohort_fans))
    return Page(said, exhibits, charts)


def _wider_coverage(years: pd.DataFrame) -> str:
    """Says so where the average falls because more people share in it."""
    more, fall = years["pensioners"].pct_change(), -years["benefit_ratio"].diff()
    if not ((more > 0.25) & (fall > 0.01)).any():
        return ""
    return (
        " The average is lower because more people get a pension, and not because anyone gets less."
    )


def _lines(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    pillars = lines_by(table, "pillar")
    whole = pillars.pop("total")
    return {"total": whole} | (pillars if len(pillars) > 1 else {})


def _milestones(years: pd.DataFrame) -> Exhibit:
    start, end = years["year"].iloc[[0, -1]]
    step = 10 if end - start <= 120 else 50
    shown = years[years["year"].isin([start, end]) | (years["year"] % step == 0)]
    columns = {
        "Year": map(str, shown["year"]),
        "Retire at": numbers(shown["retirement_age"], 3),
        "Rate": percents(shown["contribution_rate"]),
        "Cost": percents(shown["cost_rate"]),
        "Pension": percents(shown["benefit_ratio"]),
        "Spending": percents(shown["benefits_to_gdp"]),
        "Reserve": percents(shown["reserve_to_gdp"], 0),
        "Liability": percents(shown["liability_to_gdp"], 0),
    }
    note = (
        "Rate and cost are contributions and benefits as % of earnings. Pension is the average, "
        "as % of the average wage. Spending, reserve and liability are % of GDP."
    )
    return Exhibit.of("All pillars together", columns, note)
