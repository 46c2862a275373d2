"""The economy's response to any run of cohort sizes, and to a change in funding."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pensionlab.core.arrays import Array
from pensionlab.core.spelling import one_of
from pensionlab.errors import ComputationError, InputError
from pensionlab.theory._numbers import checked
from pensionlab.theory.equilibrium._economy import Economy, prices, production
from pensionlab.theory.equilibrium._households import level_consumption
from pensionlab.theory.equilibrium._market import Market
from pensionlab.theory.equilibrium._solver import build_market, cleared_values
from pensionlab.theory.equilibrium._steady import SteadyState, lifetime_return, steady_state
from pensionlab.theory.knell import payg_returns

_LONGEST_SHOCK = 1000
# Cohorts are reported from this long before the first to meet the shock, and as long after it.
_SHOWN_BEYOND_LIFE = 40
# The window's ends must lie this near their steady states, and it is doubled until they do.
_AT_REST = 1e-6
_MARGINS_IN_LIVES = (4, 8, 16)


@dataclass(frozen=True)
class Path:
    """The economy's path through a shock, by year and by cohort.

    Quantities are net of productivity growth. Returns are effective yearly rates, and include it.

    Attributes:
        steady_state: The `SteadyState` before the shock.
        years: The years, which the next six arrays follow.
        workers: The number at work, where a cohort before the shock has size 1.
        asset_value: The price of all gold or land, or the capital stock, at the year's end.
        wage: The wage of one worker.
        output: The output of the whole economy.
        market_return: The return on the asset.
        payg_rate: The pay-as-you-go pillar's contribution rate, as a share of the wage.
        residual: The largest gap between demand and supply, as a share of the asset's value.
        cohorts: Each cohort's first year at work. The remaining arrays follow these.
        cohort_sizes: The cohort's size.
        irr: Its return on all that it gives up, the pillar included; NaN if it has none.
        payg_irr: Its return in a purely pay-as-you-go scheme with the asset stock held constant, as in the book.
        payg_irr_at_market_wages: The same at this path's wages. The two differ only with capital.
        welfare_change: Its gain over the first steady state, as a share of consumption.
        consumption: A household's consumption, as [cohort, age], with age counted from entry.
        holdings: The value of a household's assets at the year's end, as [cohort, age].
    """

    steady_state: SteadyState
    years: NDArray[np.int_]
    workers: Array
    asset_value: Array
    wage: Array
    output: Array
    market_return: Array
    payg_rate: Array
    residual: float
    cohorts: NDArray[np.int_]
    cohort_sizes: Array
    irr: Array
    payg_irr: Array
    payg_irr_at_market_wages: Array
    welfare_change: Array
    consumption: Array
    holdings: Array


def solve_path(
    economy: Economy,
    cohort_sizes: ArrayLike = (2.0, 1.0),
    *,
    news: str = "anticipated",
    payg_rates: ArrayLike | None = None,
    first_year: int = 0,
) -> Path:
    """The economy's equilibrium path after a change in cohort sizes or in its pay-as-you-go pillar.

    Args:
        economy: The `Economy`, which starts in its steady state.
        cohort_sizes: The sizes of the cohorts that start work from `first_year` on; by default one is doubled.
            Earlier cohorts have size 1, and later ones the last size given.
        news: `"anticipated"`, or `"surprise"` if nobody knows of either change before `first_year`.
        payg_rates: The pillar's contribution rates by year from `first_year`, as shares of the wage before `alpha`
            adjusts them. The last one stays. By default the economy's own rate holds.
        first_year: The label of the year in which the changes begin.

    Returns:
        A `Path`, with prices and wages by year, and returns and welfare by cohort.

    Raises:
        ComputationError: No equilibrium was found. A failed solve never returns a path.

    Example:
        >>> from pensionlab.theory import equilibrium
        >>> path = equilibrium.solve_path(equilibrium.Economy(asset="gold", behaviour="fixed"), [2, 1])
        >>> path.irr[path.cohorts == 0].round(4).item()  # the doubled cohort's return
        -0.0023
    """
    one_of("news", news, ("anticipated", "surprise"))
    sizes = _series("cohort_sizes", cohort_sizes, 1e-4, 1e4)
    rates = _series("payg_rates", economy.payg_rate if payg_rates is None else payg_rates, 0, 0.95)
    replace(economy, payg_rate=rates.max())  # refuses a pillar that leaves nothing to save
    first, life = steady_state(economy), economy._life
    foreseen = news == "anticipated" and economy.behaviour == "optimal"
    changing, shown = max(len(sizes), len(rates)), life + _SHOWN_BEYOND_LIFE

    def window(lead: int, length: int, surprise: bool) -> tuple[Market, Array]:
        """The market and the pillar's size, from `lead` years before the changes begin."""
        pillar = _over_window(rates, economy.payg_rate, lead, length)
        cohorts = _over_window(sizes, 1, lead, length)
        return build_market(economy, first, cohorts, pillar, surprise), pillar

    for lives in _MARGINS_IN_LIVES:
        margin = max(lives * life, lives * (shown + life) // 3)
        lead, length = margin if foreseen else 0, changing + margin
        market, pillar = window(lead, length, surprise=not foreseen)
        values = cleared_values(market, first, pillar, first_year - lead)
        gap = _gap_at_ends(market, values, foreseen)
        if gap < _AT_REST:
            break
    else:
        raise ComputationError(
            f"The economy does not settle: its residual against the steady state is still {gap:.3g} "
            f"in year {first_year + length}. Try a smaller shock, or a risk aversion nearer to 3."
        )

    # Extend a path that begins with the shock back over the steady years that are shown.
    back = max(shown - lead, 0)
    wider, _ = window(lead + back, length, surprise=False)
    values = np.concatenate([np.full(back, first.asset_value), values])
    consumption, holdings, _ = market.lives(values[back:])
    lifetimes = [
        np.vstack([np.tile(steady, (back, 1)), own])
        for steady, own in ((first.consumption, consumption), (first.holdings, holdings))
    ]
    rows = slice(lead + back - shown, lead + back + changing + shown - 1)
    return _measured(wider, first, values, lifetimes, rows, first_year - shown)


def _series(name: str, given: ArrayLike, low: float, high: float) -> Array:
    series = np.atleast_1d(checked(name, given, low, high))
    if series.ndim > 1 or not 0 < len(series) <= _LONGEST_SHOCK:
        raise InputError(f"{name}: must be one run of 1 to {_LONGEST_SHOCK} years.")
    return series


def _over_window(series: Array, before: float, lead: int, length: int) -> Array:
    return np.concatenate(
        [np.full(lead, before), series, np.full(length - len(series), series[-1])]
    )


def _gap_at_ends(market: Market, values: Array, foreseen: bool) -> float:
    """A fixed rule looks at no future price, so its window needs no particular length."""
    if market.economy.behaviour == "fixed":
        return 0.0
    life = market.economy._life
    early = np.abs(values[:life] / market.before - 1).max() if foreseen else 0.0
    return float(max(early, np.abs(values[-life:] / market.after - 1).max()))


def _measured(
    market: Market,
    first: SteadyState,
    values: Array,
    lifetimes: list[Array],
    rows: slice,
    year: int,
) -> Path:
    """`rows` are the window's years in which the cohorts shown start work; the first is `year`."""
    economy, life = market.economy, market.economy._life
    years = slice(rows.start + life, rows.stop + 2 * life - 1)
    opening, closing = (series[years] for series in market.values(values))
    workers, sizes = market.workers[years], market.sizes[years]
    wage, gross = prices(economy, opening, closing, workers)
    consumption, holdings = (
        each[rows.start + life - 1 : rows.stop + life - 1] for each in lifetimes
    )
    count = len(consumption)

    def payg(wages: Array) -> Array:
        later = np.pad(wages, (0, life - 1), mode="edge")
        returns = payg_returns(sizes, economy.working_years, life, economy.alpha, wages=later)
        return (1 + returns[:count]) * (1 + economy.wage_growth) - 1

    at_market_wages = payg(wage)
    constant_stock = production(economy, np.array(first.asset_value), workers)[1]
    return Path(
        steady_state=first,
        years=year + np.arange(len(wage)),
        workers=workers,
        asset_value=closing,
        wage=wage,
        output=production(economy, opening, workers)[0],
        market_return=gross * (1 + economy.wage_growth) - 1,
        payg_rate=market.payg_rate[years],
        residual=float(np.abs(market.summed(lifetimes[1]) / values - 1).max()),
        cohorts=year + np.arange(count),
        cohort_sizes=sizes[:count],
        irr=lifetime_return(
            economy, consumption, np.lib.stride_tricks.sliding_window_view(wage, life)
        ),
        payg_irr=payg(constant_stock) if economy.asset == "capital" else at_market_wages,
        payg_irr_at_market_wages=at_market_wages,
        welfare_change=level_consumption(economy, consumption) / first.welfare - 1,
        consumption=consumption,
        holdings=holdings,
    )
