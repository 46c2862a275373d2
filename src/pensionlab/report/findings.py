"""Sentences made from a projection's headline figures."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pensionlab.measures.verdict import Gap
from pensionlab.report.formats import is_missing, percent
from pensionlab.report.verdict import in_words

Summary = Mapping[Any, Any]

_CAUSES = {
    "ageing": "ageing",
    "coverage": "pensioners for each old person",
    "benefit": "the level of pensions",
    "employment": "employment",
}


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


def wider_coverage(years: pd.DataFrame) -> str:
    """Says so where the average falls because more people share in it."""
    more, fall = years["pensioners"].pct_change(), -years["benefit_ratio"].diff()
    if not ((more > 0.25) & (fall > 0.01)).any():
        return ""
    return (
        " The average is lower because more people get a pension, and not because anyone gets less."
    )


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
    return said + [in_words("gap", gap)] * bool(gap and gap.is_deficit)


def generations(cohorts: pd.DataFrame, summary: Summary, first_born: int) -> list[str]:
    """Only those from `first_born` on are ranked, since what older ones paid is a modelled past."""
    if any(pillar["end_reserve_to_gdp"] < -1e-9 for pillar in summary["pillars"].values()):
        return [
            "Generations' returns are not ranked, since later pensions rest on debt that nobody repays."
        ]
    known = cohorts[cohorts["birth_year"] >= first_born].dropna(subset="irr")
    if known.empty:
        return []
    best, worst = (
        known.iloc[int(place)] for place in (known["irr"].argmax(), known["irr"].argmin())
    )
    if percent(best["irr"]) == percent(worst["irr"]):
        return [
            f"Every generation born from {first_born} on earns a real {percent(best['irr'])} a year "
            "on its contributions."
        ]
    return [
        f"Of the generations yet to start work, those born in {best['birth_year']} earn most on their "
        f"contributions, a real {percent(best['irr'])} a year; those born in {worst['birth_year']} earn least, "
        f"{percent(worst['irr'])}."
    ]


def spending_causes(summary: Summary) -> list[str]:
    effects = {words: summary[f"{name}_effect"] for name, words in _CAUSES.items()}
    listed = [f"{words} {size * 100:+.1f}" for words, size in effects.items() if abs(size) >= 5e-4]
    return [f"What moves spending, in points of GDP: {'; '.join(listed)}."] if listed else []


def mixed_schemes(summary: Summary) -> list[str]:
    return [
        f"Angrisani's condition, which guarantees that the fund of '{name}' stays positive, "
        f"{'holds' if pillar['condition_holds'] else 'does not hold'}. It needs a rate of "
        f"{percent(pillar['smallest_contribution_rate'])} or a reserve of "
        f"{percent(pillar['smallest_reserve_to_gdp'], 0)} of GDP."
        for name, pillar in summary["pillars"].items()
        if "smallest_contribution_rate" in pillar
    ]
