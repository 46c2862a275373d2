"""The Society of Actuaries' XTbML tables, as sheets."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import IO
from xml.etree.ElementTree import Element, ParseError

from pensionlab.errors import InputError
from pensionlab.readers.cells.limits import MAX_XML_BYTES
from pensionlab.readers.cells.sheet import Row, Sheet, listed, option
from pensionlab.readers.vocabulary import SURVIVORS, sex_in


def xtbml_sheets(text: IO[str], wanted: str | None) -> Iterator[Sheet]:
    """A file's tables are its sheets, named 1, 2 and so on."""
    root = _parsed(text)
    tables = {str(place): table for place, table in enumerate(root.findall("Table"), 1)}
    other = _other_content(root)
    # Whichever table is chosen, it will be refused for what it holds.
    parts, notes = _chosen(tables, wanted or ("1" if other else None))
    table = parts[0]
    if any(_said(part, "MetaData/ScalingFactor") not in ("", "0") for part in parts):
        raise InputError("Its values have a scaling factor. Save them unscaled as CSV.")
    title = _said(root, "ContentClassification/TableName")
    about = _said(table, "MetaData/TableDescription")
    if sex_in(title) is None and (sex := sex_in(about)) is not None:
        title += f" ({('female', 'male', 'both sexes')[sex]})"
    if "nearest birthday" in about.lower():
        notes.append("The table is by age nearest birthday, and its ages are used as they stand.")
    # A year in the name is that of publication, as often as not.
    header, cells = [*_axes(table), "value"], [row for part in parts for row in _cells(part)]
    measure = other or _measure(root, header)
    if len(parts) > 1 and measure == "death_probabilities":
        cells = _in_groups(cells, notes)
    rows = [[re.sub(r"\d{4}", "", title)], header, *cells]
    yield Sheet(iter(enumerate(rows, 1)), separator=",", measure=measure, notes=notes)


def _parsed(text: IO[str]) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    content = text.read(MAX_XML_BYTES)
    if len(content) == MAX_XML_BYTES:
        raise InputError(f"It is past the limit of {MAX_XML_BYTES // 10**6} MB for XTbML.")
    try:
        root = fromstring(content.lstrip("\ufeff \t\n"), forbid_dtd=True)
    except DefusedXmlException:
        raise InputError(
            "It declares a document type or entities, which XTbML has no use for."
        ) from None
    except ParseError as error:
        raise InputError(f"Its XML is damaged ({error}). Download it again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _said(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def _all_axes(table: Element) -> list[str]:
    axes = table.findall("MetaData/AxisDef")
    names = ((_said(axis, "AxisName") or axis.get("id", "")).strip().lower() for axis in axes)
    return ["duration" if re.fullmatch("dur?ation", name) else name for name in names]


def _is_ultimate(table: Element) -> bool:
    """An ultimate table may have an axis of duration with one value, which is past the select years."""
    if _all_axes(table) != ["age", "duration"]:
        return False
    axis = table.findall("MetaData/AxisDef")[1]
    first, last = (_said(axis, f"{end}ScaleValue") for end in ("Min", "Max"))
    return first == last and first not in ("", "0", "1")


def _axes(table: Element) -> list[str]:
    return ["age"] if _is_ultimate(table) else _all_axes(table)


def _cells(table: Element) -> list[Row]:
    rows = []
    for axis in table.findall("Values/Axis"):
        outer = [axis.attrib["t"]] if "t" in axis.attrib else []
        rows += [[*outer, cell.get("t", ""), (cell.text or "").strip()] for cell in axis.iter("Y")]
    return [[row[0], row[-1]] for row in rows] if _is_ultimate(table) else rows


def _chosen(tables: dict[str, Element], wanted: str | None) -> tuple[list[Element], list[str]]:
    """One table, or the parts of one."""
    if not tables:
        raise InputError("It is XTbML, but holds no table.")
    if wanted in tables or (wanted is None and len(tables) == 1):
        return [tables[wanted or "1"]], []
    by_age = [table for table in tables.values() if _axes(table) == ["age"]]
    select = [table for table in tables.values() if _axes(table) == ["age", "duration"]]
    if wanted is None and len(by_age) == 1 and len(select) == len(tables) - 1:
        return by_age, ["The ultimate rates were read, and the select rates left out."]
    if wanted is None and len(by_age) == len(tables) and _are_abridged(by_age):
        return by_age, [f"The {len(by_age)} parts of the abridged table were joined."]
    about = [f"{name} (by {' and '.join(_axes(table))})" for name, table in tables.items()]
    likely = next((name for name, table in tables.items() if table in by_age), "1")
    raise InputError(
        f"It has the tables {listed(about)}. To choose one, {option('sheet', likely)}."
    )


def _are_abridged(parts: list[Element]) -> bool:
    """XTbML has one step to an axis, so the ages 0, 1, 5, 10 and so on take several tables."""
    ages = [row[0] for part in parts for row in _cells(part)]
    if not all(age.isdecimal() and len(age) < 4 for age in ages):
        return False
    steps = {high - low for low, high in pairwise(map(int, ages))}
    return len(steps) > 1 and steps <= {1, 2, 3, 4, 5, 10}


def _in_groups(cells: list[Row], notes: list[str]) -> list[Row]:
    notes.append("Each probability is that of dying before the next age in the table.")
    ages = [int(row[0]) for row in cells]
    labels = [f"{low}-{high - 1}" for low, high in pairwise([*ages, 2 * ages[-1] - ages[-2]])]
    if re.fullmatch(r"1(\.0*)?", cells[-1][-1]):
        labels[-1] = f"{ages[-1]}+"
    return [[label, row[-1]] for label, row in zip(labels, cells, strict=True)]


def _other_content(root: Element) -> str | None:
    content = _said(root, "ContentClassification/ContentType").lower()
    if "projection scale" in content:
        return "mortality improvement rates"
    if content and not re.search("mortality|life table|cso|group life", content):
        return f"rates of the type '{content}'"
    name = _said(root, "ContentClassification/TableName").lower()
    return (
        "factors that adjust mortality" if re.search(r"factors?\b|improvement rate", name) else None
    )


def _measure(root: Element, header: Row) -> str:
    if "duration" in header:
        return "select rates, by age at entry and duration"
    survivors = _said(root, "ContentClassification/ContentType").lower() == "life table"
    return SURVIVORS if survivors else "death_probabilities"
