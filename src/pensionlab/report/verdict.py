"""A verdict in words, from `templates/verdict.txt`. Every command and the explorer say it the same way."""

from typing import Literal

from pensionlab.measures.verdict import Gap, Verdict
from pensionlab.report.output import Output
from pensionlab.report.prose import environment


def in_words(
    part: Literal["gap", "closed", "who_pays", "generations"], of: Verdict | Gap | None
) -> str:
    macros = environment().get_template("verdict.txt").module
    return " ".join(getattr(macros, part)(of).split())


def gap_of(result: Output) -> Gap | None:
    kept = result.provenance["gap"]
    return Gap(**kept) if kept else None
