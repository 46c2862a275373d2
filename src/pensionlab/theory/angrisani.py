"""Angrisani (2006), "Funded and unfunded systems: two ends of the same stick".

A defined-contribution scheme holds a reserve against part of its liability. The theorem: the
reserve never runs out if (a) contributions always cover the pensions that fall on the unfunded
liability, and (b) rights earn the fund's return on their funded part and payroll growth on the rest.
"""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pensionlab.core.arrays import Array
from pensionlab.core.spelling import one_of
from pensionlab.errors import ComputationError, InputError
from pensionlab.theory._numbers import checked

__all__ = ["annual_credited_rate", "evolve"]

_Path = ArrayLike | Callable[[float], ArrayLike]

_LIMITS = {
    "contribution_rate": (0, 1),
    "fund_return": (-0.5, 0.5),
    "payroll_growth": (-0.5, 0.5),
    "payout_years": (1, 1000),
    "credited_rate": (-0.5, 0.5),
}
# Beyond this many payrolls, the difference of liability and reserve is lost in rounding.
_LARGEST_STOCK = 1e8


def evolve(
    years: ArrayLike,
    *,
    reserve: ArrayLike,
    liability: ArrayLike,
    contribution_rate: _Path,
    fund_return: _Path,
    payroll_growth: _Path,
    payout_years: _Path,
    credited_rate: _Path | None = None,
) -> dict[str, Array]:
    """The reserve and the liability of a partly funded scheme over time (eqs. 1 and 2).

    Rates are continuous. Each rate, and `payout_years`, is a constant or a function of the years since the start,
    looked at at least twice a year. A reserve below zero is a debt at the fund's return.

    Args:
        years: The rising times at which to report, in years from the start.
        reserve: The reserve in year 0, in years of payroll.
        liability: The liability in year 0, in years of payroll; no less than `reserve`.
        contribution_rate: Contributions as a share of payroll.
        fund_return: The yearly return on the reserve.
        payroll_growth: The yearly growth of the wage sum.
        payout_years: The liability over a year's pensions, in years: the paper's gamma times nu.
        credited_rate: The yearly interest on all rights. By default it follows condition (b).

    Returns:
        Arrays by name, with time on the first axis and then the axes of the arguments. `reserve`, `liability` and
        `unfunded_liability` (beta) are in years of current payroll. `cost_rate` and `required_rate`, the least
        contribution rate that meets condition (a), are shares of it. The last five arguments come back too, with
        `credited_rate` NaN once no liability is left.

    Example:
        >>> from pensionlab.theory import angrisani
        >>> rates = dict(contribution_rate=0.2, fund_return=0.03, payroll_growth=0.01, payout_years=30)
        >>> angrisani.evolve([0, 25, 50], reserve=1, liability=6, **rates)["reserve"].round(2).tolist()
        [1.0, 1.43, 1.73]
    """
    times = np.atleast_1d(checked("years", years, 0, 500))
    if times.ndim != 1 or not times.size or np.any(np.diff(times) <= 0):
        raise InputError("years: must be a rising list of times.")
    fund, debt = checked("reserve", reserve, 0, 1000), checked("liability", liability, 1e-6, 1000)
    if np.any(fund > debt):
        raise InputError("reserve: is above liability, which the theorem rules out. Lower it.")
    paths = {
        "contribution_rate": contribution_rate,
        "fund_return": fund_return,
        "payroll_growth": payroll_growth,
        "payout_years": payout_years,
    } | ({} if credited_rate is None else {"credited_rate": credited_rate})
    rates_at = _checked_paths(paths)
    fund, debt, *_ = np.broadcast_arrays(fund, debt, *rates_at(0).values())
    funds, debts = _integrated(np.array([fund, debt]), rates_at, times)

    rows = [rates_at(time) for time in times]
    rates = {
        name: np.array([np.broadcast_to(row[name], fund.shape) for row in rows]) for name in paths
    }
    return rates | {
        "credited_rate": _interest(funds, debts, rates) / np.where(debts > 0, debts, np.nan),
        "reserve": funds,
        "liability": debts,
        "unfunded_liability": debts - funds,
        "cost_rate": debts / rates["payout_years"],
        "required_rate": (debt - fund) / rates["payout_years"],
    }


