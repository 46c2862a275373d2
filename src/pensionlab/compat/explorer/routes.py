"""The routes behind the page of sliders."""

from dataclasses import asdict, replace
from operator import attrgetter
from typing import Any, Literal

from fastapi import FastAPI, Request
from fastapi.responses import HTMLResponse, JSONResponse, Response
from starlette.concurrency import run_in_threadpool

from pensionlab.compat.explorer.page import at_a_glance, beside_baseline
from pensionlab.compat.explorer.state import State
from pensionlab.demography.countries import list_countries
from pensionlab.reforms.reference import reference_notice
from pensionlab.report.saving import rendered
from pensionlab.results import Result
from pensionlab.scenario.loading import parse_toml
from pensionlab.studies.compare import compare
from pensionlab.web.answers import LeverError, attachment, page, refusal, shown
from pensionlab.web.safety import safely_loaded


def add_to(app: FastAPI) -> None:
    app.get("/sliders")(_sliders_page)
    app.post("/api/view")(_view)
    app.post("/api/gap")(_gap)
    app.post("/api/load")(_load)
    app.post("/api/download/{kind}")(_download)


def _sliders_page() -> HTMLResponse:
    return page("explorer.html", countries=sorted(list_countries(), key=attrgetter("name")))


def _notices(state: State) -> list[str]:
    choice = state.current
    is_reference = choice.scenario is None and choice.example is None
    return [reference_notice(choice.all_levers().base)] if is_reference else []


def _view(state: State) -> Response:
    levers = {name: asdict(lever) for name, lever in state.current.all_levers().all.items()}
    try:
        baseline, current = state.results()
    except LeverError as error:  # the page still needs the levers, to show the fault beside one
        return refusal(error, levers=levers)
    content = beside_baseline(baseline, current)
    return JSONResponse(
        {
            "title": current.title,
            "glance": at_a_glance(current),
            "levers": levers,
            "warnings": current.warnings,
            **shown(replace(content, findings=[*_notices(state), *content.findings])),
        }
    )


def _gap(state: State) -> dict[str, Any]:
    text, values = state.current.all_levers().closing_the_gap(state.current.levers)
    return {"text": text, "values": values}


async def _load(request: Request) -> dict[str, Any]:
    content = await request.body()
    scenario = await run_in_threadpool(lambda: safely_loaded(parse_toml(content, "The file")))
    return {"scenario": scenario.to_dict()}


def _download(kind: Literal["toml", "html", "xlsx"], state: State) -> Response:
    if kind == "toml":
        return attachment(state.current.resolved().to_toml().encode())
    return attachment(rendered(_whole_result(state), f".{kind}"))


def _whole_result(state: State) -> Result:
    """A comparison with the baseline, unless the two are the same."""
    baseline, result = state.results()
    before, after = baseline.provenance["scenario"], result.provenance["scenario"]
    if before != after:
        named = map(safely_loaded, (before | {"name": "Baseline"}, after | {"name": "Reform"}))
        result = replace(compare(*named, paths=state.paths, workers=1), title=result.title)
    notice = dict(zip(["notice"], _notices(state), strict=False))
    return replace(
        result, warnings=[*notice.values(), *result.warnings], provenance=result.provenance | notice
    )
