"""A table's context: what its title, its publisher's habits and its file's name say of all its numbers."""

import re
from dataclasses import dataclass
from itertools import takewhile

from pensionlab.readers.labels import YEAR, Period, period_of, sex_of
from pensionlab.readers.request import FEMALE, MALE
from pensionlab.readers.table.model import Table
from pensionlab.readers.vocabulary import (
    MORTALITY,
    PATTERNS,
    date_in,
    measure_in,
    plain,
    sex_in,
    unit_in,
    unit_remarked,
)

_UN_BULK, _UN_BOOK, _UN_PORTAL = (
    "UN World Population Prospects CSV",
    "UN World Population Prospects workbook",
    "UN data portal",
)
_HMD, _HFD, _EUROSTAT = "Human Mortality Database", "Human Fertility Database", "Eurostat"
_SSA_POPULATION, _GENESIS = "US Social Security population", "Destatis GENESIS"
_ASIDE = re.compile(
    r"©|\(c\)|copyright|citation|^\W*(sources?|quellen?|stand|notes?)\b|updated|extracted|publish|release|created|export|generated|download"
    r"|prepared|printed|retrieved|accessed",
    re.I,
)
_CLAUSE = re.compile(r"(?<=[,;])(?=\s)|(?=\s[-\u2013|]\s)")
# The year in which a series starts, or of its base, its edition or its people's birth.
_OTHER_YEAR = re.compile(
    rf"{YEAR}\s*(\+|=|[-\u2013]\s*\)|onwards?|[- ]based|base\b|revision|edition|trustees|cohort)|"
    rf"\b(since|from|seit|ab|depuis|desde|dal|sedan|vanaf|base|basis|revision|born in)\W+{YEAR}(?!\s*(-|to|bis))",
    re.I,
)
_CENSUS = "(?:[cz]ensus|censo|censimento|recensement)"
_BY_COHORT = re.compile(PATTERNS["sentences"]["by_cohort"])


@dataclass(frozen=True)
class Context:
    title: str = ""
    publisher: str | None = None
    measure: str | None = None
    named_measure: str | None = None  # by the file's name alone
    unit: str | None = None
    sex: int | None = None
    named_sex: int | None = None
    period: Period | None = None
    date: float | None = None
    country: str | None = None
    by_cohort: bool = False

    @property
    def in_persons(self) -> bool:
        return self.publisher in (_HMD, _UN_PORTAL, _EUROSTAT, _SSA_POPULATION)

    @property
    def ends_open(self) -> bool:
        return self.publisher in (_HMD, _SSA_POPULATION)

    def customary_unit(self, measure: str | None) -> str | None:
        if measure == "fertility":
            return "per_thousand" if self.publisher in (_UN_BULK, _UN_PORTAL) else None
        counted = measure in ("population", "exposure", "deaths", "migration")
        return "thousands" if counted and self.publisher == _UN_BULK else None


def context_of(table: Table) -> Context:
    if table.named_cell is not None:
        return Context()
    sheet, publisher = table.sheet, _publisher(table)
    lines = list(filter(None, map(_before_asides, table.title)))
    if publisher == _UN_BOOK:  # "Medium fertility variant" is not what the sheet holds
        lines = [line for line in lines if plain(line).startswith("file")] or lines
    title, stem = " / ".join(lines), sheet.file_name.partition(".")[0]
    places = table.layout.roles.get("source", [])
    sources = [row[at] for row in table.sample[:1] for at in places if at < len(row)]
    coded = [source for source in sources if "estat" in source.lower()]
    said = sheet.measure or _first_measure(
        [*coded, *lines, *([] if publisher == _UN_BOOK else [sheet.name])]
    )
    if publisher == _UN_BULK and "percentage" in stem.lower():
        said = "shares or ratios"
    sex = sex_in(title)
    return Context(
        title=title,
        publisher=publisher,
        measure=said or ("population" if publisher == _SSA_POPULATION else None),
        named_measure=measure_in(stem),
        unit=unit_in(title) or _remarked_unit(table),
        sex=sex_in(sheet.name) if sex_of(sheet.name) is not None else sex,
        named_sex=_named_sex(stem),
        period=period_of(sheet.name) or _period(title),
        date=_date(table, publisher, [*lines, *coded], stem),
        country=_country(table, publisher),
        by_cohort=_by_cohort(title, sheet.name),
    )


def _before_asides(line: str) -> str:
    """A title, up to the clause that says who published it or when."""
    clauses = _CLAUSE.split(re.split("(?i)last modified", line)[0])
    return "".join(takewhile(lambda clause: not _ASIDE.search(clause), clauses))


