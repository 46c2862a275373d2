"""Scenarios side by side."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from pensionlab.measures.verdict import Gap
from pensionlab.report import findings, risk_views
from pensionlab.report.content import Chart, Columns, Exhibit, Page
from pensionlab.report.formats import percent, percents
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import YEARLY, lines_by, projection_charts, totals


def describe(result: Output) -> Page:
    years = lines_by(totals(result.years), "scenario")
    cohorts = lines_by(totals(result.cohorts), "scenario")
    pyramid = next(iter(lines_by(result.pyramid, "scenario").values()))
    summary = result.summary
    exhibits = [_headlines(summary, years), _generations(years, cohorts)]
    if "description" in summary:
        columns = {"Design": summary["scenario"], "What it does": summary["description"]}
        exhibits.append(Exhibit.of("The designs", columns, text_columns=2))
    said = list(_findings(result))
    first, *others = projection_charts(pyramid, years, cohorts)
    charts = [first, *(replace(chart, scenarios=True) for chart in others)]
    if "fans" in result.tables:
        exhibits.insert(2, bad_cases(result))
        charts += _risk_charts(result)
    return Page(said, exhibits, charts)


def bad_cases(result: Output) -> Exhibit:
    summary, risks = result.summary, lines_by(result.risks.set_index("scenario"), "measure")
    columns = {
        "Design": (names := summary["scenario"]),
        "Bad-case\npeak rate": percents(risks["peak_contribution_rate"].loc[names, "p95"]),
        "Bad-case\npension": percents(risks["lowest_benefit_ratio"].loc[names, "p5"]),
        "Reserve\nruns out": percents(summary["depletion_chance"], 0),
        "Pension below\npoverty line": percents(summary["poverty_chance"], 0),
    }
    note = (
        f"All meet the same {result.provenance['paths']:,} paths. A bad case is the worst in twenty; "
        "the last two columns are shares of paths. The table 'risks' has the sampling errors."
    )
    return Exhibit.of("What could go wrong", columns, note)


def _risk_charts(result: Output) -> Iterator[Chart]:
    yield from risk_views.chance_charts(lines_by(totals(result.chances), "scenario"))
    measures = {
        key: YEARLY[key] for key in ("contribution_rate", "benefit_ratio", "reserve_to_gdp")
    }
    for colour, (name, rows) in enumerate(lines_by(result.fans, "scenario").items()):
        suffix = name and f": {name}"
        yield from risk_views.fans(totals(rows), measures, suffix, colour)
        if "cohort_fans" in result.tables:
            cohorts = result.cohort_fans[result.cohort_fans["scenario"] == name]
            yield risk_views.cohort_fan(cohorts, suffix, colour)


def _span(years: dict[str, pd.DataFrame]) -> tuple[str, str]:
    starts, ends = ({rows["year"].iloc[place] for rows in years.values()} for place in (0, -1))
    return (str(*starts), str(*ends)) if len(starts) == len(ends) == 1 else ("start", "end")


def _findings(result: Output) -> Iterator[str]:
    summary, years = result.summary, lines_by(result.years, "scenario")
    gaps = {name: own and Gap(**own) for name, own in result.provenance["gaps"].items()}
    rows = summary.to_dict("records")
    first = rows[0]
    start, end = years[first["scenario"]]["year"].iloc[[0, -1]]
    if summary["end_dependency_ratio"].nunique() == 1:
        yield from findings.ageing(first, start, end)
    pension = findings.change(first["start_benefit_ratio"], first["end_benefit_ratio"], 0)
    yield (
        f"{first['scenario']}: {findings.contributions(first, end, 'the contribution rate')} "
        f"The average pension {pension} of the average wage."
    )
    if len(rows) > 1 and summary["peak_contribution_rate"].round(3).nunique() > 1:
        ranked = sorted(rows, key=lambda row: row["peak_contribution_rate"])
        for word, row in (("lowest", ranked[0]), ("highest", ranked[-1])):
            own = gaps[row["scenario"]]
            gap = " It does not balance the books." if own and own.is_deficit else ""
            yield (
                f"The peak rate is {word} under '{row['scenario']}': "
                f"{percent(row['peak_contribution_rate'])} in {row['peak_year']}, with a final "
                f"pension of {percent(row['end_benefit_ratio'], 0)} of the average wage.{gap}"
            )
    for row in rows:
        said = findings.solvency(row, years[row["scenario"]], gaps[row["scenario"]])
        if (chance := row.get("depletion_chance", 0)) >= 0.005:
            said.append(f"A reserve runs out on {percent(chance, 0)} of the random paths.")
        if text := " ".join(said):
            yield f"{row['scenario']}: {text[0].lower()}{text[1:]}"


def _headlines(summary: pd.DataFrame, years: dict[str, pd.DataFrame]) -> Exhibit:
    start, end = _span(years)
    columns: Columns = {
        "Design": summary["scenario"],
        f"Rate\n{start}": percents(summary["start_contribution_rate"]),
        "Rate\nat peak": percents(summary["peak_contribution_rate"]),
        f"Rate\n{end}": percents(summary["end_contribution_rate"]),
        f"Pension\n{start}": percents(summary["start_benefit_ratio"], 0),
        f"Pension\n{end}": percents(summary["end_benefit_ratio"], 0),
        f"Spending\n{end}": percents(summary["end_benefits_to_gdp"]),
        f"Reserve\n{end}": percents(summary["end_reserve_to_gdp"], 0),
    }
    note = (
        "Rate: contributions as % of earnings. Pension: the average, as % of the average wage. "
        "Spending and reserve: % of GDP."
    )
    return Exhibit.of("What it costs and what it pays", columns, note)


def _generations(years: dict[str, pd.DataFrame], cohorts: dict[str, pd.DataFrame]) -> Exhibit:
    start = next(iter(years.values()))["year"].iloc[0]
    returns = {name: rows.set_index("birth_year")["irr"] for name, rows in cohorts.items()}
    shown = [start - age for age in (75, 55, 35, 15, -5, -25)]
    shown = [born for born in shown if any(born in irr.index for irr in returns.values())]
    rows = [[name, *(percent(irr.get(born)) for born in shown)] for name, irr in returns.items()]
    note = "Real yearly return on contributions over a whole life, by year of birth."
    return Exhibit("Which generations pay", ("Design", *map(str, shown)), rows, note)
