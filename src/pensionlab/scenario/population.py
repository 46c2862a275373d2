"""The `[population]` table."""

from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, StrictStr, field_validator, model_validator

from pensionlab.core.parameters import (
    BySex,
    KeyProblem,
    Needs,
    Number,
    Role,
    Schedule,
    Table,
    both_sexes,
    constant,
    share,
)
from pensionlab.demography import countries, national, official
from pensionlab.demography.population import Population
from pensionlab.demography.stylised import stylised_ages, stylised_population
from pensionlab.readers.memory import Reading
from pensionlab.scenario.files import DataFile

_REAL_KEYS = ("fertility", "mortality_scale", "migration_scale", "official")
_ADJUSTED = "That population is adjusted to the official figures in population.official"
STYLISED_KEYS = ("lifespan", "cohort_size", "cohort_growth", "death_rate")


def _as_list(given: Any) -> Any:
    return given if given is None or isinstance(given, list | tuple) else [given]


_Files = Annotated[list[DataFile] | None, BeforeValidator(_as_list), Field(min_length=1)]


class PopulationFiles(Table):
    """Each is a path, a file's table or a list of them, and replaces that part of the country."""

    population: _Files = Field(None, description="People by age and sex, in one year or many")
    mortality: _Files = Field(
        None, description="Death rates or probabilities, or deaths with mean population"
    )
    fertility: _Files = Field(None, description="Births per woman by age")
    migration: _Files = Field(None, description="Net migrants, by age and sex or in total")

    def by_part(self) -> list[tuple[str, DataFile]]:
        return [(part, file) for part in self.known_keys() for file in getattr(self, part) or ()]


def _people(ages: str) -> Number:
    return Number(f"People aged {ages}", "people", 1, 2e9, "year")


class OfficialPopulation(Table):
    """An official projection's own figures, which take the place of the data's. Other keys then act on top."""

    fertility: Annotated[
        Schedule | None, Number("Total fertility", "children a woman", 0.2, 10, "year")
    ] = None
    life_expectancy: Annotated[
        BySex | None, Number("Of each year's own death rates", "years", 2, 110, "year", by_sex=True)
    ] = None
    life_expectancy_age: Annotated[
        int,
        Number("The age at which that is measured", "years", 0, 80, whole=True),
        Needs("life_expectancy"),
    ] = 65
    net_migration: Annotated[
        Schedule | None,
        Number("Those who come less those who leave", "people a year", -1e7, 1e7, "year"),
    ] = None
    working_age: Annotated[
        Schedule | None, _people("20 to 64; migration is adjusted to give them")
    ] = None
    old_age: Annotated[
        Schedule | None, _people("65 and over; death rates are adjusted to give them")
    ] = None

    @model_validator(mode="after")
    def _totals_have_years(self) -> Self:
        for key in ("working_age", "old_age"):
            if (given := getattr(self, key)) is not None and not given.points:
                raise KeyProblem(key, "needs its years, as in { 2022 = 49.7e6, 2050 = 46.1e6 }.")
        return self

    def applied(self, population: Population, start: int) -> Population:
        life = self.life_expectancy, self.life_expectancy_age
        totals = self.working_age, self.old_age
        found = official.following(
            population, start, self.fertility, *life, self.net_migration, totals
        )
        return replace(found, sources=(*found.sources, _ADJUSTED))


