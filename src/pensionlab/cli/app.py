"""The application, and the options that every command with a result shares."""

import inspect
import sys
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from copy import copy
from enum import StrEnum
from inspect import Parameter
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer
from typer.core import TyperCommand
from typer.models import OptionInfo

import pensionlab
from pensionlab.cli.derived import parameters_of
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
    panels: Mapping[str, str] = {},
    without: tuple[str, ...] = (),
    more: str | None = None,
) -> "Callable[[Callable[..., Result]], None]":
    """Register a function that returns a `Result`, adding --format, --table and --out.

    A parameter may be a `Group` of options, and one that is named `progress` gets a function that shows it.
    With `**given`, it also takes the other arguments of its namesake in `pensionlab` and of the class `more`,
    `without` those named. `panels` gives a heading of the help by the first option under it.

    The command exits with 1, after printing, if `failed` says so of its result. A slow command lists
    its `tables`, so that a wrong name is refused before it runs.
    """

    def register(compute: "Callable[..., Result]") -> None:
        def whole() -> Callable[..., None]:
            own = dict(inspect.signature(compute).parameters)
            if own.pop("given", None):
                behind = [
                    getattr(pensionlab, compute.__name__),
                    *([resolve_name(more)] if more else []),
                ]
                found = {each.name: each for one in behind for each in parameters_of(one)}
                own = {name: each for name, each in (found | own).items() if name not in without}
            return _command(compute, _under(panels, own), default_out, failed, tables)

        deferred = type("Command", (_Deferred,), {"whole": staticmethod(whole)})
        about = inspect.getdoc(compute)
        app.command(compute.__name__, cls=deferred, help=about, rich_help_panel=panel)(lambda: None)

    return register


class _Deferred(TyperCommand):
    """It finds its options when they are first needed, so that listing the commands imports little."""

    whole: Callable[[], Callable[..., None]]

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        del self.params, self.callback

    def __getattr__(self, name: str) -> Any:
        if name not in ("params", "callback"):
            raise AttributeError(name)
        alone = typer.Typer(add_completion=False)
        alone.command()(self.whole())
        built = typer.main.get_command(alone)
        self.params, self.callback = built.params, built.callback
        return getattr(self, name)


def _under(panels: Mapping[str, str], own: dict[str, Parameter]) -> dict[str, Parameter]:
    panel = None
    for name, each in own.items():
        panel = panels.get(name, panel)
        kind, *notes = get_args(each.annotation) or (None,)
        if notes and isinstance(note := copy(notes[-1]), OptionInfo) and not note.rich_help_panel:
            note.rich_help_panel = panel or None
            own[name] = each.replace(annotation=Annotated[kind, note])
    return own


def _command(
    compute: "Callable[..., Result]",
    own: dict[str, Parameter],
    default_out: Path | None,
    failed: "Callable[[Result], bool] | None",
    tables: tuple[str, ...],
) -> Callable[..., None]:
    groups = {name: each.default for name, each in own.items() if isinstance(each.default, Group)}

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

    every = {name: each for name, each in own.items() if name not in ("progress", *groups)}
    every |= {each.name: each for group in groups.values() for each in group.options}
    every |= inspect.signature(_output_options).parameters
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in every.values()]
    for parameter in parameters:
        _allow_per_cent(parameter)
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {item.name: item.annotation for item in parameters}
    return command


def _allow_per_cent(parameter: Parameter) -> None:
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
