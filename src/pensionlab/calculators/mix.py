"""`mix`: the best contribution rate and funded share under risk (Knell 2014, chapter 4)."""

import math
from dataclasses import asdict
from typing import Any

import pandas as pd

from pensionlab.core.spelling import one_of
from pensionlab.errors import InputError
from pensionlab.results import Result
from pensionlab.theory._numbers import checked
from pensionlab.theory.optimal_mix import MARKETS, optimum
from pensionlab.theory.optimal_mix._markets import FITTED_CUT, MOMENTS, PERIOD_YEARS, Market
from pensionlab.theory.optimal_mix._optimum import DISCOUNT_FACTOR

_CUTS = (2.0, FITTED_CUT, 3.0, 4.0, 5.0)
_STANDINGS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5)  # the range of the book's figure 4.1
# Over twenty years, a return this low and this steady is more likely a yearly one.
_YEARLY_LOOKING = {"mean_return": 0.15, "return_sd": 0.35}
_YEARLY_RANGES = {
    "mean_return": (-0.2, 0.25),
    "return_sd": (0, 0.55),
    "mean_growth": (-0.1, 0.15),
    "growth_sd": (0, 0.15),
    "correlation": (-1, 1),
}
_SOURCE = "Knell (2014), chapter 4; its table 4.1 rests on Dimson et al. (2002) and Maddison (2003)"


def mix(
    market: str | None = None,
    *,
    risk_aversion: float = 3,
    relative_standing: float = 0,
    reference: str = "average",
    cut: float | None = None,
    periods: int = 3,
    discount_factor: float = DISCOUNT_FACTOR,
    mean_return: float | None = None,
    return_sd: float | None = None,
    mean_growth: float | None = None,
    growth_sd: float | None = None,
    correlation: float | None = None,
    yearly: bool = False,
    distribution: str = "lognormal",
) -> Result:
    """The contribution rate and funded share that maximise expected lifetime utility (Knell 2014, chapter 4).

    Life has periods of twenty years. The five moments are real and arithmetic, and for a whole period unless
    `yearly`. Beside a `market` they replace its own; alone, the first two are needed and the rest are 0.
    See `theory.optimal_mix.optimum` for the model.

    Args:
        market: The moments of table 4.1: `"us-1900"` (if none are given), `"us-1950"`, `"g9-1900"` or `"g9-1950"`.
        risk_aversion: The coefficient of relative risk aversion; 1 is log utility.
        relative_standing: The share of the reference above which consumption counts, from 0 to 0.95.
        reference: What people compare themselves with: `"average"` consumption or the `"net-wage"`.
        cut: The standard deviations at which returns relative to wages are truncated. By default 2.5 where
            lognormal returns meet relative standing and the average reference, which needs one; otherwise none.
        periods: The periods of life, 2 or 3. The last is retirement.
        discount_factor: The weight of a period's utility against the period before.
        mean_return: The expected return on the fund; 2.4 is 240%.
        return_sd: The standard deviation of that return.
        mean_growth: The expected growth of wages, as a fraction.
        growth_sd: The standard deviation of that growth.
        correlation: The correlation of return and growth.
        yearly: Whether your own moments are for one year, and so to be compounded over twenty.
        distribution: `"lognormal"`, or `"two-point"`: the mean return plus or minus its standard deviation.

    Returns:
        A `Result` with the figures `contribution_rate` (of the wage), `funded_share` (of contributions),
        `benefit_ratio` (expected pension over the wage), `at_limit` (whether the most extreme returns decide), and
        the `relative_standing`, `reference` and `cut` in force, which `treatment` puts in words. The table
        `treatments` varies the cut and the reference, and `standings` the relative standing.

    Example:
        >>> result = pensionlab.mix("us-1900", risk_aversion=3)
        >>> round(result.contribution_rate, 3), round(result.funded_share, 3)
        (0.148, 0.746)
    """
    given = zip(MOMENTS, (mean_return, return_sd, mean_growth, growth_sd, correlation), strict=True)
    own = {name: value for name, value in given if value is not None}
    if distribution == "two-point" and (market is not None or yearly or not own):
        raise InputError(
            "Two-point returns take your own mean_return and return_sd for a whole period, "
            "with no market and without yearly."
        )
    if cut == math.inf:
        raise InputError(
            "cut: must be finite. Left out, it is none where the model allows that: with no "
            "relative standing, or with the reference 'net-wage'."
        )
    name = "us-1900" if market is None and not own else market and market.lower()
    moments = _moments(name, own, yearly)
    case: dict[str, Any] = moments | {
        "risk_aversion": risk_aversion,
        "relative_standing": relative_standing,
        "reference": reference,
        "cut": cut,
        "periods": periods,
        "discount_factor": discount_factor,
        "distribution": distribution,
    }
    best = _solved(case)
    tables = {
        "treatments": _treatments(case, best),
        "standings": pd.DataFrame(
            _solved(case | {"relative_standing": standing})
            for standing in sorted({*_STANDINGS, relative_standing})
        ),
    }
    for table in tables.values():
        table["cut"] = table["cut"].astype(float)
    treatment = _treatment(best, distribution)
    warnings = _warnings(best, treatment, tables["treatments"])
    if own.keys() & _YEARLY_LOOKING and not yearly and distribution == "lognormal":
        warnings += _period_warning(own)
    label = "your own moments" if name is None else f"{name}, changed" if own else name
    inputs = case | {"market": name, "cut": best["cut"]}
    return Result(
        "mix",
        f"The best mix of funding and pay-as-you-go: {label}",
        tables,
        best | {"treatment": treatment},
        warnings,
        {"inputs": inputs, "sources": [_SOURCE]},
    )


