"""The `design` command."""

import sys
from itertools import count
from pathlib import Path
from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


def _list(meaning: str) -> Any:
    return typer.Option(metavar="A,B,...", help=meaning, rich_help_panel="The search")


def _welfare(meaning: str) -> Any:
    return typer.Option(help=meaning, rich_help_panel="Welfare")


def _limit(meaning: str) -> Any:
    return typer.Option(help=meaning, rich_help_panel="Limits")


@result_command(
    options.REFORM_PANEL,
    default_out=Path("design.html"),
    tables=("designs", "prefunding", "sensitivity", "summary"),
)
def design(
    country: Annotated[
        str,
        typer.Argument(
            metavar="SYSTEM",
            help="A dated system such as USA-2026, a file, or a country for the reference scheme.",
        ),
    ],
    funded_shares: Annotated[
        str, _list("Parts of new rights bought in accounts.")
    ] = "0,0.25,0.5,0.75,1",
    alphas: Annotated[str, _list("Parts of a rise in cost that pensions bear.")] = "0,0.5,1",
    link_shares: Annotated[str, _list("Parts of gains in life spent at work.")] = "0,0.5,1",
    choose: Annotated[
        str, typer.Option(help="By welfare, cost, adequacy or fairness.")
    ] = "welfare",
    save: Annotated[
        Path | None, typer.Option(help="The chosen scenario's file; by default design-CODE.toml.")
    ] = None,
    risk_aversion: Annotated[float, _welfare("1 is log utility.")] = 3,
    relative_standing: Annotated[
        float, _welfare("Only consumption above this share of the average counts.")
    ] = 0.2,
    discount_factor: Annotated[float, _welfare("For a year of life.")] = 0.97,
    floor: Annotated[float, _welfare("The least that surplus counts as, over the average.")] = 0.05,
    leisure: Annotated[
        float | None, _welfare("Scales its weight; by default 1 for a system, and 0 for a country.")
    ] = None,
    max_rate: Annotated[
        float | None, _limit("The highest contribution rate in a bad case.")
    ] = None,
    min_pension: Annotated[
        float | None, _limit("The lowest average pension in a bad case.")
    ] = None,
    max_age: Annotated[float | None, _limit("The latest mean age of retiring.")] = None,
    paths: Annotated[int, options.PATHS] = 1000,
    seed: options.Seed = 0,
    workers: options.WorkerCount = None,
    scheduler: options.Scheduler = None,
    changes: dict[str, Any] = options.SETTINGS,
    progress: Any = None,
) -> "pensionlab.Result":
    """Search for the design that withstands both ageing and markets.

    Writes the chosen one as a scenario file, and design.html unless --out names another file.
    """
    asked = {name: own for name, own in locals().items() if name != "save"}
    from pensionlab.core.files import check_destination, write_whole
    from pensionlab.scenario.catalogue import system_files
    from pensionlab.scenario.writing import as_toml

    if save is not None:
        check_destination(save, (".toml",))
    for name in ("funded_shares", "alphas", "link_shares"):
        asked[name] = options.number_list(f"--{name.replace('_', '-')}", asked[name])
    result = pensionlab.design(**asked)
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
