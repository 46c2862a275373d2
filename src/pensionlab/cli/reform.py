"""The `reform` command."""

from pathlib import Path
from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


@result_command(
    options.REFORM_PANEL,
    default_out=Path("reform.html"),
    panels={
        "from_year": "Levers",
        "design": "Designs",
        "pillar": "Levers",
        "rate": "A sketch, for a country that has no system",
    },
    without=("response", "paths", "seed", "cohort_returns", "workers", "scheduler"),
)
def reform(
    system: Annotated[
        str,
        typer.Argument(
            metavar="SYSTEM", help="A country, a dated system such as ITA-2022, or a scenario file."
        ),
    ],
    from_year: Annotated[
        int | None,
        typer.Option("--from", "--from-year", metavar="YEAR", help="The reform's first year."),
    ] = None,
    pillar: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Act on this pillar. May be repeated.")
    ] = None,
    change: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUE", help="Change any other key in the reform alone. May be repeated."
        ),
    ] = None,
    changes: dict[str, Any] = options.CHANGES,
    sampling: dict[str, Any] = options.SAMPLING,
    **given: Any,
) -> "pensionlab.Result":
    """Score a reform of a system. With no lever, score the standard reforms.

    VALUE is a number such as 2 or 10%, or a schedule such as '{2030 = 0, 2040 = 2}'. --set changes the
    baseline too. Writes reform.html, unless --out names another file.
    """
    pairs = (
        options.split_setting(text, "--change", "population.fertility=1.5") for text in change or ()
    )
    given |= {"change": {key: options.toml_value(text) for key, text in pairs} or None, **sampling}
    return pensionlab.reform(
        system, from_year=from_year, pillar=pillar or None, changes=changes, **given
    )