def annual_credited_rate(
    *,
    reserve: ArrayLike,
    liability: ArrayLike,
    fund_return: ArrayLike,
    payroll_growth: ArrayLike,
    cash_flow: ArrayLike = 0,
    timing: Literal["start", "middle", "end"] = "end",
) -> Array:
    """The interest to credit on rights for one year, so that the unfunded liability grows exactly with payroll.

    This is condition (b) in yearly steps, which the paper does not give.

    Args:
        reserve: The opening reserve, in any unit of money.
        liability: The opening liability, in the same unit.
        fund_return: The year's effective return on the reserve.
        payroll_growth: The year's effective growth of the wage sum.
        cash_flow: The year's contributions less pensions, in the same unit of money.
        timing: When in the year `cash_flow` is paid: `"start"`, `"middle"` or `"end"`.

    Returns:
        The effective yearly rate.

    Example:
        >>> from pensionlab.theory import angrisani
        >>> rate = angrisani.annual_credited_rate(reserve=25, liability=100, fund_return=0.05, payroll_growth=0.01)
        >>> print(rate.round(4))
        0.02
    """
    one_of("timing", timing, ("start", "middle", "end"))
    fund, flow = checked("reserve", reserve), checked("cash_flow", cash_flow)
    debt = checked("liability", liability, 0, strict=True)
    earned = 1 + checked("fund_return", fund_return, -1, 2, strict=True)
    grown = 1 + checked("payroll_growth", payroll_growth, -1, 2, strict=True)
    owed = fund * earned + (debt - fund) * grown
    with np.errstate(divide="ignore", invalid="ignore"):
        if timing == "middle":
            closing = owed + flow * np.sqrt(earned)
            half_year = (np.sqrt(flow**2 + 4 * debt * closing) - flow) / (2 * debt)
            factor = np.where(closing > 0, half_year**2, np.nan)
        elif timing == "start":
            factor = np.where(debt + flow > 0, (owed + flow * earned) / (debt + flow), np.nan)
        else:
            factor = owed / debt + 0 * flow
    if not np.all(factor > 0):
        raise InputError("cash_flow and reserve: leave no liability to credit. Check their units.")
    return np.asarray(factor - 1)


def _checked_paths(paths: dict[str, _Path]) -> Callable[[float], dict[str, Array]]:
    fixed = {
        name: checked(name, path, *_LIMITS[name])
        for name, path in paths.items()
        if not callable(path)
    }
    moving = {name: path for name, path in paths.items() if callable(path)}
    return lambda time: (
        fixed | {name: checked(name, path(time), *_LIMITS[name]) for name, path in moving.items()}
    )


def _interest(fund: Array, debt: Array, rates: dict[str, Array]) -> Array:
    if "credited_rate" in rates:
        return rates["credited_rate"] * debt
    return rates["fund_return"] * fund + rates["payroll_growth"] * (debt - fund)


def _integrated(
    opening: Array, rates_at: Callable[[float], dict[str, Array]], times: Array
) -> Array:
    """The two stocks over payroll, with axes (stock, time, ...)."""
    from scipy.integrate import solve_ivp

    def slopes(time: float, stocks: Array) -> Array:
        (fund, debt), rates = stocks.reshape(opening.shape), rates_at(time)
        if np.abs(stocks).max() > _LARGEST_STOCK:
            raise ComputationError(
                f"By year {time:.0f} the reserve or the liability has grown beyond all measure "
                "against payroll. Look fewer years ahead, or bring the rates closer together."
            )
        cash_flow = rates["contribution_rate"] - debt / rates["payout_years"]
        gains = np.array([rates["fund_return"] * fund, _interest(fund, debt, rates)])
        return np.ravel(gains + cash_flow - rates["payroll_growth"] * np.array([fund, debt]))

    if times[-1] == 0:
        return opening[:, None]
    solution = solve_ivp(
        slopes, (0, times[-1]), opening.ravel(), t_eval=times, rtol=1e-10, atol=1e-13, max_step=0.5
    )
    if not solution.success:
        raise ComputationError("The paths change too abruptly to integrate. Smooth them.")
    return np.moveaxis(solution.y.reshape(*opening.shape, len(times)), -1, 1)
