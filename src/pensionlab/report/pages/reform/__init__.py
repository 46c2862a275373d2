"""The page of `reform`: four answers first, then the score, and then baseline, reform and difference."""

from pensionlab.report.content import Page
from pensionlab.report.output import Output
from pensionlab.report.pages.reform import answers, charts, exhibits, findings, response
from pensionlab.report.pages.reform.view import View


def describe(result: Output) -> Page:
    view = View(result)
    said, tables, first = list(findings.of(view)), list(exhibits.of(view)), charts.leading(view)
    drawn = [chart for chart in charts.of(view) if chart.title not in {c.title for c in first}]
    if "response" in result.tables:
        said += response.findings(view)
        tables.insert(1, response.exhibit(view))
        drawn[:0] = response.charts(view)
    opening = answers.of(view)
    meant = []
    if name := view.only:
        meant = [view.scores[name]["description"], *view.verdict(name).cautions]
    return Page(
        [*said, opening[-1].text],
        tables,
        first + drawn,
        answers=opening,
        leading=len(first),
        preamble=meant,
    )
