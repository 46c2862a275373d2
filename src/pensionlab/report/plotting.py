"""Charts as Plotly figures, in plain data, so that Plotly's Python side is never imported."""

import html
import math
import textwrap
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from pensionlab.report.content import Chart, Series

# Okabe and Ito's palette, which colour-blind readers can tell apart; dashes do so in print.
PALETTE = ("#1A1A1A", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F")
_DASHES = ("solid", "solid", "solid", "dash", "dashdot", "longdash", "dot", "dash")
_LINE_WIDTH = 2.2
HEAT = ("#D55E00", "#F7F7F7", "#0072B2")  # a loss, no change, a gain
_LAYOUT: dict[str, Any] = {
    "margin": {"l": 10, "r": 14, "t": 8, "b": 10},
    "font": {"family": "system-ui, sans-serif", "size": 12, "color": "#222"},
    "dragmode": False,
}
_GRID = "#E4E4E4"


def plotly_script() -> Path:
    spec = find_spec("plotly")
    assert spec is not None
    assert spec.origin is not None
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"


def colour_index(series: Series, position: int) -> int:
    return position if series.colour is None else series.colour


def figure(chart: Chart, measured: bool = True) -> dict[str, Any]:
    """Margins that are `measured` fit any label, but make a redraw twice as slow."""
    if chart.heat:
        return _heat_map(chart)
    traces = [
        trace
        for position, series in enumerate(chart.series)
        for trace in _traces(chart, series, colour_index(series, position), _width(chart, position))
    ]
    along = _axis(chart.x_title, chart.x_percent, chart.horizontal)
    across = _axis(chart.y_title, chart.percent, not chart.horizontal) | {
        "zeroline": True,
        "zerolinecolor": "#888",
    }
    if chart.from_zero:
        across["rangemode"] = "tozero"
    if chart.mirrored:
        across |= _mirrored_ticks(chart)
    lines_only = all(series.kind in ("line", "dashed", "band") for series in chart.series)
    layout = _LAYOUT | {
        "xaxis": across if chart.horizontal else along,
        "yaxis": along if chart.horizontal else across,
        "barmode": "overlay" if chart.horizontal else "group",
        "bargap": 0 if chart.mirrored else 0.25,
        "showlegend": False,  # the page draws one that wraps on a phone
        "hovermode": "x unified" if lines_only and not chart.horizontal else "closest",
        "hoverlabel": {"namelength": -1},
    }
    if not measured:
        along["automargin"] = across["automargin"] = False
        layout["margin"] = {"l": 72, "r": 14, "t": 8, "b": 44}
    return {"data": traces, "layout": layout}


def heat_range(chart: Chart) -> float:
    """The size of the deepest colour, on either side of zero."""
    return max(float(np.nan_to_num(np.abs(series.values)).max()) for series in chart.series) or 1.0


def _heat_map(chart: Chart) -> dict[str, Any]:
    trace = {
        "type": "heatmap",
        "x": _numbers(chart.series[0].x),
        "y": [plain_text(series.name) for series in chart.series],
        "z": [_numbers(series.y) for series in chart.series],
        "zmin": -heat_range(chart),
        "zmax": heat_range(chart),
        "colorscale": list(zip((0, 0.5, 1), HEAT, strict=True)),
        "colorbar": {"tickformat": "+.2~%", "thickness": 12, "outlinewidth": 0},
        "ygap": 2,
        "hovertemplate": "%{x}, %{y}: %{z:+.2%}<extra></extra>",
    }
    layout = _LAYOUT | {
        "xaxis": _axis(chart.x_title, False, False) | {"showgrid": False, "hoverformat": "d"},
        "yaxis": _axis(chart.y_title, False, True) | {"showgrid": False, "type": "category"},
    }
    return {"data": [trace], "layout": layout}


def legend(chart: Chart) -> list[dict[str, str]]:
    """Name, colour and mark of each series that the reader needs to tell apart."""
    entries = [
        {"name": series.name, "colour": colour_of(index), "mark": _mark(series, index)}
        for position, series in enumerate(chart.series)
        if series.in_legend
        for index in [colour_index(series, position)]
    ]
    needed = len(entries) > 1 or (chart.scenarios and entries and entries[0]["mark"] == "band")
    return entries if needed and not chart.heat else []


def colour_of(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def _mark(series: Series, index: int) -> str:
    if series.kind == "line":
        return _DASHES[(index + 3 * (index // len(_DASHES))) % len(_DASHES)]
    return "dot" if series.kind == "dashed" else series.kind


def _width(chart: Chart, position: int) -> float:
    """A line that later ones cover for most of its length is wider, so that it shows beside them."""
    under, *later = chart.series[position:]
    if under.kind != "line" or not np.isfinite(under.values).any():
        return _LINE_WIDTH
    near = 0.004 * np.nanmax(np.abs(under.values))
    covers = sum(
        over.kind == "line"
        and np.array_equal(over.x, under.x)
        and np.mean(np.abs(over.values - under.values) <= near) > 0.75
        for over in later
    )
    return _LINE_WIDTH + 2.6 * min(int(covers), 2)


def _axis(title: str, percent: bool, upright: bool) -> dict[str, Any]:
    axis = {
        "title": {"text": _wrapped(title, 36 if upright else 38), "standoff": 8},
        "automargin": True,
        "gridcolor": _GRID,
        "zeroline": False,
        "fixedrange": True,
    }
    return axis | (
        {"tickformat": ".3~%", "hoverformat": ".2%"} if percent else {"hoverformat": ".4~f"}
    )


def _mirrored_ticks(chart: Chart) -> dict[str, Any]:
    widest = max(float(np.nanmax(np.abs(series.values))) for series in chart.series)
    step = float(f"{widest / 2.4:.1g}")
    ticks = [step * count for count in range(-4, 5)]
    return {"tickvals": ticks, "ticktext": [f"{abs(tick):,.6g}" for tick in ticks]}


def plain_text(text: str) -> str:
    """Plotly reads tags and templates in labels, so users' names are escaped."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def _wrapped(text: str, width: int) -> str:
    return "<br>".join(map(plain_text, textwrap.wrap(text, width)))


def _numbers(values: Any) -> list[Any]:
    array = np.asarray(values)
    if array.dtype.kind in "US" or (array.size and isinstance(array.flat[0], str)):
        return [_wrapped(str(item), 26) for item in array]
    return [
        float(f"{item:.7g}") if math.isfinite(item) else None
        for item in array.astype(float).tolist()
    ]


def _traces(chart: Chart, series: Series, index: int, width: float) -> list[dict[str, Any]]:
    along, across = ("y", "x") if chart.horizontal else ("x", "y")
    colour = colour_of(index)
    trace: dict[str, Any] = {
        "name": plain_text(series.name),
        along: _numbers(series.x),
        across: _numbers(series.y),
    }
    if series.labels is not None:
        trace["hovertext"] = [plain_text(label) for label in series.labels]
    if series.kind == "bars":
        orientation = "h" if chart.horizontal else "v"
        signed = [HEAT[0 if value < 0 else 2] for value in series.values]  # as in a heat map
        marker = {
            "color": signed if chart.scenarios else colour,
            "opacity": 0.8,
            "line": {"width": 0},
        }
        return [trace | {"type": "bar", "orientation": orientation, "marker": marker}]
    if series.kind == "points":
        return [trace | {"mode": "markers", "marker": {"color": colour, "size": 9}}]
    if series.kind == "band":
        edge = trace | {"mode": "lines", "line": {"width": 0, "color": colour}, "hoverinfo": "skip"}
        shade = f"rgba({','.join(str(byte) for byte in bytes.fromhex(colour[1:]))},0.16)"
        return [
            edge | {across: _numbers(series.low)},
            edge | {"fill": "tonexty", "fillcolor": shade},
        ]
    line = {"color": colour, "width": width, "dash": _mark(series, index)}
    mode = "lines" if len(trace[along]) > 1 else "markers"
    return [trace | {"mode": mode, "line": line}]
