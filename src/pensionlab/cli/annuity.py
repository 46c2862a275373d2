"""The `annuity` command."""

from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import file_options as reading
from pensionlab.cli.app import result_command
from pensionlab.cli.options import DATA_PANEL


@result_command(DATA_PANEL)
def annuity(
    source: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A life table, deaths with mean population, or a bundled country."
        ),
    ],
    keys: dict[str, Any] = reading.READING_A_LIFE_TABLE,
    **given: Any,
) -> "pensionlab.Result":
    """Price a pension of 1 a year for life, and find life expectancy."""
    return pensionlab.annuity({"file": source, **keys} if keys else source, **given)
