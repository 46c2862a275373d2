"""Figures 2 to 6 of Orszag and Orszag (2001). Their figure 1 is another study's."""

from dataclasses import replace

from pensionlab.calculators.transition import transition
from pensionlab.report.content import Chart
from pensionlab.report.pages.transition import describe


def charts() -> list[Chart]:
    drawn = [chart for model in ("path", "shock") for chart in describe(transition(model)).charts]
    return [
        replace(chart, title=f"Orszag and Orszag, figure {number}: {chart.title.lower()}")
        for number, chart in enumerate(drawn, 2)
    ]
