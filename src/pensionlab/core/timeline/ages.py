"""The bands of age in which people work, retire and draw pensions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pensionlab.core.arrays import Array


@dataclass(frozen=True)
class Ages:
    """Ledgers hold only the ages at which they can be non-zero, which halves their cost."""

    entry: int
    first_pension: int  # nobody retires younger
    last_retirement: int  # everyone has retired at this age
    count: int
    career: int  # years from entry to the first retirements that the scenario schedules
    groups: int = 2  # of each cohort

    @cached_property
    def work(self) -> slice:
        return slice(self.entry, self.last_retirement + 1)

    @cached_property
    def adult(self) -> slice:
        return slice(self.entry, self.count)

    @cached_property
    def pension(self) -> slice:
        return slice(self.first_pension, self.count)

    @cached_property
    def retiring(self) -> slice:
        return slice(self.first_pension, self.last_retirement + 1)

    @cached_property
    def retiring_in_work(self) -> slice:
        """Where the retiring ages lie in an array over `work`."""
        return slice(self.first_pension - self.entry, None)

    @cached_property
    def retiring_in_pension(self) -> slice:
        """Where the retiring ages lie in an array over `pension`."""
        return slice(0, self.last_retirement + 1 - self.first_pension)

    def of(self, band: slice) -> Array:
        """The ages of a band as [age, 1, 1]."""
        return np.arange(band.start, band.stop, dtype=float)[:, None, None]

    def zeros(self, band: slice) -> Array:
        return np.zeros((band.stop - band.start, self.groups, 1))

    def padded(self, cells: Array, band: slice) -> Array:
        """[..., age in band, group, path] spread over all ages."""
        out = np.zeros((*cells.shape[:-3], self.count, *cells.shape[-2:]))
        out[..., band, :, :] = cells
        return out
