"""A population from the user's tables, each of which replaces that part of a bundled country."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.demography import national
from pensionlab.demography.columns import span_text
from pensionlab.demography.countries import FIRST_YEAR, LAST_YEAR, CountryTables
from pensionlab.demography.own import rates as own_rates
from pensionlab.demography.own.completion import Components, along_cohorts, backward, forward
from pensionlab.demography.own.counts import Counts, counts
from pensionlab.demography.own.migration import Migration, migration
from pensionlab.demography.plausibility import doubts
from pensionlab.demography.population import Population
from pensionlab.errors import InputError
from pensionlab.readers.memory import Reading
from pensionlab.readers.request import Kind, Tidy

_BOYS_PER_GIRL = 1.05
_SAME_SIZE = 0.05  # a smaller gap between the user's total and the country's goes unmentioned
_FAR_YEARS = 6
_STALE_YEARS = 10
_OLD_AGE = 70
_LIKELY_MIGRATION = 0.05
_LIKELY_OLD_MIGRATION = 0.003  # net, as a yearly share of the old


Source = Reading[dict[Kind, Tidy]]


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Name the file or key in any error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


class _Assembly:
    """The assembly of a population from files. Its steps share the years, the country and the assumptions made."""

    def __init__(
        self,
        files: Mapping[str, Sequence[Source]],
        country: CountryTables | None,
        years: Array,
        start: int,
    ) -> None:
        self.files, self.tables, self.years, self.start = files, country, years, start
        self.country: Population | None = None
        if country is not None:
            bundled = national.from_country(country)
            self.country = national.extended(bundled, int(years[0]), int(years[-1]))
        self.said: list[str] = []
        self.doubts: list[str] = []
        boys = _BOYS_PER_GIRL if country is None else country.boys_per_girl
        self.sexes = np.array([1, boys]) / (1 + boys)
        self.death_rates = self._death_rates()
        self.survival = national.survival_from_rates(self.death_rates)

    @contextmanager
    def _part(self, part: str) -> Iterator[list[str]]:
        """Put the key and its files before any error, and before what is noted."""
        sources = self.files[part]
        heading = f"population.files.{part} ({', '.join(source.name for source in sources)})"
        notes = [n for source in sources for t in source.value.values() for n in t.assumptions]
        with about(heading):
            yield notes
        self.said.append(f"{heading}: {' '.join(dict.fromkeys(notes))}")
        self.doubts += [
            f"{heading}: {doubt}" for doubt in doubts([each.value for each in sources], part)
        ]

    def _held(self, kind: Kind) -> list[Tidy]:
        return [source.value[kind] for source in self.files[kind]]

    def _death_rates(self) -> Array:
        rows = np.clip(self.years, FIRST_YEAR, LAST_YEAR).astype(int) - FIRST_YEAR
        usual = None if self.tables is None else self.tables.death_rates[rows].swapaxes(1, 2)
        if "mortality" not in self.files:
            assert usual is not None
            return np.asarray(usual)
        with self._part("mortality") as notes:
            tables = [source.value for source in self.files["mortality"]]
            return own_rates.death_rates(tables, self.years, self.start, usual, notes)

    def counts(self) -> Counts:
        if "population" not in self.files:
            assert self.country is not None
            self.said.append(
                f"The population of {self.start} is the country's. Other years follow from it by "
                "births, deaths and migration."
            )
            return Counts({self.start: self.country.people[self.row(self.start), ..., 0]})
        guide = self.sexes * np.cumprod(self.survival, axis=1)
        guide = guide if self.country is None else self.country.people[..., 0]
        with self._part("population") as notes:
            tables = self._held("population")
            found = counts(tables, self.years, self.start, np.maximum(guide, 1e-100), notes)
            notes.extend(self._coverage(list(found.people)))
            return found

    def _coverage(self, known: list[int]) -> Iterator[str]:
        past = "with no migration" if self.country is None else "with the country's migration"
        yield f"Before {known[0]}, its cohorts are traced back by the death rates, {past}."
        if len(known) <= known[-1] - known[0]:
            yield "Years between the counts follow the cohorts."
        if known[-1] > self.start:
            yield (
                f"It is kept for {span_text(known)}, where births follow from its infants and "
                "migration is what deaths leave unexplained."
            )
        yield f"After {known[-1]}, it is projected by cohort components."
        if not known[0] - _FAR_YEARS < self.start < known[-1] + _FAR_YEARS:
            yield f"The start year, {self.start}, is far from any count, so its people are rough."

    def row(self, year: int) -> int:
        return year - int(self.years[0])

    def components(self, known: Counts) -> Components:
        fertility = self._fertility(known)
        newborn = np.tile(self.sexes, (len(self.years), 1))
        if self.country is not None and "fertility" not in self.files:
            newborn = self.country.newborn[..., 0]
        return Components(self.survival, fertility, newborn, self._migration(known))

    def _fertility(self, known: Counts) -> Array:
        usual = None if self.country is None else self.country.fertility
        if "fertility" in self.files:
            with self._part("fertility") as notes:
                if self.country is None:
                    notes.append(f"{_BOYS_PER_GIRL} boys are born for each girl.")
                notes.extend(self._overruled(known))
                tables = self._held("fertility")
                return own_rates.fertility(tables, self.years, self.start, usual, notes)
        if usual is not None:
            return usual
        last = max(known.people)
        if last <= self.start + known.in_january or len(known.people) == 1:
            raise InputError(
                f"population.files.fertility: is missing, and is needed to project from {last}. "
                "Add a file of birth rates, or population.country."
            )
        self.said.append(
            "With no fertility file or country, mothers' ages are spread around 30, and the "
            f"fertility that the infants of {last} imply holds from then on."
        )
        shape = own_rates.usual_fertility()
        implied = [
            ratio((people[0] / self.survival[self.row(year), 0]).sum(), shape @ people[:, 0], 0)
            for year, people in known.people.items()
        ]
        return np.outer(np.interp(self.years, list(known.people), implied), shape)

    def _overruled(self, known: Counts) -> list[str]:
        last = max(known.people)
        said = f"The population file decides the totals up to {last}, so this acts only later."
        return [said] if last > self.start else []

    def _migration(self, known: Counts) -> Migration:
        last, usual = max(known.people), None
        if self.country is not None:
            size = known.people[last].sum() / self.country.people[self.row(last)].sum()
            people = self.country.people[..., 0]
            usual = Migration(
                1 - self.country.staying[..., 0],
                size * self.country.arriving[..., 0],
                size * (people - national.survivors(people, self.country.survival[..., 0])),
            )
            if abs(size - 1) > _SAME_SIZE:
                self.said.append(
                    f"The file's population of {last} is {size:.3g} times the country's, whose "
                    "migration is scaled to match. If that is a surprise, check the file's `unit`."
                )
        if "migration" in self.files:
            with self._part("migration") as notes:
                notes.extend(self._overruled(known))
                return migration(self._held("migration"), self.years, self.start, usual, notes)
        if usual is not None:
            return usual
        self.said.append(
            "With no migration file or country, there is no migration."
            if len(known.people) == 1
            else f"With no migration file or country, migration after {last} is the mean of what "
            "deaths leave unexplained under age 80, in the last ten years of counts at most."
        )
        return Migration(np.zeros(self.survival.shape), np.zeros(self.survival.shape))

    def people(self, known: Counts, components: Components) -> Array:
        residual = self.country is None and "migration" not in self.files
        by_row = {self.row(year): people for year, people in known.people.items()}
        people = forward(by_row, components, residual=residual)
        if known.in_january:
            by_row = {row: (people[row] + people[row + 1]) / 2 for row in by_row}
            people = forward(by_row, components, residual=residual)
        first = min(by_row)
        people[:first] = self._past(people[first], first)
        if (empty := self.years[~people.any(axis=(1, 2))]).size:
            raise InputError(
                f"population.files: nobody is alive in {empty[0]:.0f}. Check that the population "
                "and the migration are in the same `unit`, and that there are people aged 70 to 89."
            )
        self._check_deaths(people, first, max(by_row))
        self._check_migrants(people, components.migration)
        self._check_emigration(people, components.migration, max(by_row))
        return people

    def _check_deaths(self, people: Array, first: int, last: int) -> None:
        """Death rates that do not belong to the counts show as migration of the old."""
        rows = slice(max(first, min(last, self.row(self.start)) - _STALE_YEARS), last + 1)
        expected = national.survivors(people[rows], self.survival[rows])[1:, _OLD_AGE:].sum()
        gap = float(ratio(people[rows][1:, _OLD_AGE:].sum(), expected, otherwise=1)) - 1
        if abs(gap) > _LIKELY_OLD_MIGRATION:
            effect = (
                "emigrants, who keep their pensions, so costs may be overstated"
                if gap < 0
                else "immigrants, who have no pensions, so costs may be understated"
            )
            self.said.append(
                f"The population file and the death rates disagree by {abs(gap):.1%} of those aged "
                f"{_OLD_AGE} and over each year. They count as {effect}. Give the mortality that "
                "belongs to this population in population.files.mortality."
            )

    def _check_migrants(self, people: Array, flows: Migration) -> None:
        row = self.row(self.start) + 1
        share = float(ratio(flows.net[row].sum(), people[row - 1].sum(), otherwise=0))
        if "migration" in self.files and abs(share) > _LIKELY_MIGRATION:
            self.doubts.append(
                f"population.files.migration: Net migration in {self.start + 1} is {share:.0%} of the population, "
                "which is not plausible. Check its unit, and that it is for one year."
            )

    def _check_emigration(self, people: Array, flows: Migration, last: int) -> None:
        emptied = ((people == 0) & (flows.net < -1)).any(axis=(1, 2))
        years = self.years[emptied & (self.years > self.years[last]) & (self.years <= LAST_YEAR)]
        if years.size:
            self.said.append(
                f"From {years[0]:.0f}, emigration would take more people than there are at some "
                "ages, so fewer leave than the file says."
            )

    def _past(self, first: Array, row: int) -> Array:
        survival = self.survival[: row + 1]
        if self.country is None:
            return backward(first, along_cohorts(survival), growing=True)
        usual = self.country.rows(int(self.years[0]), int(self.years[row]))
        model = usual.people[..., 0] * along_cohorts(survival / usual.survival[..., 0])
        return backward(first, model, growing=False)


def assembled(
    files: Mapping[str, Sequence[Source]],
    country: CountryTables | None,
    first_year: int,
    start: int,
    last_year: int,
) -> Population:
    """`files` are by part: population, mortality, fertility and migration."""
    assembly = _Assembly(files, country, _axis(files, first_year, last_year), start)
    known = assembly.counts()
    components = assembly.components(known)
    people, fertility = assembly.people(known, components), components.fertility.copy()
    if "population" in files:
        # So that a scenario's `fertility` replaces the level that the counted infants imply.
        counted = slice(assembly.row(max(known.people)) + 1)
        births = (people[:, 0] / assembly.survival[:, 0]).sum(axis=1)
        scale = ratio(births, (fertility * people[..., 0]).sum(axis=1), otherwise=1)
        fertility[counted] *= np.where(scale > 0, scale, 1)[counted, None]
    population = national.from_tables(
        int(assembly.years[0]), people, assembly.death_rates, fertility
    )
    sources = [
        f"{part.capitalize()}: {source.credit}"
        for part, listed in files.items()
        for source in listed
    ]
    base = assembly.country
    return replace(
        population.rows(first_year, last_year),
        warnings=(*assembly.doubts, *(base.warnings if base else ()), *assembly.said),
        sources=(*(base.sources if base else ()), *sources),
    )


def _axis(files: Mapping[str, Sequence[Source]], first_year: int, last_year: int) -> Array:
    """The years asked for, the bundle's and the files', with room for the turn of the year."""
    stated = [
        int(year)
        for listed in files.values()
        for source in listed
        for table in source.value.values()
        if table.year is not None
        for year in (table.year.min(), table.year.max())
    ]
    ends = [first_year, last_year, FIRST_YEAR, LAST_YEAR, *stated]
    return np.arange(min(ends) - 1, max(ends) + 3, dtype=float)
