"""`transition`: the Orszags' three models of a move to funding."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import Number
from pensionlab.core.spelling import one_of, suggest
from pensionlab.errors import ComputationError, InputError
from pensionlab.results import Result
from pensionlab.theory import orszag
from pensionlab.theory._numbers import checked

# The paper's own examples: its figure 2, figure 5 and eqs. 1-3.
_REFORM = {
    "replacement": 0.4,
    "working_years": 40,
    "population_growth": 0.015,
    "wage_growth": 0.015,
    "death_rate": 0.04,
    "fund_return": 0.06,
    "charge": 0.005,
    "speed": 0.75,
}
_DEFAULTS: Mapping[str, Mapping[str, float]] = {
    "path": _REFORM | {"elasticity": 0.5},
    "shock": _REFORM
    | {
        "fund_return": 0.05,
        "elasticity": 0.5,
        "shock_year": 30,
        "death_rate_after": 0.08,
        "wage_growth_after": 0.035,
        "drawdown": 0.1,
        "floor": 0,
    },
    "timing": {
        "transition_cost": 0.1,
        "low_cost": 0.01,
        "high_cost": 0.03,
        "funded_cost": 0.01,
        "high_chance": 0.5,
        "discount_rate": 0.05,
    },
}
_YEARS_SHOWN = 100
_YEARS_AFTER_SHOCK = 70
_LONGEST_HORIZON = 300
_SOURCE = "Orszag and Orszag (2001), The Benefits of Flexible Funding"

_Rate = Callable[[Array], Array]
_Parts = tuple[dict[str, pd.DataFrame], dict[str, float | None], list[str]]


def transition(model: str = "path", **inputs: float | str | None) -> Result:
    """The cost of a move from pay-as-you-go to funding, in the three models of Orszag and Orszag (2001).

    Args:
        model: `"path"` (the move itself), `"shock"` (going on with it, or reversing it, after a lasting change) or
            `"timing"` (funding now, waiting, or funding reversibly).
        **inputs: The model's numbers; those left out are the paper's. Shares and rates are fractions, or text such
            as `"3%"`. Rates are real and yearly, and continuous except in `timing`.

            `path` takes the arguments of `theory.orszag.Reform` (`replacement`, `working_years`,
            `population_growth`, `wage_growth`, `death_rate`, `fund_return`, `speed`, `charge`), the `elasticity` of
            labour supply, and for losses a `discount_rate` (by default `fund_return`) and a `horizon` (in years
            after the reform; by default none).

            `shock` also takes `shock_year` (in years after the reform), `death_rate_after`, `wage_growth_after`,
            `drawdown` and `floor`, as in `theory.orszag.Shock`. Its horizon is by default 70 years after the shock.

            `timing` takes the arguments of `theory.orszag.option_values`: `transition_cost`, `low_cost`,
            `high_cost` and `funded_cost` (shares of GDP), `high_chance` and `discount_rate`.

    Returns:
        A `Result` with the figures `summary`. A loss is the present value of the deadweight loss, in years of
        payroll at the reform or at the shock; it is None if the rate reaches 100%.

        `path` has the tables `years` and `cohorts`, the mature `payg_rate` and `funded_rate`, and `unreformed_loss`,
        `printed_loss` (as in the paper) and `financed_loss` (if every cohort saves enough). `shock` has the table
        `years`, both mature rates after the shock, `reserve`, `continued_loss` and `reversed_loss`. `timing` has the
        table `strategies`, and the gains `now_to_gdp`, `waiting_to_gdp` and `reversibly_to_gdp`.

    Example:
        >>> summary = pensionlab.transition("path", fund_return=0.06).summary
        >>> round(summary["payg_rate"], 3), round(summary["funded_rate"], 3)
        (0.104, 0.043)
    """
    one_of("model", model, _DEFAULTS)
    values = dict(_DEFAULTS[model]) | {
        name: _read(model, name, given) for name, given in inputs.items() if given is not None
    }
    title, compute = {
        "path": ("The move from pay-as-you-go to funding", _path),
        "shock": ("Going on with funding, or reversing it, after a shock", _shock),
        "timing": ("Funding now, waiting, or funding reversibly", _timing),
    }[model]
    if model != "timing":
        values.setdefault("discount_rate", values["fund_return"])
    if model == "shock":
        checked("shock_year", values["shock_year"], 0, _LONGEST_HORIZON - _YEARS_AFTER_SHOCK)
        values.setdefault("horizon", math.ceil(values["shock_year"]) + _YEARS_AFTER_SHOCK)
    tables, summary, warnings = compute(values)
    provenance = {"inputs": {"model": model} | values, "sources": [_SOURCE]}
    return Result("transition", title, tables, {"summary": summary}, warnings, provenance)


def _takes(model: str) -> list[str]:
    return [*_DEFAULTS[model], *(() if model == "timing" else ("discount_rate", "horizon"))]


def _read(model: str, name: str, given: object) -> float:
    if name not in _takes(model):
        others = " or ".join(f"'{other}'" for other in _DEFAULTS if name in _takes(other))
        mend = f"Remove it, or choose {others}." if others else suggest(name, _takes(model))
        raise InputError(f"{name}: is not an input of the model '{model}'. {mend}")
    in_years = name in ("working_years", "shock_year", "horizon")
    # The models check the ranges.
    number = Number(
        name,
        "years" if in_years else "share",
        -math.inf,
        math.inf,
        whole=name == "horizon",
        percent=not in_years,
    )
    try:
        value = number.read(given)
    except ValueError as problem:
        raise InputError(f"{name}: {problem}") from None
    assert isinstance(value, int | float)
    return value


def _timing(values: Mapping[str, float]) -> _Parts:
    gains = {name: float(gain) for name, gain in orszag.option_values(**values).items()}
    table = pd.DataFrame({"strategy": list(gains), "gain_to_gdp": list(gains.values())})
    return {"strategies": table}, {f"{name}_to_gdp": gain for name, gain in gains.items()}, []


def _path(values: Mapping[str, float]) -> _Parts:
    reform = orszag.Reform(**{name: values[name] for name in _REFORM})
    rates: dict[str, _Rate] = {
        "unreformed": lambda years: np.full(years.shape, reform.payg_rate),
        "printed": partial(reform.contribution_rate, financed=False),
        "financed": partial(reform.contribution_rate, financed=True),
    }
    years, losses, warnings = _compared(reform, rates, values, start=0)
    years.insert(1, "old_pensions_rate", reform.payg_part(years["year"]))
    waits = np.arange(math.ceil(values["working_years"]) + 1)
    cohorts = pd.DataFrame(
        {
            "retires_in": waits,
            "printed_saving_rate": reform.saving_rate(waits, financed=False),
            "financed_saving_rate": reform.saving_rate(waits, financed=True),
            # Those who retire at once have no target to miss.
            "reached_share": np.where(waits > 0, reform.target_reached(waits), np.nan),
        }
    )
    steepest = cohorts["financed_saving_rate"] + reform.payg_rate
    if steepest[0] > 1:
        warnings.append(
            f"With every cohort financed, those about to retire would pay {steepest[0]:.0%} of "
            "their pay. A lower speed spreads the burden."
        )
    summary = {"payg_rate": float(reform.payg_rate), "funded_rate": float(reform.funded_rate)}
    return {"years": years, "cohorts": cohorts}, summary | losses, warnings


def _shock(values: Mapping[str, float]) -> _Parts:
    shock = orszag.Shock(
        orszag.Reform(**{name: values[name] for name in _REFORM}),
        year=values["shock_year"],
        death_rate=values["death_rate_after"],
        wage_growth=values["wage_growth_after"],
        drawdown=values["drawdown"],
        floor=values["floor"],
    )
    rates: dict[str, _Rate] = {"continued": shock.continued_rate, "reversed": shock.reversed_rate}
    years, losses, warnings = _compared(shock.after, rates, values, start=values["shock_year"])
    summary = {
        "payg_rate": float(shock.after.payg_rate),
        "funded_rate": float(shock.after.funded_rate),
        "reserve": float(shock.reserve),
    }
    return {"years": years}, summary | losses, warnings


def _compared(
    reform: orszag.Reform, rates: Mapping[str, _Rate], values: Mapping[str, float], start: float
) -> tuple[pd.DataFrame, dict[str, float | None], list[str]]:
    """Each path's rate and loss by year, and its loss from `start` on in that year's payrolls."""
    horizon = values.get("horizon")
    if horizon is not None:
        checked("horizon", horizon, start + 1, _LONGEST_HORIZON)
    loss = partial(orszag.deadweight_loss, elasticity=values["elasticity"])
    years = np.arange(int(horizon or _YEARS_SHOWN) + 1)
    table = pd.DataFrame(
        {"year": years}
        | {f"{name}_rate": rate(years.astype(float)) for name, rate in rates.items()}
    )

    def valued(rate: _Rate) -> float:
        return float(
            reform.present_value(
                lambda times: loss(rate(times)),
                discount_rate=values["discount_rate"],
                start=start,
                horizon=horizon,
            )
        )

    losses: dict[str, float | None] = {}
    warnings = []
    for name, rate in rates.items():
        try:
            table[f"{name}_loss_share"], losses[f"{name}_loss"] = (
                loss(table[f"{name}_rate"]),
                valued(rate),
            )
        except ComputationError as error:
            table[f"{name}_loss_share"], losses[f"{name}_loss"] = np.nan, None
            warnings.append(f"On the {name} path: {error}")
    return table, losses, warnings
