"""The `inspect` command."""

from pathlib import Path
from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import file_options as reading
from pensionlab.cli.app import result_command
from pensionlab.cli.options import DATA_PANEL


@result_command(DATA_PANEL)
def inspect(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A CSV, text or XTbML file, or a workbook.")
    ],
    keys: dict[str, Any] = reading.READING,
) -> "pensionlab.Result":
    """Say what a data file holds, and what reading it would assume."""
    return pensionlab.inspect(file, **keys)