def _moments(market: str | None, own: dict[str, float], yearly: bool) -> dict[str, float]:
    if market is not None:
        one_of("market", market, MARKETS)
        if yearly:
            raise InputError(
                "yearly: a market's moments are for twenty years. Leave it out, or give your own "
                "mean_return, return_sd and mean_growth with no market."
            )
        return {**MARKETS[market], **own}
    if missing := [name for name in ("mean_return", "return_sd") if name not in own]:
        raise InputError(f"Your own moments need {' and '.join(missing)}; or name a market.")
    if own.get("correlation") and not (own["return_sd"] and own.get("growth_sd")):
        raise InputError("correlation: has no effect unless return_sd and growth_sd are above 0.")
    moments = dict.fromkeys(MOMENTS, 0.0) | own
    if not yearly:
        return moments
    for name, value in moments.items():
        checked(f"yearly {name}", value, *_YEARLY_RANGES[name])
    return asdict(Market(**moments).compounded(PERIOD_YEARS))


def _solved(case: dict[str, Any]) -> dict[str, Any]:
    unbounded = case["cut"] is None and case["distribution"] == "lognormal"
    if unbounded and case["reference"] == "average" and case["relative_standing"]:
        case = case | {"cut": FITTED_CUT}
    described = {name: case[name] for name in ("relative_standing", "reference", "cut")}
    return described | {name: value.item() for name, value in vars(optimum(**case)).items()}


def _treatments(case: dict[str, Any], best: dict[str, Any]) -> pd.DataFrame:
    """The same case under each reference and a range of cuts, the one in force among them."""
    choices: list[tuple[str, float | None]] = [(best["reference"], best["cut"])]
    if case["distribution"] == "lognormal" and (best["cut"] or case["relative_standing"]):
        choices += [(best["reference"] if best["cut"] else "average", cut) for cut in _CUTS]
        choices += [("net-wage" if case["relative_standing"] else best["reference"], None)]
    elif case["relative_standing"]:
        choices += [("average", None), ("net-wage", None)]
    return pd.DataFrame(
        _solved(case | {"reference": reference, "cut": cut})
        | {"in_force": (reference, cut) == choices[0]}
        for reference, cut in sorted(set(choices), key=lambda pair: (pair[0], pair[1] or math.inf))
    )


def _treatment(best: dict[str, Any], distribution: str) -> str:
    if distribution == "two-point":
        returns = "Returns take two values"
    elif best["cut"] is None:
        returns = "Returns are not cut"
    else:
        returns = f"Returns relative to wages are cut at {best['cut']:g} standard deviations"
    if not best["relative_standing"]:
        return f"{returns}, and relative standing does not count."
    reference = "average consumption" if best["reference"] == "average" else "the net wage"
    return f"{returns}, and the reference is {reference}."


def _warnings(best: dict[str, Any], treatment: str, treatments: pd.DataFrame) -> list[str]:
    said = []
    cuts = treatments.dropna(subset="cut")
    if len(cuts):
        listed = ", ".join(
            f"{share:.1%} at {cut:g}"
            for share, cut in zip(cuts["funded_share"], cuts["cut"], strict=True)
        )
        uncut = treatments.loc[treatments["cut"].isna(), "funded_share"].item()
        if best["cut"] is None:
            detail = (
                "Against average consumption the funded share would depend on a cut: "
                f"{listed} standard deviations."
            )
        elif best["relative_standing"] and best["reference"] == "average":
            detail = (
                f"The funded share depends on the cut: {listed}. With no cut, no risky funding is "
                f"admissible. The default of {FITTED_CUT:g} was picked to fit Knell's results, "
                f"not from evidence. The net-wage reference needs no cut and gives {uncut:.1%}."
            )
        else:
            detail = f"The funded share is {listed}, and {uncut:.1%} with no cut."
        said.append(f"{treatment} {detail}")
    if best["at_limit"]:
        said.append(
            "This optimum is held by the most extreme returns allowed, however unlikely: they "
            "leave someone at or very near the reference level."
        )
    return said


def _period_warning(own: dict[str, float]) -> list[str]:
    if any(abs(own.get(name, 0)) > limit for name, limit in _YEARLY_LOOKING.items()):
        return []
    return [
        f"The moments were read as totals over {PERIOD_YEARS} years, but look like one year's. "
        "If they are, use --yearly, with no market."
    ]
