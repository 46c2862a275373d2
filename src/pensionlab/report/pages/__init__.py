"""Report pages: a module for each kind of result, whose `describe` gives what to say and draw."""

from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec

from pensionlab.report.content import Page
from pensionlab.report.formats import exhibit_of
from pensionlab.report.output import Output


def page_of(result: Output, *, drawn: bool = True) -> Page:
    """A kind with no module of its own shows its tables as they are."""
    name = f"{__name__}.{result.kind}"
    if find_spec(name) is None:
        return Page(exhibits=[exhibit_of("", result.table(name)) for name in result.table_names()])
    page: Page = import_module(name).describe(result)
    if (notice := result.provenance.get("notice")) and notice not in page.findings:
        # A reform leads with its score.
        said = [*page.findings, notice] if result.kind == "reform" else [notice, *page.findings]
        page = replace(page, findings=said)
    return replace(page, charts=[*page.charts, *result._more_charts()]) if drawn else page
