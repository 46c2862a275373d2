"""How the explorer's routes answer: refusals beside their fields, files, and long work with its progress."""

import json
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, Response, StreamingResponse
from jinja2 import Environment, FileSystemLoader

from pensionlab.errors import InputError, PensionlabError
from pensionlab.parallel.workers import Progress
from pensionlab.report.content import Page
from pensionlab.report.document import chart_parts, exhibit_html
from pensionlab.scenario.catalogue import example_titles
from pensionlab.scenario.problems import ScenarioError


class LeverError(InputError):
    """A fault that belongs beside one control."""

    def __init__(self, lever: str, message: str) -> None:
        super().__init__(message)
        self.lever = lever


def errors_of(error: Exception) -> dict[str, Any]:
    field, message = error.lever if isinstance(error, LeverError) else "source", str(error)
    if isinstance(error, ScenarioError) and (fault := error.faults[0]).key.startswith("reform."):
        field, message = (
            fault.key.split(".")[1],
            f"{fault.key.removeprefix('reform.')}: {fault.text}",
        )
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        place = [str(part) for part in first["loc"]]
        field = place[-1] if "levers" in place[:-1] else "risk" if "paths" in place else "source"
        field, message = "me" if "me" in place else field, f"{place[-1]}: {first['msg']}."
    return {"errors": [{"field": field, "message": message}]}


def refusal(error: Exception, **more: Any) -> Response:
    return Response(json.dumps(errors_of(error) | more), 422, media_type="application/json")


def attachment(content: bytes) -> Response:
    headers = {"Content-Disposition": "attachment"}
    return Response(content, media_type="application/octet-stream", headers=headers)


class _AbandonedError(Exception):
    pass


def with_progress(work: Callable[[Progress], dict[str, Any]]) -> StreamingResponse:
    """Lines of JSON: any number of `{"progress": [done, total]}`, and then the answer or its errors.

    The work stops at its next report once the page no longer listens.
    """
    lines, abandoned = SimpleQueue[dict[str, Any]](), threading.Event()

    def report(done: int, total: int) -> None:
        if abandoned.is_set():
            raise _AbandonedError
        lines.put({"progress": [done, total]})

    def run() -> None:
        last = errors_of(RuntimeError("The server could not compute this. Reset, and try again."))
        try:
            last = work(report)
        except (PensionlabError, _AbandonedError) as error:
            last = errors_of(error)
        finally:
            lines.put(last)

    def sent() -> Iterator[str]:
        threading.Thread(target=run, daemon=True).start()
        try:
            while "progress" in (line := lines.get()):
                yield json.dumps(line) + "\n"
            yield json.dumps(line) + "\n"
        finally:
            abandoned.set()

    return StreamingResponse(sent(), media_type="application/x-ndjson")


STATIC = Path(__file__).parent / "static"


def page(name: str, **lists: Any) -> HTMLResponse:
    template = Environment(loader=FileSystemLoader(STATIC), autoescape=True).get_template(name)
    return HTMLResponse(template.render(examples=example_titles(), **lists))


def shown(content: Page) -> dict[str, Any]:
    return {
        "findings": content.findings,
        "tables": "".join(map(exhibit_html, content.exhibits)),
        "charts": [chart_parts(chart) for chart in content.charts],
    }
