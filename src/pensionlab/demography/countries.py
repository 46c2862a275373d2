"""The bundled countries: the UN's World Population Prospects by single year and age."""

import csv
import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib.resources import files

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.core.spelling import suggest
from pensionlab.core.threads import one_blas_thread
from pensionlab.demography.expansion import AGES, FIRST_YEAR, LAST_YEAR, expand
from pensionlab.errors import InputError

__all__ = [
    "AGES",
    "DATA_REVISION",
    "FIRST_YEAR",
    "LAST_YEAR",
    "CountryName",
    "CountryTables",
    "find_country",
    "list_countries",
    "load_country",
]

DATA_REVISION = "UN World Population Prospects 2024, medium variant"

_DATA = files("pensionlab.demography") / "data"

# Net migration in or out, summed over sexes and ages 20-64, as a yearly share of those people.
_HIGH_MIGRATION = 0.015
_MIGRATION_PERIOD = range(2021, 2051)
_SMALL_POPULATION = 100_000
_SIZE_YEAR = 2025
_TAKES_THE = re.compile(
    "United|Republic|Islands|Bahamas|Comoros|Gambia|Maldives|Netherlands|Philippines|Seychelles"
)


@dataclass(frozen=True)
class CountryName:
    """A country's ISO 3166 codes, of three letters and of two, and its short English name."""

    code: str
    iso2: str
    name: str

    @property
    def in_a_sentence(self) -> str:
        return f"the {self.name}" if _TAKES_THE.search(self.name) else self.name


@dataclass(frozen=True)
class CountryTables:
    """One country from FIRST_YEAR to LAST_YEAR. The arrays are shared, so they are read-only."""

    code: str
    name: str
    population: Array
    """[year, sex, age]: persons on 1 July by age last birthday, all positive."""
    death_rates: Array
    """[year, sex, age]: central death rates of the calendar year."""
    fertility: Array
    """[year, age]: births per woman per year."""
    boys_per_girl: float
    warnings: tuple[str, ...]


def list_countries() -> tuple[CountryName, ...]:
    """Every bundled country, in order of name."""
    return tuple(spellings())


def find_country(text: str) -> CountryName:
    """The country with this ISO code, name or common alias, whatever the case and accents."""
    country = _by_key().get(_key(text))
    if country is None:
        raise InputError(
            f"Unknown country '{text[:60]}'. {_hint(text[:60])}"
            "Run `pensionlab countries` for the list."
        )
    return country


def load_country(text: str) -> CountryTables:
    """The tables of the country that `find_country` finds."""
    return _load(find_country(text))


@lru_cache(maxsize=8)
@one_blas_thread()
def _load(country: CountryName) -> CountryTables:
    with (_DATA / "countries.npz").open("rb") as file, np.load(file) as bundle:
        record = bundle[country.code]
    population, death_rates, fertility = expand(record)
    for table in (population, death_rates, fertility):
        table.flags.writeable = False
    return CountryTables(
        code=country.code,
        name=country.name,
        population=population,
        death_rates=death_rates,
        fertility=fertility,
        boys_per_girl=round(float(record["boys_per_girl"]), 3),
        warnings=_warnings(country.name, population, death_rates),
    )


def _warnings(name: str, population: Array, death_rates: Array) -> tuple[str, ...]:
    found = []
    turnover = _migration_turnover(population, death_rates)
    if turnover > _HIGH_MIGRATION:
        found.append(
            f"{name} has high migration: it moves {turnover:.1%} of people aged 20-64 a year in "
            f"{_MIGRATION_PERIOD[0]}-{_MIGRATION_PERIOD[-1]}. The population is the UN's in every "
            "tenth year, but may be well off in between. It includes foreign workers, whom a "
            "pension scheme may not cover."
        )
    if population[_SIZE_YEAR - FIRST_YEAR].sum() < _SMALL_POPULATION:
        found.append(
            f"{name} has fewer than {_SMALL_POPULATION:,} people, so its figures by single year "
            "and age are rough."
        )
    return tuple(found)


def _migration_turnover(population: Array, death_rates: Array) -> float:
    years = np.subtract(_MIGRATION_PERIOD, FIRST_YEAR)
    now, before = np.s_[years, :, 20:65], np.s_[years - 1, :, 19:64]
    survivors = population[before] * np.exp(-(death_rates[before] + death_rates[now]) / 2)
    return float(np.abs(population[now] - survivors).sum() / population[now].sum())


@cache
def spellings() -> dict[CountryName, tuple[str, ...]]:
    rows = csv.DictReader((_DATA / "countries.csv").read_text(encoding="utf-8").splitlines())
    found = {}
    for row in rows:
        names = row["code"], row["iso2"], row["name"]
        found[CountryName(*names)] = (*names, *filter(None, row["aliases"].split("|")))
    return found


@cache
def _by_key() -> dict[str, CountryName]:
    return {_key(word): country for country, words in spellings().items() for word in words}


def _key(text: str) -> str:
    """Letters and digits alone, so that "Côte d'Ivoire" and "cote_divoire" meet."""
    plain = unicodedata.normalize("NFKD", text.replace("&", "and")).casefold().strip()
    return "".join(letter for letter in plain.removeprefix("the ") if letter.isalnum())


def _hint(text: str) -> str:
    """The nearest name, or nothing: `suggest` alone would list every country when none is near."""
    key = _key(text)
    begun = [known for known in _by_key() if len(key) >= 3 and known.startswith(key)]
    nearest = begun or get_close_matches(key, _by_key(), n=1)
    if not nearest:
        return ""
    name = _by_key()[nearest[0]].name
    return f"{suggest(name, [name])} "
