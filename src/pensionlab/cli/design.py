"""The `design` command."""

import sys
from itertools import count
from pathlib import Path
from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


@result_command(
    options.REFORM_PANEL,
    default_out=Path("design.html"),
    tables=("designs", "prefunding", "sensitivity", "summary"),
    panels={
        "paths": "Risk",
        "funded_shares": "The search",
        "risk_aversion": "Welfare",
        "max_rate": "Limits",
        "workers": "Risk",
        "save": "Output",
    },
)
def design(
    country: Annotated[
        str,
        typer.Argument(
            metavar="SYSTEM",
            help="A dated system such as USA-2026, a file, or a country for the reference scheme.",
        ),
    ],
    save: Annotated[
        Path | None, typer.Option(help="The chosen scenario's file; by default design-CODE.toml.")
    ] = None,
    changes: dict[str, Any] = options.SETTINGS,
    **given: Any,
) -> "pensionlab.Result":
    """Search for the design that withstands both ageing and markets.

    Writes the chosen one as a scenario file, and design.html unless --out names another file.
    """
    from pensionlab.core.files import check_destination, write_whole
    from pensionlab.scenario.catalogue import system_files
    from pensionlab.scenario.writing import as_toml

    if save is not None:
        check_destination(save, (".toml",))
    result = pensionlab.design(country, changes=changes, **given)
    chosen = pensionlab.load(result.provenance["scenario"])
    content = chosen.to_toml().encode()
    is_bundled = country.upper() in system_files()
    if is_bundled and not changes:
        reform = result.provenance["scenario"].get("reform")
        content = as_toml(
            {"extends": country.upper()} | ({"reform": reform} if reform else {})
        ).encode()
    stem = country.upper() if is_bundled else chosen.population.country or "system"
    destination = save or _free_name(f"design-{stem}", content)
    write_whole(destination, content)
    print(f"Wrote {destination}", file=sys.stderr)
    return result


def _free_name(stem: str, content: bytes) -> Path:
    """An earlier design may have been edited since, so it is never overwritten unasked."""
    names = (Path(f"{stem}-{number}.toml" if number > 1 else f"{stem}.toml") for number in count(1))
    return next(
        name
        for name in names
        if not name.exists() or (name.is_file() and name.read_bytes() == content)
    )
