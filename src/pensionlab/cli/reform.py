"""The `reform` command."""

from pathlib import Path
from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command

_LEVERS, _DESIGNS = "Levers", "Designs"
_SKETCH = "A sketch, for a country that has no system"


_AS_TOML = (
    "raise_age",
    "link_share",
    "raise_rate",
    "cut_new_pensions",
    "indexation",
    "ceiling",
    "minimum_pension",
    "alpha",
)


def _lever(metavar: str, meaning: str, panel: str = _LEVERS) -> Any:
    return typer.Option(metavar=metavar, help=meaning, rich_help_panel=panel)


@result_command(options.REFORM_PANEL, default_out=Path("reform.html"))
def reform(
    system: Annotated[
        str,
        typer.Argument(
            metavar="SYSTEM", help="A country, a dated system such as ITA-2022, or a scenario file."
        ),
    ],
    from_year: Annotated[
        int | None,
        typer.Option(
            "--from",
            "--from-year",
            metavar="YEAR",
            help="The reform's first year.",
            rich_help_panel=_LEVERS,
        ),
    ] = None,
    phase_in: Annotated[int | None, _lever("YEARS", "Further years until it is complete.")] = None,
    raise_age: Annotated[str | None, _lever("YEARS", "Add these to the legal ages.")] = None,
    link_share: Annotated[
        str | None, _lever("SHARE", "Add this share of each gain in life expectancy to them.")
    ] = None,
    raise_rate: Annotated[
        str | None, _lever("POINTS", "Add to the contribution rate, as in 2%.")
    ] = None,
    cut_new_pensions: Annotated[
        str | None, _lever("SHARE", "Cut new pensions for life, as in 10%.")
    ] = None,
    indexation: Annotated[
        str | None, _lever("INDEX", "Of pensions in payment, as in 'prices - 1%'.")
    ] = None,
    indexation_until: Annotated[
        int | None, _lever("YEAR", "That index's last year, as for a freeze or a single rise.")
    ] = None,
    ceiling: Annotated[
        str | None, _lever("WAGES", "A new ceiling on contributions, in average wages, or none.")
    ] = None,
    ceiling_earns_rights: Annotated[
        bool | None,
        typer.Option(
            "--ceiling-earns-rights/--no-ceiling-earns-rights",
            help="Whether the added pay earns rights; by default it does.",
            rich_help_panel=_LEVERS,
        ),
    ] = None,
    minimum_pension: Annotated[
        str | None, _lever("SHARE", "Top pensions up to this share of the average wage.")
    ] = None,
    alpha: Annotated[str | None, _lever("SHARE", "The part of any gap that pensions bear.")] = None,
    pillar: Annotated[
        list[str] | None, _lever("NAME", "Act on this pillar. May be repeated.")
    ] = None,
    change: Annotated[
        list[str] | None,
        _lever("KEY=VALUE", "Change any other key in the reform alone. May be repeated."),
    ] = None,
    design: Annotated[
        str | None, _lever("NAME", "notional, mixed, funded, accounts, flexible or payg.", _DESIGNS)
    ] = None,
    funded_share: Annotated[
        float | None, _lever("SHARE", "The part that is funded.", _DESIGNS)
    ] = None,
    transition: Annotated[
        str | None, _lever("NAME", "What pays for the move: contributions or debt.", _DESIGNS)
    ] = None,
    design_rate: Annotated[
        float | None, _lever("RATE", "The rate credited or saved.", _DESIGNS)
    ] = None,
    fee_scale: Annotated[
        float | None, _lever("FACTOR", "Multiplies the assumed fees.", _DESIGNS)
    ] = None,
    rate: Annotated[float | None, _lever("RATE", "The contribution rate.", _SKETCH)] = None,
    age: Annotated[float | None, _lever("AGE", "The age of retiring.", _SKETCH)] = None,
    spending: Annotated[
        float | None, _lever("SHARE", "Spending, as a share of GDP.", _SKETCH)
    ] = None,
    insured: Annotated[
        float | None, _lever("SHARE", "The share of workers who contribute.", _SKETCH)
    ] = None,
    changes: dict[str, Any] = options.CHANGES,
    sampling: dict[str, Any] = options.SAMPLING,
    progress: Any = None,
) -> "pensionlab.Result":
    """Score a reform of a system. With no lever, score the standard reforms.

    --set changes the baseline too. Writes reform.html, unless --out names another file.
    """
    asked = dict(locals())
    from pensionlab.scenario.merging import parse_value

    pairs = (
        options.split_setting(text, "--change", "population.fertility=1.5") for text in change or ()
    )
    asked |= {name: parse_value(text) for name in _AS_TOML if (text := asked[name]) is not None}
    asked |= {
        "change": {key: parse_value(text) for key, text in pairs} or None,
        "pillar": pillar or None,
    }
    asked |= asked.pop("sampling")
    return pensionlab.reform(**asked)
