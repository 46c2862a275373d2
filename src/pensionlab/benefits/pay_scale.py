"""The part of each person's pay that contributes, or that earns rights."""

from dataclasses import dataclass
from typing import Annotated, final

import numpy as np
from pydantic import AfterValidator

from pensionlab.core.arrays import Array, ratio
from pensionlab.core.lazy import lazy
from pensionlab.core.parameters import (
    NO_LIMIT,
    WAGES,
    Absent,
    Index,
    Schedule,
    Table,
    amount,
    constant,
    index,
    share,
)
from pensionlab.core.timeline import Outlook, Year


class Slice(Table):
    """A slice of pay, from the end of the one before it, and the weight that it has."""

    up_to: Annotated[Schedule | None, amount("Where it ends; left out in the last", NO_LIMIT)] = (
        None
    )
    weight: Annotated[Schedule, share("What it counts for", "factor", 0, 10, "year")]
    up_to_index: Annotated[
        Index | None, index("What up_to follows from the start year on"), Absent(WAGES)
    ] = None


def check_slices(slices: tuple[Slice, ...] | None) -> tuple[Slice, ...] | None:
    """Raise `ValueError` unless each slice ends above the one before it, in every year."""
    if slices is None:
        return None
    ends = [each.up_to for each in slices if each.up_to is not None]
    if not slices or any(each.up_to is None for each in slices[:-1]):
        raise ValueError(
            "needs up_to in all but the last, as in [{ up_to = 1, weight = 1 }, { weight = 0.5 }]."
        )
    years = [0, *(point for end in ends for point in end.points)]
    if (np.diff([end.at(years) for end in ends], axis=0) < 0).any() if ends else False:
        raise ValueError(
            "must be in rising order of up_to. Give where each ends, and not its width."
        )
    return slices


Slices = Annotated[tuple[Slice, ...] | None, AfterValidator(check_slices)]


def kinks(slices: tuple[Slice, ...], year: Year) -> list[tuple[Array, Array]]:
    """Limits and weights such that the weighted pay is the sum of `weight * min(pay, limit)`."""
    weights = [year.value(each.weight) for each in slices]
    found, last = [], np.zeros(1)
    for each, weight, following in zip(slices, weights, [*weights[1:], np.zeros(1)], strict=True):
        last = np.maximum(last, year.amount(each.up_to or constant(NO_LIMIT), each.up_to_index))
        found.append((last, weight - following))
    return found


_WHOLE = (Slice.model_construct(weight=constant(1)),)


@final
@dataclass(frozen=True)
class PayScale:
    """Counts the pay between a floor and a ceiling, with each slice at its weight."""

    ceiling: Schedule | None
    ceiling_index: Index | None
    floor: Schedule | None
    floor_index: Index | None
    slices: tuple[Slice, ...] | None

    def kinks(self, year: Year) -> list[tuple[Array, Array]]:
        """As the function `kinks`, in average wages."""
        found = kinks(self.slices or _WHOLE, year)
        if self.ceiling is not None:
            ceiling = year.amount(self.ceiling, self.ceiling_index)
            found = [(np.minimum(limit, ceiling), weight) for limit, weight in found]
        if self.floor is not None:
            floor = year.amount(self.floor, self.floor_index)
            found += [(np.minimum(limit, floor), -weight) for limit, weight in found]
        return found


@final
class CountedPay:
    """A scale in one world."""

    def __init__(self, scale: PayScale, outlook: Outlook) -> None:
        self.scale, self._outlook = scale, outlook
        indexes = (
            scale.ceiling_index,
            scale.floor_index,
            *(s.up_to_index for s in scale.slices or ()),
        )
        self._differs_by_path = any(indexes)

    def share(self, year: Year) -> Array:
        """The part of each group's earnings that counts, over work ages."""
        if self._differs_by_path and year.trail is not None:
            return self._share(year)
        return self._central[year.row]

    @lazy
    def _central(self) -> Array:
        return self._share(self._outlook)

    def _share(self, year: Year) -> Array:
        groups, pay = year.groups, self._outlook.pay[year.row]
        counted = sum(
            weight * groups.pay_up_to(ratio(limit, pay, otherwise=NO_LIMIT))
            for limit, weight in self.scale.kinks(year)
        )
        return np.maximum(counted / groups.mean_pay, 0)
