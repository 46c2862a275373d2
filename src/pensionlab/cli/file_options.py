"""What a user may say about a data file: the keys of a scenario's file table, as options."""

from collections.abc import Sequence
from typing import Annotated, Any

import typer

from pensionlab.cli.options import group, split_setting
from pensionlab.errors import InputError


def _option(flag: str, metavar: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=meaning, rich_help_panel="Reading the file")


Years = Annotated[str | None, _option("--years", "FIRST-LAST", "Keep these years, or this one.")]


def file_keywords(
    country: Annotated[
        str | None, _option("--country", "NAME", "Which one, if the file has several.")
    ] = None,
    years: Years = None,
    sex: Annotated[str | None, _option("--sex", "SEX", "female, male or both.")] = None,
    sheet: Annotated[str | None, _option("--sheet", "NAME", "The sheet of a workbook.")] = None,
    column: Annotated[
        list[str] | None,
        _option("--column", "ROLE=HEADER", "Name a column, as in year=Jahr. May be repeated."),
    ] = None,
    where: Annotated[
        list[str] | None,
        _option(
            "--where",
            "HEADER=VALUE",
            "Keep these rows; a|b or * adds counts up. May be repeated.",
        ),
    ] = None,
    holds: Annotated[
        str | None,
        _option(
            "--holds",
            "KIND",
            "population, deaths, death_rates, death_probabilities, survivors, fertility, migration or values.",
        ),
    ] = None,
    unit: Annotated[
        str | None,
        _option(
            "--unit",
            "UNIT",
            "persons, thousands, millions, fraction, per_cent, per_thousand, "
            "per_ten_thousand or per_hundred_thousand.",
        ),
    ] = None,
    date: Annotated[
        str | None, _option("--date", "DAY", "Of a count: '1 January', '1 July' or '31 December'.")
    ] = None,
    decimal: Annotated[
        str | None, _option("--decimal", "MARK", "A point or a comma, if it is unclear.")
    ] = None,
    encoding: Annotated[
        str | None, _option("--encoding", "NAME", "Such as cp1252, if not detected.")
    ] = None,
    range: Annotated[
        str | None,
        _option(
            "--range",
            "A7:C107",
            "The table's cells. Columns then go by letter, and nothing is guessed.",
        ),
    ] = None,
    row: Annotated[
        list[str] | None,
        _option("--row", "ROLE=NUMBER", "With --range: a row that runs across, as in year=5."),
    ] = None,
    label: Annotated[
        list[str] | None,
        _option(
            "--label", "TEXT=MEANING", "Read a cell's text as another, as in 'Perempuan=female'."
        ),
    ] = None,
) -> dict[str, Any]:
    """The options that were given, as keyword arguments of a `DataFile`."""
    given: dict[str, Any] = {
        name: own for name, own in locals().items() if name not in ("column", "row", "label")
    }
    rows = _pairs(row, "--row", "year=5")
    given = {
        **given,
        "columns": _pairs(column, "--column", "age=Alter"),
        "where": _pairs(where, "--where", "Variant=Medium"),
        "labels": _labels(label),
        "rows": rows and {role: int(own) if own.isdecimal() else own for role, own in rows.items()},
        "years": None if years is None else parse_years(years),
    }
    return {key: value for key, value in given.items() if value is not None}


def parse_years(text: str) -> list[int]:
    parts = [part.strip() for part in text.replace("\u2013", "-").split("-")]
    if len(parts) > 2 or not all(part.isdecimal() and len(part) == 4 for part in parts):
        raise InputError(f"--years {text}: needs a year or two, as in 2024 or 2014-2018.")
    return [int(part) for part in parts]


def _labels(settings: Sequence[str] | None) -> dict[str, str] | None:
    """A meaning may be empty."""
    emptied = [each for each in settings or () if each.endswith("=")]
    others = [each for each in settings or () if each not in emptied]
    found = _pairs(others, "--label", "Perempuan=female") or {}
    return found | {each[:-1]: "" for each in emptied} or None


def _pairs(settings: Sequence[str] | None, flag: str, example: str) -> dict[str, str] | None:
    pairs = [split_setting(setting, flag, example) for setting in settings or ()]
    if len(dict(pairs)) < len(pairs):
        raise InputError(f"{flag} names the same thing twice. Give each once.")
    return {key: value.strip() for key, value in pairs} or None


READING = group(file_keywords)
READING_A_LIFE_TABLE = group(file_keywords, "years", "sex")
READING_FLOWS = group(file_keywords, "years", "sex", "holds", "unit", "date")