class PopulationSettings(Table):
    """A bundled country, your own files, or a stylised population. Changes act after the start."""

    country: Annotated[StrictStr | None, Role.SHARED] = Field(None, description="ISO code or name")
    fertility: Annotated[
        Schedule | None,
        Number("Total fertility; left out, the data's", "children a woman", 0.2, 10, "year"),
        Role.FORWARD,
    ] = None
    mortality_scale: Annotated[
        Schedule, share("Multiplies all death rates", "factor", 0.05, 5, "year")
    ] = constant(1)
    migration_scale: Annotated[
        Schedule, share("Multiplies net migration", "factor", 0, 5, "year")
    ] = constant(1)
    lifespan: Annotated[
        Schedule | None,
        Number("Stylised: 80 means alive at ages 0 to 79", "years", 2, 200, "birth year"),
    ] = None
    cohort_size: Annotated[
        Schedule,
        Number("Stylised: births, before cohort_growth", "people", 1e-9, 1e10, "birth year"),
    ] = constant(1)
    cohort_growth: Annotated[
        Schedule, share("Stylised: growth of births", "a year", -0.2, 0.2, "birth year")
    ] = constant(0)
    death_rate: Annotated[
        BySex,
        share("Stylised: force of mortality within the lifespan", "a year", 0, 2, "age", True),
    ] = both_sexes(0)
    official: Annotated[OfficialPopulation | None, Role.SHARED] = None
    files: Annotated[PopulationFiles, Role.SHARED] = Field(default_factory=PopulationFiles)

    @field_validator("country")
    @classmethod
    def _as_code(cls, country: str | None) -> str | None:
        return None if country is None else countries.find_country(country).code

    @model_validator(mode="after")
    def _real_or_stylised(self) -> Self:
        if self.is_real:
            real = "country" if self.country else "files"
            self.refuse(STYLISED_KEYS, f"for a real population. Remove it, or remove {real}.")
            for part in ("population", "mortality"):
                if self.country is None and getattr(self.files, part) is None:
                    raise KeyProblem(
                        f"files.{part}", "is missing. Add that file, or a country to supply it."
                    )
        elif self.lifespan is None:
            raise KeyProblem("country", 'is missing. Give one, such as "DEU", or a lifespan.')
        else:
            self.refuse(_REAL_KEYS, "for a stylised population. Use lifespan and cohort_size.")
        return self

    @property
    def is_real(self) -> bool:
        return self.country is not None or bool(self.named_files)

    @property
    def named_files(self) -> list[DataFile]:
        return [file for _, file in self.files.by_part()]

    def sources(self) -> tuple[tuple[str, Reading[Any]], ...]:
        """What its files now hold, each with the part that it replaces."""
        if not self.named_files:
            return ()
        from pensionlab.demography.own.files import source_for

        named = self.files.by_part()
        return tuple((part, source_for(part, file.request(self.country))) for part, file in named)

    @property
    def age_count(self) -> int:
        return countries.AGES if self.lifespan is None else stylised_ages(self.lifespan)

    def build(self, first_year: int, start: int, last_year: int) -> Population:
        if self.lifespan is not None:
            years = np.arange(first_year, last_year + 1, dtype=float)
            return stylised_population(
                years, start, self.lifespan, self.cohort_size, self.cohort_growth, self.death_rate
            )
        central = self._central(first_year, start, last_year)
        return national.reprojected(
            central, start, self.fertility, self.mortality_scale, self.migration_scale
        )

    def _central(self, first_year: int, start: int, last_year: int) -> Population:
        if not self.named_files:
            assert self.country is not None
            if self.official is None:
                return _bundled(self.country, first_year, last_year)
            return _official(self.official, self.country, start, first_year, last_year)
        from pensionlab.demography.own.files import population_from

        own = population_from(self.sources(), self.country, first_year, start, last_year)
        return own if self.official is None else self.official.applied(own, start)


@lru_cache(maxsize=3)
def _bundled(code: str, first_year: int, last_year: int) -> Population:
    population = national.from_country(countries.load_country(code))
    return national.extended(population, first_year, last_year)


@lru_cache(maxsize=3)
def _official(
    figures: OfficialPopulation, code: str, start: int, first_year: int, last_year: int
) -> Population:
    """It is fitted over one span of years, so that it does not depend on the horizon."""
    fitted = _fitted(figures, code, start)
    return national.extended(fitted, first_year, last_year)


@lru_cache(maxsize=3)
def _fitted(figures: OfficialPopulation, code: str, start: int) -> Population:
    return figures.applied(
        _bundled(code, countries.FIRST_YEAR, max(countries.LAST_YEAR, start + 1)), start
    )
