"""The report of `mix`: the best mix of funding and pay-as-you-go, and what it depends on."""

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Page, Series, lines
from pensionlab.report.formats import is_missing, percent
from pensionlab.report.output import Output
from pensionlab.theory.optimal_mix._markets import PERIOD_YEARS, yearly_rate

_POLICY = {"funded_share": "Funded share", "contribution_rate": "Contribution rate"}
_CUT_NOTE = "The cut is in standard deviations of the log of the return relative to wage growth."


def describe(result: Output) -> Page:
    standings = result.standings
    exhibits = [_exhibit("By concern for relative standing", standings, "relative_standing")]
    charts = [
        Chart(
            "The best policy by concern for relative standing",
            "Relative standing, % of the reference",
            "% of contributions, or of wages",
            lines(standings, "relative_standing", _POLICY),
            from_zero=True,
            note="The table by concern for relative standing gives each point's cut.",
        )
    ]
    if len(result.treatments) > 1:
        exhibits.insert(0, _exhibit("By treatment", result.treatments, "reference"))
    if result.treatments["cut"].notna().any():
        charts.insert(0, _cut_chart(result.treatments))
    return Page(_findings(result), exhibits, charts)


def _findings(result: Output) -> list[str]:
    inputs, rate, share = result.provenance["inputs"], result.contribution_rate, result.funded_share
    return [
        f"It is best to contribute {percent(rate)} of wages and to fund {percent(share)} of that: "
        f"{percent(rate * share)} of wages to the fund and the rest to pay-as-you-go. "
        f"The expected pension is {percent(result.benefit_ratio, 0)} of the wage.",
        result.treatment,
        f"People work for {(inputs['periods'] - 1) * PERIOD_YEARS:g} years and are retired for "
        f"{PERIOD_YEARS}, in a constant population, with risk aversion {inputs['risk_aversion']:g}. "
        f"The expected return is {percent(yearly_rate(inputs['mean_return']))} a year and wage "
        f"growth {percent(yearly_rate(inputs['mean_growth']))}. Fees and the cost of moving to "
        "this mix are left out.",
    ]


def _exhibit(title: str, table: pd.DataFrame, by: str) -> Exhibit:
    rows = [
        [
            (row[by] if by == "reference" else f"{row[by]:g}")
            + (" (in force)" if row.get("in_force") else ""),
            "none" if is_missing(row["cut"]) else f"{row['cut']:g}",
            *(percent(row[name]) for name in _POLICY),
            "yes" if row["at_limit"] else "no",
        ]
        for row in table.to_dict("records")
    ]
    header = (by.replace("_", " ").capitalize(), "Cut", *_POLICY.values(), "Held by worst case")
    return Exhibit(title, header, rows, _CUT_NOTE if table["cut"].notna().any() else "")


def _cut_chart(treatments: pd.DataFrame) -> Chart:
    cuts, uncut = treatments.dropna(subset="cut"), treatments[treatments["cut"].isna()].iloc[0]
    ends, chosen = cuts["cut"].agg(["min", "max"]), cuts[cuts["in_force"]]
    series = [
        Series(f"Cut, {cuts['reference'].iloc[0]} reference", cuts["cut"], cuts["funded_share"]),
        Series(
            f"No cut, {uncut['reference']} reference", ends, [uncut["funded_share"]] * 2, "dashed"
        ),
    ]
    if len(chosen):
        series.append(Series("In force", chosen["cut"], chosen["funded_share"], "points"))
    title, unit = "How the funded share depends on the cut", "% of contributions funded"
    return Chart(title, "Cut, in standard deviations", unit, series, from_zero=True)
