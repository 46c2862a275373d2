"""The application, and the options that every command with a result shares."""

import inspect
import sys
from collections.abc import Callable
from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer

import pensionlab
from pensionlab.cli.options import Group, parse_number
from pensionlab.cli.progress import progress_shown
from pensionlab.errors import InputError

if TYPE_CHECKING:
    from pensionlab.results import Result

_INTERRUPTED = 130  # as shells report Ctrl-C

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pensionlab {pensionlab.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """What a pension system costs, which generations pay, and how it stands up to ageing and markets.

    Start with: pensionlab reform USA --raise-age 2
    """


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def _output_options(
    *,
    format: Annotated[
        Format, typer.Option(help="What to print.", rich_help_panel="Output")
    ] = Format.table,
    table: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Print this table in full.", rich_help_panel="Output"),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            help="Also write a .csv, .json, .xlsx or .html file.", rich_help_panel="Output"
        ),
    ] = None,
) -> None:
    """Only lends its signature to `result_command`."""


def result_command(
    panel: str,
    default_out: Path | None = None,
    failed: "Callable[[Result], bool] | None" = None,
    tables: tuple[str, ...] = (),
) -> "Callable[[Callable[..., Result]], None]":
    """Register a function that returns a `Result`, adding --format, --table and --out.

    The command exits with 1, after printing, if `failed` says so of its result. A slow command lists
    its `tables`, so that a wrong name is refused before it runs. A parameter may be a `Group` of options,
    and one that is named `progress` gets a function that shows it.
    """

    def register(compute: "Callable[..., Result]") -> None:
        own = inspect.signature(compute).parameters
        groups = {
            name: each.default for name, each in own.items() if isinstance(each.default, Group)
        }

        def command(format: Format, table: str | None, out: Path | None, **options: Any) -> None:
            from pensionlab.core.files import check_destination, delivering
            from pensionlab.core.spelling import suggest
            from pensionlab.report.saving import SUFFIXES

            destination = out or default_out
            if destination is not None:
                check_destination(destination, SUFFIXES)
            if tables and table not in (None, *tables):
                raise InputError(
                    f"--table: this result has no table '{table}'. {suggest(str(table), tables)}"
                )
            try:
                with delivering():
                    options |= {name: group.value(options) for name, group in groups.items()}
                    with progress_shown() if "progress" in own else nullcontext() as progress:
                        options["progress"] = progress
                        result = compute(**{name: options[name] for name in own})
                    _deliver(result, format, table, destination)
            except KeyboardInterrupt as stop:
                print("Interrupted.", *getattr(stop, "__notes__", ()), file=sys.stderr)
                raise typer.Exit(getattr(stop, "code", _INTERRUPTED)) from None
            if failed is not None and failed(result):
                raise typer.Exit(1)

        parameters = [
            *(
                each
                for name, parameter in own.items()
                if name != "progress"
                for each in (groups[name].options if name in groups else [parameter])
            ),
            *inspect.signature(_output_options).parameters.values(),
        ]
        for parameter in parameters:
            _allow_per_cent(parameter)
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        command.__annotations__ = {item.name: item.annotation for item in parameters}
        app.command(compute.__name__, help=inspect.getdoc(compute), rich_help_panel=panel)(command)

    return register


def _allow_per_cent(parameter: inspect.Parameter) -> None:
    """Let every option that takes a fraction also take `3%`, as a scenario does."""
    kind, *notes = get_args(parameter.annotation) or (None,)
    if kind in (float, float | None):
        notes[0].parser, notes[0].metavar = _number, "NUMBER"


def _number(given: str | float) -> float:
    try:
        return parse_number(str(given))
    except ValueError:
        raise typer.BadParameter(f"'{given}' is not a number such as 0.03 or 3%.") from None


def _deliver(result: "Result", format: Format, table: str | None, out: Path | None) -> None:
    from pensionlab.report import terminal
    from pensionlab.report.saving import rendered

    if table is not None:
        result.table(table)  # refuses a wrong name before anything is written
    if out is not None:
        result.save(out, table)
    if format is Format.table:
        terminal.show(result, table)
    else:
        sys.stdout.write(rendered(result, f".{format}", table).decode())
    sys.stdout.flush()
    said = result.provenance.get("notice") if format is Format.table and table is None else None
    for warning in result.warnings:
        if warning != said:
            print(f"Warning: {terminal.printable(warning)}", file=sys.stderr)
    if out is not None:
        print(f"Wrote {out}", file=sys.stderr)
