"""The value that meets a target, and the projection at that value."""

import math
from dataclasses import replace

from pensionlab.report.content import Page
from pensionlab.report.formats import cell
from pensionlab.report.output import Output
from pensionlab.report.pages import run
from pensionlab.report.verdict import gap_of, in_words


def describe(result: Output) -> Page:
    found, page = result.solution, run.describe(result)
    key, measure = found["key"], found["measure"].partition("@")[0]
    was = "" if found["was"] is None else f", instead of {cell(key, found['was'])}"
    when = ""
    if found["from_year"] is not None:
        year, phase_in = found["from_year"], found["phase_in"]
        when = f" by {year + phase_in}" if phase_in else f" from {year}"
    said = [
        f"Set {key} to {cell(key, found['value'])}{when}{was}. That takes {found['measure']} from "
        f"{cell(measure, found['before'])} to {cell(measure, round(found['reached'], 9))}.",
        "To run it: "
        + " ".join(f"--set '{each}'" for each in (found["setting"], *found["other_settings"])),
    ]
    if found["value"] == found["was"] and math.isclose(
        found["before"], found["reached"], abs_tol=1e-9
    ):
        said = [
            f"Nothing needs to change: {found['measure']} is {cell(measure, found['before'])} already."
        ]
    if (gap := gap_of(result)) and measure in ("actuarial_balance", "gap"):
        other = (
            ""
            if gap.is_deficit or measure == "gap"
            else " To hold the rate down, add --target gap=0."
        )
        said.append(f"Without the change: {in_words('gap', gap)}{other}")
    return replace(page, findings=[*said, *page.findings])
