"""Findings, tables and fan charts of a projection's random paths."""

from collections.abc import Iterator, Mapping

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Series
from pensionlab.report.formats import percent, percents, points
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import RETURN_AXES, Lines, series_of, totals, yearly_chart

_HEADLINES = {
    "peak_contribution_rate": "Peak contribution rate",
    "actuarial_balance": "Actuarial balance",
    "lowest_benefit_ratio": "Lowest average pension",
    "end_benefits_to_gdp": "Final spending",
    "end_reserve_to_gdp": "Final reserve",
}
_PERCENTILES = {"p5": "5th percentile", "p50": "Median", "p95": "95th percentile"}
_CHANCES = {
    "depletion_chance": "Chance that the reserve has run out",
    "poverty_chance": "Chance that the average pension is below the poverty line",
}


def _varying(result: Output) -> dict[str, dict[str, float]]:
    rows = result.risks.set_index("measure").to_dict("index")
    return {key: rows[key] for key in _HEADLINES if rows[key]["p95"] - rows[key]["p5"] > 1e-6}


def findings(result: Output) -> Iterator[str]:
    summary, spreads, paths = result.summary, _varying(result), result.provenance["paths"]
    for measure, spread in list(spreads.items())[:2]:
        shares = result.risk_sources[result.risk_sources["measure"] == measure].dropna()
        driver = ""
        if not shares.empty:
            largest = shares["source"][shares["variance_share"].idxmax()]
            driver = f" The largest source of that risk is {largest}."
        yield (
            f"On nine in ten of {paths:,} paths, the {_HEADLINES[measure].lower()} lies between "
            f"{percent(spread['p5'])} and {percent(spread['p95'])}.{driver}"
        )
    scenario = result.provenance["scenario"]
    yield (
        f"By {scenario['end']}, a reserve runs out on {percent(summary['depletion_chance'], 0)} of the "
        f"paths, and the average pension dips below {percent(scenario['measures']['poverty_line'], 0)} "
        f"of the average wage on {percent(summary['poverty_chance'], 0)}."
    )


def exhibits(result: Output) -> list[Exhibit]:
    spreads = _varying(result)
    if not spreads:
        return []
    names = {"": [_HEADLINES[key] for key in spreads]}
    ranges = {
        heading: [f"{percent(row[p])} ±{points(row[f'{p}_error'], 2)}" for row in spreads.values()]
        for p, heading in _PERCENTILES.items()
    }
    shares = result.risk_sources.pivot_table(
        "variance_share", "measure", "source", sort=False, dropna=False
    ).loc[list(spreads)]
    sources = {source.capitalize(): percents(shares[source], 0) for source in shares}
    errors = (
        "± is the standard error of sampling, in points. fund_return is the median compound return."
    )
    alone = "Shares of the variance that each source causes alone, on the first block of paths."
    return [
        Exhibit.of("Across the paths", names | ranges, errors),
        Exhibit.of("What drives the spread", names | sources, alone),
    ]


def _bands(rows: pd.DataFrame, colour: int) -> list[Series]:
    x = rows["year" if "year" in rows else "birth_year"]
    return [
        Series("90% of paths; darker, 50%", x, rows["p95"], "band", colour, rows["p5"]),
        Series("50% of paths", x, rows["p75"], "band", colour, rows["p25"], in_legend=False),
    ]


def _fan(title: str, x_title: str, unit: str, rows: pd.DataFrame, colour: int) -> Chart:
    shaded = _bands(rows, colour)
    median = Series("Median", shaded[0].x, rows["p50"], colour=colour)
    return Chart(title, x_title, unit, [*shaded, median])


def fans(
    table: pd.DataFrame, measures: Mapping[str, tuple[str, str]], suffix: str = "", colour: int = 0
) -> Iterator[Chart]:
    """One for each of the `measures` that varies. Each has a title, which `suffix` ends, and a unit."""
    for measure, (title, unit) in measures.items():
        rows = table[table["measure"] == measure]
        if (rows["p95"] - rows["p5"]).max() > 1e-6:
            yield _fan(f"{title} across paths{suffix}", "Year", unit, rows, colour)


def cohort_fan(table: pd.DataFrame, suffix: str = "", colour: int = 0) -> Chart:
    title = f"Return by generation across paths{suffix}"
    return _fan(title, *RETURN_AXES, totals(table), colour)


def over_bands(lines: Lines, column: str, fans: pd.DataFrame | None) -> list[Series]:
    """A baseline and its reform, over the reform's `fans` if it has any."""
    bands = [] if fans is None else _bands(fans[fans["measure"] == column], colour=1)
    return [*bands, *series_of(lines, column)]


def chance_charts(lines: Lines) -> Iterator[Chart]:
    for column, title in _CHANCES.items():
        if any(rows[column].any() for rows in lines.values()):
            yield yearly_chart(title, "% of paths", series_of(lines, column), scenarios=True)