def _remarked_unit(table: Table) -> str | None:
    titled = (unit_remarked(line, is_title=True) for line in (*table.title, table.sheet.name))
    units = {*titled, *map(unit_remarked, table.remarks)} - {None}
    return units.pop() if len(units) == 1 else None


def _by_cohort(title: str, sheet: str) -> bool:
    """One title may stand over a sheet of period rates and another of cohort rates."""
    named = {"period", "cohort"} & set(plain(sheet).split())
    words = plain(title)
    denied = re.search(r"\b(period(?! and| or)|perioden\w+|base|basis\w*)\b", words)
    is_split = "birth" in map(plain, title.split(" / "))  # from the header "Birth year"
    return (
        named == {"cohort"}
        or is_split
        or (not (named or denied) and bool(_BY_COHORT.search(words)))
    )


def _publisher(table: Table) -> str | None:
    layout, title = table.layout, plain(" ".join(table.title))
    headers = " ".join(layout.headers).lower()
    if layout.has("IndicatorName", "IndicatorDisplayName") and layout.has("LocationId", "Iso3"):
        return _UN_PORTAL
    if layout.has("VarID", "LocID", "AgeGrp", "AgeGrpStart") and layout.has("Time"):
        return _UN_BULK
    if layout.has("Region, subregion, country or area"):
        return _UN_BOOK
    if "last modified" in title and (layout.has("ASFR") or "fertility" in title):
        return _HFD
    if (
        "methods protocol" in title
        or "mpv" in title
        or ("last modified" in title and table.sheet.separator == " ")
    ):
        return _HMD
    if "\\time" in headers or (layout.has("geo") and layout.has("OBS_VALUE")):
        return _EUROSTAT
    if layout.has("M Tot") and layout.has("F Tot"):
        return _SSA_POPULATION
    return _GENESIS if re.match(r"(genesis )?tabelle \d{5} \d{4}", title) else None


def _first_measure(lines: list[str]) -> str | None:
    found = [measure for measure in map(measure_in, lines) if measure]
    if found[:1] == [MORTALITY]:  # a later line may say which
        return next((measure for measure in found if measure.startswith("death_")), MORTALITY)
    return found[0] if found else None


def _named_sex(stem: str) -> int | None:
    letter = re.search(r"_([MF])_", stem)
    return {"F": FEMALE, "M": MALE}[letter[1]] if letter else sex_in(stem)


def _period(title: str) -> Period | None:
    span = rf"(?<!\d)(?<!\d-){YEAR}(?:\s*[-/\u2013]\s*(?:{YEAR}|\d\d))?(?![\d-])"
    title = _OTHER_YEAR.sub("", title)
    found = set(re.findall(span, title))
    if len(found) > 1:  # estimates for one year rest on the census of another
        found = set(
            re.findall(span, re.sub(rf"(?i){_CENSUS}\W+{YEAR}|{YEAR} {_CENSUS}", "", title))
        )
    return period_of(found.pop()) if len(found) == 1 else None


def _date(table: Table, publisher: str | None, lines: list[str], stem: str) -> float | None:
    layout = table.layout
    middle = layout.place("mid_period")
    if (
        middle is not None
        and table.records
        and (period := period_of(table.records[0].cells[middle]))
    ):
        return period.date or 0.0
    headers = [layout.headers[at] for role in ("year", "age") for at in layout.roles.get(role, [])]
    # "Stand" may also date the publication, which is then of a later year.
    period = _period(" / ".join(lines))
    as_of = [
        line
        for line in (*table.title, *table.remarks)
        if period and re.match(rf"(?i)\W*stand\b.*\b{period.first}\b", line)
    ]
    for text in (*headers, *lines, *as_of, stem):
        if (date := date_in(text)) is not None:
            return date
    # Only the UN's series for 1 January runs past 2100.
    if publisher in (_HMD, _EUROSTAT) or (publisher == _UN_BULK and 2101 in table.years):
        return 0.0
    return 0.5 if publisher in (_UN_BOOK, _UN_PORTAL) else None


def _country(table: Table, publisher: str | None) -> str | None:
    if publisher in (_HMD, _HFD):
        return table.title[0].partition(",")[0].strip()
    title = plain(" ".join(table.title))
    if publisher == _SSA_POPULATION or title.startswith("united states"):
        return "United States of America"
    return "Germany" if publisher == _GENESIS and "deutschland" in title else None
