"""The `cost` command."""

from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import PAPERS_PANEL, parse_number, split_setting
from pensionlab.errors import InputError

_GRID_EXAMPLE = "spread=0,0.01,0.02"


def _axis(setting: str) -> tuple[str, list[float]]:
    name, values = split_setting(setting, "--grid", _GRID_EXAMPLE)
    try:
        return name, [parse_number(value) for value in values.split(",")]
    except ValueError:
        raise InputError(f"--grid {setting}: needs numbers, as in {_GRID_EXAMPLE}.") from None


@result_command(
    PAPERS_PANEL, panels={"country": "The annual model", "death_rate": "The exponential model"}
)
def cost(
    grid: Annotated[
        list[str] | None,
        typer.Option(
            metavar="AXIS=A,B,...",
            help="In the continuous model, an axis of Kuné's tables: working_years, retired_years, spread, "
            "wage_growth or population_growth. May be repeated.",
        ),
    ] = None,
    **given: Any,
) -> "pensionlab.Result":
    """Compare the contribution rates of pay-as-you-go and funding in a steady state.

    Rates are fractions: effective yearly rates in the annual model, continuous in the other two.
    """
    return pensionlab.cost(grid=dict(map(_axis, grid)) if grid else None, **given)
