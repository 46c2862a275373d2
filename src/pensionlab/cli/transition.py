"""The `transition` command."""

from typing import Annotated

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import PAPERS_PANEL, toml_value

_REFORM, _SHOCK, _TIMING = "Models path and shock", "Model shock", "Model timing (shares of GDP)"


def _number(meaning: str, default: str, panel: str | None) -> object:
    return typer.Option(metavar="NUMBER", help=meaning, show_default=default, rich_help_panel=panel)


@result_command(PAPERS_PANEL)
def transition(
    model: Annotated[
        str,
        typer.Option(
            help="path: the move itself. shock: going on or reversing. timing: now, later or reversibly."
        ),
    ] = "path",
    discount_rate: Annotated[
        str | None, _number("For present values.", "the fund return; 5% for timing", None)
    ] = None,
    replacement: Annotated[str | None, _number("Pension over last pay.", "40%", _REFORM)] = None,
    working_years: Annotated[str | None, _number("Length of a career.", "40", _REFORM)] = None,
    population_growth: Annotated[str | None, _number("A year.", "1.5%", _REFORM)] = None,
    wage_growth: Annotated[str | None, _number("A year.", "1.5%", _REFORM)] = None,
    death_rate: Annotated[str | None, _number("Of pensioners, a year.", "4%", _REFORM)] = None,
    fund_return: Annotated[str | None, _number("A year.", "6%; 5% for shock", _REFORM)] = None,
    charge: Annotated[str | None, _number("Taken off the return.", "0.5%", _REFORM)] = None,
    speed: Annotated[
        str | None,
        _number("Yearly decay of the pay-as-you-go share of new pensions.", "0.75", _REFORM),
    ] = None,
    elasticity: Annotated[
        str | None, _number("Of labour supply, compensated.", "0.5", _REFORM)
    ] = None,
    horizon: Annotated[
        str | None,
        _number(
            "Count losses until this year of the reform.",
            "for ever; 70 years after a shock",
            _REFORM,
        ),
    ] = None,
    shock_year: Annotated[str | None, _number("Years after the reform.", "30", _SHOCK)] = None,
    death_rate_after: Annotated[str | None, _number("From the shock on.", "8%", _SHOCK)] = None,
    wage_growth_after: Annotated[str | None, _number("From the shock on.", "3.5%", _SHOCK)] = None,
    drawdown: Annotated[
        str | None, _number("Part of the reserve spent a year.", "10%", _SHOCK)
    ] = None,
    floor: Annotated[
        str | None, _number("Spending it takes the rate no lower than this.", "0", _SHOCK)
    ] = None,
    transition_cost: Annotated[str | None, _number("Paid once, to fund.", "10%", _TIMING)] = None,
    low_cost: Annotated[
        str | None, _number("Of pay-as-you-go, a year, at best.", "1%", _TIMING)
    ] = None,
    high_cost: Annotated[
        str | None, _number("Of pay-as-you-go, a year, at worst.", "3%", _TIMING)
    ] = None,
    funded_cost: Annotated[str | None, _number("Of funding, a year.", "1%", _TIMING)] = None,
    high_chance: Annotated[str | None, _number("Chance of the high cost.", "50%", _TIMING)] = None,
) -> "pensionlab.Result":
    """Cost a move from pay-as-you-go to funding, in the Orszags' models.

    The defaults are the paper's. Rates are real, and continuous except in the model timing.
    """
    typed = {name: text for name, text in locals().items() if name != "model" and text is not None}
    return pensionlab.transition(model, **{name: toml_value(text) for name, text in typed.items()})
