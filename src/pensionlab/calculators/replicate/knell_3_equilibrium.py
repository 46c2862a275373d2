"""Knell (2014), figures 3.2 to 3.8."""

from functools import cache
from typing import Any

from pensionlab.report.content import Chart, Series
from pensionlab.report.pages.equilibrium import COHORT, DEVIATION
from pensionlab.theory.equilibrium import Economy, Path, solve_path

_Lines = dict[str, dict[str, Any]]  # each line's own settings

_FIXED = {"behaviour": "fixed"}
_BEHAVIOURS: _Lines = {"Optimal": {}, "Fixed rule": _FIXED}
_NEWS: _Lines = {"Anticipated": {}, "Surprise": {"news": "surprise"}}
_PAYOUTS: _Lines = {f"mu {mu}": _FIXED | {"mu": mu} for mu in (1, 1.02, 0.97)}
_AVERSE: _Lines = {"3": {}, "2": {"risk_aversion": 2}}
_PATIENT: _Lines = {"1, with no discounting": {"risk_aversion": 1, "discount_factor": 1}}
_FIXED_LAND = _FIXED | {"asset": "land"}
# title: the asset, the alpha of pay-as-you-go if it is drawn, and the lines
_FIGURES: dict[str, tuple[str, float | None, _Lines]] = {
    "3.3a: gold and a fixed rule": ("gold", 1, {"Gold": _FIXED}),
    "3.3b: the payout rule": ("gold", None, _PAYOUTS),
    "3.4: land and a fixed rule": ("land", 1, {"Land": _FIXED, "Gold": _FIXED | {"asset": "gold"}}),
    "3.5a: gold and optimisers": ("gold", 1, _BEHAVIOURS),
    "3.5b: gold and risk aversion": ("gold", None, _AVERSE | _PATIENT),
    "3.5c: gold and a surprise": ("gold", None, _NEWS),
    "3.6a: land and optimisers": ("land", 1, _BEHAVIOURS),
    "3.6b: land and risk aversion": ("land", None, _AVERSE | {"1": {"risk_aversion": 1}}),
    "3.6c: land and a surprise": ("land", None, _NEWS),
    "3.7a: capital and a fixed rule": ("capital", 1, {"Capital": _FIXED, "Land": _FIXED_LAND}),
    "3.7b: capital and optimisers": ("capital", 1, {"Capital": {}, "Land": {"asset": "land"}}),
    "3.8: capital against the most even alpha": ("capital", 0.29, _BEHAVIOURS),
}


@cache
def _path(news: str = "anticipated", **economy: Any) -> Path:
    return solve_path(Economy(**economy), news=news)


def charts() -> list[Chart]:
    prices = [
        Series(name, path.years, path.asset_value / path.steady_state.asset_value - 1)
        for name, path in (
            ("Fixed rule", _path(asset="gold", **_FIXED)),
            ("Optimal", _path(asset="gold")),
        )
    ]
    drawn = [
        Chart("Knell, figure 3.2: the price of gold", "Year", "% above the steady state", prices)
    ]
    for title, (asset, alpha, lines) in _FIGURES.items():
        paths = {name: _path(**{"asset": asset} | settings) for name, settings in lines.items()}
        series = [
            Series(name, path.cohorts, path.irr - path.steady_state.irr, colour=place)
            for place, (name, path) in enumerate(paths.items(), 1)
        ]
        if alpha is not None:
            path = _path(asset=asset, alpha=alpha, **_FIXED)
            series.append(
                Series(f"Pay-as-you-go, alpha {alpha:g}", path.cohorts, path.payg_irr, colour=0)
            )
        drawn.append(Chart(f"Knell, figure {title}", COHORT, DEVIATION, series))
    return drawn
