"""A result as a workbook: real numbers, and text that stays text."""

import io
import re
from collections.abc import Iterable, Sequence
from itertools import repeat
from numbers import Real
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

from pensionlab.errors import InputError
from pensionlab.report.assumptions import assumptions
from pensionlab.report.content import Chart, Series
from pensionlab.report.formats import column_kind, is_missing
from pensionlab.report.output import Output
from pensionlab.report.pages import page_of
from pensionlab.report.plotting import HEAT, colour_index, colour_of, heat_range

_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?(e-\d\d?)?")
_MOST_ROWS = 1_048_575
_CHART_SHEET = "chart data"
_CHART_SIZE = {"width": 640, "height": 360}
_CHART_ROWS, _CHART_COLUMNS = 19, 11  # the cells that a chart covers


def as_workbook(result: Output) -> bytes:
    page, content = page_of(result), io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        writer = _Writer(book)
        notes = [("Title", result.title), *(("Finding", text) for text in page.findings)]
        notes += [("Warning", text) for text in result.warnings]
        notes += [("Source", text) for text in result.provenance.get("sources", ())]
        writer.texts(
            "findings", ("", ""), [*notes, ("Source", f"pensionlab {result.provenance['version']}")]
        )
        for name in result.table_names():
            writer.table(name, result.table(name))
        if drawn := [chart for chart in page.charts if not chart.heat]:
            writer.charts(drawn)
        if maps := [chart for chart in page.charts if chart.heat]:
            writer.heat_maps(maps)
        rows = [(group.title, *row) for group in assumptions(result) for row in group.rows]
        writer.texts("assumptions", ("Of", "Key", "Value"), rows)
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.header = book.add_format(
            {"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"}
        )
        self.wrapped = book.add_format({"text_wrap": True, "valign": "top", "align": "left"})
        self.formats = {
            kind: book.add_format({"num_format": code})
            for kind, code in (
                ("share", "0.00%"),
                ("label", "0"),
                ("large", "#,##0"),
                ("number", "0.0000"),
                ("mixed", "General"),
            )
        }

    def _sheet(self, name: str, header: Sequence[str]) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        for column, text in enumerate(header):
            sheet.write_string(0, column, text, self.header)
        return sheet

    def texts(self, name: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        sheet = self._sheet(name, header)
        sheet.set_column(0, len(header) - 2, 42 if len(header) > 2 else 10)
        sheet.set_column(len(header) - 1, len(header) - 1, 110)
        for row, texts in enumerate(rows, 1):
            for column, text in enumerate(texts):
                if (
                    header[column] == "Value"
                    and texts[column - 1] != "name"
                    and _NUMBER.fullmatch(text)
                ):
                    sheet.write_number(row, column, float(text), self.wrapped)
                else:
                    sheet.write_string(row, column, text, self.wrapped)

    def table(self, name: str, table: pd.DataFrame) -> None:
        if len(table) > _MOST_ROWS:
            raise InputError(
                f"The table '{name}' has more rows than a sheet holds. Write it as .csv."
            )
        sheet = self._sheet(name, [str(column) for column in table.columns])
        sheet.autofilter(0, 0, len(table), max(len(table.columns) - 1, 0))
        for column, (label, values) in enumerate(table.items()):
            cells = values.tolist()
            longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
            sheet.set_column(column, column, min(max(len(str(label)) + 3, longest + 1, 16), 60))
            self._column(sheet, column, cells, self._formats(table, str(label), cells))

    def _formats(self, table: pd.DataFrame, label: str, cells: list[Any]) -> Iterable[Any]:
        """A statistic such as `p50` is in the unit of its row's measure."""
        if "measure" not in table or column_kind(label) != "number":
            return repeat(self._format(label, cells))
        by_measure = {
            measure: self._format(str(measure), own.tolist())
            for measure, own in table[label].groupby(table["measure"])
        }
        return table["measure"].map(by_measure)

    def _format(self, label: str, cells: list[Any]) -> Any:
        kind: str = column_kind(label)
        sizes = [
            abs(cell)
            for cell in cells
            if isinstance(cell, int | float) and cell and not is_missing(cell)
        ]
        if kind == "number" and sizes:
            if all(isinstance(size, int) for size in sizes) or median(sizes) >= 1000:
                kind = "large"
            elif not 1e-3 <= max(sizes) < 1e5:
                kind = "mixed"
        return self.formats[kind]

    def _column(
        self, sheet: Any, column: int, cells: Iterable[Any], formats: Iterable[Any]
    ) -> None:
        for row, (cell, number_format) in enumerate(zip(cells, formats, strict=False), 1):
            if isinstance(cell, bool):
                sheet.write_boolean(row, column, cell)
            elif isinstance(cell, Real):
                if np.isfinite(float(cell)):
                    sheet.write_number(row, column, cell, number_format)
            elif not is_missing(cell):
                sheet.write_string(row, column, str(cell))

    def _headed(self, sheet: Any, column: int, heading: str, cells: Any, kind: str = "") -> None:
        sheet.write_string(0, column, heading, self.header)
        self._column(sheet, column, np.asarray(cells).tolist(), repeat(self.formats.get(kind)))

    def charts(self, charts: Sequence[Chart]) -> None:
        canvas, data = self.book.add_worksheet("charts"), self._sheet(_CHART_SHEET, ())
        column = 0
        for place, chart in enumerate(charts):
            drawn = self._empty_chart(chart)
            for name, series, values, colour in _lines(chart):
                self._headed(data, column, chart.x_title, series.x)
                self._headed(data, column + 1, name, values, "share" if chart.percent else "mixed")
                along, across = (
                    [_CHART_SHEET, 1, each, max(len(values), 1), each]
                    for each in (column, column + 1)
                )
                if chart.horizontal and not _only_bars(chart):
                    along, across = across, along
                style = _style(series, colour, _only_bars(chart))
                drawn.add_series(
                    {"name": [_CHART_SHEET, 0, column + 1], "categories": along, "values": across}
                    | style
                )
                column += 2
            canvas.insert_chart(place // 2 * _CHART_ROWS, place % 2 * _CHART_COLUMNS, drawn)
        data.set_column(0, column, 14)

    def heat_maps(self, charts: Sequence[Chart]) -> None:
        """Side by side, as cells that are coloured by their values."""
        sheet, column = self._sheet("heat maps", ()), 0
        for chart in charts:
            along, most = np.asarray(chart.series[0].x), heat_range(chart)
            self._headed(sheet, column, f"{chart.title}. {chart.x_title}", along)
            for place, series in enumerate(chart.series, column + 1):
                self._headed(sheet, place, series.name, series.values, "share")
            scale: dict[str, Any] = {"type": "3_color_scale"}
            for end, value, colour in zip(
                ("min", "mid", "max"), (-most, 0, most), HEAT, strict=True
            ):
                scale |= {f"{end}_type": "num", f"{end}_value": value, f"{end}_color": colour}
            sheet.conditional_format(1, column + 1, len(along), place, scale)
            sheet.set_column(column, column, 30)
            column = place + 2

    def _empty_chart(self, chart: Chart) -> Any:
        bars = _only_bars(chart)
        drawn = self.book.add_chart(
            {"type": ("bar" if chart.horizontal else "column") if bars else "scatter"}
        )
        along, across = _axis(chart.x_title, chart.x_percent), _axis(chart.y_title, chart.percent)
        if chart.mirrored:
            across["num_format"] = "#,##0.##;#,##0.##"
        if not bars:
            extent = np.concatenate([np.asarray(series.x, dtype=float) for series in chart.series])
            if all(series.kind != "points" for series in chart.series) and np.ptp(extent) > 0:
                along |= {"min": float(extent.min()), "max": float(extent.max())}
        drawn.set_x_axis(across if chart.horizontal else along)
        drawn.set_y_axis(along if chart.horizontal else across)
        drawn.set_title({"name": _literal(chart.title), "name_font": {"size": 12}})
        drawn.set_legend({"position": "bottom"} if len(chart.series) > 1 else {"none": True})
        drawn.set_size(_CHART_SIZE)
        return drawn


def _only_bars(chart: Chart) -> bool:
    return all(series.kind == "bars" for series in chart.series)


def _literal(text: str) -> str:
    """XlsxWriter takes a title that looks like `Sheet!A1` for a reference."""
    return text.replace("!", "\N{LATIN LETTER RETROFLEX CLICK}")


def _axis(title: str, percent: bool) -> dict[str, Any]:
    return {
        "name": _literal(title),
        "name_font": {"bold": False},
        "label_position": "low",
        "num_format": "0.0%" if percent else "General",
        "major_gridlines": {"visible": True, "line": {"color": "#E4E4E4"}},
    }


def _lines(chart: Chart) -> Iterable[tuple[str, Series, Any, str]]:
    """A band becomes its two edges."""
    for position, series in enumerate(chart.series):
        colour = colour_of(colour_index(series, position))
        if series.kind == "band":
            yield f"{series.name}, low", series, np.asarray(series.low, dtype=float), colour
            yield f"{series.name}, high", series, series.values, colour
        else:
            yield series.name, series, series.values, colour


def _style(series: Series, colour: str, bars: bool) -> dict[str, Any]:
    if bars:
        return {"fill": {"color": colour}, "gap": 40}
    if series.kind == "points":
        marker = {"type": "circle", "size": 7, "fill": {"color": colour}, "border": {"none": True}}
        return {"line": {"none": True}, "marker": marker}
    line = (
        {"color": colour, "width": 2}
        if series.kind in ("line", "bars")
        else {"color": colour, "width": 1, "dash_type": "dash"}
    )
    return {"line": line, "marker": {"type": "none"}}
