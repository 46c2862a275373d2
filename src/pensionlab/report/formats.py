"""How numbers are written."""

import math
import re
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, Literal

import pandas as pd

from pensionlab.report.content import Exhibit

MISSING = "-"

_SHARE = re.compile(
    r"(_rate|_to_gdp|_share|_return|_growth|_tax|_effect|_chance|_payable|irr|benefit_ratio"
    r"|funded_ratio|actuarial_balance|_gain|_spread|_gap|_poverty|welfare_change|irr_deviation"
    r"|^gain|^gap$|^gap_closed|^end_balance|^end_spending|^reform.(cut_new_pensions|alpha|minimum_pension)|^first_pension)$"
)
_LABEL = re.compile(
    r"(^|_)(year|cohort)$|^(age|quintile)$|\.(from|year|opens|closes)$|^(start|end)$"
)


def is_missing(value: Any) -> bool:
    return value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value))


def percent(value: Any, digits: int = 1, signed: bool = False) -> str:
    return MISSING if is_missing(value) else f"{value:{'+' if signed else ''}z.{digits}%}"


def points(value: float, digits: int = 1) -> str:
    """A difference of shares in percentage points, without its sign."""
    return f"{abs(value) * 100:.{digits}f}"


def signed_points(value: Any, digits: int = 2) -> str:
    return MISSING if is_missing(value) else f"{value * 100:+z.{digits}f}"


def number(value: Any, digits: int = 4) -> str:
    """About `digits` significant figures, and never fewer than the whole part has."""
    if is_missing(value):
        return MISSING
    if value == 0 or not 1e-5 <= abs(value) < 1e15:
        return f"{value:z.{digits}g}"
    text = f"{value:,.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def percents(values: Iterable[Any], digits: int = 1, signed: bool = False) -> list[str]:
    return [percent(value, digits, signed) for value in values]


def numbers(values: Iterable[Any], digits: int) -> list[str]:
    return [number(value, digits) for value in values]


def listed(words: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def column_kind(name: str) -> Literal["share", "label", "number"]:
    """Columns are named consistently, so a name tells how to show its values."""
    if _LABEL.search(name):
        return "label"
    is_share = _SHARE.search(name) or _SHARE.search(name.removesuffix("_change"))
    return "share" if is_share else "number"


def cell(column: str, value: Any) -> str:
    if is_missing(value):
        return MISSING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        return str(value)
    kind = column_kind(column)
    if kind == "label":
        return f"{value:g}"
    return percent(value, 2) if kind == "share" else number(value)


def exhibit_of(title: str, table: pd.DataFrame, note: str = "") -> Exhibit:
    """A whole table under its own column names."""
    columns = [str(column) for column in table.columns]
    rows = [
        [cell(name, value) for name, value in zip(columns, row.values(), strict=True)]
        for row in table.to_dict("records")
    ]
    is_text = [not pd.api.types.is_numeric_dtype(dtype) for dtype in table.dtypes]
    leading = next((place for place, text in enumerate(is_text) if not text), len(columns))
    return Exhibit(title, columns, rows, note, text_columns=leading)
