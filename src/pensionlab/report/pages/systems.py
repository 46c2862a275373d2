"""The page of `systems`: all of them in a list, or one with its gaps and its sources."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from pensionlab.report.content import Chart, Columns, Exhibit, Page, Series
from pensionlab.report.formats import cell, is_missing, percent, percents, signed_points
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import YEARLY, yearly_chart

_CAUSES = ("ageing", "coverage", "employment", "benefit")


def describe(result: Output) -> Page:
    rates = [_rates(result)] if "replacement_rates" in result.tables else []
    if "sources" not in result.tables:
        hint = "`pensionlab systems ITA` shows one in full, and `pensionlab reform ITA` reforms it."
        return Page([hint], [_listed(result.systems), *rates])
    exhibits = [_gaps(result)] if len(result.tables.get("gaps", ())) > 1 else []
    sources = {key.capitalize(): result.sources[key] for key in ("key", "value", "source")}
    details = [Exhibit.of("Each value and its source", sources, text_columns=3)]
    said = list(_about(result.systems.to_dict("records")[0]))
    return Page(said, exhibits + rates, [_chart(result)] if exhibits else [], details)


def _about(row: dict[Any, Any]) -> Iterator[str]:
    yield f"{row['system']} follows the law of {row['law_of']}. It covers: {row['covers']}"
    yield f"It leaves out: {row['leaves_out']}"
    if not is_missing(row["since"]):
        yield f"Later laws, which it does not include: {row['since']}"
    yield (
        f"Its rules explain the start year's spending with a scale factor of {row['scale_factor']:.2f}. "
        f"{percent(row['assumed_share'], 0)} of its values are assumed; `--table sources` lists them all."
    )
    if not is_missing(theirs := row["official_actuarial_balance"]):
        ours = percent(row["actuarial_balance"], 2)
        yield f"The actuarial balance is {ours}, against the official {percent(theirs, 2)}."
    if not is_missing(theirs := row["official_depletion_year"]):
        yield f"The reserve runs out in {cell('year', row['depletion_year'])}, against the official {theirs}."


def _listed(systems: pd.DataFrame) -> Exhibit:
    columns: Columns = {
        "System": systems["system"],
        "Country": [title.partition(":")[0] for title in systems["title"]],
        "Law of": map(str, systems["law_of"]),
        "Largest\ngap": [signed_points(gap, 1) for gap in systems["largest_gap"]],
        "In": [cell("year", year) for year in systems["gap_year"]],
        "Scale\nfactor": [f"{factor:.2f}" for factor in systems["scale_factor"]],
        "Values\nassumed": percents(systems["assumed_share"], 0),
    }
    note = (
        "The gap is our spending less the official projection's, in points of GDP; a dash means that the file "
        "holds no official path. A scale factor near 1 means that the rules explain the start year's spending."
    )
    return Exhibit.of("", columns, note, text_columns=2)


def _gaps(result: Output) -> Exhibit:
    gaps = result.gaps
    columns = {
        "Year": map(str, gaps["year"]),
        "Ours": percents(gaps["spending_to_gdp"], 2),
        "Official": percents(gaps["official_to_gdp"], 2),
        "Gap": map(signed_points, gaps["spending_gap"]),
        **{cause.capitalize(): map(signed_points, gaps[f"{cause}_effect"]) for cause in _CAUSES},
    }
    note = (
        f"Official: {result.systems['publisher'].iloc[0]}. The gap and its causes are in points of GDP. "
        "A cause whose official figure is not known is counted with the benefit."
    )
    return Exhibit.of("Spending, as a share of GDP", columns, note)


def _rates(result: Output) -> Exhibit:
    rows = []
    for name, own in result.replacement_rates.groupby("system", sort=False):
        ours, theirs = own["replacement_rate"], own["oecd_replacement_rate"]
        rows.append([name, *percents(ours, 0), *(signed_points(gap, 1) for gap in ours - theirs)])
    note = "For men, by pay in average wages. The gaps are in points, against Pensions at a Glance 2025."
    header = ("System", "0.5", "1", "2", "Gap at 0.5", "At 1", "At 2")
    return Exhibit("Gross replacement rates of the OECD's worker", header, rows, note)


def _chart(result: Output) -> Chart:
    table, publisher = result.gaps, result.systems["publisher"].iloc[0]
    series = [
        Series("pensionlab", table["year"], table["spending_to_gdp"]),
        Series(publisher, table["year"], table["official_to_gdp"], "points", 2),
    ]
    return yearly_chart(*YEARLY["benefits_to_gdp"], series)
