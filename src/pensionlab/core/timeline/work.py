"""The working lives on which benefit formulas are worked out."""

from collections.abc import Callable
from dataclasses import dataclass

from pensionlab.core.arrays import Array


@dataclass(frozen=True)
class WorkRecord:
    """What one person who has not retired does in a year, as [year, work age, sex, kind].

    In a population the kinds are classes of attachment to insured work, and there is just one
    unless attachment differs. For single careers each kind is a person.
    """

    at_work: Array  # the part of the year
    insured: Callable[[], Array | float]  # the chance that such work is insured
    pay: Array  # [work age, sex, kind]: relative, at a lifetime pay of 1
    weights: Array | None  # [sex, kind]: shares of people; None for single careers
    idle: Array | None = None  # the part of the year in a gap, if not all the rest of it
    pay_in_wages: bool = False  # or else in the year's `pay_unit`

    @property
    def kinds(self) -> int:
        """Of a population."""
        return 1 if self.weights is None else self.weights.shape[1]
