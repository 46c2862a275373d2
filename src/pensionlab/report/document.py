"""A result as one self-contained HTML file."""

import html
from collections.abc import Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from pensionlab.report.assumptions import assumptions, law_of
from pensionlab.report.content import Answer, Chart, Exhibit
from pensionlab.report.output import Output
from pensionlab.report.pages import page_of
from pensionlab.report.panels import labelled_figure, panels, unlabelled
from pensionlab.report.plotting import legend, plotly_script
from pensionlab.report.prose import TEMPLATES


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        figure=labelled_figure, panels=panels, legend=lambda chart: legend(unlabelled(chart))
    )
    return environment


def as_html(result: Output) -> str:
    page = page_of(result)
    answered = {answer.text for answer in page.answers}
    return (
        _environment()
        .get_template("report.html")
        .render(
            result=result,
            page=page,
            warnings=[text for text in result.warnings if text not in page.findings],
            findings=[text for text in page.findings if text not in answered],
            law=law_of(result),
            assumptions=assumptions(result),
            plotly=plotly_script().read_text(encoding="utf-8") if page.charts else "",
        )
    )


def as_notebook_html(result: Output) -> str:
    """The report in a frame of its own, so that its styles and scripts stay out of the notebook."""
    page = html.escape(as_html(result))
    style = "width: 100%; height: 720px; border: 0; background: white"
    return f'<iframe sandbox="allow-scripts" title="pensionlab result" style="{style}" srcdoc="{page}"></iframe>'


def _parts() -> Any:
    return _environment().get_template("parts.html").module


def exhibit_html(exhibit: Exhibit) -> str:
    return str(_parts().exhibit(exhibit))


def answers_html(answers: Sequence[Answer]) -> str:
    return str(_parts().answers(answers))


def chart_parts(chart: Chart) -> dict[str, Any]:
    """For a page that keeps its plots and redraws them."""
    label = f"{chart.title}: {chart.y_title} by {chart.x_title}"
    return {
        "title": chart.title,
        "label": label,
        "figure": labelled_figure(chart, measured=False),
        "legend": str(_parts().key(chart)),
    }
