"""Exhibits and charts from the columns of a table."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Series


def tabulated(
    title: str, columns: Mapping[str, Iterable[str]], note: str = "", text_columns: int = 1
) -> Exhibit:
    """An exhibit from each header's formatted cells."""
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return Exhibit(title, list(columns), rows, note, text_columns)


def lines(table: pd.DataFrame, x: str, labels: Mapping[str, str]) -> list[Series]:
    """A line against the column `x` for each column that `labels` names."""
    return [Series(label, table[x], table[column]) for column, label in labels.items()]


def chart(
    title: str,
    x_title: str,
    y_title: str,
    series: Sequence[Series],
    *,
    from_zero: bool = False,
    note: str = "",
) -> Chart:
    """A chart in which an axis takes shares if its title has a per cent sign."""
    percent, x_percent = "%" in y_title, "%" in x_title
    return Chart(title, x_title, y_title, series, percent, x_percent, from_zero, note=note)
