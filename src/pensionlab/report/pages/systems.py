"""The page of `systems`: all of them in a list, or one with its gaps and its sources."""

from collections.abc import Iterator
from typing import Any

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import cell, is_missing, percent, signed_points
from pensionlab.report.output import Output

_CAUSES = ("ageing", "coverage", "employment", "benefit")


def describe(result: Output) -> Page:
    rows = result.systems.to_dict("records")
    rates = [_rates(result)] if "replacement_rates" in result.tables else []
    if "sources" not in result.tables:
        said = "`pensionlab systems ITA` shows one in full, and `pensionlab reform ITA` reforms it."
        return Page([said], [_listed(rows), *rates])
    exhibits = [_gaps(result)] if len(result.tables.get("gaps", ())) > 1 else []
    sources = [
        [row["key"], row["value"], row["source"]] for row in result.sources.to_dict("records")
    ]
    details = [
        Exhibit("Each value and its source", ("Key", "Value", "Source"), sources, text_columns=3)
    ]
    return Page(
        list(_about(rows[0])), exhibits + rates, [_chart(result)] if exhibits else [], details
    )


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


def _listed(rows: list[dict[Any, Any]]) -> Exhibit:
    cells = [
        [
            row["system"],
            row["title"].partition(":")[0],
            str(row["law_of"]),
            signed_points(row["largest_gap"], 1),
            cell("year", row["gap_year"]),
            f"{row['scale_factor']:.2f}",
            percent(row["assumed_share"], 0),
        ]
        for row in rows
    ]
    header = (
        "System",
        "Country",
        "Law of",
        "Largest\ngap",
        "In",
        "Scale\nfactor",
        "Values\nassumed",
    )
    note = (
        "The gap is our spending less the official projection's, in points of GDP; a dash means that the file "
        "holds no official path. A scale factor near 1 means that the rules explain the start year's spending."
    )
    return Exhibit("", header, cells, note, text_columns=2)


def _gaps(result: Output) -> Exhibit:
    rows = [
        [
            str(row["year"]),
            *(percent(row[key], 2) for key in ("spending_to_gdp", "official_to_gdp")),
            *(
                signed_points(row[key])
                for key in ("spending_gap", *(f"{c}_effect" for c in _CAUSES))
            ),
        ]
        for row in result.gaps.to_dict("records")
    ]
    header = ("Year", "Ours", "Official", "Gap", *map(str.capitalize, _CAUSES))
    note = (
        f"Official: {result.systems['publisher'].iloc[0]}. The gap and its causes are in points of GDP. "
        "A cause whose official figure is not known is counted with the benefit."
    )
    return Exhibit("Spending, as a share of GDP", header, rows, note)


def _rates(result: Output) -> Exhibit:
    rows = [
        [
            str(name),
            *(percent(rate, 0) for rate in own["replacement_rate"]),
            *(
                signed_points(gap, 1)
                for gap in own["replacement_rate"] - own["oecd_replacement_rate"]
            ),
        ]
        for name, own in result.replacement_rates.groupby("system", sort=False)
    ]
    note = "For men, by pay in average wages. The gaps are in points, against Pensions at a Glance 2025."
    header = ("System", "0.5", "1", "2", "Gap at 0.5", "At 1", "At 2")
    return Exhibit("Gross replacement rates of the OECD's worker", header, rows, note)


def _chart(result: Output) -> Chart:
    table, publisher = result.gaps, result.systems["publisher"].iloc[0]
    series = [
        Series("pensionlab", table["year"], table["spending_to_gdp"]),
        Series(publisher, table["year"], table["official_to_gdp"], "points", 2),
    ]
    return Chart("Spending on pensions", "Year", "% of GDP", series, percent=True, from_zero=True)
