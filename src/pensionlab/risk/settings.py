"""The `[risk]` table, and the shocks that it describes."""

from itertools import combinations
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import KeyProblem, Needs, Number, Schedule, Table, share
from pensionlab.risk.draws import Draws, persistent
from pensionlab.risk.history import MarketHistory
from pensionlab.risk.mortality import LeeCarter
from pensionlab.risk.stress import Stress

SOURCES = ("mortality", "fertility", "migration", "wages", "returns")
_MARKETS = ("wage", "inflation", "equity", "bond")


def _volatility(what: str, high: float, unit: str = "log change") -> Number:
    return share(f"Standard deviation of a year's new shock to {what}", unit, 0, high)


def _persistence(what: str) -> Number:
    return share(f"Part of last year's shock to {what} that remains", low=-0.9)


def _correlation(what: str) -> Number:
    return share(f"Between new shocks to {what}", "correlation", -1, 1)


class RiskSettings(Table):
    """Random shocks, which apply when paths are asked for. Every default is our assumption; see [risk](risk.md)."""

    scale: Annotated[float, share("Multiplies every standard deviation", "factor", 0, 5)] = 1.0
    mortality_volatility: Annotated[float, _volatility("death rates", 0.2)] = 0.015
    mortality_trend_uncertainty: Annotated[
        float, share("Standard deviation of their lasting drift", "a year", 0, 0.02)
    ] = 0.002
    mortality_loading: Annotated[
        Schedule, Number("How strongly each age's death rate follows", "factor", -3, 5, "age")
    ] = Schedule((20, 65, 100, 110), (1.5, 1.0, 0.3, 0.1))
    fertility_volatility: Annotated[float, _volatility("fertility", 0.2)] = 0.03
    fertility_persistence: Annotated[float, _persistence("fertility")] = 0.97
    migration_volatility: Annotated[
        float, _volatility("net migration", 0.01, "share of people")
    ] = 0.0015
    migration_persistence: Annotated[float, _persistence("migration")] = 0.7
    wage_volatility: Annotated[float, _volatility("real wage growth", 0.2)] = 0.012
    wage_persistence: Annotated[float, _persistence("wage growth")] = 0.3
    inflation_volatility: Annotated[float, _volatility("inflation", 0.2)] = 0.012
    inflation_persistence: Annotated[float, _persistence("inflation")] = 0.7
    equity_volatility: Annotated[float, _volatility("real equity returns", 0.6)] = 0.17
    equity_persistence: Annotated[float, _persistence("equity returns")] = 0.0
    bond_volatility: Annotated[float, _volatility("real bond returns", 0.6)] = 0.07
    bond_persistence: Annotated[float, _persistence("bond returns")] = 0.2
    equity_share: Annotated[
        float, share("Equities in all funds; it sets their risk, and fund_return their median")
    ] = 0.5
    return_uncertainty: Annotated[
        float, share("Standard deviation of the lasting return", "a year", 0, 0.05)
    ] = 0.005
    wage_inflation_correlation: Annotated[float, _correlation("wages and inflation")] = -0.2
    wage_equity_correlation: Annotated[float, _correlation("wages and equities")] = 0.15
    wage_bond_correlation: Annotated[float, _correlation("wages and bonds")] = 0.1
    inflation_equity_correlation: Annotated[float, _correlation("inflation and equities")] = -0.2
    inflation_bond_correlation: Annotated[float, _correlation("inflation and bonds")] = -0.5
    equity_bond_correlation: Annotated[float, _correlation("equities and bonds")] = 0.2
    market_history: MarketHistory | None = None
    block_years: Annotated[
        int,
        Number("Length of each run drawn from it", "years", 1, 20, whole=True),
        Needs("market_history"),
    ] = 5
    stress: Stress = Field(default_factory=Stress)

    @model_validator(mode="after")
    def _correlations_are_possible(self) -> Self:
        if np.linalg.eigvalsh(self._correlations()).min() < -1e-12:
            changed = [
                key for key in self.known_keys() if "correlation" in key and self.changed(key)
            ]
            raise KeyProblem(
                changed[0], "contradicts the other correlations. Move them nearer to 0."
            )
        return self

    @model_validator(mode="after")
    def _history_replaces_the_model(self) -> Self:
        if self.market_history is None:
            return self
        drawn = self.market_history.series
        keys = (
            key
            for key in self.known_keys()
            if key.endswith(("volatility", "persistence", "correlation"))
        )
        self.refuse(
            tuple(key for key in keys if set(key.split("_")) & set(drawn)), "beside market_history."
        )
        return self

    def _correlations(self) -> Array:
        matrix = np.eye(len(_MARKETS))
        for (row, first), (column, second) in combinations(enumerate(_MARKETS), 2):
            matrix[row, column] = matrix[column, row] = getattr(
                self, f"{first}_{second}_correlation"
            )
        return matrix

    def mortality(self) -> LeeCarter:
        sizes = (
            self.scale * self.mortality_volatility,
            self.scale * self.mortality_trend_uncertainty,
        )
        return LeeCarter(self.mortality_loading, *sizes)

    def shocks(self, draws: Draws, sources: tuple[str, ...]) -> dict[str, Array]:
        """Those of `sources` that are not zero. Inflation goes with wages."""
        found = {"mortality": self.mortality().shocks(draws)} if "mortality" in sources else {}
        for name in (source for source in ("fertility", "migration") if source in sources):
            innovations = self.scale * getattr(self, f"{name}_volatility") * draws.yearly(name)
            found[name] = persistent(innovations, getattr(self, f"{name}_persistence"))
        wages, inflation, equities, bonds = self.scale * self._markets(draws).swapaxes(0, 1)
        # Shocks to the log return have a median of zero, so fund_return is the compound median.
        returns = self.equity_share * equities + (1 - self.equity_share) * bonds
        returns[1:] += self.scale * self.return_uncertainty * draws.lasting("mean return")
        found |= {"wages": wages, "inflation": inflation, "returns": returns}
        wanted = {*sources, "inflation"} if "wages" in sources else set(sources)
        return {name: shock for name, shock in found.items() if name in wanted and shock.any()}

    def _markets(self, draws: Draws) -> Array:
        """[year, market, path]."""
        values, vectors = np.linalg.eigh(self._correlations())
        root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
        volatility, persistence = (
            np.array([[getattr(self, f"{market}_{key}")] for market in _MARKETS])
            for key in ("volatility", "persistence")
        )
        shocks = persistent(
            volatility * (root @ draws.yearly("markets", len(_MARKETS))), persistence
        )
        if self.market_history is not None:
            for market, drawn in self.market_history.shocks(draws, self.block_years).items():
                shocks[:, _MARKETS.index(market)] = drawn
        return shocks
