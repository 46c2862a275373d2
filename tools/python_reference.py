"""Write docs/python.md from the docstrings of the public names: `uv run tools/python_reference.py`."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pensionlab

PAGE = Path(__file__).resolve().parents[1] / "docs/python.md"
FIRST = ("reform", "project", "solve", "careers", "systems", "load")
OPENING = """# Python reference

`tools/python_reference.py` writes this page from the docstrings. Rates and shares are fractions, and
[results](results.md) describes the tables. `pensionlab.theory` holds [the papers' models](calculators.md).
"""


def _joined(text: str) -> str:
    return " ".join(text.split())


def _signature(name: str, function: Callable[..., Any]) -> str:
    given = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in given if each.name != "self"]
    return textwrap.fill(f"{name}{inspect.Signature(bare)}", 110, subsequent_indent="    ")


def _section(title: str, body: str) -> str:
    body = textwrap.dedent(body).strip("\n")
    if title == "Example":
        return f"```pycon\n{body}\n```"
    if title in ("Args", "Raises", "Attributes"):
        entries = (entry.partition(": ") for entry in re.split(r"\n(?=\S)", body))
        lead = "Raises " * (title == "Raises")
        return "\n".join(f"- {lead}`{name}`: {_joined(text)}" for name, _, text in entries)
    return f"**{title}.** " + "\n\n".join(map(_joined, body.split("\n\n")))


def _described(name: str, thing: Any, level: int) -> Iterator[str]:
    yield f"{'#' * level} {name}"
    if inspect.isroutine(thing):
        yield f"```text\n{_signature(name, thing)}\n```"
    opening, *parts = re.split(r"^(\w+):\n", inspect.getdoc(thing) or "", flags=re.MULTILINE)
    yield from map(_joined, opening.strip().split("\n\n"))
    yield from map(_section, parts[::2], parts[1::2])
    for member, method in _own_members(thing).items():
        if inspect.isfunction(method) and not member.startswith(("_", "model_")):
            yield from _described(f"{name}.{member}", method, level + 1)


def _own_members(thing: object) -> dict[str, object]:
    ours = [
        each for each in getattr(thing, "__mro__", ()) if each.__module__.startswith("pensionlab")
    ]
    public = [each for each in reversed(ours) if each.__name__ != "Table"]
    return {name: member for each in public for name, member in vars(each).items()}


def text() -> str:
    rest = sorted({*pensionlab.__all__} - {*FIRST, "theory"}, key=lambda n: (n[0].isupper(), n))
    names = [*FIRST, *rest]
    index = ", ".join(f"[`{name}`](#{name.lower()})" for name in names)
    parts = (part for name in names for part in _described(name, getattr(pensionlab, name), 2))
    return "\n\n".join([OPENING.strip(), index, *parts]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
