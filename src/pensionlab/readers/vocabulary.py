"""The words by which headers and titles say what they hold, in the main languages of statistics.

The words are in `vocabulary.toml`, and are matched against `plain` text: lower case, with no accents or punctuation.
"""

import re
import tomllib
import unicodedata
from functools import lru_cache
from pathlib import Path

from pensionlab.readers.request import BOTH, DATES, FEMALE, MALE, SEX_CODES

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "ł": "l", "\u0131": "i", "%": " percent ", "‰": " permille "}
)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    folded = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    bare = "".join(letter for letter in folded if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare)))


def squeezed(text: str) -> str:
    return plain(text).replace(" ", "")


def _patterns() -> dict[str, dict[str, str]]:
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    # A header's role goes by its words without their spaces.
    parts = tables["words"] | {"birth_year": re.sub(r" \??", "", tables["words"]["birth_year"])}
    for entries in tables.values():
        for name, pattern in entries.items():
            whole = re.sub(r"{([a-z_]+)}", lambda part: parts[part[1]], pattern)
            entries[name] = whole.replace("\n", "")
    return tables


def _words(table: str) -> dict[str, re.Pattern[str]]:
    return {name: re.compile(rf"\b(?:{words})\b") for name, words in PATTERNS[table].items()}


PATTERNS = _patterns()
WORDS, _UNITS, _PERIODS, _DATES = map(_words, ("words", "units", "periods", "dates"))
BIRTH_YEAR, SEASON, TOTAL = WORDS["birth_year"], WORDS["season"], WORDS["total"]
_ROLES = {role: re.compile(pattern) for role, pattern in PATTERNS["roles"].items()}
_MARKS = re.compile(r"[\u00b9\u00b2\u00b3\u2070-\u207e\u2020\u2021]+\)?|(\s|(?<=[^\W\d]))\d\)$")


def without_marks(text: str) -> str:
    """Less its footnote marks: raised digits, daggers, and a last `1)`."""
    return _MARKS.sub("", text) if "(" not in text or not text.isascii() else text


def speaks_of_age(header: str) -> bool:
    """In whatever words, and not as a mean age or an age of retirement does."""
    words = plain(header)
    return bool(WORDS["age"].search(words)) and not WORDS["not_an_age"].search(words)


@lru_cache(maxsize=4096)
def role_of(header: str) -> str | None:
    """Eurostat's `geo\\TIME_PERIOD` heads the countries, and `age:Age class` the ages."""
    unmarked = re.sub(r"( \d\d?\)?,?)+$", "", without_marks(header))
    for text in (header, unmarked, re.split(r"[\\:(\[/\uff08]", unmarked)[0]):
        word = squeezed(text)
        for role, pattern in _ROLES.items():
            if pattern.fullmatch(word):
                return role
    return None


SEX_WORDS = {SEX_CODES[sex]: words for sex, words in _words("sexes").items()}
SEX_LETTERS = {"f": FEMALE, "w": FEMALE, "m": MALE, "h": MALE, "t": BOTH, "b": BOTH}
_WOMEN, _MEN = SEX_WORDS[FEMALE].pattern, SEX_WORDS[MALE].pattern
_AND = " (?:(?:and|und|u|et|y|e|en|och|og|i|ja) )?"
BOTH_SEXES = re.compile(f"{_WOMEN}{_AND}{_MEN}|{_MEN}{_AND}{_WOMEN}")


@lru_cache(maxsize=4096)
def sex_in(text: str) -> int | None:
    """The sex that a title or header names, if it names just one."""
    named = [sex for sex, words in SEX_WORDS.items() if words.search(plain(text))]
    return named[0] if len(named) == 1 else None


SURVIVORS = "a life table's survivors"
MORTALITY = "mortality, but not whether as death rates (m) or probabilities (q)"
EXPOSURE = "exposure"
LIFE_TABLE = "other columns of a life table"
PERSON_YEARS = "a life table's person-years (Lx), which are not its survivors (lx)"
_PHRASES = {
    "survivors": SURVIVORS,
    "mortality": MORTALITY,
    "life_table": LIFE_TABLE,
    "person_years": PERSON_YEARS,
}
_MEASURES = {_PHRASES.get(name, name): words for name, words in _words("measures").items()}
_SYMBOL = re.compile(r"\bn?([qmlpdetsan]) ?x( n)?\b")
SYMBOL_ALONE = re.compile(r"[qmlpdetsa][xy]")


@lru_cache(maxsize=4096)
def terms(text: str) -> str:
    """`plain`, with PopMale as two words and each of q(x), q(x,n) and nqx as qx."""
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    parted = re.sub(r"\b(pop|death)(?=(fe)?male|total)", r"\1 ", plain(parted))
    return _SYMBOL.sub(r"\1x", parted)


@lru_cache(maxsize=4096)
def measure_in(text: str) -> str | None:
    """What a header or title says that the numbers are: a `Kind`, or a phrase for a message."""
    words = WORDS["publisher"].sub("", terms(text))
    return next((name for name, found in _MEASURES.items() if found.search(words)), None)


@lru_cache(maxsize=4096)
def unit_in(text: str) -> str | None:
    text = re.sub(r"(?i)([(\[]|units?:) ?10[ ,.]?000\b", " ten thousand ", text)
    words = terms(
        re.sub(r"[(\[] ?(1[ ,.]?)?000s?\b(?! ?q)|['\u2019]000s?\b(?<!\d.000)", " thousands ", text)
    )
    return next((unit for unit, found in _UNITS.items() if found.search(words)), None)


def unit_remarked(text: str, is_title: bool = False) -> str | None:
    """Of a note, which may speak of thousands for other reasons: only words that say no more than the unit."""
    is_caption = re.match(r"(?i)\W*(table|tabelle|tableau|tabla|cuadro|figure)\b", text)
    bracketed = re.findall(r"[(\[]([^()\[\]]*)[)\]]", text) if is_caption or is_title else []
    for sentence in (*re.split(r"[.;](?:\s|$)|,(?= [A-Z])", text), *bracketed):
        if found := re.fullmatch(PATTERNS["sentences"]["unit_alone"], plain(sentence)):
            return unit_in(f"in {found['unit']}")
    return None


def periods_in(text: str) -> set[str]:
    """What a flow is said to be for: a year, a month, a week or its whole period."""
    return {name for name, words in _PERIODS.items() if words.search(plain(text))}


@lru_cache(maxsize=4096)
def date_in(text: str) -> float | None:
    found = [DATES[day] for day, words in _DATES.items() if words.search(plain(text))]
    return found[0] if len(found) == 1 else None


def is_central(variant: str) -> bool:
    central = "estimates?|(medium|median)( variant)?|bsl( .*)?|baseline( projections?)?"
    return bool(re.fullmatch(central, plain(variant)))


def is_variant(sheet: str) -> bool:
    others = r"variant|\b(low|high|constant|instant|zero migration|no change|momentum|accelerated|no fertility|pi)\b"
    return bool(re.search(others, plain(sheet)))
