"""The year in which a reform takes effect: each pillar's books and reserve pass to the new law."""

from collections.abc import Sequence

from pensionlab.benefits.base import BenefitRule, Book
from pensionlab.benefits.service import Service
from pensionlab.core.timeline import Year
from pensionlab.engine.pillar import RunningPillar
from pensionlab.scenario.model import Amended


class Succession:
    """The pillars of the reformed law, ready to take over from the baseline's."""

    def __init__(self, law: Amended, careers: Service, before: Sequence[RunningPillar]) -> None:
        outlook = careers.outlook
        self.row = law.enacted - int(outlook.years[0])
        # The start year's pensions are observed, so a reform of that year finds them already due.
        self.pensions_due = self.row == outlook.start_row
        if before[0].outlook is not outlook:  # what the old law gave, on the new world's careers
            before = [RunningPillar(law.before, each.name, careers) for each in before]
        earlier = {pillar.name: pillar.books for pillar in before}
        self.pillars = [RunningPillar(law, name, careers, before) for name in law.pillars]
        self._sources = {switch.to: switch.source for switch in law.switches}
        for pillar in self.pillars:
            for key, book in pillar.books.items():
                if (old := earlier.get(pillar.name, {}).get(key)) is None:
                    self._catch_up(pillar, book)
                else:
                    book.succeed(old, self.row)

    def _catch_up(self, pillar: RunningPillar, book: Book[BenefitRule]) -> None:
        """A new benefit for residents counts the years that they have lived here."""
        outlook = pillar.outlook
        for year in map(outlook.year, range(min(book.first_row, outlook.start_row), self.row)):
            book.advance(year, {})
            book.accrue(year, pillar.rates[year.row], None)
        if self.pensions_due:
            book.advance(outlook.year(self.row), {})

    def taking_over(self, earlier: list[RunningPillar], year: Year) -> list[RunningPillar]:
        """From pillars that have closed last year, or whose start-year pensions are due."""
        known, pillars = {pillar.name: pillar for pillar in earlier}, []
        for fresh in self.pillars:
            old = known.get(fresh.name)
            pillars.append(pillar := fresh.holding(old.saved()) if old else fresh.snapshot())
            if not old and (source := known.get(self._sources.get(pillar.name, ""))):
                pillar.take_terms(source)
            if self.pensions_due:
                pillar.lapse(year)
        return pillars
