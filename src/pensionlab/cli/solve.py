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


@result_command(REFORM_PANEL, without=("measure",))
def solve(
    scenario: ScenarioArgument,
    key: Annotated[
        str, typer.Argument(metavar="KEY", help="The key to find, as in reform.raise_rate.")
    ],
    target: Annotated[
        str, typer.Option(metavar="MEASURE=VALUE", help=f"What to reach, such as gap=0. {MEASURE}")
    ] = "actuarial_balance=0",
    from_year: Annotated[
        int | None, typer.Option("--from", "--from-year", help="First year of the change.")
    ] = None,
    changes: dict[str, Any] = SETTINGS,
    **given: Any,
) -> "pensionlab.Result":
    """Find the value of one key that meets a target."""
    measure, value = numeric_setting(target, "--target", "peak_contribution_rate=25%")
    return pensionlab.solve(
        pensionlab.load(scenario, changes),
        key,
        measure=measure,
        target=value,
        from_year=from_year,
        **given,
    )
