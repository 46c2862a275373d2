"""Ages, years and sexes, as cells spell them."""

import calendar
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeGuard

from pensionlab.readers.request import BOTH
from pensionlab.readers.vocabulary import (
    BOTH_SEXES,
    PATTERNS,
    SEX_LETTERS,
    TOTAL,
    WORDS,
    date_in,
    plain,
    sex_in,
    without_marks,
)

_OLDEST = 150


class Ages(NamedTuple):
    first: int
    span: float  # infinite for an open group
    bare: bool = False  # a number alone, which may be the first age of a group


class Period(NamedTuple):
    first: int
    span: int = 1
    date: float | None = None
    part: str = ""  # "quarter" or "month", whose end is the date


ALL_AGES, UNKNOWN_AGE = Ages(-1, 0), Ages(-2, 0)
REMAINING_AGES = Ages(-3, math.inf)  # Eurostat's Y_OPEN starts wherever the single ages end
UNKNOWN_SEX = -1


def is_age(ages: Ages | None) -> TypeGuard[Ages]:
    """Whether a label gave ages, and not a total, the unknown or the rest."""
    return ages is not None and ages.first >= 0


_GROUPS = PATTERNS["age_groups"]
_AND, _TO = (f"(?:(?:{_GROUPS[word]}) )?" for word in ("and", "to"))
_OVER, _UNDER = (f"(?:{_GROUPS[word]})" for word in ("over", "under"))
_SIGNS = {"+": "plus", ">=": "ge", "≥": "ge", "<=": "le", "<": "lt", ">": "gt"}
_QUARTER_DAYS = {r"\ba[pbv]r": 0.25, r"\bo([ck]t|tt|ut)": 0.75}
_MONTHS = {"jan": 1, "apr": 4, "may": 5, "mai": 5, "sep": 9, "oct": 10, "okt": 10}


@lru_cache(maxsize=4096)
def ages_of(label: str) -> Ages | None:
    text = without_marks(label).strip().lstrip("'").partition(":")[0]
    text = re.sub("[歳岁歲才세年]", " ", text.replace("\uff0b", "+"))
    if interval := re.fullmatch(
        r"\[(\d{1,3})(?:\.0)?, (?:(\d{1,3})(?:\.0)?|inf)\)", text
    ):  # from pandas
        text = f"{interval[1]} to under {interval[2]}" if interval[2] else f"{interval[1]}+"
    if open_from := re.fullmatch(r"([6-9]\d|1\d\d) ?[-\u2013\u301c\uff5e~]\s*", text):
        return Ages(int(open_from[1]), math.inf)
    if re.fullmatch(r"\d{1,3}([.,]0+)?", text):
        age = int(re.split("[.,]", text)[0])
        return Ages(age, 1, bare=True) if age <= _OLDEST else None
    if re.search(r"\d[.,]\d|^-", text):
        return None
    for sign, word in _SIGNS.items():
        text = text.replace(sign, f" {word} ")
    spaced = re.sub(r"(\d+)", r" \1 ", plain(re.sub(r"(?<=[^\d\s(])\s*(\(\d\)|\[.*\])$", "", text)))
    # "älter" loses its accent and would go with the German word for age.
    spaced = re.sub(r"(und|oder|u) +alter", "plus", spaced)
    words = " ".join(WORDS["years_of_age"].sub("", spaced).split())
    found = _numbered(words) if re.search(r"\d", words) else _worded(words)
    return found if found and found.first <= _OLDEST else None


def _worded(words: str) -> Ages | None:
    if words in ("open", "open ended class"):
        return REMAINING_AGES
    if re.fullmatch(f"{_UNDER} (one|un|einem)|(in )?(the )?first( life)?", words):
        return Ages(0, 1)
    if TOTAL.search(words):
        return ALL_AGES
    return UNKNOWN_AGE if WORDS["unknown"].search(words) else None


def _numbered(words: str) -> Ages | None:
    numbers = [int(number[:6]) for number in re.findall(r"\d+", words)]
    shape, low, high = re.sub(r"\d+", "#", words), numbers[0], numbers[-1]
    if words in ("in 1 st", "in the 1 st", "1 st", "a 1 ari"):  # year of life
        return Ages(0, 1)
    if shape == "#":  # which covers the Human Fertility Database's "12-"
        return Ages(low, 1)
    if re.fullmatch(f"# {_AND}{_OVER}|(?:ge|ab) #", shape):
        return Ages(low, math.inf)
    if shape in ("gt #", "over #"):
        return Ages(low + 1, math.inf)
    if re.fullmatch(f"{_UNDER} #|# (?:未満|미만)", shape) and low:
        return Ages(0, low)
    if re.fullmatch(
        f"le #|# {_AND}(?:under|younger|less|moins|menos|meno|junger|以下|이하)", shape
    ):
        return Ages(0, low + 1)
    if re.fullmatch(f"# {_TO}{_UNDER} #", shape) and low < high:
        return Ages(low, high - low)
    if re.fullmatch(f"# {_TO}#", shape) and low <= high <= 999:
        return Ages(low, high - low + 1 if high <= _OLDEST else math.inf)
    # A spreadsheet turns three age groups, and only these, into dates such as 05-Sep.
    group = sorted([*numbers, _MONTHS.get(shape.strip("# "), 0)])
    if group in ([1, 4], [5, 9], [10, 14]):
        return Ages(group[0], group[1] - group[0] + 1)
    return None


