"""A pillar's rights, valued on one basis."""

from collections.abc import Iterator
from typing import Protocol

from pensionlab.benefits.base import NOTHING, BenefitRule, Book, Books, Values
from pensionlab.core.arrays import Array, total
from pensionlab.core.timeline import Outlook, Year

Tables = tuple[Array, dict[str, Values]]  # the yearly discount factor, and each book's values


class Valued(Protocol):
    """What a valuation reads of a pillar."""

    outlook: Outlook
    books: dict[str, Book[BenefitRule]]
    rates: Array  # [year, 1, 1, 1]: the scheduled contribution rate
    fit: Array | None  # a lasting factor on new rights


def tables_of(books: Books, discount: Array, book_values: bool) -> Tables:
    """With `book_values`, notional accounts count at their book value."""
    found = {
        key: values
        for key, book in books.items()
        if (values := (book_values and book.book_values()) or book.values(discount))
    }
    for book in books.values():
        for key, extra in book.reversions(discount, books).items():
            found[key] = found[key] + extra if key in found else extra
    return discount, found


class Valuation:
    """What a pillar holds and earns, at those values."""

    def __init__(self, pillar: Valued, discount: Array, values: dict[str, Values]) -> None:
        self.pillar, self.books, self.discount, self.values = pillar, pillar.books, discount, values

    def accrued(self, year: Year) -> tuple[Array, Array]:
        working = retired = NOTHING
        for key, values in self.values.items():
            rights, pensions = self.books[key].holdings(year)
            working = working + year.total_at(rights, values.rights, year.ages.work)
            retired = retired + year.total_at(pensions, values.pensions, year.ages.pension)
        return working, retired

    def _earned_by_age(self, key: str, year: Year) -> Array:
        rights = self.books[key].new_rights(year, self.pillar.rates[year.row])
        rights = rights if self.pillar.fit is None else rights * self.pillar.fit
        return rights * year.read(self.values[key].rights, year.ages.work)

    def earned(self, year: Year) -> Array:
        return sum((total(self._earned_by_age(key, year)) for key in self.values), NOTHING)

    def expected_accruals(self) -> Iterator[tuple[Array, Array]]:
        for key in self.values:
            yield self._earned_by_age(key, self.pillar.outlook), self.books[key].accruing

    def unreserved(self) -> Array:
        books = (book for key, book in self.books.items() if key not in self.values)
        return sum((total(book.paid) for book in books), NOTHING)
