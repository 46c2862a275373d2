"""The report of `equilibrium`: returns by cohort, and the prices behind them."""

from collections.abc import Iterator

import pandas as pd

from pensionlab.demography.countries import FIRST_YEAR, LAST_YEAR
from pensionlab.report.content import Chart, Columns, Exhibit, Page, Series
from pensionlab.report.formats import number, numbers, percents
from pensionlab.report.output import Output
from pensionlab.report.prose import paragraphs

COHORT = "Cohort, by first year at work"
DEVIATION = "Return less steady state's, % a year"
_ABOVE_STEADY = "% above the first steady state"
_LEVELS = {"asset_value": "Capital", "wage": "Wage", "welfare": "Welfare"}


def describe(result: Output) -> Page:
    inputs, cohorts, years = result.provenance["inputs"], result.cohorts, result.years
    if inputs["country"]:
        cohorts = cohorts[cohorts["cohort"].between(FIRST_YEAR, LAST_YEAR)]
        years = years[years["year"].between(FIRST_YEAR, LAST_YEAR + 50)]
    # The book holds capital constant, which would starve a population that grows for good.
    passing = inputs["shock_kind"] == "cohort" or inputs["asset"] != "capital"
    payg = "payg_irr" if passing else "payg_irr_at_market_wages"
    exhibits = [_cohort_table(cohorts, payg, result.summary)]
    if inputs["asset"] == "capital" and (
        inputs["payg_rate"] or inputs["payg_rate_after"] is not None
    ):
        exhibits.append(_funding_table(result.funding))
    said = paragraphs("equilibrium.txt", result=result, inputs=inputs, payg=payg)
    return Page(said, exhibits, list(_charts(result, cohorts, years, payg)))


def _cohort_table(cohorts: pd.DataFrame, payg: str, summary: dict[str, int]) -> Exhibit:
    step = 15 * max(round(len(cohorts) / 200), 1)
    extremes = cohorts["cohort"].isin([summary["best_cohort"], summary["worst_cohort"]])
    shown = cohorts[extremes | (cohorts["cohort"] % step == 0)]
    columns: Columns = {
        "Cohort": shown["cohort"].apply(str),
        "Size": numbers(shown["size"], 3),
        "Return": percents(shown["irr"], 3),
        "Pay-as-you-go": percents(shown[payg], 3),
        "Welfare": percents(shown["welfare_change"], 2, signed=True),
    }
    note = "Cohorts are named by their first year at work. Welfare is in consumption, against the first steady state."
    return Exhibit.of("Returns by cohort", columns, note)


def _funding_table(funding: pd.DataFrame) -> Exhibit:
    columns: Columns = {
        "Pay-as-you-go rate": percents(funding["payg_rate"]),
        "Capital / output": (funding["asset_value"] / funding["output"]).apply(number, digits=3),
        "Wage": numbers(funding["wage"], 3),
        "Return less growth": percents(funding["golden_rule_gap"], 2, signed=True),
        "Welfare": numbers(funding["welfare"], 3),
    }
    return Exhibit.of("Steady states", columns, "At the golden rule, the return equals growth.")


def _charts(
    result: Output, cohorts: pd.DataFrame, years: pd.DataFrame, payg: str
) -> Iterator[Chart]:
    inputs, steady = result.provenance["inputs"], result.steady_state
    asset, cohort, year = inputs["asset"], cohorts["cohort"], years["year"]
    payg_deviation = cohorts[payg] - inputs["wage_growth"]
    returns = [
        Series(f"Saving in {asset}", cohort, cohorts["irr_deviation"], colour=1),
        Series(f"Pay-as-you-go, alpha {inputs['alpha']:g}", cohort, payg_deviation, colour=0),
    ]
    yield Chart("Return by cohort", COHORT, DEVIATION, returns)
    for title, unit, column in (
        ("Welfare", "Change in consumption, %", "welfare_change"),
        ("Cohort size", "Multiple of the first", "size"),
    ):
        yield Chart(title, COHORT, unit, [Series(title, cohort, cohorts[column], colour=1)])
    value = "Capital stock" if asset == "capital" else f"Price of {asset}"
    for title, column in ((value, "asset_value"), ("Wage", "wage")):
        line = Series(title, year, years[column] / steady[column] - 1, colour=1)
        yield Chart(f"{title}, net of productivity growth", "Year", _ABOVE_STEADY, [line])
    growth = years["market_return"] - years["golden_rule_gap"]
    market = [
        Series("Market return", year, years["market_return"], colour=1),
        Series("Productivity growth", year, growth, "dashed", 0),
    ]
    yield Chart("Market return", "Year", "% a year", market)
    if asset == "capital":
        levels = [
            Series(name, result.funding["payg_rate"], result.funding[column] / steady[column] - 1)
            for column, name in _LEVELS.items()
        ]
        size = "Pay-as-you-go rate, % of wages"
        yield Chart("Steady states by size of pillar", size, _ABOVE_STEADY, levels)
