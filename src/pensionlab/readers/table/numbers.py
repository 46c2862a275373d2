"""Numbers as people write them, with either decimal mark."""

import math
import re
from collections.abc import Iterable

from pensionlab.errors import InputError
from pensionlab.readers.cells.sheet import option

_MISSING = re.compile(r"[.:\u2026]*|: ?[a-z@]+|#?n/?a|n\.[ad]\.|nan|null|none|[x/*]|--+", re.I)
_DASHES = ("-", "\u2013", "\u2014")
# Eurostat's flags follow a space; currency signs and footnote stars come on either side.
_DRESSING = re.compile(
    r"(?<=\d)\s+[bcdefimnprsuz]{1,4}$|[*\u00b9\u00b2\u00b3\u2070-\u2079]+\)?$|[$€£¥]|^'|^="
)
_GAPS = re.compile(r"(?<=\d)[\s'\u2019](?=\d{3}(?!\d))")
_WIDE = str.maketrans("\u2212\uff0d\uff0e\uff0c", "--.,")
_SIMPLE = re.compile(r"[0-9]{1,20}(\.[0-9]+)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(\d+|[1-9]\d{{0,2}}(\{group}\d\d)*(\{group}\d{{3}})+|(?=\{mark}\d))(\{mark}\d*)?([eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


def _bare(cell: str) -> str:
    text = _GAPS.sub("", _DRESSING.sub("", cell.strip())).translate(_WIDE).rstrip("%‰").strip()
    if text.startswith("(") and text.endswith(")"):
        return f"-{text[1:-1]}"
    return re.sub(r"^[-\u2013]\s*", "-", text)


def is_missing(cell: str) -> bool:
    return cell.strip() in _DASHES or bool(_MISSING.fullmatch(cell.strip()))


def are_blank(cells: Iterable[str]) -> bool:
    """A dash may mean nobody and `#N/A` may be refused, so a row of either is kept."""
    return all(is_missing(cell) and cell.strip() not in ("-", "#N/A") for cell in cells)


def is_dash(cell: str) -> bool:
    return cell.strip() in _DASHES


def is_number(cell: str) -> bool:
    if _SIMPLE.fullmatch(cell):
        return True
    text = _bare(cell)
    return any(spelling.fullmatch(text) for spelling in _SPELLINGS.values())


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The first number that only one mark can explain decides. None where nothing tells."""
    for cell in cells:
        if "." in cell or "," in cell:
            text = _bare(cell)
            fits = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(text)]
            if len(fits) == 1:
                return fits[0]
    return None


def number_of(cell: str, decimal: str | None, place: str) -> float:
    """NaN for a missing cell. A per-cent or per-mille sign is applied, and the other decimal mark refused."""
    if cell.isascii() and cell.isdecimal() and len(cell) < 20:
        return float(cell)
    if decimal == "." and _SIMPLE.fullmatch(cell):
        return float(cell)
    if is_missing(cell):
        return math.nan
    text, mark = _bare(cell), decimal or "."
    if decimal is None and _EITHER.fullmatch(text):
        raise InputError(
            f"{place}: '{cell.strip()}' could have a decimal mark or a thousands separator. "
            f"Name the decimal mark: {option('decimal', '.')}, or the same with a comma."
        )
    if _SPELLINGS[mark].fullmatch(text):
        number = float(text.replace("," if mark == "." else ".", "").replace(",", "."))
        if math.isfinite(number):
            return number / {"%": 100, "‰": 1000}.get(cell.rstrip()[-1], 1)
    raise InputError(
        f"{place}: '{cell.strip()[:40]}' is not a number with '{mark}' as its decimal mark. "
        "Correct it, or leave the cell empty."
    )
