"""What the search on a real system recommends, and how sure that is."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from pensionlab.report.content import Exhibit
from pensionlab.report.formats import (
    MISSING,
    is_missing,
    listed,
    number,
    numbers,
    percent,
    percents,
    points,
    signed_points,
)
from pensionlab.report.output import Output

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


def ties(table: pd.DataFrame) -> Iterator[str]:
    if tied := [label(row) for row in table.to_dict("records") if row.get("tied")]:
        yield f"Within sampling error it is tied with: {'; '.join(tied)}."


def limits(result: Output) -> Iterator[str]:
    """Said only if a limit has changed the choice."""
    if found := result.provenance.get("without_limits"):
        flags = " and ".join(f"--{name.replace('_', '-')}" for name in found["broken"])
        best = result.designs.iloc[found["row"]].to_dict()
        yield f"Your limits decide the choice. Without {flags} the best would be: {label(best)}."


def _what_to_do(chosen: Row, year: int, pillar: str) -> str:
    if is_missing(alpha := chosen["alpha"]):
        levy = chosen["closing_levy"]
        cost = f", and from {year} levy {percent(levy)} of all pay, with no ceiling, to repay their deficits"
        return f"Keep pensions as they are{cost * (levy > 0.0005)}."
    bearers = {0: "through contributions", 1: "through pensions"}
    how = bearers.get(
        alpha, f"with {alpha:.0%} of any gap borne by pensions and the rest by contributions"
    )
    steps = [f"balance '{pillar}' each year {how}"]
    if link := chosen["link_share"]:
        steps.append(f"add {link:.0%} of each gain in life expectancy to the legal ages")
    if funded := chosen["funded_share"]:
        steps.append(f"move {funded:.0%} of new rights into funded accounts")
    return f"From {year}, {', and '.join(steps)}."


def findings(result: Output) -> Iterator[str]:
    chosen, table, about = result.summary, result.designs, result.provenance
    kept, others = table.iloc[0], result.sensitivity
    best = pd.Series(labels(others), others.index)
    moving = [
        assumption.replace("_", " ").replace("fund return", "the fund's return")
        for assumption in others["assumption"][best != best.iloc[0]].unique()
    ]
    hangs = f"though the best choice changes with {listed(moving)}"
    barred = list(limits(result))
    worth = f"No reform that was tried does better{' within your limits' * bool(barred)}"
    if not _is_no_reform(chosen):
        gain = percent(chosen["welfare_gain"], 1, True)
        error = points(chosen["welfare_gain_error"], 2)
        worth = f"Against no reform that is worth {gain} of consumption (±{error})"
    yield (
        f"{_what_to_do(chosen, about['from'], about['pillar'])} Contributions and any levy then average "
        f"{percent(chosen['mean_contribution_rate'])} of contributory pay and people retire at "
        f"{number(chosen['end_retirement_age'], 3)} by {about['scenario']['end']}, and in the worst future in "
        f"twenty the average pension falls to {percent(chosen['bad_case_benefit_ratio'], 0)} of the average wage. "
        f"{worth}, {hangs if moving else 'and the choice holds under every other assumption that was tried'}."
    )
    yield from barred
    yield from ties(table)
    if about["scenario"]["labour"].get("pay_spread") and not _is_no_reform(chosen):
        gain = percent(chosen["lowest_fifth_gain"], 1, True)
        yield f"For the lowest fifth of pay, leisure apart, it is worth {gain}."
    yield (
        "Every design pays its bills. Workers meet each year's transfers from the budget with a tax, and repay "
        "with a level levy any debt or further promises left at the horizon. With no reform those are "
        f"{percent(kept['budget_tax'])} and {percent(kept['closing_levy'])} of pay; in the chosen design, "
        f"{percent(chosen['budget_tax'])} and {percent(chosen['closing_levy'])}. A levy below zero is a refund. "
        f"It is on all pay, and runs until those who start work in {about['scenario']['end']} retire. The "
        "design's file holds the reform, and neither the tax nor the levy."
    )
    if (few := table["paths"] < about["paths"]).any():
        yield (
            f"Of {len(table)} designs, {few.sum()} were beaten on {table['paths'].min()} paths and ran no "
            f"further. The rest ran on {about['paths']:,}."
        )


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
