"""The economy's parameters, and the prices that its firms and its asset market set."""

from dataclasses import dataclass

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.core.spelling import one_of
from pensionlab.errors import InputError
from pensionlab.theory._numbers import checked

_RANGES = {
    "working_years": (1, 100),
    "retired_years": (1, 100),
    "wage_growth": (-0.05, 0.1),
    "contribution_rate": (0.001, 0.95),
    "mu": (0.5, 2),
    "risk_aversion": (0.1, 50),
    "discount_factor": (0.1, 1.1),
    "land_share": (0.01, 0.9),
    "depreciation": (0, 1),
    "owner_discount_factor": (0.1, 1),
    "payg_rate": (0, 0.95),
    "alpha": (0, 1),
}


@dataclass(frozen=True, kw_only=True)
class Economy:
    """The parameters of the economy: its households, firms and pay-as-you-go pillar. The defaults are the book's.

    Attributes:
        asset: The one asset in which households save: `"gold"`, `"land"` or `"capital"`.
        behaviour: `"optimal"` households maximise eq. 3.7. `"fixed"` ones save `contribution_rate` less `payg_rate`
            of their wage, and draw it down by eq. 3.22.
        working_years: The whole years from entry to retirement.
        retired_years: The whole years from retirement to death.
        wage_growth: The effective yearly growth of productivity.
        contribution_rate: The share of the wage that fixed households save or pay to the pillar.
        mu: The pace at which fixed households draw down: 1 spreads the balance evenly, and above 1 is faster.
        risk_aversion: The coefficient of relative risk aversion; 1 is log utility.
        discount_factor: The weight of a year's utility against the year before.
        capital_share: Capital's share of output; by default 1/3 with capital as the asset, and else 0. Beside gold
            or land it belongs to the risk-neutral owners of section 3.2.2.
        land_share: Land's share of output, with land as the asset.
        depreciation: The share of capital that wears out each year.
        owner_discount_factor: The yearly discount factor of those owners of capital.
        payg_rate: The contribution rate of a pay-as-you-go pillar beside saving, as a share of the wage.
        alpha: The share of a gap in that pillar that pensions bear; contributions bear the rest.
    """

    asset: str = "capital"
    behaviour: str = "optimal"
    working_years: int = 45
    retired_years: int = 15
    wage_growth: float = 0.0
    contribution_rate: float = 0.25
    mu: float = 1.0
    risk_aversion: float = 3.0
    discount_factor: float = 0.97
    capital_share: float | None = None
    land_share: float = 1 / 3
    depreciation: float = 0.05
    owner_discount_factor: float = 0.97
    payg_rate: float = 0.0
    alpha: float = 1.0

    def __post_init__(self) -> None:
        one_of("asset", self.asset, ("gold", "land", "capital"))
        one_of("behaviour", self.behaviour, ("fixed", "optimal"))
        for name, limits in _RANGES.items():
            if checked(name, getattr(self, name), *limits).ndim:
                raise InputError(f"{name}: must be one number.")
        for name in ("working_years", "retired_years"):
            if getattr(self, name) % 1:
                raise InputError(f"{name}: must be a whole number of years.")
            object.__setattr__(self, name, int(getattr(self, name)))
        checked(
            "capital_share", self._capital, 0.01 if self.asset == "capital" else 0, 0.9 - self._land
        )
        if self.behaviour == "fixed" and self.payg_rate >= self.contribution_rate:
            raise InputError(
                f"payg_rate: {self.payg_rate:g} leaves nothing of contribution_rate "
                f"({self.contribution_rate:g}) to save. Lower it, or raise contribution_rate."
            )
        if self._payout.max() > 1:
            raise InputError(
                f"mu: {self.mu:g} would pay out more than the whole balance. Lower it."
            )
        if self.asset != "capital" and self._capital and self._owners_rent <= 0:
            raise InputError("owner_discount_factor: with no depreciation it must be below 1.")

    @property
    def _life(self) -> int:
        return self.working_years + self.retired_years

    @property
    def _capital(self) -> float:
        if self.capital_share is None:
            return 1 / 3 if self.asset == "capital" else 0.0
        return self.capital_share

    @property
    def _land(self) -> float:
        return self.land_share if self.asset == "land" else 0.0

    @property
    def _owners_rent(self) -> float:
        """Eq. 3.11."""
        return 1 / self.owner_discount_factor - 1 + self.depreciation

    @property
    def _payout(self) -> Array:
        """The share of the balance that the fixed rule pays out at each age (eq. 3.22)."""
        left = np.arange(self._life, 0, -1.0)
        return np.where(left <= self.retired_years, self.mu ** (left - 1) / left, 0.0)


def production(economy: Economy, opening: Array, workers: Array) -> tuple[Array, Array, Array]:
    """Output, the wage, and the asset's income after depreciation, given last year's asset value."""
    capital, land = economy._capital, economy._land
    if economy.asset == "capital":
        stock = opening / (1 + economy.wage_growth)
        output = stock**capital * workers ** (1 - capital)
        income = capital * output - economy.depreciation * stock
    else:
        level = (capital / economy._owners_rent) ** (capital / (1 - capital)) if capital else 1.0
        output = level * workers ** (1 - land / (1 - capital)) + 0 * opening  # eq. 3.12
        income = land * output
    return output, (1 - capital - land) * output / workers, income


def prices(economy: Economy, opening: Array, closing: Array, workers: Array) -> tuple[Array, Array]:
    """The wage, and the gross return net of productivity growth, between two asset values."""
    _, wage, income = production(economy, opening, workers)
    resale = opening / (1 + economy.wage_growth) if economy.asset == "capital" else closing
    return wage, (resale + income) / opening
