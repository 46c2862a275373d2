"""Results on a terminal."""

import sys

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from pensionlab.report.content import Exhibit
from pensionlab.report.formats import exhibit_of
from pensionlab.report.output import Output
from pensionlab.report.pages import page_of

_WIDEST_PROSE = 100
_LONG_TABLE = 250


def show(result: Output, table: str | None) -> None:
    console = Console(highlight=False)
    width = min(console.width, _WIDEST_PROSE)
    if table is not None:
        _print_exhibit(console, exhibit_of("", result.table(table)), width)
        return
    page = page_of(result, drawn=False)
    console.print(Text(printable(result.title), style="bold"), width=width)
    for finding in page.findings:
        console.print(Text(printable(finding)), width=width, soft_wrap="--set" in finding)
    for exhibit in page.exhibits:
        console.print()
        _print_exhibit(console, exhibit, width)


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)


def _print_exhibit(console: Console, exhibit: Exhibit, width: int) -> None:
    if exhibit.title:
        console.print(Text(printable(exhibit.title), style="bold"), width=width)
    columns = zip(exhibit.header, *exhibit.rows, strict=True)
    longest_words = [max(map(len, " ".join(texts).split()), default=1) for texts in columns]
    least_width = sum(size + 2 for size in longest_words)
    if len(exhibit.rows) > _LONG_TABLE or least_width > console.width:
        _print_unwrapped(exhibit)
    else:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        for place, name in enumerate(exhibit.header):
            table.add_column(
                Text(printable(name)),
                justify="left" if place < exhibit.text_columns else "right",
                min_width=longest_words[place],
                overflow="fold",
            )
        for row in exhibit.rows:
            table.add_row(*(Text(printable(text)) for text in row))
        console.print(table)
    if exhibit.note:
        console.print(Text(printable(exhibit.note), style="dim"), width=width)


def _print_unwrapped(exhibit: Exhibit) -> None:
    """A number is never cut short: a wide table runs past the edge instead."""
    rows = [
        [" ".join(printable(text).split()) for text in row]
        for row in (exhibit.header, *exhibit.rows)
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            text.ljust(width) if place < exhibit.text_columns else text.rjust(width)
            for place, (text, width) in enumerate(zip(row, widths, strict=True))
        )
        sys.stdout.write("  ".join(cells).rstrip() + "\n")
