"""Sentences from the text files of `templates`."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from pensionlab.measures.verdict import FELT, VISIBLE
from pensionlab.report.formats import (
    cell,
    is_missing,
    listed,
    number,
    percent,
    points,
    signed_points,
)

TEMPLATES = Path(__file__).parent / "templates"


@cache
def environment() -> Environment:
    found = Environment(
        loader=FileSystemLoader(TEMPLATES),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    for written in (listed, number, percent, points, signed_points):
        found.filters[written.__name__] = written
    found.tests.update(missing=is_missing)
    found.globals.update(VISIBLE=VISIBLE, FELT=FELT, cell=cell)
    return found


def paragraphs(template: str, **values: Any) -> list[str]:
    """Those between the template's blank lines, each on one line and without its indent.

    The template must define no macro, which would keep `values` alive in a reference cycle.
    """
    text = environment().get_template(template).render(values).strip()
    return [re.sub(r"\s*\n\s*", " ", each) for each in re.split(r"\s*\n\s*\n\s*", text) if each]
