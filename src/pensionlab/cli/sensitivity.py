"""The `sensitivity` command."""

from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import (
    MEASURE,
    RISK_PANEL,
    SETTINGS,
    ScenarioArgument,
    numeric_setting,
)


@result_command(RISK_PANEL)
def sensitivity(
    scenario: ScenarioArgument,
    measure: Annotated[str | None, typer.Option(help=f"What to rank by. {MEASURE}")] = None,
    step: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=SIZE", help="Move this key by this much. May be repeated."),
    ] = None,
    changes: dict[str, Any] = SETTINGS,
) -> "pensionlab.Result":
    """Rank the assumptions by their effect."""
    steps = dict(numeric_setting(text, "--step", "economy.fund_return=2%") for text in step or ())
    return pensionlab.sensitivity(pensionlab.load(scenario, changes), measure=measure, steps=steps)
