"""The report of `mix`: the best mix of funding and pay-as-you-go, and what it depends on."""

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Page, Series, lines
from pensionlab.report.formats import is_missing, percent
from pensionlab.report.output import Output
from pensionlab.report.prose import paragraphs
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
    said = paragraphs("mix.txt", result=result, period=PERIOD_YEARS, yearly=yearly_rate)
    return Page(said, exhibits, charts)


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
