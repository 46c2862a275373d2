"""The `careers` command."""

from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import REFORM_PANEL, SETTINGS, ScenarioArgument
from pensionlab.errors import InputError


@result_command(REFORM_PANEL, without=("gaps",))
def careers(
    scenario: ScenarioArgument,
    pay: Annotated[
        tuple[float, float, float],
        typer.Option(metavar="LOW AVERAGE HIGH", help="Multiples of average pay."),
    ] = (0.5, 1.0, 2.0),
    switches: Annotated[
        bool | None,
        typer.Option("--switches/--stays", help="Under a switch; by default, as most do."),
    ] = None,
    gap: Annotated[
        list[str] | None,
        typer.Option(metavar="FROM-TO", help="Ages out of work, as in 30-35. May be repeated."),
    ] = None,
    changes: dict[str, Any] = SETTINGS,
    **given: Any,
) -> "pensionlab.Result":
    """Show what low, average and high earners get if they retire early, on time or late.

    VALUE is a number, or one by age such as '{20=0.5, 50=1.2}'.
    """
    system, gaps = pensionlab.load(scenario, changes), [_spell(text) for text in gap or ()]
    return pensionlab.careers(system, pay=pay, switches=switches, gaps=gaps, **given)


def _spell(text: str) -> tuple[float, float]:
    try:
        first, last = map(float, text.split("-"))
    except ValueError:
        raise InputError(f"--gap {text}: needs two ages, as in --gap 30-35.") from None
    return first, last
