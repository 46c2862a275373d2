"""Pay-as-you-go against funding in a steady state."""

from collections.abc import Sequence

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Page, Series, lines
from pensionlab.report.formats import number, percent, percents
from pensionlab.report.output import Output
from pensionlab.report.prose import paragraphs

_METHODS = {"payg": "Pay-as-you-go", "funded": "Funded", "unit_credit": "Funded by unit credit"}
_MODELS = {
    "continuous": "Kuné's model: fixed lifetimes and continuous rates.",
    "annual": "The cost formula: annuities certain, yearly rates, funding by entry age.",
    "exponential": "The Orszags' model: pensioners die at a constant rate; rates are continuous.",
}


def describe(result: Output) -> Page:
    exhibits, charts = [_rates(result), _basis(result)], [_curve(result)]
    details: list[Exhibit] = []
    if result.model == "continuous":
        charts.append(_capital(result.capital))
        asked = "grid" in result.provenance["inputs"]
        (exhibits if asked else details).extend(_grids(result))
    if "drift" in result.tables:
        exhibits.append(_drift(result))
    return Page(paragraphs("cost.txt", result=result), exhibits, charts, details)


def _rates(result: Output) -> Exhibit:
    columns = {
        "Method": result.rates["method"].map(_METHODS),
        "Share of pay": percents(result.rates["contribution_rate"], 2),
        "Return": percents(result.rates["irr"], 2),
    }
    return Exhibit.of("Contribution rates", columns, _MODELS[result.model])


def _basis(result: Output) -> Exhibit:
    basis, figures, inputs = result.basis, result.figures, result.provenance["inputs"]
    rows = [
        ["First pension, of final pay", percent(basis["replacement"])],
        ["Years from entry to retirement", number(basis["working_years"])],
        ["Years in retirement", number(basis["retired_years"])],
        ["Fund's return", percent(basis["fund_return"], 2)],
        ["Growth of wages", percent(basis["wage_growth"], 2)],
        ["Growth of pensions in payment", percent(basis["indexation"], 2)],
        ["Growth of the population", percent(basis["population_growth"], 2)],
    ]
    if "charge" in inputs:
        rows.append(["Yearly charge on assets", percent(inputs["charge"], 2)])
    if "survival" in figures:
        rows += [
            ["Entrants who live to retire", percent(result.survival)],
            ["Mean years at work", number(result.expected_working_years)],
            ["Refund at death before retirement", "yes" if result.refund else "no"],
        ]
    if "dependency_ratio" in figures:
        rows.append(["Retired for each of working age", number(result.dependency_ratio, 3)])
    note = ""
    if "country" in figures:
        note = (
            f"Period life table of {result.country} in {inputs['year']}, both sexes, with "
            f"retirement at {number(inputs['retirement_age'])}."
        )
    return Exhibit("Basis", ("Assumption", "Value"), rows, note)


def _drift(result: Output) -> Exhibit:
    columns = {
        "Years on": result.drift["years"].apply(number),
        "Pay-as-you-go": percents(result.drift["payg_rate"], 2),
        "Funded": percents(result.drift["funded_rate"], 2),
    }
    change = percent(-result.provenance["inputs"]["mortality_decline"], 2, signed=True)
    note = f"Death rates change by {change} a year; the first year's effect is compounded."
    return Exhibit.of("Longevity drift", columns, note)


def _curve(result: Output) -> Chart:
    series = lines(result.by_return, "irr", {"contribution_rate": "Rate needed"})
    series += [
        Series(_METHODS[row["method"]], [row["irr"]], [row["contribution_rate"]], "points")
        for row in result.rates.iloc[:2].to_dict("records")
    ]
    title = "The contribution rate depends on the return earned"
    note = "Pay-as-you-go earns the growth of payroll."
    return Chart(title, "Return, % a year", "% of pay", series, from_zero=True, note=note)


def _capital(capital: pd.DataFrame) -> Chart:
    series = [
        Series("Accumulated", capital["age"], capital["accumulated_capital"]),
        Series("Required", capital["age"], capital["required_capital"], "dashed"),
    ]
    note = "Required capital is the value of the pensions to come; contributions fill the gap."
    return Chart("Capital by age", "Age in years", "Years of final pay", series, note=note)


def _grids(result: Output) -> list[Exhibit]:
    lives, blocks = ["retired_years", "working_years"], ["spread", "retired_years"]
    level = result.indexation_grid
    indexed = level.groupby(blocks, sort=False)["indexed_rate"].first()
    return [
        _wide(
            "Funded rate by spread (Kuné's table 1)",
            result.funded_grid,
            lives,
            "spread",
            "The spread is the return less wage growth. Pensions follow wages.",
        ),
        _wide(
            "Funded rate without indexation, by wage growth (table 2)",
            level.rename(columns={"unindexed_rate": "contribution_rate"}),
            blocks,
            "wage_growth",
            f"For {number(result.basis['working_years'])} years of work. "
            "Indexed pensions follow wages.",
            [percent(rate) for rate in indexed],
        ),
        _wide(
            "Pay-as-you-go rate by population growth (table 3)",
            result.payg_grid,
            lives,
            "population_growth",
            "Pensions follow wages.",
        ),
    ]


def _wide(
    title: str,
    table: pd.DataFrame,
    down: list[str],
    across: str,
    note: str,
    indexed: Sequence[str] = (),
) -> Exhibit:
    def label(axis: str, value: float) -> str:
        return number(value) if axis.endswith("years") else f"{number(100 * value)}%"

    header = [axis.replace("_", " ").capitalize() for axis in down]
    header += ["Indexed"] if indexed else []
    header += [label(across, value) for value in table[across].unique()]
    rows = [
        [
            *(label(axis, cells[axis].iloc[0]) for axis in down),
            *indexed[place : place + 1],
            *map(percent, cells["contribution_rate"]),
        ]
        for place, (_, cells) in enumerate(table.groupby(down, sort=False))
    ]
    return Exhibit(title, header, rows, note, text_columns=0)
