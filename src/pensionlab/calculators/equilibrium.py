"""`equilibrium`: how cohort sizes move wages and returns in Knell's (2014) chapter 3 economy."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.core.arrays import Array
from pensionlab.core.spelling import one_of, suggest
from pensionlab.demography import national
from pensionlab.demography.countries import (
    DATA_REVISION,
    FIRST_YEAR,
    LAST_YEAR,
    find_country,
    load_country,
)
from pensionlab.errors import ComputationError, InputError
from pensionlab.parallel.workers import is_whole
from pensionlab.results import Result
from pensionlab.theory._numbers import checked
from pensionlab.theory.equilibrium import Economy, Path, SteadyState, solve_path, steady_state
from pensionlab.theory.knell import fertility_shock_sizes

_ECHO_YEARS = 200  # by then the fertility shock's echoes have died down
_MUCH_DEBT = 0.02  # of what is saved
_ENTRY_AGE = 20
_FIRST_COHORT = 1900


def equilibrium(
    *,
    shock: float | None = None,
    shock_kind: str | None = None,
    country: str | None = None,
    news: str = "anticipated",
    payg_rate_after: float | None = None,
    phase_in: int = 0,
    **economy: Any,
) -> Result:
    """The effect of cohort sizes on wages, asset prices and returns, in Knell's (2014) chapter 3 economy.

    It sets what each cohort earns on its saving beside what pay-as-you-go would return.

    Args:
        shock: The multiple by which cohort size changes; by default 2, or 1 with `payg_rate_after`.
        shock_kind: What `shock` multiplies: cohort 0 (`"cohort"`, the default), all cohorts from it on
            (`"lasting"`), or its children (`"fertility"`).
        country: A country, by code or name, whose real cohorts replace the shock.
        news: `"anticipated"` if households foresee the change, or `"surprise"`.
        payg_rate_after: The pay-as-you-go pillar's contribution rate from year 0, as a share of the wage.
        phase_in: The number of further years that the pillar takes to reach that rate.
        **economy: Fields of `pensionlab.theory.equilibrium.Economy`, which gives their units: `asset`, `behaviour`,
            `working_years`, `retired_years`, `wage_growth`, `contribution_rate`, `mu`, `risk_aversion`,
            `discount_factor`, `capital_share`, `land_share`, `depreciation`, `owner_discount_factor`, `payg_rate`
            and `alpha`.

    Returns:
        A `Result` with the tables `cohorts` (returns and welfare), `years` (prices, wages and output) and, with
        capital, `funding` (steady states by the pillar's size). The figures are `steady_state`, before the change,
        and `summary`, with `best_cohort`, `worst_cohort`, `irr_range`, `payg_irr_range` and `asset_value_fall`.

    Example:
        >>> result = pensionlab.equilibrium(shock=2, asset="gold", behaviour="fixed")
        >>> result.cohorts.set_index("cohort").irr.round(4).loc[0].item()  # the doubled cohort's return
        -0.0023
    """
    model = _economy(economy)
    if payg_rate_after is None and phase_in:
        raise InputError("phase_in: would be ignored without payg_rate_after. Add that.")
    if not is_whole(phase_in) or not all(
        each is None or np.isscalar(each) for each in (shock, payg_rate_after)
    ):
        raise InputError(
            "shock and payg_rate_after take one number each, and phase_in whole years."
        )
    provenance: dict[str, Any] = {"sources": ["Knell (2014), chapter 3"]}
    title, first_year = f"Saving in {model.asset}", 0
    warnings: list[str] = []
    if country is None:
        shock = (2.0 if payg_rate_after is None else 1.0) if shock is None else shock
        shock_kind = shock_kind or "cohort"
        sizes = _stylised_sizes(shock, shock_kind)
    elif shock is not None or shock_kind is not None or payg_rate_after is not None:
        raise InputError(
            "country: gives its own shock. Remove shock, shock_kind and payg_rate_after."
        )
    else:
        population = national.extended(
            national.from_country(load_country(country)), _FIRST_COHORT, LAST_YEAR
        )
        entrants = population.people[:, _ENTRY_AGE].sum(axis=(1, 2))
        sizes, first_year = entrants / entrants[0], _FIRST_COHORT
        title += f", with the cohorts of {find_country(country).name}"
        warnings += population.warnings
        provenance |= {
            "data_revision": DATA_REVISION,
            "sources": [*provenance["sources"], *population.sources],
        }

    rates = None
    if payg_rate_after is not None:
        steps = int(checked("phase_in", phase_in, 0, 200)) + 2
        rates = np.linspace(
            model.payg_rate, checked("payg_rate_after", payg_rate_after, 0, 0.95), steps
        )[1:]
    path = solve_path(model, sizes, news=news, payg_rates=rates, first_year=first_year)

    tables = {"cohorts": _cohorts(path), "years": _years(model, path)}
    if model.asset == "capital":
        tables["funding"] = _by_pillar_size(model)
    options = {"shock": shock, "shock_kind": shock_kind, "country": country, "news": news}
    provenance["inputs"] = (
        options | {"payg_rate_after": payg_rate_after, "phase_in": phase_in} | asdict(model)
    )
    figures = {
        "steady_state": _figures(path.steady_state),
        "summary": _summary(path, tables, country),
    }
    return Result(
        "equilibrium",
        title,
        tables,
        figures,
        [*warnings, *_cautions(model, news, path)],
        provenance,
    )


def _economy(given: dict[str, Any]) -> Economy:
    defaults = asdict(Economy())
    for name in given:
        if name not in defaults:
            raise InputError(f"{name}: is not an option. {suggest(name, defaults)}")
    model = Economy(**given)
    has_owners = model.asset != "capital" and bool(model.capital_share)
    unused = {
        "mu": (model.behaviour != "fixed", "fixed behaviour"),
        "contribution_rate": (model.behaviour != "fixed", "fixed behaviour"),
        "land_share": (model.asset != "land", "land"),
        "depreciation": (model.asset != "capital" and not has_owners, "capital"),
        "owner_discount_factor": (not has_owners, "a capital_share beside gold or land"),
    }
    for name, (ignored, needs) in unused.items():
        if ignored and getattr(model, name) != defaults[name]:
            raise InputError(
                f"{name}: would be ignored without {needs}. Add that, or remove {name}."
            )
    return model


def _stylised_sizes(shock: float, kind: str) -> Array:
    one_of("shock_kind", kind, ("cohort", "lasting", "fertility"))
    factor = float(checked("shock", shock, 0.001, 1000))
    if kind == "fertility":
        return fertility_shock_sizes(np.arange(_ECHO_YEARS), factor)
    return np.array([factor, 1.0 if kind == "cohort" else factor])


def _figures(state: SteadyState) -> dict[str, float]:
    return {name: value for name, value in vars(state).items() if isinstance(value, float)}


def _cohorts(path: Path) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "cohort": path.cohorts,
            "size": path.cohort_sizes,
            "irr": path.irr,
            "irr_deviation": path.irr - path.steady_state.irr,
            "payg_irr": path.payg_irr,
            "payg_irr_at_market_wages": path.payg_irr_at_market_wages,
            "welfare_change": path.welfare_change,
        }
    )


def _years(model: Economy, path: Path) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "year": path.years,
            "workers": path.workers,
            "price": 1.0 if model.asset == "capital" else path.asset_value,
            "asset_value": path.asset_value,
            "wage": path.wage,
            "output": path.output,
            "market_return": path.market_return,
            "golden_rule_gap": path.market_return - model.wage_growth,
            "payg_rate": path.payg_rate,
        }
    )


def _by_pillar_size(model: Economy) -> pd.DataFrame:
    """Steady states, leaving out sizes at which there is none."""
    largest = model.contribution_rate if model.behaviour == "fixed" else 0.5
    rows = []
    for rate in np.arange(10) * largest / 10:
        with suppress(InputError):
            rows.append(
                {"payg_rate": rate} | _figures(steady_state(replace(model, payg_rate=rate)))
            )
    return pd.DataFrame(rows)


def _summary(path: Path, tables: dict[str, pd.DataFrame], country: str | None) -> dict[str, Any]:
    """A country's figures cover the years of its data, and not the way into and out of them."""
    years, cohorts = tables["years"].set_index("year"), tables["cohorts"].set_index("cohort")
    if country is not None:
        years, cohorts = years.loc[FIRST_YEAR:LAST_YEAR], cohorts.loc[FIRST_YEAR:LAST_YEAR]
    value, market = years["asset_value"], years["market_return"].round(9)
    below_peak = value / value.cummax() - 1
    trough, irr = below_peak.idxmin(), cohorts["irr"].dropna()
    if irr.empty:
        raise ComputationError(
            "No cohort has a rate of return, as all borrow heavily. Lower wage_growth."
        )
    return {
        "best_cohort": irr.idxmax(),
        "worst_cohort": irr.idxmin(),
        "irr_range": float(irr.max() - irr.min()),
        "payg_irr_range": float(np.ptp(cohorts["payg_irr"])),
        "payg_irr_at_market_wages_range": float(np.ptp(cohorts["payg_irr_at_market_wages"])),
        "peak_year": (value / value.max()).round(9).loc[:trough].iloc[::-1].idxmax(),
        "trough_year": trough,
        "asset_value_fall": float(0 - below_peak.min()),
        "lowest_market_return": float(years["market_return"].min()),
        "lowest_return_year": market.iloc[::-1].idxmin(),
        "residual": path.residual,
    }


def _cautions(model: Economy, news: str, path: Path) -> Iterator[str]:
    if model.behaviour == "fixed" and news == "surprise":
        yield "A fixed rule does not look ahead, so the news makes no difference."
    held = path.steady_state.holdings
    missing = int(np.isnan(path.irr).sum())
    if missing or -held[held < 0].sum() > _MUCH_DEBT * held[held > 0].sum():
        none = (
            f", and {missing} cohorts have none and are left out of the ranking" if missing else ""
        )
        yield (
            f"Households borrow when young, so their rate of return is a fragile measure{none}. "
            "Judge by welfare_change instead."
        )