def ages_among(labels: Iterable[str]) -> Callable[[str], Ages | None]:
    """`ages_of`, for a column of ages. A word that most of its labels share is that language's for years."""
    numbered = {label for label in labels if re.search(r"\d", label)}
    counted = Counter(word for label in numbered for word in set(_WORD.findall(label.lower())))
    shared = {
        word
        for word, count in counted.items()
        if count > max(len(numbered) / 2, 3) and not _NOT_YEARS.match(plain(word))
    }

    def ages(label: str) -> Ages | None:
        return ages_of(label) or ages_of(
            _WORD.sub(lambda word: "" if word[0].lower() in shared else word[0], label)
        )

    return ages


_WORD = re.compile(r"[^\W\d_]{2,}")
_NOT_YEARS = re.compile("mon|mois|mes|week|woch|sem|day|tag|jour|dia|gr[ou]|class|klass|band|cod")
YEAR = r"(?:1[6-9]|2[0-3])\d\d"
YEAR_ALONE = re.compile(rf"(?<!\d){YEAR}(?!\d)")


@lru_cache(maxsize=4096)
def period_of(label: str) -> Period | None:
    text = re.sub(
        r"[ T]00:00(:00)?Z?$|\s*(\(\w+\)|\[.*\]|\*+)$", "", without_marks(label).strip().lstrip("'")
    )
    text = re.sub(r"^(\d{4})(?: \d\)?|\d\)|年度?|년)$", r"\1", text)
    text = re.sub(r"^([12])[,.\s](\d{3})$", r"\1\2", text)
    if found := re.fullmatch(rf"(?i:yr?|x|year[ _]?|fy ?)?({YEAR})([.,]0+|[-+]|\s?[a-z])?", text):
        return Period(int(found[1]))
    if found := re.fullmatch(rf"({YEAR})[.,]50*", text):
        return Period(int(found[1]), 1, 0.5)
    if found := re.fullmatch(
        rf"(?:FY ?)?({YEAR})\s*(?:[-/\u2013\u2014_]|to|bis)\s*(\d\d|{YEAR})", text
    ):
        first = int(found[1])
        gap = int(found[2]) - first if len(found[2]) == 4 else (int(found[2]) - first) % 100
        # The UN's 1950-1955 is five years, from July to July; 2014-2018 is five whole years.
        shared_end = gap in (5, 10) and first % 5 == 0
        return Period(first, gap if shared_end else gap + 1) if 0 <= gap <= 50 else None
    return _dated(text) or _within_a_year(text)


_MONTH_NAMES = [name.lower() for name in calendar.month_name]


def _within_a_year(text: str) -> Period | None:
    years = YEAR_ALONE.findall(text)
    if len(years) != 1:
        return None
    year, rest = int(years[0]), plain(text.replace(years[0], " "))
    quarter = "(?:q|k|t|kv|kw|qtr|quarter|quartal|kvartal|kwartaal|trim|trimestre)"
    if found := re.fullmatch(f"{quarter} ?0?([1-4])|([1-4])(?:st|nd|rd|th|er|e)? ?{quarter}", rest):
        return Period(year, 1, int(found[1] or found[2]) / 4, "quarter")
    if found := re.fullmatch("mm?(0[1-9]|1[0-2])", rest):
        return Period(year, 1, int(found[1]) / 12, "month")
    name, _, of = rest.partition(" ")
    for month, known in enumerate(_MONTH_NAMES):
        if len(name) >= 3 and known.startswith(name) and of in ("", "quarter", "qtr"):
            return Period(year, 1, month / 12, "quarter" if of else "month")
    return None


def _dated(text: str) -> Period | None:
    if found := re.fullmatch(rf"({YEAR})[-/.](\d\d?)[-/.](\d\d?)", text):
        year, month, day = map(int, found.groups())
    elif found := re.fullmatch(rf"(\d\d?)([-/.]) ?(\d\d?)[-/.] ?({YEAR})", text):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if month > 12 or (day, month) == (7, 1):
            day, month = month, day
        elif found[2] != "." and day <= 12 and day != month and (day, month) != (1, 7):
            return Period(year)  # either number could be the month
    else:
        years, date = re.findall(rf"\b{YEAR}\b", text), date_in(text)
        short = len(years) == 1 and len(text.split()) <= 6
        if date is None and re.search(r"\b0?1\b", text):  # the first day of another quarter
            date = next(
                (day for name, day in _QUARTER_DAYS.items() if re.search(name, plain(text))), None
            )
        return Period(int(years[0]), 1, date) if short and date is not None else None
    if not (1 <= month <= 12 and 1 <= day <= 31):
        return None
    return Period(year, 1, round(month - 1 + (day - 1) / calendar.monthrange(year, month)[1]) / 12)


@lru_cache(maxsize=256)
def sex_of(label: str) -> int | None:
    word = plain(label.partition(":")[0])
    if word in SEX_LETTERS:
        return SEX_LETTERS[word]
    if (sex := sex_in(label)) is not None:
        return sex
    if TOTAL.search(word) or word == "persons" or BOTH_SEXES.search(word):
        return BOTH
    return UNKNOWN_SEX if WORDS["unknown"].search(word) else None
