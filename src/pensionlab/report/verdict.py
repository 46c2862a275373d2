"""A verdict in words, from `templates/verdict.txt`. Every command and the explorer say it the same way."""

from functools import cache
from pathlib import Path
from typing import Any, Literal

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from pensionlab.measures.verdict import FELT, VISIBLE, Gap, Verdict
from pensionlab.report.formats import percent, points
from pensionlab.report.output import Output


@cache
def _macros() -> Any:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"), undefined=StrictUndefined
    )
    environment.filters.update(percent=percent, points=points)
    return environment.get_template(
        "verdict.txt", globals={"VISIBLE": VISIBLE, "FELT": FELT}
    ).module


def in_words(
    part: Literal["gap", "closed", "who_pays", "generations"], of: Verdict | Gap | None
) -> str:
    return " ".join(getattr(_macros(), part)(of).split())


def gap_of(result: Output) -> Gap | None:
    kept = result.provenance["gap"]
    return Gap(**kept) if kept else None
