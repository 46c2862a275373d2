"""The pensions of retired people side by side, for a means test or a count of the poor."""

import copy
from collections.abc import Iterable
from typing import Any

import numpy as np

from pensionlab.benefits.base import Book
from pensionlab.core.arrays import Array, ratio
from pensionlab.core.sampling import Samples
from pensionlab.core.timeline import Year

_IF_WIDOWED = np.array([0.0, 1.0])[:, None, None, None, None, None]
_ALL_INSURED = np.ones((2, 1))
_NONE = np.zeros((1,) * 7)


class Retirees:
    """Each pillar's pensions as [end, widowed, pension age, sex, kind, cell, path].

    Within a cell they are taken to run evenly from its first end to its last. Whether someone
    is widowed has no bearing on their own pension.

    Many paths of many cells would be slow. They are then `sampled`: the cells hold the mean over
    the paths, and each path's own figure is kept only for each group.
    """

    def __init__(self, year: Year, paid: Iterable[tuple[str, Book[Any], Array | float]]) -> None:
        """`paid` has each book with its pillar's name, and the part of it that is paid."""
        outlook, groups = year.outlook, year.outlook.groups
        self.groups, self.averaging = groups, groups.averaging
        many = year.trail is not None and year.trail.paths > 1
        self.sampled = many and groups.per_sex * outlook.record.kinds > 1
        self.pensions: dict[str, Array] = {}
        self._parts: list[tuple[str, Array, Array]] = []  # each book's pillar, ends and means
        self.widowed: Array | None = None
        inherited: list[tuple[str, Array]] = []
        for pillar, book, factor in paid:
            if (own := book.per_retiree(year)) is not None:
                each, spread = own[0] * factor, own[1]
                ends = self.in_cells(each)
                self.add(pillar, (ends if spread is None else ends * spread)[:, None], each)
            elif outlook.record.weights is not None and (share := book.widowed(year)) is not None:
                share = share[-len(year.retired) :]
                self.widowed = share if self.widowed is None else np.maximum(self.widowed, share)
                inherited.append((pillar, book.paid[-len(share) :] * factor))
        for pillar, amounts in inherited:
            assert self.widowed is not None
            each = ratio(amounts, year.people[year.ages.pension], otherwise=0)
            ends = self.in_cells(ratio(each, self.widowed, otherwise=0))
            self.add(pillar, ends[:, None] * _IF_WIDOWED, each)
        self.kinds = _ALL_INSURED
        if outlook.record.kinds > 1:
            self.kinds = outlook.record.weights  # type: ignore[assignment]
        elif outlook.coverage < 1:
            self.kinds = np.array([[outlook.coverage, 1 - outlook.coverage]] * 2)

    def typical(self, values: Array) -> Array:
        """What the cells hold of something that may differ by path."""
        return (
            values.mean(axis=-1, keepdims=True) if self.sampled and values.shape[-1] > 1 else values
        )

    def in_cells(self, by_group: Array) -> Array:
        return self.groups.in_cells(self.typical(by_group))[None]

    def add(self, pillar: str, ends: Array, mean: Array) -> None:
        known = self.pensions.get(pillar)
        self.pensions[pillar] = ends if known is None else known + ends
        if self.sampled:
            self._parts.append((pillar, ends, mean))

    def scale(self, pillar: str, factor: Array | float) -> None:
        if pillar in self.pensions and not isinstance(factor, float):
            self.pensions[pillar] = self.pensions[pillar] * self.typical(factor)
            self._parts = [
                (name, ends * self.typical(factor), mean * factor)
                if name == pillar
                else (name, ends, mean)
                for name, ends, mean in self._parts
            ]

    def total(self, pillars: Iterable[str] | None = None) -> Array:
        parts = [own for name, own in self.pensions.items() if pillars is None or name in pillars]
        return sum(parts[1:], parts[0]) if parts else _NONE

    def samples(self, pillars: Iterable[str] | None, size: Array) -> tuple[Samples, Array]:
        """A few sums of pensions that span the paths, each over `size`, and their ends in the cells."""
        parts = [part[1:] for part in self._parts if pillars is None or part[0] in pillars]
        scale = ratio(1, size, otherwise=0)
        means = [mean * scale for _, mean in parts]
        samples = Samples(sum(means[1:], means[0]) if means else scale)
        ends = _NONE + np.zeros(samples.points.shape[-1])
        for (own, mean), scaled in zip(parts, means, strict=True):
            along = samples.points if len(parts) == 1 else np.maximum(samples.along(scaled), 0)
            ends = ends + own * self.groups.in_cells(ratio(along, self.typical(mean), otherwise=0))
        return samples, ends

    def mean(self, cells: Array) -> Array:
        """From [widowed, pension age, sex, kind, cell, path] to [pension age, group, path]."""
        several = cells.shape[3] > 1
        cells = np.einsum("wasknp,sk->wasnp", cells, self.kinds) if several else cells[:, :, :, 0]
        if cells.shape[3] > 1:
            shape, by_path = cells.shape, cells.swapaxes(3, 4)
            means = by_path.reshape(-1, shape[3]) @ self.averaging
            cells = means.reshape(*shape[:3], shape[4], -1).swapaxes(3, 4)
        if cells.shape[2:4] != (2, self.groups.per_sex):
            cells = np.broadcast_to(
                cells, (*cells.shape[:2], 2, self.groups.per_sex, cells.shape[-1])
            )
        cells = cells.reshape(*cells.shape[:2], -1, cells.shape[-1])
        if len(cells) == 1 or self.widowed is None:
            return np.asarray(cells[0])
        return np.asarray(cells[0] + self.widowed * (cells[1] - cells[0]))

    def finer(self, parts: int) -> "Retirees":
        """A copy with each cell of pay cut into `parts`."""
        twin = copy.copy(self)
        twin.pensions = dict(self.pensions)
        if parts == 1 or self.groups.per_sex == 1:
            return twin
        steps = np.tile(np.arange(parts) / parts, len(self.averaging))
        places = np.array([steps, steps + 1 / parts])[:, None, None, None, None, :, None]
        for name, ends in self.pensions.items():
            low, rise = (each.repeat(parts, axis=-2) for each in (ends[0], ends[-1] - ends[0]))
            twin.pensions[name] = low + places * rise
        twin.averaging = np.repeat(self.averaging, parts, axis=0) / parts
        return twin
