"""The charts of one projection or of several. Each line keeps its colour throughout."""

from collections.abc import Mapping

import pandas as pd

from pensionlab.report.content import Chart, Series

Lines = Mapping[str, pd.DataFrame]

RETURN_AXES = ("Year of birth", "Real return, % a year")

# column: title, unit
DEPENDENCY = ("Dependency ratio", "Aged 65+, % of 20-64")
YEARLY = {
    "contribution_rate": ("Contribution rate", "% of earnings"),
    "benefit_ratio": ("Average pension", "% of the average wage"),
    "benefits_to_gdp": ("Spending on pensions", "% of GDP"),
    "reserve_to_gdp": ("Reserve, or debt if negative", "% of GDP"),
    "liability_to_gdp": ("Liability: rights accrued to date", "% of GDP"),
}


def lines_by(table: pd.DataFrame, column: str) -> dict[str, pd.DataFrame]:
    return {str(name): rows for name, rows in table.groupby(column, sort=False)}


def totals(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["pillar"] == "total"]


def series_of(lines: Lines, y: str, x: str = "year", first_colour: int = 0) -> list[Series]:
    return [
        Series(name, rows[x], rows[y], colour=colour)
        for colour, (name, rows) in enumerate(lines.items(), first_colour)
    ]


def yearly_chart(title: str, unit: str, series: list[Series], scenarios: bool = False) -> Chart:
    """Of shares, on an axis that includes zero."""
    return Chart(title, "Year", unit, series, from_zero=True, scenarios=scenarios)


def _distinct(lines: Lines, column: str) -> list[Series]:
    """One line where all would lie on top of each other."""
    alike = len({rows[column].to_numpy().tobytes() for rows in lines.values()}) == 1
    return series_of(lines, column)[: 1 if alike else None]


def projection_charts(pyramid: pd.DataFrame, years: Lines, cohorts: Lines) -> list[Chart]:
    charts = [_pyramid(pyramid), yearly_chart(*DEPENDENCY, _distinct(years, "dependency_ratio"))]
    charts += [
        yearly_chart(title, unit, series_of(years, column))
        for column, (title, unit) in YEARLY.items()
        if any(rows[column].abs().max() > 1e-9 for rows in years.values())
    ]
    if pd.concat([rows["retirement_age"] for rows in years.values()]).nunique() > 1:
        ages = _distinct(years, "retirement_age")
        charts.append(Chart("Retirement age", "Year", "Age in years", ages))
    return [*charts, returns_chart(cohorts)]


def returns_chart(cohorts: Lines) -> Chart:
    note = "The real rate at which a generation's contributions would have bought its pensions."
    returns = series_of(cohorts, "irr", "birth_year")
    return Chart("Return by generation", *RETURN_AXES, returns, note=note)


def _pyramid(table: pd.DataFrame) -> Chart:
    first, last = (table[table["year"] == year] for year in table["year"].iloc[[0, -1]])
    start, end = first["year"].iloc[0], last["year"].iloc[0]
    unit, label = (1000, "Thousand people") if first["male"].max() > 5000 else (1, "People")
    series = [
        Series(str(start), first["age"], -first["male"] / unit, "bars", 7),
        Series(str(start), first["age"], first["female"] / unit, "bars", 7, in_legend=False),
        Series(str(end), last["age"], -last["male"] / unit, colour=0),
        Series(str(end), last["age"], last["female"] / unit, colour=0, in_legend=False),
    ]
    across = f"{label}: men left, women right"
    return Chart(
        "Population by age", "Age in years", across, series, horizontal=True, mirrored=True
    )
