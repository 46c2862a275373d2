"""The report of `run`: one scenario's projection."""

import pandas as pd

from pensionlab.report import findings, people_views, risk_views
from pensionlab.report.content import Exhibit, Page
from pensionlab.report.formats import numbers, percents
from pensionlab.report.official import against_official
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import YEARLY, lines_by, projection_charts, totals
from pensionlab.report.verdict import gap_of


def describe(result: Output) -> Page:
    years, summary = totals(result.years), result.summary
    start, end = years["year"].iloc[[0, -1]]
    entry_age = result.provenance["scenario"]["labour"]["entry_age"]
    said = [
        *result.provenance.get("reform", ()),
        *findings.ageing(summary, start, end),
        findings.contributions(summary, end),
        findings.pensions(summary) + findings.wider_coverage(years),
        *findings.solvency(summary, result.years, gap_of(result) if result.kind == "run" else None),
        *findings.generations(totals(result.cohorts), summary, start - entry_age),
        *findings.spending_causes(summary),
        *findings.mixed_schemes(summary),
        *(
            f"Inherited rights in '{name}' were scaled by {pillar['scale_factor']:.3f} to match {start}."
            for name, pillar in summary["pillars"].items()
            if pillar["scale_factor"] != 1
        ),
    ]
    charts = against_official(result.provenance["scenario"], {"pensionlab": result.years})
    charts += projection_charts(result.pyramid, _lines(result.years), _lines(result.cohorts))
    exhibits = [_milestones(years)]
    if "quintiles" in result.tables:
        born, line = start - entry_age, result.provenance["scenario"]["measures"]["poverty_line"]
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
