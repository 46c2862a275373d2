"""Sentences made from a projection's headline figures."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pensionlab.measures.verdict import Gap
from pensionlab.report.formats import is_missing, percent
from pensionlab.report.verdict import in_words

Summary = Mapping[Any, Any]


def change(first: float, last: float, digits: int = 1) -> str:
    before, after = percent(first, digits), percent(last, digits)
    if before == after:
        return f"stays at {before}"
    if is_missing(first) or is_missing(last):
        return f"is {after if is_missing(first) else before}"
    return f"{'rises' if last > first else 'falls'} from {before} to {after}"


def ageing(summary: Summary, start: int, end: int) -> list[str]:
    first, last = summary["start_dependency_ratio"], summary["end_dependency_ratio"]
    if is_missing(first) or is_missing(last) or not first:
        return []
    return [
        f"For every 100 people aged 20 to 64 there are {first * 100:.0f} aged 65 or over in "
        f"{start}, and {last * 100:.0f} in {end}."
    ]


def contributions(summary: Summary, end: int, rate: str = "The contribution rate") -> str:
    first, last = summary["start_contribution_rate"], summary["end_contribution_rate"]
    peak = summary["peak_contribution_rate"]
    if peak < max(first, last) + 0.001:
        return f"{rate} {change(first, last)} of earnings."
    return (
        f"{rate} starts at {percent(first)} of earnings, peaks at {percent(peak)} "
        f"in {summary['peak_year']} and is {percent(last)} in {end}."
    )


def pensions(summary: Summary) -> str:
    pension = change(summary["start_benefit_ratio"], summary["end_benefit_ratio"], 0)
    spending = change(summary["start_benefits_to_gdp"], summary["end_benefits_to_gdp"])
    return f"The average pension {pension} of the average wage, and spending {spending} of GDP."


def never_had_a_reserve(summary: Summary, years: pd.DataFrame) -> bool:
    """Whether it is short from the start, so that nothing can be said to run out."""
    return not is_missing(summary["depletion_year"]) and bool(
        summary["depletion_year"] == years["year"].iloc[0]
    )


def solvency(summary: Summary, years: pd.DataFrame, gap: Gap | None) -> list[str]:
    """`years` has the scenario's rows for every pillar."""
    said, end = [], years["year"].iloc[-1]
    several = years["pillar"].nunique() > 2  # one can run out while their total does not
    scheme, reserve = (
        ("One pillar", "One pillar's reserve") if several else ("The scheme", "The reserve")
    )
    if not is_missing(summary["depletion_year"]) and summary["share_payable"] == 1:
        said.append(
            f"{scheme} is in debt in {summary['depletion_year']}, though income covers benefits."
        )
    elif never_had_a_reserve(summary, years):
        said.append(
            f"{scheme} has no reserve. Its income pays {percent(summary['share_payable'], 0)} of the benefits "
            f"due in {summary['depletion_year']}, and {percent(summary['end_share_payable'], 0)} in {end}."
        )
    elif not is_missing(summary["depletion_year"]):
        said.append(
            f"{reserve} runs out in {summary['depletion_year']}; income then pays "
            f"{percent(summary['share_payable'], 0)} of the benefits due."
        )
    return said + [in_words("gap", gap)] * bool(gap)
