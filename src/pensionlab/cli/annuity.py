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
    age: Annotated[int, typer.Option(help="At the first payment.")] = 65,
    rate: Annotated[float, typer.Option(help="Yearly discount rate, net of indexation.")] = 0.0,
    payments: Annotated[int, typer.Option(help="In a year, each in advance.")] = 1,
    years: Annotated[
        str | None, typer.Option(metavar="FIRST-LAST", help="The table's year, or years to pool.")
    ] = None,
    sex: Annotated[
        str | None, typer.Option(help="female, male or both; by default, all that there is.")
    ] = None,
    keys: dict[str, Any] = reading.READING_A_LIFE_TABLE,
) -> "pensionlab.Result":
    """Price a pension of 1 a year for life, and find life expectancy."""
    given = {"file": source, **keys} if keys else source
    return pensionlab.annuity(given, age=age, rate=rate, payments=payments, years=years, sex=sex)
