"""The `sweep` command."""

from pathlib import Path
from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command
from pensionlab.errors import InputError

_MOST_VALUES = 10_000


@result_command(
    options.RISK_PANEL,
    failed=lambda result: bool(result.summary["failed"]),
    tables=("cells", "summary"),
    without=("grid",),
)
def sweep(
    scenario: options.ScenarioArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUES", help="As A,B,C or FIRST:LAST:STEP. May be repeated."),
    ] = None,
    countries: Annotated[
        str | None, typer.Option(metavar="A,B,...", help="Codes or names, or all.")
    ] = None,
    checkpoint: Annotated[
        Path, typer.Option(help="A file or folder that keeps finished cells until all are.")
    ] = Path(),
    changes: dict[str, Any] = options.SETTINGS,
    **given: Any,
) -> "pensionlab.Result":
    """Run a grid of keys and countries into one table.

    The same command resumes after an interruption. It exits with 1, after the table, if a cell failed.
    """
    pairs = [options.split_setting(text, "--vary", "retirement.age=65,67") for text in vary or ()]
    if len(dict(pairs)) < len(pairs):
        raise InputError("--vary: names a key twice. Put its values in one list.")
    return pensionlab.sweep(
        pensionlab.load(scenario, changes),
        {key: _values(key, text) for key, text in pairs},
        countries=None if countries is None else countries.split(","),
        checkpoint=checkpoint,
        **given,
    )


def _values(key: str, text: str) -> list[Any]:
    if text.count(":") != 2:
        listed = options.toml_value(f"[{text}]")
        parts = listed if isinstance(listed, list) else map(options.toml_value, text.split(","))
        return [_as_number(part) for part in parts]
    first, last, step = options.number_list(f"--vary {key}", text.replace(":", ","))
    if not (step > 0 and 0 <= (last - first) / step <= _MOST_VALUES):
        raise InputError(
            f"--vary {key}={text}: needs FIRST:LAST:STEP, rising in {_MOST_VALUES:,} steps at most."
        )
    return [
        round(first + place * step, 12) for place in range(int((last - first) / step + 1e-9) + 1)
    ]


def _as_number(value: Any) -> Any:
    """A per cent becomes a number, so that the table's column is numeric."""
    try:
        return (
            options.parse_number(value) if isinstance(value, str) and value.endswith("%") else value
        )
    except ValueError:
        return value
