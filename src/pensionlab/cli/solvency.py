"""The `solvency` command."""

from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import file_options as reading
from pensionlab.cli.app import result_command
from pensionlab.cli.options import DATA_PANEL


@result_command(DATA_PANEL)
def solvency(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="By year: payroll, income without interest, cost and interest."
        ),
    ],
    years: reading.Years = None,
    unit: Annotated[
        str | None, typer.Option(help="Of the file's interest rates: fraction or per_cent.")
    ] = None,
    keys: dict[str, Any] = reading.READING_FLOWS,
    **given: Any,
) -> "pensionlab.Result":
    """Find the actuarial balance and depletion year of your own yearly flows."""
    source = {"file": file, **keys} | ({} if unit is None else {"unit": unit})
    return pensionlab.solvency(source, years=years, **given)
