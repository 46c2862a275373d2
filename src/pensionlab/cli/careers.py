"""The `careers` command."""

from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import REFORM_PANEL, SETTINGS, ScenarioArgument
from pensionlab.errors import InputError


@result_command(REFORM_PANEL)
def careers(
    scenario: ScenarioArgument,
    birth_year: Annotated[
        int | None, typer.Option(help="By default, of those who start work in the start year.")
    ] = None,
    sex: Annotated[str, typer.Option(help="female, male or both.")] = "both",
    pay: Annotated[
        tuple[float, float, float],
        typer.Option(metavar="LOW AVERAGE HIGH", help="Multiples of average pay."),
    ] = (0.5, 1.0, 2.0),
    years_apart: Annotated[float, typer.Option(help="How early and how late they retire.")] = 3,
    life_gap: Annotated[float, typer.Option(help="Years less that the low earner lives.")] = 0,
    switches: Annotated[
        bool | None,
        typer.Option("--switches/--stays", help="Under a switch; by default, as most do."),
    ] = None,
    start_age: Annotated[float | None, typer.Option(help="When they start work.")] = None,
    gap: Annotated[
        list[str] | None,
        typer.Option(metavar="FROM-TO", help="Ages out of work, as in 30-35. May be repeated."),
    ] = None,
    retirement_age: Annotated[
        float | None, typer.Option(help="On time; by default, their cohort's usual age.")
    ] = None,
    pay_by_age: Annotated[
        str | None,
        typer.Option(metavar="PAY", help="In average wages, as in 1 or '{20=0.5, 50=1.2}'."),
    ] = None,
    oecd: Annotated[
        bool, typer.Option("--oecd", help="Follow the OECD's own worker, on its assumptions.")
    ] = False,
    changes: dict[str, Any] = SETTINGS,
) -> "pensionlab.Result":
    """Show what low, average and high earners get if they retire early, on time or late."""
    from pensionlab.scenario.merging import parse_value

    return pensionlab.careers(
        pensionlab.load(scenario, changes),
        birth_year=birth_year,
        sex=sex,
        pay=pay,
        years_apart=years_apart,
        life_gap=life_gap,
        switches=switches,
        oecd=oecd,
        start_age=start_age,
        gaps=[_spell(text) for text in gap or ()],
        retirement_age=retirement_age,
        pay_by_age=None if pay_by_age is None else parse_value(pay_by_age),
    )


def _spell(text: str) -> tuple[float, float]:
    try:
        first, last = map(float, text.split("-"))
    except ValueError:
        raise InputError(f"--gap {text}: needs two ages, as in --gap 30-35.") from None
    return first, last
