"""The `compare` command."""

from pathlib import Path
from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


@result_command(options.SYSTEM_PANEL, default_out=Path("report.html"))
def compare(
    sources: Annotated[
        list[str],
        typer.Argument(metavar="COUNTRY | SCENARIO...", help="A country, or scenarios to compare."),
    ],
    changes: dict[str, Any] = options.STRESSED,
    sampling: dict[str, Any] = options.SAMPLING,
    progress: Any = None,
) -> "pensionlab.Result":
    """Compare the standard designs on a country, or your own scenarios.

    Writes report.html, unless --out names another file.
    """
    return pensionlab.compare(*sources, changes=changes, **sampling, progress=progress)
