"""The `equilibrium` command."""

from collections.abc import Callable
from typing import Annotated, Any

import typer

import pensionlab
from pensionlab.cli.app import result_command
from pensionlab.cli.options import PAPERS_PANEL


def _panel(title: str) -> Callable[[str], Any]:
    return lambda text: typer.Option(help=text, rich_help_panel=title)


_shock, _people = _panel("The shock"), _panel("Households")
_firms, _payg = _panel("Production"), _panel("Pay-as-you-go")


@result_command(PAPERS_PANEL)
def equilibrium(
    asset: Annotated[str, typer.Option(help="gold, land or capital.")] = "capital",
    behaviour: Annotated[str, typer.Option(help="fixed or optimal.")] = "optimal",
    news: Annotated[str, _shock("anticipated or surprise.")] = "anticipated",
    shock: Annotated[float | None, _shock("A multiple: 2, or 1 with --payg-rate-after.")] = None,
    shock_kind: Annotated[str | None, _shock("cohort (the default), lasting or fertility.")] = None,
    country: Annotated[str | None, _shock("Use this country's cohorts instead.")] = None,
    risk_aversion: Annotated[float, _people("1 is log utility.")] = 3,
    discount_factor: Annotated[float, _people("For a year.")] = 0.97,
    working_years: Annotated[int, _people("From entry to retirement.")] = 45,
    retired_years: Annotated[int, _people("From retirement to death.")] = 15,
    contribution_rate: Annotated[
        float, _people("Fixed rule: saved, or paid to the pillar.")
    ] = 0.25,
    mu: Annotated[float, _people("Fixed rule: above 1, pensions are front-loaded.")] = 1,
    wage_growth: Annotated[float, _firms("Growth of productivity.")] = 0,
    capital_share: Annotated[
        float | None, _firms("1/3 with capital; else 0, or its owners'.")
    ] = None,
    land_share: Annotated[
        float, typer.Option(help="Of output.", show_default="1/3", rich_help_panel="Production")
    ] = 1 / 3,
    depreciation: Annotated[float, _firms("A year.")] = 0.05,
    owner_discount_factor: Annotated[
        float, _firms("Of capital's owners, beside gold or land.")
    ] = 0.97,
    alpha: Annotated[float, _payg("Part of a gap that pensions bear.")] = 1,
    payg_rate: Annotated[float, _payg("Size of a pillar beside saving.")] = 0,
    payg_rate_after: Annotated[float | None, _payg("Its size from year 0.")] = None,
    phase_in: Annotated[int, _payg("Further years until it has that size.")] = 0,
) -> "pensionlab.Result":
    """Ask whether funding escapes demography, when cohorts move prices, wages and returns."""
    return pensionlab.equilibrium(**locals())
