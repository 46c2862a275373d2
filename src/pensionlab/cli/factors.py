"""The `factors` command."""

from typing import Annotated

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import PAPERS_PANEL


@result_command(PAPERS_PANEL)
def factors(
    working_years: Annotated[int, typer.Option(help="Worked by those who retire today.")] = 45,
    retired_years: Annotated[int, typer.Option(help="From then to today's life span.")] = 15,
    contribution_rate: Annotated[float, typer.Option(help="Today's, as a share of pay.")] = 0.25,
    alpha: Annotated[
        float, typer.Option(help="Part of a gap that pensions bear; the rate bears the rest.")
    ] = 0.25,
    dependency_ratio: Annotated[
        float | None,
        typer.Option(help="Pensioners per worker to adjust to; by default a fifth above today's."),
    ] = None,
    population_growth: Annotated[float, typer.Option(help="From one cohort to the next.")] = 0.0,
    wage_growth: Annotated[float, typer.Option(help="Real, a year.")] = 0.0,
    cohort_slope: Annotated[
        float | None,
        typer.Option(help="Years that each cohort outlives the one before; by default 0.2."),
    ] = None,
    period_slope: Annotated[
        float | None, typer.Option(help="Or the yearly rise in period life expectancy.")
    ] = None,
) -> "pensionlab.Result":
    """Find the adjustments that keep pay-as-you-go in balance as cohorts and lives change (Knell)."""
    return pensionlab.factors(**locals())
