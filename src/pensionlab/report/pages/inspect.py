"""What a data file holds, with a few of its numbers to check against the source."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import MISSING, is_missing, number
from pensionlab.report.output import Output

_COUNTS = ("population", "deaths", "migration")
_AXES = {
    "death_rates": "Deaths per person a year",
    "death_probabilities": "Probability of dying",
    "fertility": "Births per woman a year",
    "values": "Value, as in the file",
}
_SHOWN_AGE = {"fertility": 30, "values": 40}


def describe(result: Output) -> Page:
    found = result.figures
    findings = [f"It holds {_some(found['holds'], 5)}.", *found["problems"]]
    if found["kinds"] == ["values"] and not found["problems"]:
        findings.append("It can be a profile by age. For anything else, say what with --holds.")
    if len(found["countries"]) > 1:
        findings.append(f"What follows is of {found['country']}.")
    findings += [f"Assumed: {note}" for note in found["assumptions"]]
    rows = result.tables.get("last_year")
    kinds = [] if rows is None else [(str(k), part) for k, part in rows.groupby("kind", sort=False)]
    return Page(
        findings=findings,
        exhibits=[_contents(result), *([_checks(kinds)] if kinds else [])],
        charts=[_chart(kind, part) for kind, part in kinds if part.age.notna().all()],
    )


def _some(items: Sequence[str], most: int = 4) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def _range(ends: Sequence[int] | None) -> str:
    return "none" if ends is None else "-".join(map(str, dict.fromkeys(ends)))


def _contents(result: Output) -> Exhibit:
    found = result.figures
    ages = _range(found["ages"]) + "+" * (found["open_age"] is not None)
    if (width := found["age_group_years"]) is not None:
        ages += ", single years" if width == 1 else f", in groups of {width} years"
    rows = {
        "Kind": _some(found["kinds"]).replace("_", " "),
        "Layout": found["layout"],
        "Sheets": _some(found["sheets"]),
        "Series": _some(found["series"], 8) if len(found["series"]) > 1 else "",
        "Countries": _some(found["countries"]) or "not stated",
        "Years": _range(found["years"]),
        "Ages": ages,
        "Sexes": _some(found["sexes"]) or "not stated",
        "Units": _some(found["units"]).replace("_", " ") or "not stated",
        "Counted on": found["date"],
        "Years left at 65": "; ".join(
            f"{left:.2f} for {whom}" for whom, left in found["life_expectancy_at_65"].items()
        ),
    }
    return Exhibit("", ["", "Found"], [[*row] for row in rows.items() if row[1]], text_columns=2)


def _period(rows: pd.DataFrame) -> str:
    year, span = rows.year.iloc[0], rows.year_span.iloc[0]
    return "" if is_missing(year) else _range([year, year + span - 1])


def _checks(kinds: list[tuple[str, pd.DataFrame]]) -> Exhibit:
    rows = []
    for kind, part in kinds:
        for sex, cells in part.groupby("sex", sort=False):
            if kind in _COUNTS:
                ages, value = "all", cells.value.sum()
            else:
                nearest = cells.iloc[int(np.argmin(abs(cells.age - _SHOWN_AGE.get(kind, 65))))]
                ages, value = f"{nearest.age:g}", nearest.value
            rows.append(
                [kind.replace("_", " "), str(sex), _period(cells) or MISSING, ages, number(value)]
            )
    header = ["Kind", "Sex", "Year", "Age", "As read"]
    return Exhibit("To check against the source", header, rows, text_columns=2)


def _chart(kind: str, part: pd.DataFrame) -> Chart:
    title = " in ".join(filter(None, [kind.replace("_", " ").capitalize(), _period(part)]))
    closed = part[np.isfinite(part.age_span)]
    series = [Series(str(sex), cells.age, cells.value) for sex, cells in closed.groupby("sex")]
    note = "The open age group is not drawn." if len(closed) < len(part) else ""
    y_title = _AXES.get(kind, "Persons in the age group")
    x_title = "Age, or the first of its group (years)"
    return Chart(title, x_title, y_title, series, from_zero=True, note=note)
