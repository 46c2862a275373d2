"""What the search on a real system recommends, and how sure that is."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from pensionlab.report.content import Exhibit
from pensionlab.report.formats import (
    MISSING,
    is_missing,
    numbers,
    percents,
    signed_points,
)
from pensionlab.report.output import Output
from pensionlab.report.prose import paragraphs

Row = Mapping[Any, Any]
_AXES = ["funded_share", "alpha", "link_share"]


def _is_no_reform(row: Row) -> bool:
    """A system's own row has no alpha. The reference scheme is the design with none of anything."""
    return is_missing(row["alpha"]) or ("paths" not in row and not any(row[axis] for axis in _AXES))


def label(row: Row) -> str:
    if is_missing(row["alpha"]):
        return MISSING if is_missing(row["funded_share"]) else "no reform"
    return f"{row['funded_share']:.0%} funded, alpha {row['alpha']:g}, link {row['link_share']:g}"


def labels(table: pd.DataFrame) -> list[str]:
    return [label(row) for row in table.to_dict("records")]


def standing(row: Row) -> str:
    marks = {
        "chosen": row["chosen"],
        "no reform": _is_no_reform(row),
        "tied": row.get("tied"),
        "over limit": not row.get("within_limits", True),
        "frontier": row["on_frontier"],
    }
    return next((name for name, holds in marks.items() if holds), "beaten")


def caveats(result: Output) -> Iterator[str]:
    """The limits, if one has changed the choice, and the designs that tie with it."""
    if found := result.provenance.get("without_limits"):
        flags = " and ".join(f"--{name.replace('_', '-')}" for name in found["broken"])
        best = result.designs.iloc[found["row"]].to_dict()
        yield f"Your limits decide the choice. Without {flags} the best would be: {label(best)}."
    if tied := [label(row) for row in result.designs.to_dict("records") if row.get("tied")]:
        yield f"Within sampling error it is tied with: {'; '.join(tied)}."


def findings(result: Output) -> list[str]:
    others, reforms = result.sensitivity, not _is_no_reform(result.summary)
    best = pd.Series(labels(others), others.index)
    moving = [
        assumption.replace("_", " ").replace("fund return", "the fund's return")
        for assumption in others["assumption"][best != best.iloc[0]].unique()
    ]
    advice, *rest = paragraphs("advice.txt", result=result, reforms=reforms, moving=moving)
    return [advice, *caveats(result), *rest]


def who_pays(table: pd.DataFrame) -> Exhibit:
    columns = {
        "": labels(table),
        "Final\nage": numbers(table["end_retirement_age"], 3),
        "Tax": map(signed_points, table["budget_tax"]),
        "Levy": map(signed_points, table["closing_levy"]),
        "Lowest\nfifth": map(signed_points, table["lowest_fifth_gain"]),
        "Paths": [f"{paths:,}" for paths in table["paths"]],
    }
    note = (
        "Tax and levy are % of all pay. The rates above include a levy, restated over the pay that "
        "contributes. The lowest fifth's gain is % of consumption."
    )
    return Exhibit.of("Who pays the rest, and how the low paid fare", columns, note)


def sensitivity(table: pd.DataFrame) -> Exhibit:
    def assumed(row: Row) -> str:
        if row["assumption"] == "fund_return":
            return f"Return {signed_points(row['value'])} points"
        size = "" if is_missing(row["value"]) else f" {row['value']:g}"
        return f"{row['assumption'].replace('_', ' ').capitalize()}{size}"

    columns = {
        "": map(assumed, table.to_dict("records")),
        "Design": labels(table),
        "Welfare": percents(table["welfare_gain"], 1, True),
    }
    note = "On the first round's paths. Other returns are tried on the best design of each funded share."
    return Exhibit.of("The best design under other assumptions", columns, note, 2)
