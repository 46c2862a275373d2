"""The `mix` command."""

from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import PAPERS_PANEL


def _own(help: str, *flags: str) -> Any:
    return typer.Option(*flags, help=help, rich_help_panel="Your own moments, over twenty years")


@result_command(PAPERS_PANEL)
def mix(
    market: Annotated[
        str | None, typer.Option(help="us-1900 (the default), us-1950, g9-1900 or g9-1950.")
    ] = None,
    risk_aversion: Annotated[float, typer.Option(help="1 is log utility.")] = 3,
    relative_standing: Annotated[
        float, typer.Option(help="Only consumption above this share of the reference counts.")
    ] = 0,
    reference: Annotated[
        str, typer.Option(help="What people compare with: average (consumption) or net-wage.")
    ] = "average",
    cut: Annotated[
        float | None,
        typer.Option(
            help="Drop returns beyond so many standard deviations. By default 2.5 with relative "
            "standing and the average reference, which need a cut; otherwise none."
        ),
    ] = None,
    periods: Annotated[
        int, typer.Option(help="Twenty-year periods of life, 2 or 3. The last is retirement.")
    ] = 3,
    discount_factor: Annotated[float, typer.Option(help="For one period.")] = 0.55,
    mean_return: Annotated[float | None, _own("Expected real return; 2.4 is 240%.")] = None,
    return_sd: Annotated[float | None, _own("Its standard deviation.")] = None,
    mean_growth: Annotated[float | None, _own("Expected real wage growth; else 0.")] = None,
    growth_sd: Annotated[float | None, _own("Its standard deviation; else 0.")] = None,
    correlation: Annotated[float | None, _own("Of return and growth; else 0.")] = None,
    yearly: Annotated[bool, _own("These are for one year: compound them.", "--yearly")] = False,
    distribution: Annotated[
        str, _own("lognormal, or two-point: the mean plus or minus the deviation.")
    ] = "lognormal",
) -> "pensionlab.Result":
    """Find the best contribution rate and funded share when returns are risky (Knell)."""
    return pensionlab.mix(**locals())
