"""Knell's figure 4.1."""

from typing import Any

import numpy as np

from pensionlab.report.content import Chart, Series
from pensionlab.theory.optimal_mix import MARKETS, Mix, optimum
from pensionlab.theory.optimal_mix._markets import FITTED_CUT

_STANDINGS = np.linspace(0, 0.5, 11)
_GROUPS = {"us": "United States", "g9": "Nine countries"}
_MEASURES = (
    ("funded_share", "best funded share", "% of contributions"),
    ("contribution_rate", "best contribution rate", "% of wages"),
)
_NOTE = (
    "Against average consumption, the book's reference, the optimum needs a cut. Solid lines cut "
    f"returns at {FITTED_CUT:g} standard deviations, picked to fit the book, except at zero. "
    "Dashed lines compare with the net wage and need no cut."
)


def charts() -> list[Chart]:
    panels = iter("abcd")
    drawn = []
    for since in (1900, 1950):
        solved = {label: _solved(f"{group}-{since}") for group, label in _GROUPS.items()}
        drawn += [
            Chart(
                f"Knell, figure 4.1{next(panels)}: {title}, data of {since} to 1999",
                "Relative standing, % of the reference",
                unit,
                _lines(solved, measure),
                from_zero=True,
                note=_NOTE,
            )
            for measure, title, unit in _MEASURES
        ]
    return drawn


def _solved(market: str) -> tuple[Mix, Mix]:
    moments: dict[str, Any] = dict(MARKETS[market])
    return (
        optimum(**moments, relative_standing=_STANDINGS[1:], cut=FITTED_CUT),
        optimum(**moments, relative_standing=_STANDINGS, reference="net-wage"),
    )


def _lines(solved: dict[str, tuple[Mix, Mix]], measure: str) -> list[Series]:
    lines = []
    for colour, (label, pair) in enumerate(solved.items()):
        average, net_wage = (getattr(each, measure) for each in pair)
        lines += [
            # With no relative standing the two references agree.
            Series(label, _STANDINGS, np.append(net_wage[0], average), colour=colour),
            Series(f"{label}, net wage", _STANDINGS, net_wage, "dashed", colour),
        ]
    return lines
