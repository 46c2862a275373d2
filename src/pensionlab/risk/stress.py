"""Named stress tests."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import Role, Table, share, year

STRESSES = ("crash", "baby_bust", "longevity_jump", "lost_decade")
_DECADE = 10


class Stress(Table):
    """Stress tests. Each strikes in the year given, unforeseen, on the central path and on every random one."""

    crash: Annotated[
        int | None, year("When funds lose crash_size, and do not win it back"), Role.DATE
    ] = None
    crash_size: Annotated[float, share("The loss", high=0.99)] = 0.3
    baby_bust: Annotated[
        int | None, year("From when fertility is lower by baby_bust_size"), Role.DATE
    ] = None
    baby_bust_size: Annotated[float, share("The fall", high=0.9)] = 0.25
    longevity_jump: Annotated[
        int | None, year("From when death rates are lower by longevity_jump_size"), Role.DATE
    ] = None
    longevity_jump_size: Annotated[float, share("The fall at 65", high=0.8)] = 0.25
    lost_decade: Annotated[
        int | None, year("First of ten years without real wage growth"), Role.DATE
    ] = None

    @model_validator(mode="after")
    def _sizes_need_years(self) -> Self:
        for name in STRESSES[:-1]:
            if getattr(self, name) is None:
                self._refuse_idle(
                    (f"{name}_size",), f"without {name}. Add the year in which it strikes."
                )
        return self

    @property
    def years(self) -> dict[str, int]:
        return {name: when for name in STRESSES if (when := getattr(self, name)) is not None}

    def shocks(self, years: Array, wage_growth: Array) -> dict[str, Array]:
        """In logs, by source. `years` and the expected `wage_growth` factors are [year, 1]."""
        found = {}
        if self.crash is not None:
            found["returns"] = (years == self.crash) * np.log1p(-self.crash_size)
        if self.baby_bust is not None:
            found["fertility"] = (years >= self.baby_bust) * np.log1p(-self.baby_bust_size)
        if self.longevity_jump is not None:
            found["mortality"] = (years >= self.longevity_jump) * np.log1p(
                -self.longevity_jump_size
            )
        if self.lost_decade is not None:
            lost = (years >= self.lost_decade) & (years < self.lost_decade + _DECADE)
            found["wages"] = lost * -np.maximum(np.log(wage_growth), 0)
        return found
