"""The `solve` command."""

from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import (
    MEASURE,
    REFORM_PANEL,
    SETTINGS,
    ScenarioArgument,
    numeric_setting,
)


@result_command(REFORM_PANEL)
def solve(
    scenario: ScenarioArgument,
    key: Annotated[
        str, typer.Argument(metavar="KEY", help="The key to find, as in reform.raise_rate.")
    ],
    target: Annotated[
        str, typer.Option(metavar="MEASURE=VALUE", help=f"What to reach. {MEASURE}")
    ] = "actuarial_balance=0",
    from_year: Annotated[int | None, typer.Option(help="First year of the change.")] = None,
    phase_in: Annotated[int, typer.Option(help="Further years until it is complete.")] = 0,
    between: Annotated[
        tuple[float, float] | None, typer.Option(metavar="LOW HIGH", help="Where to search.")
    ] = None,
    changes: dict[str, Any] = SETTINGS,
) -> "pensionlab.Result":
    """Find the value of one key that meets a target."""
    measure, value = numeric_setting(target, "--target", "peak_contribution_rate=25%")
    return pensionlab.solve(
        pensionlab.load(scenario, changes),
        key,
        measure=measure,
        target=value,
        from_year=from_year,
        phase_in=phase_in,
        between=between,
    )
