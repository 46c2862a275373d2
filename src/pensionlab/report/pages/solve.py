"""The value that meets a target, and the projection at that value."""

import math
from dataclasses import replace

from pensionlab.report.content import Page
from pensionlab.report.output import Output
from pensionlab.report.pages import run
from pensionlab.report.prose import paragraphs
from pensionlab.report.verdict import gap_of, in_words


def describe(result: Output) -> Page:
    found, page = result.solution, run.describe(result)
    unmoved = found["value"] == found["was"]
    met = unmoved and math.isclose(found["before"], found["reached"], abs_tol=1e-9)
    said = paragraphs("solve.txt", found=found, met=met, gap=gap_of(result), in_words=in_words)
    return replace(page, findings=[*said, *page.findings])
