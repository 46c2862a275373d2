"""The sheets of xlsx, xlsb, xls and ods workbooks."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from pensionlab.core.spelling import suggest
from pensionlab.errors import InputError
from pensionlab.readers.cells.limits import check_extent
from pensionlab.readers.cells.marks import PER_CENT, SIGNS, SMALLER, Marks, Ods, Xls, Xlsx, chunks
from pensionlab.readers.cells.sheet import Lines, Sheet, column_number, listed
from pensionlab.readers.request import Request
from pensionlab.readers.vocabulary import is_central, is_variant, squeezed

_REFERENCE = re.compile(rb"""(?:\sr\s*=\s*["']|dimension ref=["']\w+:)([A-Za-z]+)(\d+)""")
# Short of three letters or six digits, a sheet cannot be much past the limit, and is not measured.
_FAR = re.compile(rb"""(?:r\s*=\s*["']|ref="\w+:)(?:[A-Za-z]{3,}\d|[A-Za-z]{1,2}\d{6})""")
_UNMARKED = (
    "An xlsb workbook does not show us its per-cent formats or its errors, which are read as fractions and "
    "as empty cells. Save it as xlsx if it may have any."
)


def workbook_sheets(request: Request, archive: zipfile.ZipFile | None) -> Iterator[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    formats = _formats(request, archive)
    try:
        with request.path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        names, notes = _chosen(book.sheet_names, request)
        notes += [] if formats else [_UNMARKED]
        for name in names:
            sheet = book.get_sheet_by_name(name)
            margin = sheet.start[1] if sheet.start else 0
            marks = formats.marks(name) if formats else {}
            placed = Sheet(
                _rows(sheet, margin, marks), name, request.path.name, first_column=margin
            )
            yield replace(placed, notes=list(notes), shows_less=SMALLER in marks.values())
    except BaseException as error:
        # A panic in the compiled reader is no Exception, and cannot be imported.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"The workbook cannot be read ({error}). Save it again.") from None


def _formats(request: Request, archive: zipfile.ZipFile | None) -> Xlsx | Ods | Xls | None:
    if archive is None:
        return Xls(request.path)
    if "content.xml" in (names := archive.namelist()):
        return Ods(archive)
    for name in names:
        if "sheet" in name and any(map(_FAR.search, chunks(archive, name))):
            _measure(archive, name)
    return None if "xl/workbook.bin" in names else Xlsx(archive)


def _chosen(names: list[str], request: Request) -> tuple[list[str], list[str]]:
    if request.sheet is not None:
        found = [name for name in names if squeezed(name) == squeezed(request.sheet)]
        if not found:
            raise InputError(f"It has no sheet '{request.sheet}'. {suggest(request.sheet, names)}")
        return [request.sheet] if request.sheet in names else found, []
    others = [name for name in names if is_variant(name) and not is_central(name)]
    asked = any(squeezed(header) == "variant" for header, _ in request.where)
    if others and not asked and any(map(is_central, names)):
        note = f"The sheets of other variants were left out: {listed(others, 3)}."
        return [name for name in names if name not in others], [note]
    return names, []


def _measure(archive: zipfile.ZipFile, name: str) -> None:
    rows = columns = 0
    for found in filter(None, map(_REFERENCE.findall, chunks(archive, name))):
        letters, digits = map(set, zip(*found, strict=True))
        rows = max(rows, *(int(number[:12]) for number in digits))
        columns = max(columns, *(column_number(each.decode()) + 1 for each in letters))
        check_extent(rows, columns)


def _rows(sheet: Any, margin: int, marks: Marks) -> Lines:
    if not sheet.height:
        return
    for at, row in enumerate(sheet.iter_rows()):
        if marks:
            texts = [_text(cell, marks.get((at, place))) for place, cell in enumerate(row, margin)]
        else:
            texts = [_text(cell) for cell in row]
        yield at + 1, texts


def _text(cell: object, mark: str | None = None) -> str:
    if mark is not None:
        if mark.startswith(("#", "Err")):
            return mark
        if mark == PER_CENT and type(cell) in (int, float):
            return _text(float(Decimal(repr(cell)) * 100)) + "%"
        if mark in SIGNS and type(cell) in (int, float):
            return _text(cell) + mark
    if not isinstance(cell, float):
        return str(cell)
    if cell.is_integer():
        return str(int(cell))
    # A fourth decimal keeps a true number from looking like 1.234, which as text is ambiguous.
    text = repr(cell)
    return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
