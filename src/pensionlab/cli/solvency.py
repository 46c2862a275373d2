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
    reserve: Annotated[
        float | None, typer.Option(help="On 1 January of the first year; replaces the file's.")
    ] = None,
    interest: Annotated[
        float | None, typer.Option(help="One yearly rate; replaces the file's.")
    ] = None,
    ending_reserve: Annotated[
        float, typer.Option(help="The target at the end, in years of cost.")
    ] = 1.0,
    years: reading.Years = None,
    unit: Annotated[
        str | None, typer.Option(help="Of the file's interest rates: fraction or per_cent.")
    ] = None,
    keys: dict[str, Any] = reading.READING_FLOWS,
) -> "pensionlab.Result":
    """Find the actuarial balance and depletion year of your own yearly flows."""
    given = {"file": file, **keys} | ({} if unit is None else {"unit": unit})
    return pensionlab.solvency(
        given, reserve=reserve, interest=interest, ending_reserve=ending_reserve, years=years
    )
