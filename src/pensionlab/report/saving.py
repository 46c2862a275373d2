"""A result as a file of the kind that its name asks for."""

import os
from pathlib import Path

from pensionlab.core.files import check_destination, write_whole
from pensionlab.report.delimited import as_csv
from pensionlab.report.output import Output

SUFFIXES = (".csv", ".json", ".xlsx", ".html")


def save(result: Output, destination: str | os.PathLike[str], table: str | None = None) -> None:
    path = Path(destination)
    check_destination(path, SUFFIXES)
    write_whole(path, rendered(result, path.suffix.lower(), table))


def rendered(result: Output, suffix: str, table: str | None = None) -> bytes:
    if suffix == ".csv":
        return as_csv(result.table(table or result.table_names()[0])).encode()
    if suffix == ".json":
        return (result.to_json(table) + "\n").encode()
    if suffix == ".xlsx":
        from pensionlab.report.workbook import as_workbook

        return as_workbook(result)
    from pensionlab.report.document import as_html

    return as_html(result).encode()
