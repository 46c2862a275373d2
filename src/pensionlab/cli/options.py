"""Arguments that several commands take."""

import inspect
from collections.abc import Callable, Collection
from typing import Annotated, Any

import typer

from pensionlab.errors import InputError

REFORM_PANEL = "Score a reform"
SYSTEM_PANEL = "See or describe a system"
RISK_PANEL = "Test what the answer rests on"
DATA_PANEL = "Work with your own data"
PAPERS_PANEL = "Run the papers' models"

MEASURE = "A figure of the summary, or a column of years as in cost_rate@2050."

ScenarioArgument = Annotated[
    str,
    typer.Argument(metavar="SCENARIO", help="A country, a scenario file, or a bundled example."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Change a key, as in economy.fund_return=3% or 'retirement.age={2025=65, 2035=67}'. "
        "May be repeated.",
    ),
]
_RISK = "Risk"
Paths = Annotated[
    int | None, typer.Option(help="Random paths to run, up to a million.", rich_help_panel=_RISK)
]
Seed = Annotated[
    int, typer.Option(help="The same seed gives the same paths.", rich_help_panel=_RISK)
]
WorkerCount = Annotated[
    int | None,
    typer.Option(help="Local processes; by default, one for each core.", rich_help_panel=_RISK),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.", rich_help_panel=_RISK),
]
CohortReturns = Annotated[
    bool,
    typer.Option(
        "--cohort-returns", help="Add each generation's spread of returns.", rich_help_panel=_RISK
    ),
]
Stresses = Annotated[
    list[str] | None,
    typer.Option(
        "--stress",
        metavar="NAME=YEAR",
        help="crash, baby_bust, longevity_jump or lost_decade, as in crash=2040. May be repeated.",
        rich_help_panel=_RISK,
    ),
]


def split_setting(setting: str, flag: str, example: str) -> tuple[str, str]:
    key, equals, value = setting.partition("=")
    if not (equals and key.strip() and value.strip()):
        raise InputError(f"{flag} {setting}: needs a key and a value, as in {flag} {example}.")
    return key.strip(), value


def toml_value(text: str) -> Any:
    from pensionlab.scenario.merging import parse_value

    return parse_value(text)


def parse_number(text: str) -> float:
    digits = text.strip()
    return float(f"{digits[:-1].strip()}e-2" if digits.endswith("%") else digits)


def numeric_setting(setting: str, flag: str, example: str) -> tuple[str, float]:
    key, text = split_setting(setting, flag, example)
    try:
        return key, parse_number(text)
    except ValueError:
        raise InputError(f"{flag} {setting}: '{text}' is not a number, as in {example}.") from None


def number_list(flag: str, text: str) -> list[float]:
    try:
        return [parse_number(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f"{flag} {text}: needs numbers between commas, as in 0,0.5,1.") from None


Response = Annotated[
    bool,
    typer.Option(
        "--response", help="Let saving move capital, wages and returns, on the central path."
    ),
]


class Group:
    """Several options that a command takes as one value: whatever `gather` makes of them."""

    def __init__(self, gather: Callable[..., Any], without: Collection[str]) -> None:
        self._gather, every = gather, inspect.signature(gather).parameters
        self.options = [each for name, each in every.items() if name not in without]

    def value(self, given: dict[str, Any]) -> Any:
        return self._gather(**{each.name: given[each.name] for each in self.options})


def group(gather: Callable[..., Any], *without: str) -> Any:
    return Group(gather, without)


def _changes(
    settings: Settings = None, stresses: Stresses = None, response: Response = False
) -> dict[str, Any]:
    pairs = (split_setting(setting, "--set", "retirement.age=67") for setting in settings or ())
    tests = (split_setting(stress, "--stress", "crash=2040") for stress in stresses or ())
    keyed = [*pairs, *((f"risk.stress.{name.replace('-', '_')}", year) for name, year in tests)]
    if len({key for key, _ in keyed[len(settings or ()) :]}) < len(stresses or ()):
        raise InputError("--stress: names a test twice, but each can strike only once. Keep one.")
    asked: dict[str, Any] = {"response": {}} if response else {}
    return asked | {key: toml_value(value) for key, value in keyed}


def _sampling(
    paths: Paths = None,
    seed: Seed = 0,
    cohort_returns: CohortReturns = False,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
) -> dict[str, Any]:
    return locals()


SETTINGS, STRESSED = group(_changes, "stresses", "response"), group(_changes, "response")
CHANGES, SAMPLING = group(_changes), group(_sampling)
