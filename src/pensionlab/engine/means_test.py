"""What needs each person's pensions from all pillars together: minimums, and the count of the poor."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from pensionlab.benefits.base import Book
from pensionlab.benefits.retirees import Retirees
from pensionlab.core.arrays import Array, share_above
from pensionlab.core.timeline import Year
from pensionlab.engine.pillar import RunningPillar
from pensionlab.financing.base import Settlement

Factors = Mapping[str, Array | float]  # by pillar: the part of its promised pensions that it pays
_FINER = 5  # a minimum bends a cell's pensions, which a count of the poor must follow closely


def retirees_of(pillars: Sequence[RunningPillar], year: Year, factors: Factors) -> Retirees:
    def paid() -> Iterator[tuple[str, Book[Any], Array | float]]:
        for pillar in pillars:
            for key, book in pillar.books.items():
                if book.first_row <= year.row or book.paid.any():  # type: ignore[operator]
                    factor = 1.0 if key in pillar.funded else factors.get(pillar.name, 1.0)
                    yield pillar.name, book, factor

    return Retirees(year, paid())


def top_up(pillars: Sequence[RunningPillar], year: Year, factors: Factors) -> None:
    """Set every minimum, in the order of the scenario."""
    if any(pillar.minimums for pillar in pillars):
        retirees = retirees_of(pillars, year, factors)
        for pillar in pillars:
            for book in pillar.minimums:
                book.top_up(year, retirees, pillar.name)


def settled(
    pillars: Sequence[RunningPillar], year: Year, settle: Callable[[RunningPillar], Settlement]
) -> list[Settlement]:
    """Settle the pillars that have no minimum first, so that a minimum tests what those really pay."""
    done = {pillar.name: settle(pillar) for pillar in pillars if not pillar.minimums}
    if len(done) < len(pillars):
        retirees = retirees_of(
            pillars, year, {name: own.benefit_factor for name, own in done.items()}
        )
        for pillar in (pillar for pillar in pillars if pillar.minimums):
            for book in pillar.minimums:
                book.top_up(year, retirees, pillar.name)
            done[pillar.name] = settle(pillar)
            retirees.scale(pillar.name, done[pillar.name].benefit_factor)
    return [done[pillar.name] for pillar in pillars]


def share_poor(
    pillars: Sequence[RunningPillar], year: Year, factors: Factors, line: float
) -> Array:
    """Of retired residents, those whose pensions together are below `line` times the average wage.

    Those who take up a rarer minimum are taken to claim all the commoner ones too.
    """
    first = {pillar.name: factors[pillar.name] for pillar in pillars if not pillar.minimums}
    own = retirees_of(pillars, year, first)
    take_ups = {book: book.take_up(year).item() for pillar in pillars for book in pillar.minimums}
    poor, counted = np.zeros((1, 1, 1)), 0.0
    for share in sorted({1.0, *take_ups.values()} - {0.0}):
        retirees = own.finer(_FINER if take_ups and year.outlook.record.kinds == 1 else 1)
        for pillar in (pillar for pillar in pillars if pillar.minimums):
            for book in (book for book in pillar.minimums if take_ups[book] >= share):
                book.grant(year, retirees, pillar.name)
            retirees.scale(pillar.name, factors[pillar.name])
        ends = retirees.total()
        enough = share_above(ends[0], ends[-1], line * (1 - 1e-9) * year.wage)
        poor, counted = poor + (share - counted) * (1 - retirees.mean(enough)), share
    retired = year.people[year.ages.pension] * year.retired
    everyone = float(retired.sum())
    share = round(float((retired * poor).sum()) / everyone, 12) + 0.0 if everyone else np.nan
    return np.full((1, 1, 1), share)
